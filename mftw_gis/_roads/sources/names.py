"""What the roads are called. Names are kept apart from the other tags, of which a city has few sets."""

import re
from collections.abc import Iterable

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._roads.rules.vocabulary import Tags

NAME_KEY = re.compile(r"(alt_|official_|short_)?name|name:([a-z]{2}|left|right)")
# The first of these that a way has is what its signs say. A motorway often has only a number.
SIGNED_KEYS = ("name", "ref")
# As a line layer calls it, squeezed; the fullest first.
NAME_FIELDS = (
    *("fullname", "fullstname", "streetname", "stname", "strname", "roadname", "rdname", "name", "street"),
    *("strassenname", "strasse", "straatnaam", "nomvoie", "nom", "nombre", "nome", "toponimo", "name1"),
)


def names_in(tags: Tags) -> str:
    """All that an OpenStreetMap way is called, between semicolons, and first what its signs say."""
    signed = [tags[key] for key in SIGNED_KEYS if key in tags][:1]
    others = {value for key, value in tags.items() if "name" in key and NAME_KEY.fullmatch(key)}
    return ";".join([*signed, *sorted(others.difference(signed))])


def signposted(names: str) -> str:
    """The one to tell a driver. A line that was merged from several streets keeps all theirs."""
    return names.partition(";")[0].strip().replace("|", " / ")


def distinct_names(names: Iterable[str]) -> tuple[Ints, list[str]]:
    """Number 0 is no name."""
    numbers = {"": 0}
    return np.array([numbers.setdefault(name, len(numbers)) for name in names], np.int64), list(numbers)
