"""What an order asks for besides its window and its load: a pickup, a priority and a release time."""

import datetime
import math

from mftw_gis._files.cells.answers import answer, is_cancelled, movement
from mftw_gis._files.cells.numbers import parse_number
from mftw_gis._files.cells.text import CellError, as_text, squeezed
from mftw_gis._inputs.guessing.words import ideas_of
from mftw_gis._inputs.layers.moments import read_times
from mftw_gis._inputs.layers.table import Table
from mftw_gis._inputs.layers.windows import date_order, minutes_from
from mftw_gis._model.wording import counted, some

_PRIORITY_WORDS = {
    2: "urgent critical highest veryhigh top emergency dringend eilig sehrhoch urgente critique spoed",
    1: "high h important express rush vip yes true hoch wichtig ja haute haut elevee alta alto hoog",
    0: "normal standard medium m regular default none no false mittel nein normale moyenne media normaal",
    -1: "low l economy niedrig gering basse bas faible baja bajo bassa laag",
    -2: "lowest verylow optional sehrniedrig",
}
_PRIORITIES = {word: level for level, words in _PRIORITY_WORDS.items() for word in words.split()}


def with_pickups(table: Table, amounts: dict[str, list[float]]) -> dict[str, list[float]]:
    """The amounts, with the load of each row that is marked as a pickup moved from `demand` to `pickup`."""
    demand, pickup = list(amounts["demand"]), list(amounts["pickup"])
    if "demand" not in table.columns and any(pickup):
        demand = [0.0 if collected else load for load, collected in zip(demand, pickup, strict=True)]
        table.defaults.append("demand 0 where there is a pickup")
    if moved := [number for number in _marked_as_pickups(table) if not pickup[number]]:
        table.remarks.append(f"Taken as a pickup, whose load is collected: {counted(len(moved), 'row')}.")
    for number in moved:
        demand[number], pickup[number] = 0.0, demand[number]
    return amounts | {"demand": demand, "pickup": pickup}


def _marked_as_pickups(table: Table) -> list[int]:
    """Their positions. A column that is named for pickups may just say yes or no."""
    if not table.has("order_type"):
        return []
    name, cells = table.columns["order_type"].name, list(table.cells("order_type").values())
    kinds = set(map(as_text, cells)) - {""}
    # `P` is a pickup beside `D`, but beside other letters it may be a pallet or a parcel.
    words = kinds if all(map(movement, kinds)) else {kind for kind in kinds if len(kind) > 1}
    marks = {kind for kind in words if movement(kind) == "pickup"}
    if "pickup" in ideas_of(name):
        marks |= set(filter(answer, kinds))
    if marks or any(map(movement, words)) or "pickup" in ideas_of(name):
        table.take("order_type")
    if unclear := sorted(kind for kind in kinds - marks if len(kind) > 2 and "pickup" in ideas_of(kind)):
        table.warn(
            f"rows whose {name} is {some(map(repr, unclear))} are taken as deliveries. If a load is "
            "collected there, write `pickup`, or give it in a column `pickup`."
        )
    return [number for number, cell in enumerate(cells) if as_text(cell) in marks]


def warn_of_cancelled(table: Table, ids: dict[int, str]) -> None:
    for name in (name for name in table.sheet.cells if "active" in ideas_of(name)):
        cells = table.sheet.cells[name]
        marks = set(filter(is_cancelled, cells.unique()))
        if named := [ids[row] for row in cells.index[cells.isin(marks)] if row in ids]:
            table.warn(f"these are planned, though {name} says cancelled: {some(named)}. Remove their rows.")


def read_priorities(table: Table) -> list[float]:
    given = table.parse("priority", _parse_priority)
    priorities = [given.get(row, 0.0) for row in table.rows]
    # Many people number their priorities from the top, so the order that was taken is shown.
    cells = table.cells("priority")
    if len(set(priorities)) > 1 and any(squeezed(cells[row]) not in _PRIORITIES for row in given):
        levels = (f"{level:g}" for level in sorted(set(priorities), reverse=True))
        table.remarks.append(f"The highest priority goes first: {some(levels)}.")
    return priorities


def _parse_priority(cell: object) -> float:
    if squeezed(cell) in _PRIORITIES:
        return float(_PRIORITIES[squeezed(cell)])
    try:
        value, unit = parse_number(cell)
    except CellError:
        value, unit = math.nan, ""
    if unit or math.isnan(value):
        raise CellError("give a number, where higher goes first, or urgent, high, normal or low.")
    return value


def read_releases(table: Table, day: datetime.date | None) -> list[float]:
    """Minutes since midnight. A parcel that was released on an earlier day is simply there."""
    moments = read_times(table, ["release"])["release"]
    order = date_order(table, {moment.date for moment in moments.values() if moment.date}, day)
    dates = {moment.date.read(order) for moment in moments.values() if moment.date}
    if day is None and len(dates) > 1:
        name = table.columns["release"].name
        table.ask(f"{name} has several dates. Name the day to plan, as in --date {max(dates)}.")
    day = day or max(dates, default=None)
    times = {row: minutes_from(moment, day, order, if_only_date=0) for row, moment in moments.items()}
    return [max(times.get(row) or 0.0, 0.0) for row in table.rows]
