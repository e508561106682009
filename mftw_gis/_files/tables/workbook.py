"""Worksheets of XLSX, XLS and ODS files."""

from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from python_calamine import CalamineWorkbook

from mftw_gis._files import limits
from mftw_gis._files.tables.grid import to_sheet
from mftw_gis._files.tables.sheet import Request, Sheet
from mftw_gis._files.tables.xlsx import shown_cells

_ODS_ERROR = b'value-type="error"'


def sheet_names(path: Path, label: str) -> list[str]:
    if is_zipfile(path):
        with ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        limits.check_bytes(label, unpacked, limits.UNPACKED_BYTES, "its unpacked size")
    with _open(path) as book:
        return book.sheet_names


def read_worksheet(path: Path, name: str, label: str, request: Request) -> Sheet:
    shown = shown_cells(path, name, label)
    with _open(path) as book:
        worksheet = book.get_sheet_by_name(name)
        rows: list[list[object]] = [list(row) for row in worksheet.to_python(skip_empty_area=False)]
        merged = worksheet.merged_cell_ranges or []
    for (row, column), text in shown.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text
    # A cell merged down several rows, such as a date, holds for each of them.
    for (top, column), (bottom, _) in merged:
        for below in rows[top + 1 : bottom + 1]:
            if column < min(len(below), len(rows[top])) and any(cell != "" for cell in below):
                below[column] = rows[top][column]
    sheet = to_sheet(label, rows, request)
    return replace(sheet, notes=sheet.notes + _error_notes(path, label))


def _open(path: Path) -> CalamineWorkbook:
    # By content, since exports are often named .xls whatever they are.
    with path.open("rb") as file:
        return CalamineWorkbook.from_filelike(file)


def _error_notes(path: Path, label: str) -> tuple[str, ...]:
    if not is_zipfile(path):
        return ()
    with ZipFile(path) as archive:
        if "content.xml" not in archive.namelist() or _ODS_ERROR not in archive.read("content.xml"):
            return ()
    return (f"{label}: some formulas in the workbook show errors, which are read as blank cells.",)
