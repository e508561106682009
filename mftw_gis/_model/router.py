"""What the rest of the library asks of the roads."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import geopandas as gpd

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.travel import Travel


class Way(NamedTuple):
    # The vertices, shaped (n, 2).
    line: Floats
    # For each leg, the names of the streets to take. They are empty where the roads are not known.
    streets: list[list[str]]

    @classmethod
    def unnamed(cls, line: Floats, places: Sequence[int]) -> "Way":
        return cls(line, [[] for _ in places[1:]])


class Router(Protocol):
    """The places of one case on its streets. Coordinates are those of the Case's tables."""

    def table(self, vehicle: VehicleType, places: Ints) -> Travel:
        """Travel between the places, given in ascending order. Asking again gives the same object."""

    def way(self, vehicle: VehicleType, places: Sequence[int]) -> Way:
        """The way that `table` measured through the places in turn."""

    def snap_metres(self, vehicle: VehicleType) -> Floats:
        """For every place, how far it lies from where the vehicle stops; NaN where it has no point."""

    def stop_points(self, vehicle: VehicleType) -> Floats:
        """For every place, where the vehicle stops."""

    def streets(self) -> gpd.GeoDataFrame:
        """Lines for a base map, with a `highway` column. Empty where there are no roads."""
