"""What the customers' own columns tell a driver: the address, and notes such as a name or a telephone."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import pandas as pd

from mftw_gis._files.cells.text import as_text, is_blank, squeezed
from mftw_gis._model.fields.common import COORDINATES, HOURS

# From the own columns and the plan's settings, the column that holds each field, as the reader finds it.
Matcher = Callable[[pd.DataFrame, Mapping[str, str]], Mapping[str, str]]

# Each is a line of the address. Its parts keep the order of their columns, which follows the country's.
_ADDRESS = (("address", "street", "house_no"), ("address2",), ("postcode", "town"))
# The plan's own times and points take the place of these.
_PLANNED = (
    *(field.name for field in (*COORDINATES, *HOURS)),
    "tw_start2",
    "tw_end2",
    "service",
    "release",
    "date",
)
# So do its loads and routes, unless the header says more, as `Weight (kg)` does.
_PLAIN = ("demand", "pickup", "order_type", "priority", "depot")
_WORD = re.compile(r"\w+")


class Customer(NamedTuple):
    address: str = ""
    # Such as `phone: 0241 1234`.
    notes: tuple[str, ...] = ()


def describe(
    own: pd.DataFrame, columns: Mapping[str, str], found_as: Mapping[str, str]
) -> dict[str, Customer]:
    """By id, which is the index of `own`. `columns` has the header of each field that was recognised."""
    fields = {header: field for field, header in columns.items()}
    lines = [[header for header in own if fields.get(header) in parts] for parts in _ADDRESS]
    hidden = {header for line in lines for header in line}
    hidden |= {header for header, field in fields.items() if field in _PLANNED}
    hidden |= {header for header in own if squeezed(header) in map(squeezed, _PLAIN)}
    noted = [header for header in own if header not in hidden]
    own, customers = own[[*noted, *(header for line in lines for header in line)]], {}
    for name, *cells in own.itertuples(name=None):
        texts = {h: "" if is_blank(cell) else as_text(cell) for h, cell in zip(own, cells, strict=True)}
        address = ", ".join(filter(None, (" ".join(_parts([texts[h] for h in line])) for line in lines)))
        notes = tuple(f"{header}: {texts[header]}" for header in noted if texts[header] not in ("", name))
        customers[name] = Customer(address or found_as.get(name, ""), notes)
    return customers


def _parts(texts: list[str]) -> Iterator[str]:
    """Without a street or a number that a whole address in another column repeats."""
    keys = [f" {' '.join(_WORD.findall(text.casefold()))} " for text in texts]
    for place, (text, key) in enumerate(zip(texts, keys, strict=True)):
        # A number within a name, as in Via 4 Novembre, is not the house's.
        holds = _begins_or_ends if text[:1].isdigit() else str.__contains__
        if text and key not in keys[:place] and not any(other != key and holds(other, key) for other in keys):
            yield text


def _begins_or_ends(whole: str, part: str) -> bool:
    return whole.startswith(part) or whole.endswith(part)
