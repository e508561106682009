"""The cells of an XLSX sheet whose stored value hides what the user sees.

Calamine gives a blank for `#DIV/0!` and for an uncalculated formula, 7 for `007` and 0.1 for `10%`.
"""

import re
from pathlib import Path
from xml.etree import ElementTree
from zipfile import ZipFile, is_zipfile

from mftw_gis._files import limits

_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}


def shown_cells(path: Path, sheet: str, label: str) -> dict[tuple[int, int], str]:
    """Their text, by row and column from 0. Empty for a workbook of another kind."""
    # It is slow to load, and most cases have no workbook.
    from openpyxl.utils import coordinate_to_tuple

    if not is_zipfile(path):
        return {}
    shown, height, width = {}, 0, 0
    with ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        formats = _number_formats(archive)
        with archive.open(_sheet_part(archive, sheet)) as part:
            for _, element in ElementTree.iterparse(part):
                if element.tag.endswith("}row"):
                    element.clear()
                elif element.tag.endswith("}c") and len(element) and "r" in element.attrib:
                    row, column = coordinate_to_tuple(element.attrib["r"])
                    height, width = max(height, row), max(width, column)
                    limits.check_count(label, height * width, limits.CELLS, "cells")
                    if text := _shown(element, formats.get(element.get("s", ""), "")):
                        shown[row - 1, column - 1] = text
    return shown


def _sheet_part(archive: ZipFile, name: str) -> str:
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
    attributes = next(sheet.attrib for sheet in sheets if sheet.get("name") == name)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    return target[1:] if target.startswith("/") else f"xl/{target}"


def _number_formats(archive: ZipFile) -> dict[str, str]:
    """The format code of each style that pads with zeros or shows a percentage."""
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    own = {each.get("numFmtId", ""): each.get("formatCode", "") for each in root.iterfind("{*}numFmts/*")}
    codes = [
        (_BUILT_IN_FORMATS | own).get(style.get("numFmtId", ""), "")
        for style in root.iterfind("{*}cellXfs/*")
    ]
    return {str(number): code for number, code in enumerate(codes) if re.fullmatch(r"00+|[0.]+%", code)}


def _shown(cell: ElementTree.Element, code: str) -> str | None:
    kind, value = cell.get("t", "n"), cell.findtext("{*}v")
    if kind == "e":
        return value
    if kind != "n":
        return None
    if not value:
        formula = cell.findtext("{*}f")
        return None if formula is None else f"={formula}"
    if code.endswith("%"):
        return f"{float(value) * 100:g}%"
    return value.zfill(len(code)) if code and value.isdigit() else None
