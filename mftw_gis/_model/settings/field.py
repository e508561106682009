"""How a setting is declared. Its annotation and this call are all that the parser and the forms need."""

import dataclasses
import types
import typing
from collections.abc import Mapping
from math import inf
from typing import Any, Literal, NamedTuple

SettingType = Literal["text", "file", "choice", "flag", "number", "whole"]

_TYPES: dict[object, SettingType] = {str: "text", bool: "flag", float: "number", int: "whole"}


class Setting(NamedTuple):
    name: str
    group: str
    type: SettingType
    # None means that it is optional, and not set.
    default: object
    label: str
    help: str
    unit: str
    least: float
    most: float
    # The label of each value of a `choice`.
    choices: Mapping[str, str]
    # What a form shows while an optional setting is not set.
    unset: str


def setting(
    default: Any,
    label: str,
    meaning: str,
    *,
    unit: str = "",
    least: float = -inf,
    most: float = inf,
    path: bool = False,
    labels: Mapping[str, str] | None = None,
    unset: str = "Automatic",
) -> Any:
    """`path` marks a file name, relative to the file that states it. `labels` renames choices in forms."""
    about = {"label": label, "meaning": meaning, "unit": unit, "least": least, "most": most, "path": path}
    return dataclasses.field(default=default, metadata={**about, "labels": labels or {}, "unset": unset})


def declared_in(group: str, settings: type) -> list[Setting]:
    return [_declared(group, field) for field in dataclasses.fields(settings)]


def _declared(group: str, field: dataclasses.Field[Any]) -> Setting:
    kind, about = field.type, field.metadata
    if typing.get_origin(kind) in (types.UnionType, typing.Union):
        kind = typing.get_args(kind)[0]
    choices = {value: about["labels"].get(value, value.capitalize()) for value in typing.get_args(kind)}
    return Setting(
        name=field.name,
        group=group,
        type="file" if about["path"] else "choice" if choices else _TYPES[kind],
        default=field.default,
        label=about["label"],
        help=about["meaning"],
        unit=about["unit"],
        least=about["least"],
        most=about["most"],
        choices=choices,
        unset=about["unset"],
    )
