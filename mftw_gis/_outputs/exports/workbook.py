"""The sheets that people print and fill in, as XLSX. No text of the user's ever becomes a formula."""

import io
import math
from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from mftw_gis._model.clock import DAY
from mftw_gis._outputs.exports import manifests
from mftw_gis._outputs.exports.customers import Customer
from mftw_gis._outputs.exports.hand_overs import Hub, hubs
from mftw_gis._outputs.exports.rounds import Round, Step, rounds
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.exports.text import legal
from mftw_gis._outputs.report.words import counted
from mftw_gis._outputs.rows import rows_of
from mftw_gis._outputs.timetable import Row

_DRIVERS = "stop action place address start leave window quantity collect notes signature"
_LOADERS = "unload_at truck truck_stop van van_leaves van_stop customer address quantity"
# In letters. Longer text is wrapped.
_WIDEST = 36
_SIGNATURE_WIDTH = 22
# Two empty lines make the row high enough to sign in, and still let it grow with its notes.
_ROOM_TO_SIGN = " \n "

_PLAIN, _BOLD = "Ruled", "Ruled and bold"


@dataclass(frozen=True)
class _Sheet:
    name: str
    # On each printed page.
    title: str
    # Those that no row fills are left out.
    columns: list[str]
    rows: list[Row]
    # The positions of the rows that begin a trip or sum others up.
    strong: set[int] = field(default_factory=set)


def to_folder(source: Source, folder: Path) -> None:
    to_file(source, folder / "manifests.xlsx")


def to_file(source: Source, path: Path) -> None:
    book = Workbook(write_only=True)
    _add_styles(book)
    warning = f"This plan breaks {counted(len(source.faults), 'rule')}" if source.faults else ""
    for content in _sheets(source):
        # Closed at once: each open sheet holds a file, and macOS allows few.
        with closing(book.create_sheet(content.name)) as sheet:
            _set_up_printing(sheet, content.title, warning, source.date)
            _fill(sheet, content)
    # Zipped in memory, since openpyxl leaves its archive open when the disk is full.
    book.save(zipped := io.BytesIO())
    path.write_bytes(zipped.getvalue())


def _add_styles(book: Workbook) -> None:
    """A cell takes a named style several times faster than a font, a border and an alignment."""
    for name in (_PLAIN, _BOLD):
        style = NamedStyle(name, font=Font(name="Calibri", size=11, bold=name == _BOLD))
        style.border = Border(*[Side("thin", color="B0B8C0")] * 4)
        style.alignment = Alignment(vertical="top", wrap_text=True)
        book.add_named_style(style)


def _sheets(source: Source) -> Iterator[_Sheet]:
    if source.faults:
        yield _Sheet("faults", "Broken rules", ["fault"], [{"fault": fault} for fault in source.faults])
    fleet = manifests.fleet(source)
    yield _Sheet("vehicles", "Vehicles", list(fleet), fleet.to_dict("records"))
    yield from map(_drivers_sheet, rounds(source))
    yield from map(_loaders_sheet, hubs(source))
    unserved = [
        row | _about(source.customers.get(row["id"], Customer()))
        for row in rows_of(source.layers, "unserved")
    ]
    yield _Sheet("unserved", "Unserved", ["id", "address", "code", "reason", "notes"], unserved)


def _about(customer: Customer, *remarks: str) -> Row:
    return {"address": customer.address, "notes": "; ".join([*remarks, *customer.notes])}


def _drivers_sheet(day: Round) -> _Sheet:
    loading = {position for position, step in enumerate(day.steps) if step.action == "load"}
    return _Sheet(
        day.file_name, day.name, _DRIVERS.split(), [_drivers_row(step) for step in day.steps], loading
    )


def _drivers_row(step: Step) -> Row:
    remarks = [step.task] * (step.action == "charge") + ["Late"] * step.is_late + [*step.remarks]
    row = vars(step) | {"stop": step.number} | _about(step.customer, *remarks)
    is_signed = step.action in (*manifests.CALLS, "drop")
    return row | ({"signature": _ROOM_TO_SIGN} if is_signed else {})


def _loaders_sheet(hub: Hub) -> _Sheet:
    rows: list[Row] = []
    sums = set()

    def add_sum(row: Row, name: str, count: int, quantity: float) -> None:
        sums.add(len(rows))
        rows.append(row | {"customer": f"{name}, {counted(count, 'parcel')}", "quantity": quantity})

    for arrival in hub.arrivals:
        drop = arrival.drop
        came = (
            {"unload_at": drop["start_min"], "truck": drop["vehicle"], "truck_stop": arrival.number}
            if drop
            else {}
        )
        for lot in arrival.lots:
            goes = came | {"van": lot.loading["vehicle"], "van_leaves": lot.loading["leave_min"]}
            rows += (goes | parcel._asdict() | {"van_stop": parcel.number} for parcel in lot.parcels)
            add_sum(goes, "Subtotal", len(lot.parcels), lot.quantity)
        if arrival.surplus:
            rows.append(came | {"customer": "Stays at the hub", "quantity": arrival.surplus})
        add_sum(came, "Total", arrival.count, arrival.quantity)
    return _Sheet(hub.file_name, hub.name, _LOADERS.split(), rows, sums)


def _set_up_printing(sheet: Any, title: str, warning: str, date: str) -> None:
    sheet.freeze_panes, sheet.print_title_rows = "A2", "1:1"
    setup = sheet.page_setup
    setup.orientation, setup.paperSize, setup.fitToHeight = "landscape", Worksheet.PAPERSIZE_A4, 0
    sheet.sheet_properties.pageSetUpPr.fitToPage = True
    # In a header, & begins a code, and 255 letters are the most.
    sheet.oddHeader.left.text = legal(title)[:60].replace("&", "&&")
    sheet.oddHeader.center.text, sheet.oddHeader.right.text = warning or None, date or None
    sheet.oddFooter.right.text = "&P / &N"


def _fill(sheet: Any, content: _Sheet) -> None:
    """A header that stays in view and is repeated on paper, then the rows."""
    cells = {name: [_value(row.get(name)) for row in content.rows] for name in content.columns}
    cells = {name: own for name, own in cells.items() if not own or any(value is not None for value in own)}
    for column, (name, own) in enumerate(cells.items(), 1):
        longest = max(6, len(name), *(len(value) for value in own if isinstance(value, str)))
        widest = _WIDEST * (3 if name in ("fault", "reason") else 1)
        width = _SIGNATURE_WIDTH if name == "signature" else min(longest, widest) + 2
        sheet.column_dimensions[get_column_letter(column)].width = width
    sheet.append([_cell(sheet, "", name, _BOLD) for name in cells])
    for position, values in enumerate(zip(*cells.values(), strict=True)):
        style = _BOLD if position in content.strong else _PLAIN
        sheet.append([_cell(sheet, name, value, style) for name, value in zip(cells, values, strict=True)])


def _value(value: Any) -> Any:
    """None for a blank."""
    if isinstance(value, float):
        return round(value, 3) if math.isfinite(value) else None
    return legal(value) or None if isinstance(value, str) else value


def _cell(sheet: Any, column: str, value: Any, style: str) -> Any:
    is_clock = column in manifests.CLOCKS and value is not None
    cell = WriteOnlyCell(sheet, round(value) / DAY if is_clock else value)
    cell.style = style
    if is_clock:
        cell.number_format = "[hh]:mm"
    elif isinstance(value, str):
        # These keep `=1+1`, `007` and stop `1.10` text even after the cell has been edited.
        cell.data_type, cell.quotePrefix = "s", True
    return cell
