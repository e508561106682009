"""Matrix A as a map: for each hub, an area that holds the customers of its column and no others.

Only the customers are measured. The area is the outline of the hub and those in reach, less all ground whose
nearest customer is out of reach.
"""

from typing import Any

import geopandas as gpd
import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray
from scipy.spatial import KDTree

from mftw_gis._model.arrays import Bools, Floats
from mftw_gis._model.meridians import cut_area_at_antimeridian, near_meridian

# Points go onto a grid with so many steps across the map, which spares GEOS those that nearly coincide.
_STEPS = 1e7
# Around the outermost points. Each hub's is a little wider, so that equal areas show all their outlines.
_LEAST_MARGIN, _MOST_MARGIN = 0.015 * _STEPS, 0.03 * _STEPS
# From 0 to 1, where the outline would span every bay and valley.
_CONVEXITY = 0.4
# For a map whose places are all one point. About 100 m.
_LEAST_WIDTH, _LEAST_DEGREES = 100.0, 1e-3


def reach_areas(hubs: gpd.GeoSeries, customers: gpd.GeoSeries, matrix: Bools) -> gpd.GeoSeries:
    """One for each hub that reaches anyone.

    They are drawn in the points' own CRS: an edge that is moved to another could pass a customer on the wrong
    side.
    """
    useful = np.flatnonzero(matrix.any(axis=0))
    if not len(useful):
        return gpd.GeoSeries([], crs=customers.crs)
    bases, doors = _coordinates(hubs)[useful], _coordinates(customers)
    grid = _Grid(np.concatenate([bases, doors[matrix.any(axis=1)]]), customers.crs)
    bases, doors = grid.onto(bases), grid.onto(doors)
    # Those with no point are left out too.
    near = (np.abs(doors - _STEPS / 2) <= _STEPS).all(axis=1)
    doors, reached = doors[near], matrix[near][:, useful]

    sites, is_in = _sites(bases, doors, reached)
    frame = shapely.box(-_STEPS, -_STEPS, 2 * _STEPS, 2 * _STEPS)
    cells = shapely.STRtree(_cells(sites, frame))
    areas = []
    for column, margin in enumerate(np.linspace(_LEAST_MARGIN, _MOST_MARGIN, len(useful))):
        inside = is_in[:, column]
        outline = _outline(sites[inside], margin)
        touched = cells.query(outline, "intersects")
        areas.append(grid.off(outline - shapely.union_all(cells.geometries[touched[~inside[touched]]])))
    return gpd.GeoSeries(areas, crs=customers.crs)


class _Grid:
    """A plane on which the points lie between 0 and `_STEPS`."""

    def __init__(self, points: Floats, crs: pyproj.CRS | None) -> None:
        self._meridian = points[0, 0] if crs and crs.is_geographic else None
        points = self._unwrapped(points)
        in_degrees = self._meridian is not None
        aspect = np.array([np.cos(np.radians(points[0, 1])) if in_degrees else 1, 1])
        width = (np.ptp(points, axis=0) * aspect).max() or (_LEAST_DEGREES if in_degrees else _LEAST_WIDTH)
        self._origin, self._scale = points.min(axis=0), aspect * _STEPS / width

    def onto(self, points: Floats) -> Floats:
        return np.rint((self._unwrapped(points) - self._origin) * self._scale)

    def off(self, area: shapely.Geometry) -> shapely.MultiPolygon:
        area = shapely.transform(area, lambda points: points / self._scale + self._origin)
        area = shapely.make_valid(area, method="structure", keep_collapsed=False)
        parts = shapely.get_parts(area) if self._meridian is None else cut_area_at_antimeridian(area)
        return shapely.multipolygons(parts)

    def _unwrapped(self, points: Floats) -> Floats:
        return points if self._meridian is None else near_meridian(points, self._meridian)


def _coordinates(points: gpd.GeoSeries) -> Floats:
    return shapely.bounds(points.to_numpy())[:, :2]


def _sites(hubs: Floats, customers: Floats, reached: Bools) -> tuple[Floats, Bools]:
    """The distinct points, and the hubs in whose area each lies. Of customers at one door, any counts."""
    sites, site = np.unique(np.concatenate([customers, hubs]), axis=0, return_inverse=True)
    of_customer, of_hub = np.split(site.ravel(), [len(customers)])
    is_in = np.zeros((len(sites), len(hubs)), bool)
    np.logical_or.at(is_in, of_customer, reached)
    # A hub lies in its own area, and in those of its nearest customer. At a door, the customer alone decides.
    apart = np.flatnonzero(~np.isin(of_hub, of_customer))
    is_in[of_hub[apart]] = is_in[of_customer[KDTree(customers).query(hubs[apart])[1]]]
    is_in[of_hub[apart], apart] = True
    return sites, is_in


def _outline(points: Floats, margin: float) -> shapely.Geometry:
    """Of points that are far closer together than the margin, one will do, which saves much time."""
    _, kept = np.unique(points // (_LEAST_MARGIN / 2), axis=0, return_index=True)
    return shapely.concave_hull(shapely.multipoints(points[kept]), _CONVEXITY).buffer(margin, 8)


def _cells(sites: Floats, frame: shapely.Polygon) -> NDArray[Any]:
    """For each site, the ground that is nearer to it than to any other."""
    if len(sites) == 1:
        return np.array([frame])
    cells = shapely.voronoi_polygons(shapely.multipoints(sites), extend_to=frame, ordered=True)
    return shapely.make_valid(shapely.get_parts(cells))
