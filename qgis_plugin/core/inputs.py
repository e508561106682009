"""What a plan was made from, in a form small enough to keep and to compare."""

from __future__ import annotations

import hashlib
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from .catalogue import FILE_SETTINGS, PLACES, ROADS, SETTINGS, VEHICLES, ZONES
from .cells import text_of
from .geopackage import open_layer, rows_of
from .jobs import Request
from .snapshot import Table, features_of

LABELS = {role.name: role.label.lower() for role in (*PLACES, VEHICLES, ROADS, ZONES)}
# They say how hard to look for a plan, and not which plans are valid.
SEARCH_SETTINGS = {name for name, setting in SETTINGS.items() if setting.group == "Search"}
# Saving a new row fills these in.
ROW_NUMBERS = ("fid", "ogc_fid")


class Inputs(NamedTuple):
    # By the name of a layer or of a file's setting: a text that changes with its content.
    contents: dict[str, str]
    settings: dict[str, str]
    fields: dict[str, str]
    constants: dict[str, str]

    def differences(self, other: Inputs) -> list[str]:
        """In the user's words: `customers`, `options`."""
        ours, theirs = self.contents, other.contents
        words = [
            LABELS.get(name, "options") for name in {**ours, **theirs} if ours.get(name) != theirs.get(name)
        ]
        words += ["fields"] * ((self.fields, self.constants) != (other.fields, other.constants))
        words += ["options"] * (self.settings != other.settings)
        return list(dict.fromkeys(words))


def inputs_of(request: Request) -> Inputs:
    """This reads every row, so it belongs on a background thread."""
    settings = {name: value for name, value in request.settings.items() if name not in SEARCH_SETTINGS}
    contents = {name: _digest(table) for name, table in request.tables.items()}
    contents.update({name: _stamp(settings.pop(name)) for name in FILE_SETTINGS if name in settings})
    return Inputs(contents, settings, request.fields, request.constants)


def with_defaults_restored(request: Request, earlier: Inputs) -> Request:
    """A plan keeps what it was made with unless told otherwise. A blank says that a choice is withdrawn."""
    settings = [*earlier.settings, *(name for name in FILE_SETTINGS if name in earlier.contents)]
    fields = [name for name in (*earlier.fields, *earlier.constants) if name not in request.fields]
    return replace(
        request,
        settings={**dict.fromkeys(settings, ""), **request.settings},
        constants={**dict.fromkeys(fields, ""), **request.constants},
    )


def _digest(table: Table) -> str:
    names = table.fields.names()
    columns = [index for index, name in enumerate(names) if name.lower() not in ROW_NUMBERS]
    digest = hashlib.sha256(repr((names, table.crs.toWkt())).encode())
    for feature in features_of(table):
        cells = feature.attributes()
        digest.update(repr([text_of(cells[index]) for index in columns]).encode())
        digest.update(bytes(feature.geometry().asWkb()))
    return digest.hexdigest()[:16]


def _stamp(source: str) -> str:
    """Streets are too many to read at every change."""
    name, _, layer = source.partition("|layername=")
    path = Path(name)
    if not path.is_file():
        return source
    if layer:
        # The file's own date moves whenever the customers in it are saved.
        dates = open_layer(path, f"{layer}|subset=SELECT table_name, last_change FROM gpkg_contents")
        listed = [row for row in rows_of(dates) if row.get("table_name") == layer]
        return " ".join([path.name, layer, *(text_of(row["last_change"]) for row in listed)])
    # A shapefile's fields are in a file of their own.
    files = [file for file in (path, path.with_suffix(".dbf")) if file.is_file()]
    return " ".join(f"{file.name} {file.stat().st_size} {file.stat().st_mtime:.0f}" for file in files)
