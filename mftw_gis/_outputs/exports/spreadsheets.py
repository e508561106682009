"""Manifests and loading lists as CSV, with every column. No text of the user's ever becomes a formula."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

from mftw_gis._model.clock import clock
from mftw_gis._outputs.exports import manifests
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.exports.text import legal
from mftw_gis._outputs.own_columns import unique_names

# At the start of a cell; or after a semicolon or a tab, where some spreadsheets begin a new one.
_FORMULA = re.compile(r"^(?=\s*[=+\-@]|[\t\r])|(?<=[;\t])(?=[=+\-@])")
_NEGATIVE_NUMBER = re.compile(r"-\d+([.,]\d+)?")


def to_csv(source: Source, path: Path) -> None:
    write_csv(manifests.manifest(source), path)
    source.notes.append("One CSV file holds the manifests only. Name a folder to get the loading lists too.")


def to_csv_folder(source: Source, folder: Path) -> None:
    for name, sheet in _sheets(source).items():
        write_csv(sheet, folder / f"{name}.csv")


def _sheets(source: Source) -> dict[str, pd.DataFrame]:
    by_vehicle = manifests.manifest(source).groupby("vehicle")
    sheets = [
        ("vehicles", manifests.fleet(source)),
        *((source.file_names[name], rows) for name, rows in by_vehicle if name in source.file_names),
        *manifests.loading_lists(source),
        ("unserved", manifests.unserved(source)),
        *([("faults", pd.DataFrame({"fault": source.faults}))] if source.faults else []),
    ]
    names = unique_names((name for name, _ in sheets), most_bytes=31)
    return {name: rows for name, (_, rows) in zip(names, sheets, strict=True)}


def _values(rows: pd.DataFrame) -> Iterator[list[Any]]:
    """Python's own values, with None for a blank."""
    yield from rows.astype(object).where(rows.notna(), None).to_numpy().tolist()


def write_csv(rows: pd.DataFrame, path: Path) -> None:
    clocks = [name in manifests.CLOCKS for name in rows.columns]
    # Without the byte-order mark, Excel takes UTF-8 for a legacy code page.
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(_csv_cell(name, False) for name in rows.columns)
        writer.writerows(map(_csv_cell, row, clocks) for row in _values(rows))


def _csv_cell(value: Any, is_clock: bool) -> object:
    if isinstance(value, str):
        return value if _NEGATIVE_NUMBER.fullmatch(value) else _FORMULA.sub("'", legal(value))
    if value is not None and is_clock:
        return clock(value)
    return int(value) if isinstance(value, float) and value.is_integer() else value
