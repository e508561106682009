"""Finding the table among the titles, blank rows and totals of a text file or a worksheet."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress

import pandas as pd

from mftw_gis._files import limits
from mftw_gis._files.cells import units
from mftw_gis._files.cells.numbers import parse_number
from mftw_gis._files.cells.text import CellError, as_text, folded
from mftw_gis._files.tables.sheet import Request, Sheet, unique_names

Row = Sequence[object]

HEADER_SEARCH_ROWS = 50
_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|totale|sum|(gesamt|zwischen)?summe|gesamt|итого|合计)\W*")


def find_header(rows: Sequence[Row], request: Request) -> tuple[int, int]:
    """The position of the row that names most columns, and how many it names."""

    def merit(position: int) -> tuple[int, int]:
        names = [name for name in map(as_text, rows[position][:200]) if name]
        known = {name for name in names if len(name) < 80 and request.is_header(name)}
        return len(known), 0 if known else len(names)

    best = max(range(min(len(rows), HEADER_SEARCH_ROWS)), key=merit)
    return best, merit(best)[0]


def to_sheet(label: str, rows: Sequence[Row], request: Request) -> Sheet:
    """`rows` begins with the file's first row."""
    if not rows:
        return Sheet(label, pd.DataFrame())
    top, _ = find_header(rows, request)
    body = {n: row for n, row in enumerate(rows[top + 1 :], top + 2) if _is_data(row, rows[top])}
    limits.check_count(label, len(body), limits.ROWS, "rows")
    width = max(map(len, [rows[top], *body.values()]))
    limits.check_count(label, len(body) * width, limits.CELLS, "cells")
    header = [" ".join(as_text(cell).split()) for cell in _padded(rows[top], width)]
    body = {number: _padded(row, width) for number, row in body.items()}
    if body and _is_units(body[min(body)]):
        header = [_with_unit(name, cell) for name, cell in zip(header, body.pop(min(body)), strict=True)]
    totals = _total_rows(body, [place for place, name in enumerate(header) if request.is_essential(name)])
    cells = pd.DataFrame(list(body.values()), index=list(body), columns=range(width), dtype=object).drop(
        totals
    )
    cells = cells[[place for place in range(width) if header[place] or cells[place].map(as_text).any()]]
    cells.columns = unique_names(header[place] or f"column {place + 1}" for place in cells.columns)
    notes = (f"{label}: left out as totals: row {', '.join(map(str, totals[:10]))}.",) if totals else ()
    return Sheet(label, cells, notes=notes)


def _padded(row: Row, width: int) -> Row:
    return [*row, *[""] * (width - len(row))]


def _is_data(row: Row, header: Row) -> bool:
    """Not blank, not a comment, and not the header again at the top of a printed page."""
    first = next(filter(None, map(as_text, row)), "")
    is_comment = re.match(r"# \D", first) and sum(map(bool, map(as_text, row))) <= len(header) / 2
    return bool(first) and not is_comment and row != header


def _is_units(row: Row) -> bool:
    words = [units.unit_word(as_text(cell).strip("()[]")) for cell in row]
    return all(word in units.KNOWN or word in ("", "-") for word in words)


def _with_unit(name: str, cell: object) -> str:
    unit = as_text(cell).strip("()[]-")
    return f"{name} ({unit})" if unit and not name.endswith((")", "]")) else name


def _total_rows(body: dict[int, Row], essential: Sequence[int]) -> list[int]:
    """A label alone does not make a total: a customer may be called Total."""
    totals: list[int] = []
    last = max(body, default=0)
    for number, row in body.items():
        first = next(filter(None, map(as_text, row)), "")
        labelled = bool(_TOTAL.fullmatch(folded(first)))
        if not (labelled or number == last):
            continue
        hollow = not any(as_text(row[place]) for place in essential)
        filled = [place for place, cell in enumerate(row) if as_text(cell)][labelled:]
        above = (
            [other for n, other in body.items() if n < number and n not in totals] if number == last else []
        )
        adds_up = len(above) > 1 - labelled and all(_is_sum(row[p], [r[p] for r in above]) for p in filled)
        if (labelled and hollow) or (adds_up and (labelled or (hollow and not as_text(row[0])))):
            totals.append(number)
    return totals


def _is_sum(total: object, cells: Sequence[object]) -> bool:
    for mark in ".,":
        with suppress(CellError):
            parts = [parse_number(cell, mark)[0] for cell in cells if as_text(cell)]
            if math.isclose(parse_number(total, mark)[0], sum(parts), rel_tol=1e-4):
                return True
    return False
