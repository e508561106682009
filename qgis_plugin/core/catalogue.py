"""The engine's layers, fields and settings.

`mftw-gis qgis-plugin` writes them into the zip, so that the forms exist before any engine is installed.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ..about import FOLDER

STRAIGHT_LINES = "straight"
ROAD_FILES = "Streets (*.pbf *.osm *.gz *.bz2 *.gpkg *.shp *.graphml);;All files (*)"
# Amounts in these are in whatever unit the user keeps them.
_OWN_UNITS = ("", "load", "volume", "money")


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    help: str
    type: str
    unit: str
    choices: dict[str, str]

    @property
    def symbol(self) -> str:
        return "" if self.unit in _OWN_UNITS else self.unit

    @property
    def title(self) -> str:
        return f"{self.label}, {self.symbol}" if self.symbol else self.label

    @property
    def is_amount(self) -> bool:
        return self.type in ("number", "whole")


@dataclass(frozen=True)
class Setting(Field):
    group: str
    default: Any
    least: float | None
    most: float | None
    unset: str


@dataclass(frozen=True)
class Role:
    """A layer of a case."""

    name: str
    label: str
    other_names: tuple[str, ...]
    fields: tuple[Field, ...]

    def named_among(self, names: Iterable[str]) -> str | None:
        """The one name that plainly means this layer. Two candidates are a question for the user."""
        squeezed = [(name, re.sub(r"\(.*\)$|[\W_]", "", name.lower())) for name in names]
        for spellings in ((self.name,), self.other_names):
            if found := [name for name, word in squeezed if word in spellings]:
                return found[0] if len(found) == 1 else None
        return None


_described = json.loads((FOLDER / "catalogue.json").read_text("utf-8"))


def _role(name: str) -> Role:
    layer = _described["layers"][name]
    fields = tuple(Field(field, **about) for field, about in layer["fields"].items())
    # The fields of streets are named by settings instead.
    return Role(name, layer["label"], tuple(layer["names"]), () if name == "roads" else fields)


DEPOTS, HUBS, CUSTOMERS = PLACES = _role("depots"), _role("hubs"), _role("customers")
VEHICLES, ZONES, ROADS = _role("vehicles"), _role("zones"), _role("roads")
DEFAULT_VEHICLES: list[dict[str, Any]] = _described["default_vehicles"]
SETTINGS = {name: Setting(name, **about) for name, about in _described["settings"].items()}
FILE_SETTINGS = [setting.name for setting in SETTINGS.values() if setting.type == "file"]
# Only a study prices an investment, and the streets are chosen with the layers.
PRICES = [setting for setting in SETTINGS.values() if setting.group == "Investment"]
FORM_SETTINGS = [s for s in SETTINGS.values() if s.name != ROADS.name and s not in PRICES]
# These choose among the hubs, so they mean nothing to a job that proposes some.
HUB_CHOICES = ("max_hubs", "open_hubs")
# Forms show these first, and fold the others away.
MAIN_SETTINGS = ("ev_range", "direct", "max_hubs", "method", "intervals", "time_limit")
