"""Whether each stop is drawn where its place lies, and beside its route."""

import numpy as np
import shapely

from mftw_gis._model.arrays import Floats
from mftw_gis._outputs.contradictions.account import Account, Found, named
from mftw_gis._outputs.reading import on_earth, summary_of

_LAYER_OF = {"customer": "assignments", "hub": "hubs", "depot": "depots"}
# The fewest metres in a degree of latitude.
_DEGREE_M = 110_500
_NEAR_M = 2
# Wider than any walk from a stop to its door.
_SEAM_DEGREES = 0.05


def contradictions(account: Account) -> Found:
    planar = summary_of(account.layers, "file").get("planar") == "true"

    def shapes(name: str) -> np.ndarray:
        layer = account.layers[name][["geometry"]]
        return (layer if planar else on_earth(layer)).geometry.to_numpy()

    places = {
        (role, name): point
        for role, layer in _LAYER_OF.items()
        for name, point in zip(account.layers[layer]["id"], shapes(layer), strict=True)
    }
    # A trip that had begun keeps its old line, pieced together with the new.
    drawn = zip(account.routes, shapes("routes"), strict=True)
    lines = {route["route_id"]: line for route, line in drawn if route["leave_min"] > account.now}
    stops, points = account.stops, shapes("stops")
    # A benchmark's unit is taken for a kilometre. Elsewhere no distance is taken for more than it is.
    unit_m = 1000 if planar else _DEGREE_M * np.cos(np.radians(shapely.bounds(points)[:, 1]))
    homes = np.array([places.get((stop["role"], stop["place"])) for stop in stops], object)
    is_lost = shapely.is_missing(points) & ~shapely.is_missing(homes)
    is_moved = is_lost | (_distances(points, homes) * unit_m > _NEAR_M)
    routes = np.array([lines.get(stop["route_id"]) for stop in stops], object)
    from_route = _distances(points, routes) * unit_m
    walks = {customer["id"]: customer["snap_m"] for customer in account.customers}
    for stop, moved, metres in zip(stops, is_moved, from_route, strict=True):
        if stop["role"] != "customer" and (stop["role"], stop["place"]) not in places:
            yield f"{named(stop)} is at no {stop['role']} of the plan"
        elif moved:
            yield f"{named(stop)} is not drawn where `{_LAYER_OF[stop['role']]}` has that place"
        elif stop["role"] == "customer" and metres > 1.05 * walks.get(stop["place"], np.inf) + 5 * _NEAR_M:
            yield f"{named(stop)} lies away from the line of its route, {stop['route_id']}"


def _distances(points: np.ndarray, shapes: np.ndarray) -> Floats:
    """NaN where a shape is missing, or may lie across the antimeridian from its point."""
    at_seam = np.abs(np.abs(shapely.bounds(points)[:, 0]) - 180) < _SEAM_DEGREES
    with np.errstate(invalid="ignore"):
        return np.where(at_seam, np.nan, shapely.distance(points, shapes))
