"""Whether vehicles can drive onto premises such as a car park, and where they would stand."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from mftw_gis._model.arrays import Floats
from mftw_gis._model.doors import LONG_WALK_M
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.router import Router
from mftw_gis._roads.earth import metres_between
from mftw_gis._roads.ragged import spans
from mftw_gis._roads.rules.driving import has_kerb
from mftw_gis._roads.streets import StreetRouter

# A driveway may end at the outline, or just short of it.
_EDGE_M = 3.0
# From the middle of a road to premises beside it: to their outline, or to the point that stands for them.
_BESIDE_M, _BESIDE_POINT_M = 20.0, 40.0


def standing_points(
    router: Router, vehicles: Sequence[VehicleType], premises: Sequence[shapely.Geometry]
) -> Floats:
    """A point on each of the premises, or NaN unless all the vehicles can drive there and away again.

    With no streets, all premises will do.
    """
    if not isinstance(router, StreetRouter):
        return shapely.get_coordinates(shapely.point_on_surface(premises))
    links, usable = router.usable_links(motor_vehicles(vehicles))
    spots, owners = spans(links.first, links.last - links.first + 1)
    lines = shapely.linestrings(links.points[spots] * links.scale, indices=owners)
    # A tunnel or a motorway may pass close by, and be no way in.
    on_ground = np.array([has_kerb(tags) for tags in links.roads.styles])[links.style]
    is_aisle = np.array([tags["highway"] == "service" for tags in links.roads.styles])[links.style]
    shapes = shapely.transform(np.array(premises, object), lambda lonlat: lonlat * links.scale)

    open_m = _aisle_metres(shapes, lines[on_ground & is_aisle & usable])
    closed_m = _aisle_metres(shapes, lines[on_ground & is_aisle & ~usable])
    points = np.full((len(shapes), 2), np.nan)
    roads = shapely.STRtree(lines[on_ground & usable])
    for row in np.flatnonzero(open_m >= closed_m):
        shape = shapes[row]
        beside = roads.query(shape, "dwithin", _BESIDE_M if shape.area else _BESIDE_POINT_M)
        if len(beside):
            points[row] = _standing_point(shape, shapely.multilinestrings(roads.geometries[beside]))
    points /= links.scale
    # A plan stops on a public street if it can, which is not on premises at the end of a private road.
    for vehicle in vehicles:
        points[~(metres_between(points, router.stops_near(vehicle, points)) <= LONG_WALK_M)] = np.nan
    return points


def motor_vehicles(vehicles: Iterable[VehicleType]) -> list[VehicleType]:
    """Those that signs and barriers keep out. A cargo bike can be pushed in."""
    return [vehicle for vehicle in vehicles if vehicle.profile != "cargo_bike"]


def _aisle_metres(shapes: NDArray[Any], aisles: NDArray[Any]) -> Floats:
    """A street outside the fence is no way in if a barrier or a limit closes most of the aisles."""
    grounds = shapely.buffer(shapes, _EDGE_M)
    row, aisle = shapely.STRtree(aisles).query(grounds, "intersects")
    metres = shapely.length(shapely.intersection(grounds[row], aisles[aisle]))
    return np.bincount(row, metres, len(shapes)).astype(float)


def _standing_point(shape: shapely.Geometry, roads: shapely.Geometry) -> tuple[float, float]:
    """Inside the shape, and as near as can be to the road that is nearest to its middle."""
    inner = shape.buffer(-_EDGE_M)
    on_road = shapely.get_point(shapely.shortest_line(roads, shape.point_on_surface()), 0)
    return shapely.shortest_line(shape if inner.is_empty else inner, on_road).coords[0]
