"""The places that state settings: a case's table, a TOML file, and the caller."""

import tomllib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from mftw_gis._files import limits
from mftw_gis._files.cells.text import as_text
from mftw_gis._files.decoding import decode, unicode_encoding
from mftw_gis._files.tables.sheet import Sheet
from mftw_gis._files.tables.sources import explained, require_file
from mftw_gis._inputs.matching import match_columns
from mftw_gis._inputs.settings import apply_settings
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings

_FIELD_PREFIX = "fields."


class Stated(NamedTuple):
    """Settings from one place. A key such as `fields.demand` names a column instead."""

    origin: str
    values: Mapping[str, object]
    folder: Path | None = None


def combine(base: Settings, weakest_first: Sequence[Stated]) -> tuple[Settings, dict[str, str]]:
    """The settings, and the columns chosen for fields."""
    fields: dict[str, str] = {}
    faults: list[str] = []
    for origin, values, folder in weakest_first:
        chosen = {key for key in values if key.lower().startswith(_FIELD_PREFIX)}
        fields |= {key[len(_FIELD_PREFIX) :]: as_text(values[key]) for key in values if key in chosen}
        try:
            base = apply_settings(
                base, {key: values[key] for key in values if key not in chosen}, origin, folder
            )
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return base, fields


def from_caller(settings: Mapping[str, object], fields: Mapping[str, str]) -> Stated:
    return Stated("Options", {**settings, **{_FIELD_PREFIX + key: name for key, name in fields.items()}})


def from_toml(path: Path) -> Stated:
    require_file(path)
    with explained(path.name):
        limits.check_bytes(path.name, path.stat().st_size, limits.TABLE_BYTES)
        data = path.read_bytes()
    if unicode_encoding(data) is None:
        raise InputError(f"{path.name}: it is not UTF-8, as TOML must be. Save it as UTF-8.")
    text, _ = decode(data, path.name, None)
    try:
        document = tomllib.loads("\n".join(text.splitlines()).replace("\xa0", " "))
    except tomllib.TOMLDecodeError as error:
        raise InputError(
            f"{path.name}: it is not valid TOML: {error}. Put text in quotes, as in ev_range = '60km'."
        ) from None
    return Stated(path.name, _once_each(path.name, _flattened(document)), path.parent)


def _flattened(table: Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Sections only group their settings, except `[fields]`."""
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{key}." if prefix or key.lower() == "fields" else "")
        else:
            yield prefix + key, value


def from_table(sheet: Sheet, folder: Path) -> Stated:
    columns, _ = match_columns("settings", dict.fromkeys(sheet.cells, True), {})
    if not sheet.cells.size:
        return Stated(sheet.label, {})
    if len(columns) < 2:
        raise InputError(f"{sheet.label}: it needs the columns `key` and `value`.")
    rows = zip(sheet.cells[columns["key"].name], sheet.cells[columns["value"].name], strict=True)
    pairs = [
        (as_text(key), value if as_text(value) else "")
        for key, value in rows
        if as_text(key) or as_text(value)
    ]
    return Stated(sheet.label, _once_each(sheet.label, pairs), folder)


def _once_each(label: str, pairs: Iterable[tuple[str, object]]) -> dict[str, object]:
    values: dict[str, object] = {}
    for key, value in pairs:
        if values.setdefault(key, value) is not value and values[key] != value:
            raise InputError(f"{label}: {key} is given twice, as {values[key]} and as {value}: keep one.")
    return values
