"""The town of a trial, and its doors."""

from difflib import get_close_matches
from itertools import compress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial import KDTree

from mftw_gis._files.cells.text import squeezed
from mftw_gis._model.addresses import Address
from mftw_gis._model.arrays import Floats
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.earth import geocentric, metres_between
from mftw_gis._roads.rules.vocabulary import Tags
from mftw_gis._roads.sources.area import area_around
from mftw_gis._roads.sources.features import Feature, Wanted, file_features

RADIUS_KM = 6
# The kind of a door that is no shop.
ADDRESS = "address"

_SHOPS: Wanted = {"shop": (), "amenity": ("restaurant", "cafe", "fast_food", "bar", "pub", "pharmacy")}
_GONE = ("vacant", "no")
_ADDRESSES: Wanted = {"addr:housenumber": ()}
# From the greatest to the least.
_PLACES = ("city", "town", "borough", "suburb", "village")
_CENTRE_M = 2000
_CENTRES_TRIED = 1000


class Town(NamedTuple):
    middle: Floats
    # Shops in a random order, and after them any addresses likewise.
    doors: list[Feature]


def find_town(
    path: Path, name: str | None, doors: int, random: np.random.Generator, monitor: Monitor
) -> Town:
    """With as many `doors` as the map has within `RADIUS_KM` of its middle."""
    monitor.progress("Reading the map's shops")
    middle = _named(path, name, monitor) if name else None
    shops, houses = _shops(path, middle), []
    if middle is None and len(shops) >= doors:
        middle = _densest(shops)
    if middle is None or len(_within(middle, shops)) < doors:
        houses = _addresses(path, middle)
    if middle is None:
        middle = _densest(shops + houses) if shops or houses else np.full(2, np.nan)
    found: dict[str, Feature] = {}
    for near in (_within(middle, shops), _within(middle, houses)):
        for row in random.permutation(len(near)):
            found.setdefault(near[row].osm_id, near[row])
    if not found:
        where = f" within {RADIUS_KM} km of {name}" if name else ""
        raise InputError(
            f"{path.name} has no shops or addresses{where}. Some extracts hold only roads: give a full one, "
            "such as those of download.geofabrik.de."
        )
    return Town(middle, list(found.values())[:doors])


def points_of(features: list[Feature]) -> Floats:
    return shapely.get_coordinates(shapely.point_on_surface([each.shape for each in features]))


def _around(path: Path, wanted: Wanted, middle: Floats | None) -> list[Feature]:
    return file_features(path, wanted, None if middle is None else area_around(middle[None], RADIUS_KM))


def _shops(path: Path, middle: Floats | None) -> list[Feature]:
    return [shop for shop in _around(path, _SHOPS, middle) if shop.kind not in _GONE]


def _addresses(path: Path, middle: Floats | None) -> list[Feature]:
    houses = _around(path, _ADDRESSES, middle)
    return [house._replace(kind=ADDRESS, tags={"name": _address_of(house.tags)}) for house in houses]


def _address_of(tags: Tags) -> str:
    return str(Address(tags.get("addr:street", ""), tags["addr:housenumber"]))


def _within(middle: Floats, doors: list[Feature]) -> list[Feature]:
    return list(compress(doors, metres_between(points_of(doors), middle[None]) <= 1000 * RADIUS_KM))


def _densest(doors: list[Feature]) -> Floats:
    points = points_of(doors)
    tried = points[:: len(points) // _CENTRES_TRIED + 1]
    neighbours = KDTree(geocentric(points)).query_ball_point(geocentric(tried), _CENTRE_M, return_length=True)
    return tried[neighbours.argmax()]


def _named(path: Path, name: str, monitor: Monitor) -> Floats:
    places = [place for place in file_features(path, {"place": _PLACES}) if "name" in place.tags]
    fitting = [place for place in places if squeezed(name) in _names(place)]
    if not fitting:
        alike = get_close_matches(name, {place.name for place in places})
        advice = f"Did you mean {' or '.join(alike)}?" if alike else "Leave out --town for its busiest part."
        raise InputError(f"{path.name} has no town called {name!r}. {advice}")
    # A node marks the centre, which the middle of an outline need not be.
    chosen = min(fitting, key=lambda place: (_PLACES.index(place.kind), place.shape.area))
    middle = points_of([chosen])[0]
    if len(fitting) > 1:
        monitor.note(
            f"{len(fitting)} places are called {name}. The trial is in the {chosen.kind} at "
            f"{middle[1]:.3f}, {middle[0]:.3f}."
        )
    return middle


def _names(place: Feature) -> set[str]:
    """In any language."""
    return {squeezed(value) for key, value in place.tags.items() if key.partition(":")[0] == "name"}
