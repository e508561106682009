"""How one plan compares with its baselines, from its layers alone."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from mftw_gis._model.errors import InputError
from mftw_gis._model.result import COSTS
from mftw_gis._outputs.baselines import hubs_in_use, recorded
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.report.comparison import TRUCKS_ALONE, Comparison
from mftw_gis._outputs.report.contest import Figures, Side, choose
from mftw_gis._outputs.report.nouns import vans_of
from mftw_gis._outputs.report.turning import turning_points
from mftw_gis._outputs.stored import PlanOrFile, layers_of

_TOTALS = ("cost", "distance", "ev_distance", "cv_distance", "evs", "cvs", "hubs", "kwh", "co2_kg")
_COUNTS = ("served", "outliers", "unserved")
_DAY_TOTALS = ("hours", "returns")
# A plan of the first release lacks these.
_LATER_TOTALS = (*COSTS, "fewest_evs", "fewest_cvs")


class PlanAdvice(NamedTuple):
    comparison: Comparison
    points: list[str]


def plan_advice(layers: Layers, label: str, baseline: PlanOrFile | None = None) -> PlanAdvice | None:
    """`baseline` takes the place of the recorded plan with trucks alone. None if there is no baseline."""
    trucks = (
        _recorded_side(layers, "baseline", label) if baseline is None else _given(baseline, layers, label)
    )
    depot = _recorded_side(layers, "depot", label)
    if not trucks and not depot:
        return None
    figures, hubs = stated_figures(summary_of(layers, "total"), label), hubs_in_use(layers)
    ours = Side(name="this plan", figures=figures, hubs=hubs, vans=vans_of(layers))
    comparison = Comparison(ours, trucks, depot, recorded(layers, "depot").get("note", ""))
    sides, points = list(comparison.columns.values()), comparison.points
    is_priced = summary_of(layers, "file").get("planar") != "true"
    if is_priced and all("hour_cost" in side.figures for side in sides):
        chosen = choose(sides)
        points += [f"The advice is {chosen.name}."] * (chosen is not ours) + turning_points(chosen, sides)
    return PlanAdvice(comparison, points + comparison.doubts)


def stated_figures(stated: Mapping[str, str], label: str, prefix: str = "") -> Figures:
    figures = {}
    # A baseline that the first release recorded has no shifts to work its hours out from.
    is_whole = any(prefix + name in stated for name in _LATER_TOTALS)
    later = (*_DAY_TOTALS, *_LATER_TOTALS) if is_whole else () if prefix else _DAY_TOTALS
    for name in (*_TOTALS, *_COUNTS, *later):
        figures[name] = float(pd.to_numeric(stated.get(prefix + name, ""), errors="coerce"))
        if not math.isfinite(figures[name]):
            raise InputError(f"{label}, layer `summary`: `{prefix}{name}` is no number. Make the plan again.")
    return figures


def _recorded_side(layers: Layers, section: str, label: str) -> Side | None:
    about = recorded(layers, section)
    if not about.keys() - {"note"}:
        return None
    figures = stated_figures(summary_of(layers, section), label, f"{section}_")
    noise, vans = float(pd.to_numeric(about.get("noise", ""), errors="coerce")), about.get("vans", "vans")
    name = f"{vans} from the depot" if figures["evs"] else TRUCKS_ALONE
    return Side(name=name, figures=figures, vans=vans, noise=noise if math.isfinite(noise) else None)


def _given(baseline: PlanOrFile, layers: Layers, label: str) -> Side:
    other, file = layers_of(baseline, ["assignments", "vehicles"])
    name = str(file or "The other plan")
    figures = stated_figures(summary_of(other, "total"), name)
    if figures["hubs"]:
        raise InputError(f"{name} uses hubs and so is no baseline: make one with `plan --max-hubs 0`.")
    if set(other["assignments"]["id"]) != set(layers["assignments"]["id"]):
        raise InputError(f"{name} has other customers than {label}: give a baseline of the same case.")
    return Side(name=TRUCKS_ALONE, figures=figures)
