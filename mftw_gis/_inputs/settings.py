"""Settings from text or typed values. Their declarations drive the parsing."""

import codecs
import dataclasses
import math
import os
import re
import zoneinfo
from collections.abc import Callable, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pyproj

from mftw_gis._files.cells.dates import split_date
from mftw_gis._files.cells.numbers import AmbiguousNumberError, parse_number
from mftw_gis._files.cells.text import CellError, as_text, folded, squeezed
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import SETTINGS, Settings
from mftw_gis._model.settings.field import Setting
from mftw_gis._model.settings.roads import STRAIGHT_LINES
from mftw_gis._model.settings.scenario import parse_power, parse_range

_NAMES = {squeezed(name): name for name in SETTINGS}
_TRUTH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


def apply_settings(
    base: Settings, values: Mapping[str, object], origin: str, folder: Path | None = None
) -> Settings:
    """`base` with `values` laid over it. Faults name `origin`; file names are relative to `folder`.

    None and blank text leave a setting as it is. The word `none` clears one that is optional.
    """
    changes: dict[str, Any] = {}
    faults = []
    for key, value in values.items():
        try:
            name = _name(key)
            if value is None or (isinstance(value, str) and not value.strip()):
                continue
            parsed = _parse(SETTINGS[name], value, folder)
            if changes.setdefault(name, parsed) != parsed:
                raise InputError(f"{name} is given twice, as {changes[name]} and as {parsed}: keep one.")
        except CellError as error:
            faults.append(f"{origin}: {name} is {as_text(value) or 'nan'!r}: {error}")
        except InputError as error:
            faults.append(f"{origin}: {error}")
    if faults:
        raise InputError(*faults)
    return dataclasses.replace(base, **changes)


def _name(key: str) -> str:
    if squeezed(key) in _NAMES:
        return _NAMES[squeezed(key)]
    close = get_close_matches(squeezed(key), _NAMES, 1)
    advice = (
        f"Did you mean {_NAMES[close[0]]}?" if close else f"The settings are {', '.join(sorted(SETTINGS))}."
    )
    raise InputError(f"{key!r} is not a setting. {advice}")


def _parse(setting: Setting, value: object, folder: Path | None) -> object:
    if isinstance(value, list | tuple | set | dict):
        raise CellError("give one value.")
    if setting.type == "file":
        return _file_name(os.fspath(value) if isinstance(value, os.PathLike) else str(value).strip(), folder)
    if setting.default is None and folded(value) == "none":
        return None
    if setting.type == "choice":
        return _choice(value, {squeezed(choice): choice for choice in setting.choices})
    if setting.type == "flag":
        return _choice(value, _TRUTH)
    if setting.type in ("number", "whole"):
        return _number(value, setting)
    return _CHECKED.get(setting.name, str)(as_text(value))


def _file_name(text: str, folder: Path | None) -> str:
    if text.lower() == STRAIGHT_LINES:
        return STRAIGHT_LINES
    file, bar, layer = text.partition("|")
    # A case made on Windows must find its roads elsewhere too.
    path = folder / Path(file.replace("\\", "/")).expanduser() if folder else Path(file).expanduser()
    return f"{path}{bar}{layer}"


def _choice(value: object, choices: Mapping[str, object]) -> object:
    if squeezed(value) not in choices:
        names = dict.fromkeys(str(choice).lower() for choice in choices.values())
        raise CellError(f"choose one of {', '.join(names)}.")
    return choices[squeezed(value)]


def _number(value: object, setting: Setting) -> object:
    kind, least, most = int if setting.type == "whole" else float, setting.least, setting.most
    try:
        number, unit = parse_number(value, None if "," in as_text(value) or kind is int else ".")
    except AmbiguousNumberError:
        raise CellError("write it with no mark between thousands, and with a decimal point.") from None
    except CellError:
        number, unit = math.nan, ""
    if unit not in ("", setting.unit) or not least <= number <= most or kind(number) != number:
        bounds = f" from {least:.10g} to {most:.10g}" if most < math.inf else f" of at least {least:g}"
        raise CellError(f"give a {'whole ' * (kind is int)}number{bounds if least > -math.inf else ''}.")
    return kind(number)


def _crs(text: str) -> str:
    text = f"EPSG:{text}" if text.isdigit() else text
    try:
        crs = pyproj.CRS.from_user_input(text)
    except pyproj.exceptions.CRSError:
        raise CellError("give a CRS that PROJ knows, such as EPSG:25832.") from None
    if not (crs.is_geographic or crs.is_projected):
        raise CellError("give a geographic or projected CRS, such as EPSG:25832.")
    return text


def _encoding(text: str) -> str:
    try:
        "".encode(text)
    except (LookupError, ValueError):
        raise CellError("give an encoding such as cp1252, cp1251 or utf-8.") from None
    return codecs.lookup(text).name


def _date(text: str) -> str:
    written, rest = split_date(folded(text))
    if written is None or rest.strip("0:") or written.read(0) != written.read(1):
        raise CellError("write it as year-month-day, such as 2026-03-17.")
    return written.read(0).isoformat()


def _timezone(text: str) -> str:
    names = {name.lower(): name for name in zoneinfo.available_timezones()}
    if text.lower() not in names:
        raise CellError("give a time zone such as Europe/Rome, America/New_York or UTC.")
    return names[text.lower()]


def _checked_by(parse: Callable[[str], object]) -> Callable[[str], str]:
    def check(text: str) -> str:
        text = re.sub(r"(?<=\d),(?=\d\d?(\D|$))", ".", " ".join(text.split()))
        parse(text)
        return text

    return check


_CHECKED: dict[str, Callable[[str], str]] = {
    "charger_kw": _checked_by(parse_power),
    "crs": _crs,
    "date": _date,
    "encoding": _encoding,
    "ev_range": _checked_by(parse_range),
    "timezone": _timezone,
}
