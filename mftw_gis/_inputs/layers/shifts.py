"""The drivers' hours and breaks."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import replace

import geopandas as gpd

from mftw_gis._inputs.layers.hours import onto_day, span_of
from mftw_gis._inputs.layers.table import Table
from mftw_gis._inputs.layers.windows import read_hours
from mftw_gis._model.fleet import VehicleType

_LONGEST_STRETCH_H = 24


def with_hours(
    table: Table, vehicles: Sequence[VehicleType], depots: gpd.GeoDataFrame, day: datetime.date | None
) -> list[VehicleType]:
    timed = []
    for vehicle, window in zip(vehicles, read_hours(table, day).values(), strict=True):
        start, end = onto_day(given := span_of(window), depots["tw_start"].min(), depots["tw_end"].max())
        if (start, end) != given:
            table.remarks.append(f"Moved by a day, into the depots' hours: the shift of {vehicle.id}.")
        timed.append(replace(vehicle, tw_start=start, tw_end=end))
    return timed


def checked_breaks(
    table: Table, lengths: dict[int, float], limits: dict[int, float]
) -> tuple[dict[int, float], dict[int, float]]:
    """`break_min` and `break_h` by row. Each means nothing without the other."""
    if any(lengths.values()) and not table.has("break_h") and table.is_guess("break_min"):
        table.set_aside("break_min", "no column break_h gives the most hours before and after the break")
        return {}, {}
    unread = table.refused(["break_min", "break_h"])
    for row in (row for row in table.rows if row not in unread):
        minutes, hours = lengths.get(row), limits.get(row, math.inf)
        if minutes and hours in (0, math.inf):
            advice = "give break_h too, the most hours before and after the break, such as 6."
            table.refuse_cell(row, "break_min", advice)
        elif minutes is None and 0 < hours < math.inf:
            table.refuse_cell(row, "break_h", "give break_min too, the length of the break, such as 30.")
        elif minutes and hours > _LONGEST_STRETCH_H:
            table.refuse_cell(row, "break_h", "give hours, such as 4.5.")
    return lengths, {row: hours for row, hours in limits.items() if lengths.get(row)}


def remark_on_short_day(table: Table, vehicle: VehicleType) -> None:
    longest = 2 * vehicle.break_h + vehicle.break_min / 60
    if longest < vehicle.max_hours < math.inf:
        table.remarks.append(
            f"With its one break, {vehicle.id} works at most {longest:g} h, not its {vehicle.max_hours:g} h."
        )
