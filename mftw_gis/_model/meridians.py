"""Towns on the antimeridian. Inside, longitudes run on past 180; in files, lines are cut there."""

from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.affinity import translate

from mftw_gis._model.arrays import Floats

# Less than a millimetre, which a change of CRS may move a point on the antimeridian by.
_NOISE_DEGREES = 1e-9


def wrapped(longitude: float) -> float:
    """From -180 to 180."""
    return (longitude + 180) % 360 - 180


def near_meridian(points: Floats, longitude: float) -> Floats:
    """The same points within half a turn of the longitude."""
    moved = points.copy()
    moved[:, 0] -= 360 * np.rint(np.nan_to_num(points[:, 0] - longitude, posinf=0, neginf=0) / 360)
    return moved


def shapes_near_meridian(shapes: Any, longitude: float) -> Any:
    return shapely.transform(shapes, lambda points: near_meridian(points, longitude), include_z=None)


def cut_at_antimeridian(shapes: Any) -> NDArray[Any]:
    """With longitudes from -180 to 180. A line that crosses gets several parts, in its own order."""
    cut = np.array(shapes, object)
    west, _, east, _ = shapely.bounds(cut).T
    crosses = (west < -180) | (east > 180) | (east > west + 180)
    for row in np.flatnonzero(
        crosses & np.isfinite(west) & np.isfinite(east) & (shapely.get_dimensions(cut) == 1)
    ):
        lines = shapely.get_parts(shapes_near_meridian(cut[row], 180))
        parts = [part for line in lines for part in _sides(shapely.get_coordinates(line))]
        cut[row] = shapely.LineString(parts[0]) if len(parts) == 1 else shapely.MultiLineString(parts)
    return cut


def cut_area_at_antimeridian(area: shapely.Geometry) -> NDArray[Any]:
    """Its polygons, with longitudes from -180 to 180."""
    world = shapely.box(-180, -90, 180, 90)
    parts = shapely.get_parts([translate(area, turn) & world for turn in (0, -360, 360)])
    return parts[shapely.area(parts) > 0]


def _sides(line: Floats) -> list[Floats]:
    """The stretches on either side of a line whose longitudes are near 180."""
    line[np.abs(line[:, 0] - 180) < _NOISE_DEGREES, 0] = 180
    beyond = line[:, 0] - 180
    before = np.flatnonzero(beyond[:-1] * beyond[1:] < 0)
    share = beyond[before] / (beyond[before] - beyond[before + 1])
    latitudes = line[before, 1] + share * (line[before + 1, 1] - line[before, 1])
    line = np.insert(line, before + 1, np.column_stack([np.full(len(before), 180), latitudes]), axis=0)
    is_beyond = line[:-1, 0] + line[1:, 0] > 360
    ends = [0, *(np.flatnonzero(np.diff(is_beyond)) + 1), len(is_beyond)]
    return [line[first : last + 1] - [360 * is_beyond[first], 0] for first, last in pairwise(ends)]
