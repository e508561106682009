"""Two plans side by side, such as a planner's own routes and ours."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.report.contest import Figures
from mftw_gis._outputs.report.words import counted, listed, number, signed
from mftw_gis._outputs.timetable import Row

_MEASURES = {
    "served": "Customers served",
    "unserved": "Unserved",
    "faults": "Rules broken",
    "cost": "Cost",
    "vehicle_cost": "of vehicles",
    "km_cost": "of km",
    "hour_cost": "of hours",
    "hub_cost": "of hubs",
    "drivers": "Drivers",
    "evs": "in vans",
    "cvs": "in trucks",
    "hours": "Driver hours",
    "longest": "Longest shift, h",
    "hubs": "Hubs",
    "distance": "All km",
    "cv_distance": "Diesel km",
    "kwh": "Van kWh",
    "co2_kg": "CO₂ kg",
}
# A smaller difference in cost would be shown as 0.
_LEAST_MONEY = 0.05


@dataclass(frozen=True)
class ShownPlan:
    name: str
    layers: Layers
    totals: Figures
    # As the page's timelines have them.
    vehicles: list[Row]

    @cached_property
    def faults(self) -> list[str]:
        return list(summary_of(self.layers, "fault").values())

    @cached_property
    def served(self) -> set[str]:
        customers = self.layers["assignments"]
        return set(customers["id"][customers["status"] != "unserved"])

    @cached_property
    def figures(self) -> Figures:
        shifts = [(vehicle["end_min"] - vehicle["start_min"]) / 60 for vehicle in self.vehicles]
        own = {"faults": len(self.faults), "drivers": len(shifts), "longest": max(shifts, default=0)}
        return {**self.totals, **own}


class Line(NamedTuple):
    name: str
    one: float
    other: float

    @property
    def is_part(self) -> bool:
        """Of the line above it."""
        return self.name[0].islower()

    @property
    def percent(self) -> str:
        return f"{signed(100 * (self.other / self.one - 1))}%" if self.one and self.other != self.one else ""


def side_by_side(one: ShownPlan, other: ShownPlan) -> dict[str, Any]:
    """The context of `against.html`. Differences are the other's from the one's."""
    known = [key for key in _MEASURES if key in one.figures and key in other.figures]
    lines = [Line(_MEASURES[key], one.figures[key], other.figures[key]) for key in known]
    return {
        "sides": (one, other),
        "headline": _headline(one, other),
        "detail": _detail(one, other),
        "caveats": list(_caveats(one, other)),
        "lines": [line for line in lines if line.one or line.other],
    }


def _headline(one: ShownPlan, other: ShownPlan) -> str:
    cost = one.totals["cost"]
    change = other.totals["cost"] - cost
    if abs(change) < _LEAST_MONEY:
        return f"A day costs the same with {other.name} as with {one.name}."
    share = f" ({number(100 * abs(change) / cost)}%)" if cost else ""
    way = "more" if change > 0 else "less"
    return f"A day costs {number(abs(change))}{share} {way} with {other.name} than with {one.name}."


def _detail(one: ShownPlan, other: ShownPlan) -> str:
    nouns = {
        "drivers": ("driver", "drivers"),
        "hours": ("driver hour", "driver hours"),
        "distance": ("km", "km"),
    }
    changes = []
    for key, forms in nouns.items():
        if change := round(other.figures[key] - one.figures[key], 1):
            changes.append(
                counted(abs(change), *(f"{'more' if change > 0 else 'fewer'} {form}" for form in forms))
            )
    return f"It takes {listed(changes)}." if changes else ""


def _caveats(one: ShownPlan, other: ShownPlan) -> Iterator[str]:
    """Why the costs are not like for like."""
    for side, rival in ((one, other), (other, one)):
        if extra := len(side.served - rival.served):
            yield f"{side.name} serves {counted(extra, 'customer')} whom {rival.name} does not"
        if side.faults:
            yield f"{side.name} breaks {counted(len(side.faults), 'rule')}"
