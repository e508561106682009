"""Travel on real streets."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

import geopandas as gpd
import numpy as np
import shapely

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.case import Case
from mftw_gis._model.doors import LONG_WALK_M
from mftw_gis._model.errors import InputError
from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.router import Way
from mftw_gis._model.settings.search import worker_count
from mftw_gis._model.travel import Travel
from mftw_gis._roads.calling_hours import break_at_a_door
from mftw_gis._roads.driving_in import DrivingIn, Errand
from mftw_gis._roads.earth import place_points
from mftw_gis._roads.keys import FLAT, HILLY
from mftw_gis._roads.links import Links
from mftw_gis._roads.memory import remembered
from mftw_gis._roads.nearest import LinkIndex
from mftw_gis._roads.network import Network
from mftw_gis._roads.on_demand import is_measured_on_demand, on_demand
from mftw_gis._roads.own_streets import OwnStreets
from mftw_gis._roads.parking import park_min_of
from mftw_gis._roads.rules.minutes import ALWAYS
from mftw_gis._roads.rules.profiles import Driver
from mftw_gis._roads.shifts import driver_at_work
from mftw_gis._roads.snapping import Snapper
from mftw_gis._roads.sources.roadmap import RoadMap
from mftw_gis._roads.stops import Stops
from mftw_gis._roads.turns import TurnGraph
from mftw_gis._roads.zones import KINDS, Zones


class NetworkKey(NamedTuple):
    """Equal for vehicles that share their roads, stops and tables."""

    driver: Driver
    kind: Kind
    # The longer parking takes, the more doors share a stop.
    park_min: float
    break_at_a_door: float

    @property
    def at_any_hour(self) -> Self:
        """Equal for vehicles that differ only in their working hours."""
        return self._replace(driver=replace(self.driver, shift=ALWAYS), break_at_a_door=0.0)


class StreetRouter:
    def __init__(self, case: Case, roads: RoadMap, monitor: Monitor) -> None:
        self._case, self._settings, self._monitor = case, case.settings, monitor
        self.roads = roads
        self._points = place_points(case)
        self._zones = {kind: Zones(case, kind, roads.zones) for kind in KINDS}
        self._links, self._index = remembered(
            lambda: ("links", roads, *(zones.outlines() for zones in self._zones.values())),
            lambda: _indexed(Links(roads, self._zones)),
        )
        self._snappers: dict[tuple[Driver, Kind], Snapper] = {}
        self._keys: dict[VehicleType, NetworkKey] = {}
        self._networks: dict[NetworkKey, Network] = {}
        self._tables: dict[tuple[Network, bytes], Travel] = {}
        self._check_extent()
        self._own_streets = OwnStreets(self._links, self._typed_streets())
        self._note_unknown_streets()
        self._climbs = self._settings.energy_model == "detailed" and self._links.has_heights
        if self._settings.energy_model == "detailed" and not self._climbs:
            monitor.note("The roads carry no elevation, so the detailed energy model counts no climb.")

    def table(self, vehicle: VehicleType, places: Ints) -> Travel:
        network, places = self._network(vehicle), np.asarray(places, dtype=np.int64)
        key = network, places.tobytes()
        if key not in self._tables:
            factor = self._settings.traffic_factor
            if is_measured_on_demand(self._case, places):
                km, minutes, *climb = on_demand(self._case, places, network.ruler(places, factor))
            else:
                km, minutes, *climb = network.table(places, factor, worker_count(self._settings))
            faults, doors = network.stops.off_road, network.stops.doors
            off_road = {place: faults[place] for place in places.tolist() if place in faults}
            hours = {place: network.hours[place] for place in places.tolist() if place in network.hours}
            self._tables[key] = Travel(
                places,
                km,
                minutes,
                climb[0] if self._climbs and vehicle.is_van else None,
                off_road=off_road,
                doors=doors,
                hours=hours,
            )
        return self._tables[key]

    def way(self, vehicle: VehicleType, places: Sequence[int]) -> Way:
        return self._network(vehicle).way(places)

    def snap_metres(self, vehicle: VehicleType) -> Floats:
        return self._network(vehicle).stops.metres

    def stop_points(self, vehicle: VehicleType) -> Floats:
        return self._network(vehicle).stops.point

    def streets(self) -> gpd.GeoDataFrame:
        roads = self._links.roads
        way = np.repeat(np.arange(len(roads.way_id)), np.diff(roads.way_start))
        highway = np.array([tags["highway"] for tags in roads.styles], object)[roads.way_style]
        lines = shapely.linestrings(self._links.points, indices=way)
        streets = gpd.GeoDataFrame({"highway": highway}, geometry=lines, crs=4326)
        if roads.credit:
            streets.attrs["credit"] = roads.credit
        return streets

    def stops_near(self, vehicle: VehicleType, points: Floats) -> Floats:
        """Where the vehicle would stop for each point; NaN for one that it cannot get to."""
        shut_in = self._zones[vehicle.kind].shut_in(points, driver_at_work(self._case, vehicle))
        stops = self._snapper(vehicle).snap(points, shut_in)
        return np.where(stops.link[:, None] < 0, np.nan, stops.point)

    def usable_links(self, vehicles: Iterable[VehicleType]) -> tuple[Links, Bools]:
        """All links, and those that each of the vehicles can both reach and leave."""
        usable = np.ones(len(self._links), np.bool_)
        for vehicle in vehicles:
            usable &= self._snapper(vehicle).usable
        return self._links, usable

    def _snapper(self, vehicle: VehicleType) -> Snapper:
        self._network(vehicle)
        return self._snappers[driver_at_work(self._case, vehicle), vehicle.kind]

    def _network(self, vehicle: VehicleType) -> Network:
        # It is asked for each trip that is drawn, and takes milliseconds.
        if vehicle not in self._keys:
            self._keys[vehicle] = network_key(self._case, vehicle)
        driver, kind, *_ = key = self._keys[vehicle]
        if key not in self._networks:
            name = driver.profile.replace("_", " ")
            self._monitor.progress(f"Preparing the roads for the {name}")
            side = self._settings.driving_side
            keeps_left = self._links.drives_on_left if side == "auto" else side == "left"
            graph = remembered(
                lambda: ("turns", self._links, driver, kind, keeps_left),
                lambda: TurnGraph(self._links, driver, self._links.in_zone[kind], keeps_left),
            )
            errand = Errand(
                case=self._case,
                vehicle=vehicle,
                driver=driver,
                points=self._points,
                streets=self._own_streets,
                zones=self._zones[kind],
                index=self._index,
                packing=HILLY if self._climbs and vehicle.is_van else FLAT,
            )
            snapper = self._snappers[driver, kind] = errand.snapper(graph)
            calls = DrivingIn(errand, graph, errand.kerbs(snapper, driver.shift))
            self._note_stranded_bases(vehicle, calls.stops)
            self._networks[key] = Network(graph, calls, errand.packing, name, self._monitor)
        return self._networks[key]

    def _typed_streets(self) -> list[str]:
        customers = self._case.customers
        typed = list(customers.get("street", [""] * len(customers)))
        return [""] * (len(self._points) - len(customers)) + typed

    def _note_unknown_streets(self) -> None:
        unknown = self._own_streets.unknown
        if unknown and len(self._links.roads.names) == 1:
            self._monitor.note("The roads have no names, so `street` has no effect on where vehicles stop.")
        elif unknown:
            self._monitor.note(
                f"The roads lack {len(unknown):,} of the names in `street`, such as {unknown[0]!r}. "
                "Vehicles stop on the nearest street instead."
            )

    def _note_stranded_bases(self, vehicle: VehicleType, stops: Stops) -> None:
        """Customers get their reasons and their walks in the plan, but of a base nothing would be said."""
        depots, ids = len(self._case.depots), self._case.column("id")
        for place in range(depots if vehicle.is_van else 0, depots + len(self._case.hubs)):
            base = f"{'Depot' if place < depots else 'Hub'} {ids[place]}"
            if place in stops.off_road:
                self._monitor.note(f"{base} is out of reach for {vehicle.id}: {stops.off_road[place]}.")
            elif stops.metres[place] > LONG_WALK_M:
                self._monitor.note(
                    f"{base} is {stops.metres[place]:,.0f} m from where {vehicle.id} stops. No walk is "
                    "counted at a base, so allow for it in the time for loading."
                )

    def _check_extent(self) -> None:
        """Roads that are near nobody are the wrong file, or in another CRS than they claim."""
        everywhere = np.ones(len(self._links), np.bool_)
        known = self._points[~np.isnan(self._points[:, 0])]
        reach = self._settings.max_snap_m
        if all((self._index.nearest(some, everywhere, reach).link < 0).all() for some in (known[:20], known)):
            raise InputError(
                f"No depot, hub or customer is within {reach:g} m of the roads: check that the roads cover "
                "the case and that each layer's CRS is right, or raise max_snap_m."
            )


def network_key(case: Case, vehicle: VehicleType) -> NetworkKey:
    driver = driver_at_work(case, vehicle)
    return NetworkKey(
        driver, vehicle.kind, park_min_of(case, vehicle), break_at_a_door(vehicle, driver.shift)
    )


def _indexed(links: Links) -> tuple[Links, LinkIndex]:
    return links, LinkIndex(links)
