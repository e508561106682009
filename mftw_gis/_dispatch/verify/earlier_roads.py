"""A plan from the first release's road model, in which turning at a stop and walking were free.

Its legs cannot be measured again, so it is judged on the legs and the matrix A that it states.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mftw_gis._dispatch.verify.rebuild import Rebuilt
from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.energy import leg_kwh, with_effort
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared
from mftw_gis._model.router import Way
from mftw_gis._model.scenario import build_problem
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.roads import STRAIGHT_LINES
from mftw_gis._model.travel import Travel
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.migration import is_first_release
from mftw_gis._outputs.reading import on_earth, summary_of
from mftw_gis._roads.earth import metres_between
from mftw_gis._roads.streets import StreetRouter

# Kilometres, minutes and effort, by the places at either end.
Legs = Mapping[tuple[int, int], tuple[float, float, float]]

_FASTEST_KMH = 130


def is_from_earlier_roads(prepared: Prepared, layers: Layers) -> bool:
    """Straight lines and supplied matrices are measured as they always were."""
    stored = summary_of(layers, "setting")
    was_on_streets = stored.get("roads") != STRAIGHT_LINES and not stored.get("matrix")
    return (
        is_first_release(layers["summary"]) and was_on_streets and isinstance(prepared.router, StreetRouter)
    )


@dataclass(frozen=True, eq=False)
class _StatedTravel(Travel):
    """Its matrices are empty: only the legs that were driven are known."""

    legs: Legs = field(default_factory=dict)

    def leg(self, source: int, target: int) -> tuple[float, float, float]:
        return self.legs.get((source, target), (inf, inf, inf))


class StatedRoads:
    """A Router that knows only the plan's own legs and lines. It means nothing while there are `faults`."""

    def __init__(self, today: Prepared, rebuilt: Rebuilt, layers: Layers) -> None:
        self.faults: list[str] = []
        self._today, self._plan, self._layers = today, rebuilt.plan, layers
        self._legs: dict[str, dict[tuple[int, int], tuple[float, float, float]]] = defaultdict(dict)
        self._lines: dict[tuple[str | int, ...], Floats] = {}
        settings = today.problem.settings
        made_with = pd.to_numeric(summary_of(layers, "setting").get("traffic_factor", ""), errors="coerce")
        slower = settings.traffic_factor / made_with if made_with > 0 else 1.0
        routes = on_earth(layers["routes"]).set_index("route_id")
        stops = layers["stops"].sort_values("seq").groupby("route_id")
        for day in rebuilt.days():
            for name, route in zip(day.route_ids, day.routes, strict=True):
                path, own = route.path, stops.get_group(name)
                km, minutes = own["leg_km"].to_numpy()[1:], slower * own["leg_min"].to_numpy()[1:]
                line = self._lines[day.vehicle.id, *path] = shapely.get_coordinates(routes.geometry[name])
                self.faults += _implausible(name, km, minutes / settings.traffic_factor, line)
                effort = _efforts(day.vehicle, settings, km, minutes, own, routes.at[name, "kwh"])
                legs = zip(km.tolist(), minutes.tolist(), effort.tolist(), strict=True)
                self._legs[day.vehicle.id].update(zip(pairwise(path), legs, strict=True))

    def prepared(self) -> Prepared:
        problem = build_problem(self._today.case, self)
        return Prepared(
            self._today.case, self, problem, _stated_feasibility(problem, self._plan, self._layers)
        )

    def table(self, vehicle: VehicleType, places: Ints) -> Travel:
        unknown = np.broadcast_to(np.float32(inf), (len(places), len(places)))
        return _StatedTravel(places, unknown, unknown, legs=self._legs[vehicle.id])

    def way(self, vehicle: VehicleType, places: Sequence[int]) -> Way:
        return Way.unnamed(self._lines[vehicle.id, *places], places)

    def snap_metres(self, vehicle: VehicleType) -> Floats:
        return self._today.router.snap_metres(vehicle)

    def stop_points(self, vehicle: VehicleType) -> Floats:
        return self._today.router.stop_points(vehicle)

    def streets(self) -> gpd.GeoDataFrame:
        return self._today.router.streets()

    def differences(self) -> str:
        """A note on how the same legs measure now."""
        both = np.array(list(self._then_and_now())).reshape(-1, 5)
        closed = int(np.isinf(both[:, 2]).sum())
        then_km, then_minutes, km, minutes, footwork = both[np.isfinite(both[:, 2])].T
        changed = closed + int(np.sum(np.maximum(abs(km - then_km), abs(minutes - then_minutes)) > 0.01))
        but = f"{closed:,} can no longer be driven, and for the rest " if closed else ""
        return (
            "The plan was made on an earlier road model, so it is judged on the legs that it states. "
            f"Measured now, {changed:,} of its {len(both):,} legs differ: {but}"
            f"driving takes {minutes.sum():,.1f} min for {km.sum():,.1f} km, where it states "
            f"{then_minutes.sum():,.1f} min for {then_km.sum():,.1f} km. Parking and walking add "
            f"{footwork.sum():,.1f} min. Plan again for times that allow for this."
        )

    def _then_and_now(self) -> Iterator[tuple[float, ...]]:
        """For each leg its stated km and minutes, and today's km, minutes and footwork."""
        problem = self._today.problem
        for number, vehicle in enumerate(problem.vehicles):
            stated, travel = self._legs[vehicle.id], problem.travel[number]
            # A truck's table leaves out the customers who are no longer outliers.
            places = np.unique(list(stated)).astype(np.int64)
            if not np.isin(places, travel.places).all():
                travel = self._today.router.table(vehicle, places)
            for route in (route for route in self._plan.routes if route.type == number):
                for leg in pairwise(route.path):
                    (km, minutes, _), footwork = travel.leg(*leg), sum(travel.footwork(*leg))
                    yield *stated[leg][:2], km, minutes - footwork, footwork


