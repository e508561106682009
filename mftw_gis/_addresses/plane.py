"""Metres east and north of a point, true enough across a region."""

from mftw_gis._model.meridians import wrapped
from mftw_gis._roads.earth import metres_per_degree

Xy = tuple[float, float]


class Plane:
    def __init__(self, lon: float, lat: float) -> None:
        self._lon, self._lat = lon, lat
        self._east, self._north = metres_per_degree(lat).tolist()

    def xy(self, lon: float, lat: float) -> Xy:
        return wrapped(lon - self._lon) * self._east, (lat - self._lat) * self._north

    def lon_lat(self, xy: Xy) -> tuple[float, float]:
        return round(wrapped(self._lon + xy[0] / self._east), 7), round(self._lat + xy[1] / self._north, 7)
