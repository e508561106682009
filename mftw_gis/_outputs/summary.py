"""The `summary` table: what the file is, its totals, and the settings that made it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from pathlib import Path

import pandas as pd

from mftw_gis._model.case import Case
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.roads import STRAIGHT_LINES
from mftw_gis._outputs.schema import PRODUCT
from mftw_gis._outputs.timetable import Row
from mftw_gis._version import VERSION

# Plans get passed around: a server's address can hold a key, and is not for a plan to choose.
PRIVATE_SETTINGS = ("overpass_url",)


def summary_rows(
    case: Case,
    about: Mapping[str, object],
    totals: Mapping[str, object],
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
) -> list[Row]:
    ours = {"format_version": 1, "generator": f"{PRODUCT} {VERSION}"}
    sections: dict[str, Mapping[str, object]] = {
        "file": {**ours, **about, "case": case.name, "planar": case.planar},
        "total": {**totals, "customers": len(case.customers)},
        "warning": {f"warning_{number}": text for number, text in enumerate(warnings, 1)},
        "setting": {**dict(_settings(case.settings)), **case.field_choices},
        "input": {f"input_{number}": path for number, path in enumerate(case.inputs, 1)},
        "note": {f"note_{number}": note for number, note in enumerate((*notes, *case.notes), 1)},
    }
    return [
        {"key": key, "value": as_text(value), "section": section}
        for section, values in sections.items()
        for key, value in values.items()
    ]


def with_section(summary: pd.DataFrame, section: str, values: Mapping[str, str]) -> pd.DataFrame:
    rows = [(key, value, section) for key, value in values.items()]
    added = pd.DataFrame(rows, columns=["key", "value", "section"], dtype=object)
    return pd.concat([summary, added], ignore_index=True) if rows else summary


def _settings(settings: Settings) -> Iterator[tuple[str, object]]:
    """File names are made absolute, so that `verify` finds them from any folder."""
    for field in sorted(fields(settings), key=lambda field: field.name):
        if field.name in PRIVATE_SETTINGS:
            continue
        value = getattr(settings, field.name)
        is_file = field.metadata["path"] and value not in (None, STRAIGHT_LINES)
        yield field.name, Path(value).resolve() if is_file else value


def as_text(value: object) -> str:
    """As the `settings` table would state it. A list of ids gives its length."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return str(len(value))
    return "" if value is None else str(value)
