"""A table of someone's own routes: a row for each call."""

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from math import isfinite
from typing import Literal

import pandas as pd

from mftw_gis._files.cells.numbers import parse_number
from mftw_gis._files.cells.text import CellError, as_text, is_blank, squeezed
from mftw_gis._files.tables.sheet import Request, Sheet
from mftw_gis._files.tables.sources import open_sources, split_layer
from mftw_gis._inputs.catalogue import FileName
from mftw_gis._inputs.frames import frame_sheet
from mftw_gis._model.errors import InputError
from mftw_gis._model.wording import some

# The headers of each column, best first. The last five are those of a plan's `stops`.
_HEADERS = {
    "vehicle": "vehicle vehicleid vehiclename van vanid plate driver route routeid routename tour",
    "customer": "customer customerid order orderid orderno ordernumber place stopid id",
    "type": "type vehicletype",
    "base": "base hub hubid depot",
    "trip": "trip tripno tripnumber",
    "seq": "seq sequence stopno stopnumber position stop",
    "role": "role",
    "start": "startmin",
    "route_id": "routeid",
    "supply": "supply",
    "supply_seq": "supplyseq",
}
_NEEDED = ("vehicle", "customer")
_NUMBERS = ("seq", "start", "supply_seq")
_MOST_FAULTS = 20


@dataclass(frozen=True, kw_only=True)
class RouteRow:
    # The file and the row, for messages.
    where: str
    vehicle: str
    customer: str
    type: str = ""
    base: str = ""
    trip: str = ""
    seq: float | None = None
    role: str = ""
    start: float | None = None
    route_id: str = ""
    supply: str = ""
    supply_seq: float | None = None
    # In a plan: the driver's break is on leaving for this call, after it, or at home after its trip.
    rest: Literal["", "before", "after", "home"] = ""


def route_sheet(given: FileName | pd.DataFrame, encoding: str | None) -> Sheet:
    if isinstance(given, pd.DataFrame):
        return frame_sheet("routes", given)
    file, wanted = split_layer(given)
    request = Request(
        lambda cell: _is_header(cell, *_HEADERS), lambda cell: _is_header(cell, *_NEEDED), encoding
    )
    with ExitStack() as stack:
        sources = open_sources(file, stack)
        names = [name for name in sources if wanted is None or squeezed(name) == squeezed(wanted)]
        sheets = [sources[name].read(request) for name in names]
    fitting = [sheet for sheet in sheets if len(sheets) == 1 or _columns(sheet).keys() >= {*_NEEDED}]
    if len(fitting) != 1:
        raise InputError(
            f"{file.name} holds {some(sources)}: name the table of routes, as in "
            f'"{file.name}|layername={next(iter(sources), "NAME")}".'
        )
    return fitting[0]


def route_rows(sheet: Sheet) -> tuple[list[RouteRow], list[str]]:
    """The rows, and notes on how they were read."""
    columns, headers = _columns(sheet), [str(name) for name in sheet.cells]
    if missing := [name for name in _NEEDED if name not in columns]:
        raise InputError(
            f"{sheet.label} has no column `{'` or `'.join(missing)}`, only {some(headers)}. Name its columns "
            "vehicle and customer, and any of type, base, trip and seq."
        )
    faults = [f"{sheet.label}, row {row}: {why}" for row, why in sheet.broken.items()]
    rows = list(_rows(sheet, columns, faults))
    if faults or not rows:
        raise InputError(*faults[:_MOST_FAULTS] or [f"{sheet.label} has no rows: give one for each call."])
    taken = ", ".join(f"{header} as {name}" for name, header in columns.items() if squeezed(header) != name)
    unused = some(header for header in headers if header not in columns.values())
    said = [f"Took {taken}."] * bool(taken) + [f"Not used: {unused}."] * bool(unused)
    said += ["With no column `seq`, the calls are in the order of the rows."] * ("seq" not in columns)
    return rows, [*sheet.notes, *[f"{sheet.label}: {' '.join(said)}"] * bool(said)]


def _is_header(cell: str, *names: str) -> bool:
    return any(squeezed(cell) in _HEADERS[name].split() for name in names)


def _columns(sheet: Sheet) -> dict[str, str]:
    headers = {squeezed(header): header for header in reversed(list(sheet.cells))}
    found = {name: [headers[w] for w in words.split() if w in headers] for name, words in _HEADERS.items()}
    return {name: candidates[0] for name, candidates in found.items() if candidates}


def _rows(sheet: Sheet, columns: dict[str, str], faults: list[str]) -> Iterator[RouteRow]:
    table = sheet.cells[list(columns.values())]
    for number, *cells in table.itertuples():
        where = f"{sheet.label}, row {number}"
        given = {name: cell for name, cell in zip(columns, cells, strict=True) if not is_blank(cell)}
        if number in sheet.broken or not given.keys() & {*_NEEDED}:
            continue
        if blank := [name for name in _NEEDED if name not in given]:
            faults.append(f"{where}: {blank[0]} is blank. Fill it in, or delete the row.")
            continue
        numbers = {
            name: _number(given.pop(name), f"{where}: {name}", faults) for name in _NUMBERS if name in given
        }
        texts = {name: as_text(cell) for name, cell in given.items()}
        yield RouteRow(where=where, **texts, **numbers)  # type: ignore[arg-type]


def _number(cell: object, what: str, faults: list[str]) -> float:
    try:
        value, unit = parse_number(cell)
    except CellError:
        value, unit = 0.0, "none"
    if unit or not isfinite(value):
        faults.append(f"{what} is {as_text(cell)!r}: give a number.")
    return value
