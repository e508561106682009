"""Which of the map's premises could hold a hub, as far as their tags and their size tell."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple

import shapely

from mftw_gis._roads.earth import metres_per_degree
from mftw_gis._roads.rules.access import Access, node_admission
from mftw_gis._roads.rules.profiles import Driver
from mftw_gis._roads.rules.quantities import metres
from mftw_gis._roads.rules.vocabulary import ACCESS_KEYS, LIMIT_KEYS, Tags
from mftw_gis._roads.sources.features import Feature, Wanted


class _Kind(NamedTuple):
    key: str
    # Where it has no outline, the `capacity` that shows that there is room. With 0, there always is.
    least_spaces: int = 0
    # Its yard is private as a matter of course. A private car park belongs to residents or staff.
    is_a_business: bool = False


_KINDS = {
    "parking": _Kind("amenity", least_spaces=15),
    # Most are a post with two bays at the kerb.
    "charging_station": _Kind("amenity", least_spaces=6),
    "fuel": _Kind("amenity"),
    "post_depot": _Kind("amenity", is_a_business=True),
    "warehouse": _Kind("building", is_a_business=True),
}
PREMISES: Wanted = {
    key: tuple(name for name, kind in _KINDS.items() if kind.key == key) for key in ("amenity", "building")
}

# For a truck to turn and unload beside a few vans. A narrower strip is a row of bays along a street.
_LEAST_M2, _LEAST_WIDTH_M = 400, 10
_IN_THE_OPEN = ("surface", "depot", "yes")
_IN_THE_STREET = ("street_side", "lane", "on_kerb", "half_on_kerb", "shoulder", "layby", "on_street")
_WITH_AISLES = (*_IN_THE_OPEN, "underground", "multi-storey")


class Drawback(Enum):
    IN_THE_STREET = "at the side of a street"
    INDOORS = "under or on a roof"
    CLOSED = "private, or closed to vehicles of this kind or size"
    SMALL = "too small"
    UNMEASURED = "with no outline or capacity on the map"
    CUT_OFF = "with no way in"


def drawbacks(premises: list[Feature], drivers: list[Driver]) -> list[Drawback | None]:
    """A charging station in a car park is as good or as bad as that, unless it has a drawback of its own."""
    barred = [_obstacle(each, drivers) for each in premises]
    found = [why or _lack_of_room(each) for each, why in zip(premises, barred, strict=True)]
    car_parks = [row for row, each in enumerate(premises) if each.kind == "parking" and each.shape.area]
    outlines = shapely.STRtree([premises[row].shape for row in car_parks])
    for row, each in enumerate(premises):
        if each.kind == "charging_station" and not barred[row]:
            around = [found[car_parks[n]] for n in outlines.query(each.shape, "intersects")]
            found[row] = next(filter(None, around), None) if around else found[row]
    return found


def _obstacle(premises: Feature, drivers: list[Driver]) -> Drawback | None:
    tags, kind = premises.tags, _KINDS[premises.kind]
    if tags.get("parking") in _IN_THE_STREET:
        return Drawback.IN_THE_STREET
    # A stated height is held against each vehicle's below.
    has_headroom = metres(tags.get("maxheight", "")) and tags.get("parking", "yes") in _WITH_AISLES
    if kind.least_spaces and _is_indoors(tags) and not has_headroom:
        return Drawback.INDOORS
    closing = Access.CLOSED if kind.is_a_business else Access.PRIVATE
    for_bicycles = tags.get("bicycle") in ("yes", "designated") and "motorcar" not in tags
    if premises.kind == "charging_station" and for_bicycles:
        return Drawback.CLOSED
    return Drawback.CLOSED if _strictest(tags, drivers) >= closing else None


def _is_indoors(tags: Tags) -> bool:
    return (
        tags.get("parking", "surface") not in _IN_THE_OPEN
        or tags.get("location") in ("underground", "indoor", "rooftop", "roof")
        or any(tags.get(key, "no") != "no" for key in ("building", "covered", "indoor"))
        or tags.get("level", "0") != "0"
        or tags.get("layer", "").startswith("-")
    )


def _strictest(tags: Tags, drivers: Iterable[Driver]) -> Access:
    """The signs are read as those on a gate would be."""
    if tags.get("maxheight") == "below_default":
        return Access.CLOSED
    signs = {key: value for key, value in tags.items() if key in ACCESS_KEYS or key in LIMIT_KEYS}
    levels = (node_admission(signs, driver, "forward").throughout(driver.shift) for driver in drivers)
    return max(levels, default=Access.OPEN)


def _lack_of_room(premises: Feature) -> Drawback | None:
    if premises.kind == "fuel":
        # Mappers often draw only its roof, and a tanker has to get in.
        return None
    least, tags = _KINDS[premises.kind].least_spaces, premises.tags
    if premises.shape.area:
        scale = metres_per_degree(premises.shape.centroid.y)
        ground = shapely.transform(premises.shape, lambda lonlat: lonlat * scale)
        has_room = ground.area >= _LEAST_M2 and not ground.buffer(-_LEAST_WIDTH_M / 2).is_empty
    elif not least or tags.get("hgv") in ("yes", "designated"):
        has_room = True
    elif spaces := re.match(r"\d{1,6}", tags.get("capacity", "")):
        has_room = int(spaces[0]) >= least
    else:
        return Drawback.UNMEASURED
    return None if has_room else Drawback.SMALL
