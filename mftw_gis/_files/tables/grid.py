"""The table of a text file or a worksheet. Every row with anything in it is either read or named."""

import re
from collections.abc import Callable, Iterable, Sequence

import pandas as pd

from mftw_gis._files import limits
from mftw_gis._files.cells import units
from mftw_gis._files.cells.text import as_text, squeezed
from mftw_gis._files.tables.blocks import Block, Key, Row, is_number, split_blocks
from mftw_gis._files.tables.sheet import Request, Sheet, unique_names
from mftw_gis._files.tables.totals import total_rows
from mftw_gis._model.errors import InputError
from mftw_gis._model.wording import and_more

# Why the row of this number cannot be read under so many headers, if it cannot.
Damage = Callable[[int, int], str | None]

_RUNS_SHOWN = 10


def to_sheet(label: str, rows: Sequence[Row], request: Request, damage: Damage = lambda *_: None) -> Sheet:
    """`rows` begins with the file's first row."""
    if not rows:
        return Sheet(label, pd.DataFrame())
    above, blocks, main = split_blocks(rows, request)
    limits.check_count(label, sum(len(block.rows) for block in blocks), limits.ROWS, "rows")
    account = _Account(label, request, main)
    blocks = [block for block in blocks if block is main or (block.rows and account.admits(block))]
    account.place(above, blocks[0])
    blocks = [account.tidied(block) for block in _merged(blocks)]
    account.compare(blocks)
    broken = {n: why for block in blocks for n in block.rows if (why := damage(n, len(block.header)))}
    return Sheet(
        label, _joined(label, blocks), notes=account.notes(), warnings=tuple(account.warnings), broken=broken
    )


class _Account:
    """Decides which rows are the table's, and keeps a record of the others."""

    def __init__(self, label: str, request: Request, main: Block) -> None:
        self._label, self._request, self._main = label, request, main
        self._left_out: dict[str, list[int]] = {"titles": [], "comments": [], "totals": []}
        self.warnings: list[str] = []

    def notes(self) -> tuple[str, ...]:
        left_out = {what: numbers for what, numbers in self._left_out.items() if numbers}
        return tuple(
            f"{self._label}: left out as {what}: {_listed(numbers)}." for what, numbers in left_out.items()
        )

    def _essential(self, block: Block) -> list[int]:
        return [place for place, name in enumerate(block.header) if self._request.is_essential(name)]

    def admits(self, block: Block) -> bool:
        """Whether it goes on with the same table, perhaps with other columns or in another order."""
        ours, theirs = ({squeezed(name) for name in each.header if name} for each in (self._main, block))
        axes, their_axes = (
            {squeezed(b.header[place]) for place in self._essential(b)} for b in (self._main, block)
        )
        if axes == their_axes and ((ours & theirs) - axes or axes in (ours, theirs)):
            return True
        if their_axes:
            first, second = sorted([self._main.number, block.number])
            raise InputError(
                f"{self._label}: rows {first} and {second} are the headers of two different tables. "
                "Give each a file or a sheet of its own, or make the headers the same."
            )
        self.warnings.append(
            f"another table begins in row {block.number}, and is not read: {_listed(block.rows)}. "
            f"If it belongs here, give it the header of row {self._main.number}."
        )
        return False

    def place(self, above: dict[int, Row], first: Block) -> None:
        """Rows above the first header are titles, unless a sort or a paste has put data there."""
        axes, width = self._essential(first), sum(map(bool, first.header))
        read, doubtful = [], []
        for number, row in above.items():
            filled = sum(map(bool, map(as_text, row)))
            if len(axes) > 1 and all(place < len(row) and is_number(row[place]) for place in axes):
                first.rows[number] = row
                read.append(number)
            elif (filled > 1 and any(map(is_number, row[min(2, width - 1) :]))) or filled >= max(width, 3):
                doubtful.append(number)
            else:
                self._left_out["titles"].append(number)
        if read:
            self.warnings.append(
                f"read as data, though above the header in row {first.number}: {_listed(read)}."
            )
        if doubtful:
            self.warnings.append(
                f"not read, since above the header in row {first.number}: {_listed(doubtful)}. "
                "Move any data below it."
            )

    def tidied(self, block: Block) -> Block:
        """Without its comments and totals, and with any row of units moved into the header."""
        comments = [number for number, row in block.rows.items() if _is_comment(row, block.header)]
        width = max(map(len, [block.header, *block.rows.values()]))
        limits.check_count(self._label, len(block.rows) * width, limits.CELLS, "cells")
        rows = {n: _padded(block.rows[n], width) for n in sorted(block.rows.keys() - set(comments))}
        header = block.header
        if rows and _is_units(rows[min(rows)]):
            header = [_with_unit(name, cell) for name, cell in zip(header, rows.pop(min(rows)), strict=False)]
        totals = total_rows(rows, self._essential(block))
        self._left_out["comments"] += comments
        self._left_out["totals"] += totals
        return Block(block.number, header, {n: rows[n] for n in sorted(rows.keys() - set(totals))})

    def compare(self, blocks: Sequence[Block]) -> None:
        if len(blocks) < 2:
            return
        names = _columns(blocks)
        for block in blocks:
            own = set(block.keys)
            lacking = [name for key, name in names.items() if key not in own and name]
            if block.rows and any(map(self._request.is_header, lacking)):
                self.warnings.append(
                    f"it has several headers. That in row {block.number} lacks {', '.join(lacking)}, "
                    f"which is taken as blank in {_listed(block.rows)}."
                )


