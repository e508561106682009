"""A line of the results' tree."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

from ..core.geopackage import Row


class Line(NamedTuple):
    cells: tuple[str, ...]
    # The layer, and the expression for its features that a click shows.
    part: str = ""
    expression: str | Callable[[], str] = ""
    # Called when the line is opened: listing every stop of a large plan at once would freeze QGIS.
    children: Callable[[], list[Line]] | None = None
    color: str = ""
    # What the cells have no room for.
    tip: str = ""
    # The vehicle whose day it is part of, and the trip or the customer that it stands for.
    vehicle: str = ""
    trip: str = ""
    customer: str = ""
    # A vehicle that is out of service.
    absent: str = ""
    # The minute at which it is past.
    ends: float = math.inf

    @property
    def lock(self) -> str:
        """Its name to `--lock`, if it is a vehicle or a trip."""
        return (self.trip or self.vehicle) if self.part == "routes" else ""

    def where(self) -> str:
        return self.expression() if callable(self.expression) else self.expression


def clock(minutes: float) -> str:
    hours, rest = divmod(round(minutes), 60)
    return f"{hours:02d}:{rest:02d}"


def stop_number(stop: Row) -> str:
    """As on the map, in the report and on the driver's page."""
    return f"{stop['trip']}.{stop['seq']}"
