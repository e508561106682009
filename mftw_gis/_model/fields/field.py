"""How the layers of a case and their fields are declared."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from itertools import product
from typing import Literal

# A `time` is a time of day. A `coordinate` locates the row of a table that has no geometry.
FieldType = Literal["text", "choice", "number", "whole", "time", "date", "coordinate"]
# Loads, volumes and money are in the user's own units.
Unit = Literal["", "load", "volume", "money", "min", "h", "km", "m", "t", "kW", "kWh", "kWh/km", "kg/km"]


@dataclass(frozen=True)
class Field:
    """The reader takes every `number` and `whole` field of a place or a vehicle with no further code."""

    name: str
    label: str
    help: str
    _: KW_ONLY
    type: FieldType = "number"
    unit: Unit = ""
    # What else its column is called, squeezed to lower-case letters and digits. A `|` begins a weaker
    # group, which counts only where no column has a name from a stronger one.
    names: str = ""
    # The label of each value of a `choice`.
    choices: Mapping[str, str] = field(default_factory=dict)
    # A blank limit is infinite, and any other blank amount is zero.
    is_limit: bool = False
    # A place's amount where the layer has no such column.
    default: float = 0.0
    # Whether `init` makes its column.
    in_template: bool = True
    # Its other names may well mean something else, so such a column is set aside if no cell of it fits.
    is_tentative: bool = False

    @property
    def is_amount(self) -> bool:
        return self.type in ("number", "whole")


@dataclass(frozen=True)
class Layer:
    name: str
    label: str
    _: KW_ONLY
    geometry: Literal["Point", "LineString", "MultiPolygon"] | None
    # What else it is called, squeezed.
    names: str
    fields: tuple[Field, ...]


def joined(*parts: str) -> str:
    """Every name made of one word from each part; `_` stands for no word."""
    return " ".join("".join(words).replace("_", "") for words in product(*map(str.split, parts))) + " "