def _merged(blocks: Sequence[Block]) -> list[Block]:
    """The header at the top of each printed page starts nothing new."""
    merged: dict[tuple[str, ...], Block] = {}
    for block in blocks:
        merged.setdefault(tuple(block.header), block).rows.update(block.rows)
    return list(merged.values())


def _columns(blocks: Sequence[Block]) -> dict[Key, str]:
    names: dict[Key, str] = {}
    for block in blocks:
        for place, key in enumerate(block.keys):
            names.setdefault(key, block.header[place] if place < len(block.header) else "")
    return names


def _joined(label: str, blocks: Sequence[Block]) -> pd.DataFrame:
    names = _columns(blocks)
    limits.check_count(label, sum(len(block.rows) for block in blocks) * len(names), limits.CELLS, "cells")
    rows: dict[int, Row] = {}
    for block in blocks:
        places = {key: place for place, key in enumerate(block.keys)}
        order = [places.get(key) for key in names]
        rows |= {n: ["" if place is None else row[place] for place in order] for n, row in block.rows.items()}
    header = list(names.values())
    cells = pd.DataFrame(list(rows.values()), index=list(rows), columns=range(len(header)), dtype=object)
    cells = cells[[place for place, name in enumerate(header) if name or cells[place].map(as_text).any()]]
    cells.columns = unique_names(header[place] or f"column {place + 1}" for place in cells.columns)
    return cells


def _listed(numbers: Iterable[int]) -> str:
    """As `rows 2 to 4, 9`."""
    numbers, runs = sorted(numbers), list[list[int]]()
    for number in numbers:
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = ", ".join(
        f"{first} to {last}" if last > first else str(first) for first, last in runs[:_RUNS_SHOWN]
    )
    more = sum(last + 1 - first for first, last in runs[_RUNS_SHOWN:])
    return f"row{'s' * (len(numbers) > 1)} {shown}{and_more(more)}"


def _padded(row: Row, width: int) -> Row:
    return [*row, *[""] * (width - len(row))]


def _is_comment(row: Row, header: Row) -> bool:
    first = next(filter(None, map(as_text, row)))
    return bool(re.match(r"# \D", first)) and sum(map(bool, map(as_text, row))) <= len(header) / 2


def _is_units(row: Row) -> bool:
    words = [units.unit_word(as_text(cell).strip("()[]")) for cell in row]
    return all(word in units.KNOWN or word in ("", "-") for word in words)


def _with_unit(name: str, cell: object) -> str:
    unit = as_text(cell).strip("()[]-")
    return f"{name} ({unit})" if unit and not name.endswith((")", "]")) else name
