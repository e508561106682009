"""Replaying a plan with delays."""

from numbers import Integral, Real
from typing import Any

import geopandas as gpd
import pandas as pd

from mftw_gis._jobs.arguments import FileName, as_path
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.contradictions import agreeing_layers
from mftw_gis._outputs.delays.pace import DAYS, Trial
from mftw_gis._outputs.delays.risk import hand_overs, late_stops, overrun_shifts, risk_figures, with_risk
from mftw_gis._outputs.geopackage import check_plan_destination, write_plan_layers
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.migration import is_first_release
from mftw_gis._outputs.reading import as_read
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.stored import PlanOrFile, as_result

_MOST_SLOWER, _MOST_DAYS, _LARGEST_SEED = 1000, 10_000, 2**31 - 1


class Delays:
    """What `stress` returns. The tables are copies of the plan's layers, with the outcome of this replay."""

    def __init__(self, layers: Layers) -> None:
        self._layers = layers

    @property
    def summary(self) -> dict[str, Any]:
        """The totals, and lists of what is at risk, worst first: what `stress --json` prints."""
        layers, drops = self._layers, self.hand_overs
        lists = {
            "late_customers": late_stops(layers, customers=True),
            "hand_overs": drops[(drops["holds_up"] > 0) | (drops["at_risk"] > 0)],
            "overrun_shifts": overrun_shifts(layers),
            "closed_bases": late_stops(layers, customers=False),
        }
        served = int((layers["stops"]["role"] == "customer").sum())
        return {"served": served, **risk_figures(layers), **{name: _records(t) for name, t in lists.items()}}

    @property
    def stops(self) -> gpd.GeoDataFrame:
        """Each call, with its slack and its chance of being on time."""
        return as_read(self._layers["stops"])

    @property
    def vehicles(self) -> pd.DataFrame:
        """Each vehicle's day, with the chance that its shift overruns."""
        return as_read(self._layers["vehicles"])

    @property
    def hand_overs(self) -> pd.DataFrame:
        """Each drop that vans draw on. Those that make most customers late come first."""
        return as_read(hand_overs(self._layers))

    def __repr__(self) -> str:
        totals = self.summary
        return f"<Delays: {totals['late']:,.1f} of {totals['served']:,} customers late>"


def stress(
    plan: PlanOrFile,
    *,
    slower: float | None = None,
    days: int | None = None,
    seed: int | None = None,
    output: FileName | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
) -> Delays:
    """Replay a plan's day with delays, which pass from trucks to vans and on to later trips.

    Parameters
    ----------
    plan
        A result, or a plan's file. Its case is not needed.
    slower
        All driving and service take so many per cent longer. Without `days`, that one day is replayed.
    days
        Replay so many random days. By default 500, unless `slower` is given.
    seed
        Of the random days; by default 0.
    output
        Where to write a copy of the plan (`.gpkg`) whose layers hold the outcome.
    overwrite
        Replace a file there that is not an earlier plan.
    monitor
        Receives progress and notes.

    Returns
    -------
    Delays

    Raises
    ------
    InputError
        If the plan cannot be read or contradicts itself, a number is out of bounds, or the copy cannot be
        written.
    """
    monitor, file = monitor or Monitor(), as_path(output)
    trial = _trial(slower, days, seed)
    monitor.progress("Reading the plan")
    result = as_result(plan)
    # For its refusal alone: the copies that it gives have lost the types that a file is written with.
    agreeing_layers(result, list(PLAN_LAYERS))
    if file:
        check_plan_destination(file, overwrite=overwrite, inputs=result._sources())
    if seed is not None and trial.days is None:
        monitor.note("The seed is not used: one slow day has no chance in it. Give a number of days too.")
    if is_first_release(result._layers["summary"]):
        monitor.note(
            "This plan is from the first release. It states no limits on shifts, so none is seen to overrun, "
            "and each hub is taken to have only the chargers that the plan uses at once."
        )
    monitor.progress("Replaying the day")
    layers = with_risk(result._layers, trial)
    if file:
        monitor.progress("Writing the copy")
        write_plan_layers(layers, file)
    return Delays(layers)


def _trial(slower: float | None, days: int | None, seed: int | None) -> Trial:
    for name, value, kind, words, least, most in (
        ("slower", slower, Real, "a percentage", 0, _MOST_SLOWER),
        ("days", days, Integral, "a whole number", 1, _MOST_DAYS),
        ("seed", seed, Integral, "a whole number", 0, _LARGEST_SEED),
    ):
        if value is not None and not (isinstance(value, kind) and least <= float(value) <= most):
            raise InputError(f"{name} is {value!r}: give {words} from {least} to {most}.")
    if days is None and slower is None:
        days = DAYS
    return Trial(slower=float(slower or 0), days=days and int(days), seed=int(seed or 0))


def _records(table: pd.DataFrame) -> list[dict[str, Any]]:
    """JSON has no NaN."""
    return table.astype(object).where(table.notna(), None).to_dict("records")
