"""Travel with no roads: benchmark files, and `roads = straight`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import geopandas as gpd
import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.case import Case
from mftw_gis._model.doors import Doors
from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.on_demand import barred
from mftw_gis._model.router import Way
from mftw_gis._model.street_hours import StreetHours
from mftw_gis._model.travel import Travel
from mftw_gis._roads.calling_hours import CallingHours
from mftw_gis._roads.earth import NO_POINT, geocentric, place_points
from mftw_gis._roads.on_demand import is_measured_on_demand, on_demand
from mftw_gis._roads.parking import park_min_of, park_minutes
from mftw_gis._roads.shifts import driver_at_work
from mftw_gis._roads.zones import KINDS, Zones

_CITY_KMH = {"truck": 18.0, "van": 20.0, "cargo_bike": 12.0}
_ROWS_AT_ONCE = 256


@dataclass(frozen=True, eq=False)
class _StraightRuler:
    points: Floats
    minutes_per_km: float

    def between(self, sources: Ints, targets: Ints) -> tuple[Floats, Floats]:
        from scipy.spatial.distance import cdist

        km = np.empty((len(sources), len(targets)), np.float32)
        for first in range(0, len(sources), _ROWS_AT_ONCE):
            rows = slice(first, first + _ROWS_AT_ONCE)
            km[rows] = cdist(self.points[sources[rows]], self.points[targets])
        return km, km if self.minutes_per_km == 1 else km * np.float32(self.minutes_per_km)


class StraightRouter:
    def __init__(self, case: Case, monitor: Monitor) -> None:
        self._case, self._monitor = case, monitor
        self._points = place_points(case)
        self._zones = {kind: Zones(case, kind) for kind in KINDS}
        self._tables: dict[object, Travel] = {}
        self._parked: dict[tuple[Travel, Kind, float], Travel] = {}
        if case.zones is not None and len(case.zones):
            monitor.note(
                "With no roads, a zone bans the stops inside it but cannot keep routes from crossing it."
            )

    def table(self, vehicle: VehicleType, places: Ints) -> Travel:
        places = np.asarray(places, dtype=np.int64)
        shut_in, hours = self._in_zones(vehicle, places)
        key = self._way_of_driving(vehicle), tuple(shut_in.items()), tuple(hours.items()), places.tobytes()
        if key not in self._tables:
            km, minutes, off_road = self._measure(vehicle, places)
            off_road |= shut_in
            is_barred = np.isin(places, list(off_road))
            km, minutes = barred(km, is_barred), barred(minutes, is_barred)
            self._tables[key] = Travel(places, km, minutes, off_road=off_road, hours=hours)
        return self._with_parking(self._tables[key], vehicle)

    def way(self, vehicle: VehicleType, places: Sequence[int]) -> Way:
        return Way.unnamed(self._points[list(places)], places)

    def snap_metres(self, vehicle: VehicleType) -> Floats:
        return np.where(np.isnan(self._points[:, 0]), np.nan, 0.0)

    def stop_points(self, vehicle: VehicleType) -> Floats:
        return self._points

    def streets(self) -> gpd.GeoDataFrame:
        return gpd.GeoDataFrame({"highway": []}, geometry=[], crs=self._case.customers.crs)

    def _in_zones(self, vehicle: VehicleType, places: Ints) -> tuple[dict[int, str], dict[int, StreetHours]]:
        """Why the vehicle cannot come to some of the places, and when it can to others."""
        zones, driver = self._zones[vehicle.kind], driver_at_work(self._case, vehicle)
        reasons, free = zones.shut_in(self._points, driver), zones.free_hours(self._points, driver)
        calling, park_min = CallingHours(self._case, vehicle, driver.shift), park_min_of(self._case, vehicle)
        inside, bases = (
            places[np.isin(places, list(reasons))].tolist(),
            len(self._points) - len(self._case.customers),
        )
        offered = {place: calling.during(free[place], coming=park_min) for place in inside if place >= bases}
        hours = {place: own for place, own in offered.items() if calling.allow(place, own)}
        return {place: reasons[place] for place in inside if place not in hours}, hours

    def _with_parking(self, travel: Travel, vehicle: VehicleType) -> Travel:
        """The vehicle stops at the very door, so nobody walks."""
        park_min = park_min_of(self._case, vehicle)
        if not park_min:
            return travel
        key = travel, vehicle.kind, park_min
        if key not in self._parked:
            stop = np.arange(len(self._points))
            stop[travel.places] = travel.places[self._first_at_same_spot(travel)]
            park, offset = park_minutes(self._case, vehicle), np.zeros((len(stop), 3))
            self._parked[key] = replace(
                travel, doors=Doors(stop=stop, park=park, offset=offset, minutes_per_m=0)
            )
        return self._parked[key]

    def _way_of_driving(self, vehicle: VehicleType) -> object:
        """Equal for vehicles that can share a table."""
        return self._minutes_per_km(vehicle)

    def _measure(self, vehicle: VehicleType, places: Ints) -> tuple[Floats, Floats, dict[int, str]]:
        """Kilometres, minutes, and the places that cannot be reached."""
        points = self._points[places] if self._case.planar else geocentric(self._points[places]) / 1000
        ruler, rows = _StraightRuler(points, self._minutes_per_km(vehicle)), np.arange(len(places))
        is_large = is_measured_on_demand(self._case, places)
        km, minutes = on_demand(self._case, places, ruler) if is_large else ruler.between(rows, rows)
        return km, minutes, dict.fromkeys(places[np.isnan(points[:, 0])].tolist(), NO_POINT)

    def _minutes_per_km(self, vehicle: VehicleType) -> float:
        settings = self._case.settings
        kmh = settings.straight_kmh or (60 if self._case.planar else _CITY_KMH[vehicle.profile])
        return settings.traffic_factor * 60 / kmh

    def _first_at_same_spot(self, travel: Travel) -> Ints:
        """For each row, the first to which there is nothing to drive, nor back."""
        first = np.arange(len(travel.places))
        if not travel.is_table:
            seen: dict[tuple[float, ...], int] = {}
            for row, place in enumerate(travel.places.tolist()):
                if place not in travel.off_road:
                    first[row] = seen.setdefault(tuple(self._points[place].tolist()), row)
            return first
        for row, minutes in enumerate(travel.minutes):
            near = np.flatnonzero(minutes[:row] == 0)
            same = near[travel.minutes[near, row] + travel.km[near, row] + travel.km[row, near] == 0]
            if len(same):
                first[row] = first[same[0]]
        return first
