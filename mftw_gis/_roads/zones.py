"""Low-emission zones and closures."""

import numpy as np
import shapely

from mftw_gis._model.arrays import Bools, Floats
from mftw_gis._model.case import Case
from mftw_gis._model.fleet import Kind

KINDS: tuple[Kind, ...] = ("cv", "ev")

# About a metre. A zone drawn along the middle of a ring road leaves that road open.
_EDGE_DEGREES = 1e-5
_VEHICLES = {"cv": "trucks", "ev": "vans"}


class Zones:
    """The polygons that ban one kind of vehicle."""

    def __init__(self, case: Case, kind: Kind) -> None:
        self._kind = kind
        self._shapes: list[tuple[str, shapely.Geometry]] = []
        if case.zones is not None:
            for zone in case.zones[case.zones.bans.isin([kind, "all"])].itertuples():
                shape = shapely.make_valid(zone.geometry)
                inner = shape.buffer(-_EDGE_DEGREES)
                # A closure may be drawn as a thin bar across the street.
                self._shapes.append((zone.id, inner if inner.area > shape.area / 2 else shape))

    def outlines(self) -> tuple[bytes, ...]:
        return tuple(shape.wkb for _, shape in self._shapes)

    def shut_in(self, points: Floats) -> dict[int, str]:
        """For each point inside a zone, why the vehicle cannot come."""
        return {
            place: f"it lies in zone {name}, which bans {_VEHICLES[self._kind]}"
            for name, shape in reversed(self._shapes)
            for place in np.flatnonzero(shapely.contains_xy(shape, *points.T)).tolist()
        }

    def crossed(self, starts: Floats, ends: Floats) -> Bools:
        """For each straight segment, whether it enters a zone."""
        crossed = np.zeros(len(starts), np.bool_)
        low, high = np.minimum(starts, ends), np.maximum(starts, ends)
        for _, shape in self._shapes:
            near = np.flatnonzero(((high >= shape.bounds[:2]) & (low <= shape.bounds[2:])).all(axis=1))
            shapely.prepare(shape)
            segments = shapely.linestrings(np.stack([starts[near], ends[near]], axis=1))
            crossed[near] |= shapely.intersects(shape, segments)
        return crossed
