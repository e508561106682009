"""The rows of a plan or a check, straight from its file.

QGIS takes ten times as long to open and read a layer, and a change to a plan waits for a dozen of them.
"""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

from ..errors import JobError
from .geopackage import Row


def rows(path: Path, name: str, where: str = "1") -> list[Row]:
    """Empty if the file has gone, or is of a release that had no such layer. Shapes are left out."""
    if not path.is_file():
        return []
    try:
        with closing(sqlite3.connect(path)) as database:
            if not database.execute("SELECT 1 FROM sqlite_master WHERE name = ?", [name]).fetchone():
                return []
            # Only our own names and quoted values get here.
            found = database.execute(f'SELECT * FROM "{name}" WHERE {where} ORDER BY rowid')  # nosec B608
            names = [column[0] for column in found.description]
            return [
                {key: cell for key, cell in zip(names, row) if not isinstance(cell, bytes)} for row in found
            ]
    except sqlite3.Error as error:
        raise JobError(f"{path.name}, layer {name} cannot be read: {error}.") from error


def summary_of(path: Path, section: str = "") -> dict[str, str]:
    found = rows(path, "summary", among("section", [section]) if section else "1")
    return {row["key"]: row["value"] for row in found if row["key"] and row["value"] is not None}


def among(field: str, values: Iterable[str]) -> str:
    """A condition that SQLite and QGIS read alike."""
    return f"{field} IN ({', '.join(map(_quoted, values)) or 'NULL'})"


def _quoted(text: str) -> str:
    # Only QGIS takes a backslash for an escape.
    return "'" + text.replace("'", "''").replace("\\", "' || char(92) || '") + "'"
