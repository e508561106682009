"""Downloading the elements that bear on addresses."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from mftw_gis._addresses.sources.book import STREET_RELATIONS, Element
from mftw_gis._addresses.words import MUNICIPAL, without_regions
from mftw_gis._model.addresses import Address
from mftw_gis._model.arrays import Floats
from mftw_gis._model.errors import InputError
from mftw_gis._roads.sources.area import Area
from mftw_gis._roads.sources.overpass_server import USE_A_FILE, Overpass

# A town has ten times as many houses as streets, so these tiles are smaller than the roads'.
_TILE_DEGREES = 0.15


def downloaded_elements(server: Overpass, area: Area) -> Iterator[Element]:
    for elements in server.tiles(area, _TILE_DEGREES, _query, "Downloading the addresses"):
        yield from elements


def _query(box: str) -> str:
    return (
        f'(node["addr:housenumber"]({box});node["place"]["name"]({box});'
        f'relation["type"~"^({"|".join(STREET_RELATIONS)})$"]({box}););out;'
        f'(way["addr:housenumber"]({box});relation["addr:housenumber"]({box}););out tags center;'
        f'(way["highway"]["name"]({box});way["addr:interpolation"]({box}););out geom;'
    )


def main_town(server: Overpass, addresses: Sequence[Address]) -> Floats:
    """Where the town lies that most addresses name, for a case that has no coordinates at all."""
    advice = f"Give a depot its lon and lat, {USE_A_FILE}."
    towns = Counter(filter(None, map(_town_of, addresses)))
    if not towns:
        raise InputError(f"No place has coordinates or names a town, so no map can be downloaded. {advice}")
    [(town, _)] = towns.most_common(1)
    name = json.dumps(town.title() if town.isupper() or town.islower() else town, ensure_ascii=False)
    found = server.ask(
        f'node["name"={name}]["place"~"^({"|".join(MUNICIPAL)})$"];out;', "Downloading the town"
    )
    named = [each for each in found if each.get("tags", {}).get("place") in MUNICIPAL]
    if len(named) != 1:
        places = "".join(
            f", a {each['tags']['place']} at {each['lat']:.3f}, {each['lon']:.3f}" for each in named[:5]
        )
        raise InputError(
            f"No place has coordinates, and the map has {len(named)} towns called {name}{places}. {advice}"
        )
    return np.array([[named[0]["lon"], named[0]["lat"]]])


def _town_of(address: Address) -> str:
    """Its last part that is no country or state, without the postcode."""
    for part in [address.town] if address.town else address.line.split(",")[:0:-1]:
        if words := without_regions([word for word in part.split() if not re.search(r"\d", word)]):
            return " ".join(words)
    return ""
