"""What a replay finds, as fields of the plan's layers and as lists drawn from them."""

from collections.abc import Mapping
from math import inf, isfinite

import numpy as np
import pandas as pd

from mftw_gis._outputs.delays.pace import Pace, Trial
from mftw_gis._outputs.delays.replay import Replay
from mftw_gis._outputs.delays.slack import slack_minutes
from mftw_gis._outputs.delays.steps import Day, read_day
from mftw_gis._outputs.migration import is_first_release
from mftw_gis._outputs.reading import stated_now, summary_of
from mftw_gis._outputs.rows import stop_number
from mftw_gis._outputs.summary import as_text, with_section

Layers = dict[str, pd.DataFrame]

_SECTION = "delay"
_FIGURES = ("slower", "days", "seed", "late", "late_p95", "overruns", "closed")


def with_risk(layers: Layers, trial: Trial) -> Layers:
    """The layers with the outcome of a trial, in place of any other."""
    day = _day(layers)
    replay, stops = Replay(day, Pace(trial)), layers["stops"]

    def column(by_row: Mapping[int, float], decimals: int) -> np.ndarray:
        values = np.array([by_row.get(row, inf) for row in range(len(stops))], float)
        return np.where(np.isfinite(values), values, np.nan).round(decimals) + 0.0

    stops = stops.assign(
        slack_min=column(slack_minutes(day), 2),
        on_time=column({row: 1 - late.chance for row, late in replay.lateness.items()}, 4),
        late_min=column({row: late.minutes for row, late in replay.lateness.items()}, 2),
        holds_up=column({row: float(days.mean()) for row, days in replay.holds_up.items()}, 4),
        at_risk=column({row: replay.made_late[row] / len(replay.late) for row in replay.holds_up}, 4),
    )
    overruns = list(replay.overruns())
    vehicles = layers["vehicles"].assign(
        overrun=np.round([excess.chance for excess, _ in overruns], 4),
        over_min=np.round([excess.minutes for excess, _ in overruns], 2),
        over_rule=pd.Series([rule for _, rule in overruns], layers["vehicles"].index, object),
    )
    figures = {
        "slower": trial.slower,
        "days": trial.days,
        "seed": trial.seed if trial.days else None,
        "late": round(float(replay.late.mean()), 4),
        "late_p95": int(np.percentile(replay.late, 95, method="inverted_cdf")),
        "overruns": round(sum(excess.chance for excess, _ in overruns), 4),
        "closed": round(float(replay.closed.mean()), 4),
    }
    stated = {f"{_SECTION}_{name}": as_text(value) for name, value in figures.items()}
    summary = with_section(layers["summary"][layers["summary"]["section"] != _SECTION], _SECTION, stated)
    return layers | {"stops": stops, "vehicles": vehicles, "summary": summary}


def _day(layers: Layers) -> Day:
    if is_first_release(layers["summary"]):
        # It states only how many chargers it uses at once.
        layers = layers | {"hubs": layers["hubs"].assign(plugs=layers["hubs"]["chargers"])}
    return read_day(layers, stated_now(layers))


def risk_figures(layers: Layers) -> dict[str, float | None]:
    """The trial that the layers hold and its totals. Empty if they hold none, or one that is unreadable."""
    stated = summary_of(layers, _SECTION)
    figures = {name: _number(stated.get(f"{_SECTION}_{name}", "")) for name in _FIGURES}
    blank = {name for name, figure in figures.items() if figure is None}
    return figures if blank <= {"days", "seed"} else {}


def _number(text: str) -> float | None:
    number = float(pd.to_numeric(text, errors="coerce"))
    return None if not isfinite(number) else int(number) if text.isdecimal() else number


def late_stops(layers: Layers, *, customers: bool) -> pd.DataFrame:
    """The calls at customers, or else at depots and hubs, that are ever late. The worst come first."""
    stops = pd.DataFrame(layers["stops"])
    late = stops[(stops["on_time"] < 1) & ((stops["role"] == "customer") == customers)]
    late = late.sort_values(["on_time", "late_min"], ascending=[True, False])
    return _listed(late, "slack_min on_time late_min")


def overrun_shifts(layers: Layers) -> pd.DataFrame:
    fleet = layers["vehicles"]
    over = fleet[fleet["overrun"] > 0].sort_values(
        ["overrun", "over_min"], ascending=False, ignore_index=True
    )
    return over[["vehicle", "end_min", "overrun", "over_min", "over_rule"]]


def hand_overs(layers: Layers) -> pd.DataFrame:
    """Each drop that a van draws on. Those that put most at risk come first."""
    stops = pd.DataFrame(layers["stops"])
    loadings = stops[stops["seq"] == 0].drop_duplicates("route_id").set_index("route_id")["start_min"]
    parcels = stops.dropna(subset=["supply", "supply_seq"])
    parcels = parcels.assign(loaded=parcels["route_id"].map(loadings)).groupby(["supply", "supply_seq"])
    fed = parcels.agg(customers=("place", "size"), vans=("vehicle", "nunique"), loaded=("loaded", "min"))
    drops = stops.join(fed, on=["route_id", "seq"], how="inner")
    drops = drops.assign(spare_min=(drops["loaded"] - drops["leave_min"]).astype(float).round(2) + 0.0)
    drops = drops.sort_values(["at_risk", "holds_up"], ascending=False)
    return _listed(drops, "customers vans spare_min slack_min holds_up at_risk")


def _listed(stops: pd.DataFrame, fields: str) -> pd.DataFrame:
    """Which stops they are, and those fields."""
    numbered = stops.assign(stop=list(map(stop_number, stops["trip"], stops["seq"])))
    return numbered[["place", "vehicle", "stop", "start_min", *fields.split()]].reset_index(drop=True)
