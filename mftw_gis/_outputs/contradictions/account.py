"""The rows that are held against each other, and the words for them."""

import math
from collections.abc import Iterator

import pandas as pd

from mftw_gis._model.clock import clock
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import stated_now, summary_of
from mftw_gis._outputs.rows import grouped, in_order, rows_of, stop_number
from mftw_gis._outputs.timetable import Row

Found = Iterator[str]

# Minutes, km, kWh or load: well over the checker's tolerance, and too little for a driver to notice.
SLACK = 0.02

# Without these a row cannot even be named.
_NAMING = {
    "routes": ("route_id", "vehicle", "trip"),
    "stops": ("route_id", "vehicle", "trip", "seq", "place", "role"),
    "assignments": ("id", "status"),
    "vehicles": ("vehicle",),
}


class Account:
    """What a plan says of its day."""

    def __init__(self, layers: Layers) -> None:
        self.layers = layers
        # In the order of the layers.
        self.stops, self.routes = rows_of(layers, "stops"), rows_of(layers, "routes")
        self.customers = rows_of(layers, "assignments")
        self.trips = grouped(sorted(self.stops, key=lambda stop: stop["seq"]), "route_id")
        self.days = grouped(in_order(self.stops), "vehicle")
        # A plan that lists the rules that it breaks does not contradict itself by breaking them.
        self.claims_validity = not summary_of(layers, "fault")
        # What began by then is history, which the case as it now is need not fit.
        self.now = stated_now(layers)


def blanks(layers: Layers) -> Found:
    for name, fields in _NAMING.items():
        for field in fields:
            for row in layers[name][field].isna().to_numpy().nonzero()[0]:
                yield f"`{name}`, row {row + 1}: `{field}` is blank"


def named(stop: Row) -> str:
    return f"`stops`: stop {stop_number(stop['trip'], stop['seq'])} of {stop['vehicle']} ({stop['place']})"


def differ(one: float | str, other: float | str) -> bool:
    if isinstance(one, str) or isinstance(other, str):
        return one != other
    return not (math.isclose(one, other, abs_tol=SLACK) or (math.isnan(one) and math.isnan(other)))


def shown(field: str, value: float | str) -> str:
    if value == "" or pd.isna(value):
        return "blank"
    if isinstance(value, str):
        return value
    return f"{value:g} ({clock(value)})" if field.endswith("_min") else f"{value:g}"


def mismatches(who: str, row: Row, source: str, expected: Row) -> Found:
    """One line for all the fields in which a row is not as the source has it."""
    if fields := [field for field, value in expected.items() if differ(row[field], value)]:
        own = ", ".join(f"{field} {shown(field, row[field])}" for field in fields)
        yield f"{who} has {own}, but {source} {', '.join(shown(f, expected[f]) for f in fields)}"