def _implausible(name: str, km: Floats, minutes: Floats, line: Floats) -> Iterator[str]:
    """What no road model can have given."""
    for seq in np.flatnonzero(~((km >= 0) & (km <= _FASTEST_KMH * minutes / 60 + 1e-3))).tolist():
        yield f"`stops` {name} {seq + 1}: no leg is {km[seq]:g} km in {minutes[seq]:g} min"
    drawn = metres_between(line[:-1], line[1:]).sum() / 1000
    if len(line) < 2 or abs(drawn - km.sum()) > 0.01 * drawn + 0.02:
        yield f"`routes` {name}: its legs add up to {km.sum():.2f} km and its line is {drawn:.2f} km long"


def _efforts(
    van: VehicleType, settings: Settings, km: Floats, minutes: Floats, stops: pd.DataFrame, kwh: float
) -> Floats:
    """What the stated energy has beyond that of flat legs is taken for climb."""
    flat = with_effort(Travel(np.zeros(1, np.int64), km[None], minutes[None]), settings).effort_km[0]
    if settings.energy_model == "distance" or not van.kwh_per_km:
        return flat
    rate = leg_kwh(van, settings, np.ones(len(km)), stops["load"].to_numpy()[:-1])
    used = -np.diff(stops["kwh_left"].to_numpy(float))
    if np.isnan(used).any():
        # With no limit on its battery, a van states only the sum.
        used = flat * rate
        used[-1] += kwh - used.sum()
    return np.fmax(flat, used / rate)


def _stated_feasibility(problem: Problem, plan: Plan, layers: Layers) -> Feasibility:
    customers, hubs = (
        pd.Index([problem.ids[p] for p in places]) for places in (problem.customers, problem.hubs)
    )
    ones, assignments = layers["feasibility"], layers["assignments"]
    cells = np.array([customers.get_indexer(ones["customer"]), hubs.get_indexer(ones["hub"])])
    matrix = np.zeros((len(customers), len(hubs)), np.bool_)
    matrix[*cells[:, (cells >= 0).all(axis=0)]] = True
    is_outlier = customers.isin(assignments["id"][assignments["outlier"] == 1])
    return Feasibility(
        matrix=matrix,
        servable=matrix,
        by_truck=is_outlier,
        outliers=dict.fromkeys((np.flatnonzero(is_outlier) + problem.customers.start).tolist(), ""),
        impossible={left.customer: left for left in plan.unserved if left.code != "fleet"},
    )
