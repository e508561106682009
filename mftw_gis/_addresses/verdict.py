"""Whether the spots that fit an address are one place, and the words for it where they are not."""

import math
from collections.abc import Sequence

from mftw_gis._addresses.house_numbers import HouseNumber
from mftw_gis._addresses.plane import Plane
from mftw_gis._addresses.streets import may_be_one
from mftw_gis._addresses.stretches import GRID_NUMBERS, SAME_PLACE_M, Spot
from mftw_gis._addresses.towns import Towns
from mftw_gis._model.addresses import Address, Location, NotFound
from mftw_gis._model.street_names import street_key
from mftw_gis._model.wording import and_more

_CANDIDATES_SHOWN = 5
# A street may break off at a river or a railway, and go on within this distance.
_BREAK_M = 2000
# Across the border of a town or a postcode, only doors this near are one place.
_ACROSS_BORDER_M = 60
_SUREST_FIRST = ("house", "street", "vague", "absent")


class Judge:
    def __init__(self, plane: Plane, towns: Towns, *, is_well_numbered: bool) -> None:
        self._plane, self._towns, self._is_well_numbered = plane, towns, is_well_numbered

    def verdict(self, spots: Sequence[Spot], number: HouseNumber | None) -> Location | NotFound:
        best, *others = _places(spots)
        if best.located == "absent":
            streets = [spot.stretch for spot in (best, *others)][:_CANDIDATES_SHOWN]
            ranges = (f"{each.name} has {each.values[0]} to {each.values[-1]}" for each in streets)
            return NotFound(f"has a number far from those on the map: {'; '.join(ranges)}.")
        if rivals := [spot for spot in others if not self._is_same_street_on(best, spot, number)]:
            return NotFound(f"fits {len(rivals) + 1} places: {self.listed([best, *rivals], number)}.")
        if best.located == "vague":
            lack = "the map has no house number near it" if number else "it has no house number"
            return NotFound(f"is somewhere on a long street, and {lack}: {self.listed([best], None)}.")
        lon, lat = self._plane.lon_lat(best.xy)
        return Location(lon, lat, best.located, best.stretch.name, self._label(best, number))

    def listed(self, spots: Sequence[Spot], number: HouseNumber | None) -> str:
        places, shown = _places(spots), []
        for spot in places[:_CANDIDATES_SHOWN]:
            lon, lat = self._plane.lon_lat(spot.xy)
            shown.append(f"{self._label(spot, number)} ({lat:.5f}, {lon:.5f})")
        return "; ".join(shown) + and_more(len(places) - len(shown), "; ")

    def _is_same_street_on(self, best: Spot, other: Spot, number: HouseNumber | None) -> bool:
        """Whether `other` is only a piece of the same street, which does not have the number."""
        if not (number and best.house and may_be_one(best.stretch.name, other.stretch.name)):
            return False
        if self._towns.name_at(best.xy, best.house) != self._towns.name_at(other.xy, other.house):
            return False
        is_near = math.dist(best.xy, other.xy) <= _BREAK_M
        if street_key(best.stretch.name) != street_key(other.stretch.name):
            return is_near and best.located == "house" and other.located != "house"
        return other.house is None and (is_near or self._is_well_numbered or number.value >= GRID_NUMBERS)

    def _label(self, spot: Spot, number: HouseNumber | None) -> str:
        house, typed = spot.house, number.label if number and spot.located != "absent" else ""
        own = house.number if house and spot.located == "house" else typed
        town = self._towns.name_at(spot.xy, house)
        return str(Address(spot.stretch.name, own, house.postcode if house else "", town))


def _places(spots: Sequence[Spot]) -> list[Spot]:
    """One spot for each place: the surest, and of equals the one in the middle."""

    def order(spot: Spot) -> tuple[int, bool, float]:
        spread = sum(math.dist(spot.xy, other.xy) for other in spots if other.located == spot.located)
        return _SUREST_FIRST.index(spot.located), spot.house is None, spread

    places: list[Spot] = []
    for spot in sorted(spots, key=order):
        if not any(_is_same_place(spot, place) for place in places):
            places.append(spot)
    return places


def _is_same_place(one: Spot, other: Spot) -> bool:
    houses = [spot.house for spot in (one, other) if spot.house]
    towns = {street_key(house.town) for house in houses if house.town}
    # The first part of a British or Dutch one, whose end differs from door to door.
    postcodes = {house.postcode.partition(" ")[0] for house in houses if house.postcode}
    reach = _ACROSS_BORDER_M if len(towns) > 1 or len(postcodes) > 1 else SAME_PLACE_M
    return math.dist(one.xy, other.xy) <= reach and may_be_one(one.stretch.name, other.stretch.name)
