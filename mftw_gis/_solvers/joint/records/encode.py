"""Lays a Problem out as the search's state, with an empty plan."""

from math import inf, isfinite

import numpy as np

from mftw_gis._model.arrays import Bools, Ints
from mftw_gis._model.energy import load_gain
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Hub, Problem
from mftw_gis._solvers.joint.records import state as layout
from mftw_gis._solvers.joint.records.journal import EXTENT
from mftw_gis._solvers.joint.records.matrices import flatten
from mftw_gis._solvers.joint.records.neighbours import nearest_customers, nearest_hubs
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, MUST_SERVE, State, Table

# Too small to outweigh any real cost, these settle ties: fewest vans first, then fewest trucks.
TIE_BREAK = {"ev": 1e-5, "cv": 1e-7}
# So slow that a day gains nothing that counts: a hub without chargers needs no arithmetic of its own.
NEVER_MINUTES_PER_KWH = 1e7

_PLAN_TABLES = ("nodes", "trips", "feeds", "vehicles", "bases", "types", "tally")


def encode(problem: Problem, feasibility: Feasibility) -> State:
    places, bases = len(problem.ids), problem.customers.start
    # At worst each customer has a van trip, a drop and a truck trip to itself; a move may hold a few more.
    trips = 2 * len(problem.customers) + 8
    sizes = (places + 1 + 3 * trips, trips, trips * FEEDS_PER_TRIP, trips, bases, len(problem.vehicles), 1)
    dtypes = (layout.NODE, layout.TRIP, layout.FEED, layout.VEHICLE, layout.BASE, layout.TYPE, layout.TALLY)
    words = np.zeros(
        sum(size * dtype.itemsize for size, dtype in zip(sizes, dtypes, strict=True)) // 8, np.int64
    )
    plan = _views(words, list(zip(sizes, dtypes, strict=True)))
    allowed = _allowed(problem, feasibility)
    neighbours = nearest_customers(problem, np.flatnonzero(allowed.any(axis=1)))
    near_hubs, remoteness = nearest_hubs(problem, allowed)
    matrices = flatten(problem)
    _fill_nodes(plan["nodes"], problem)
    _fill_bases(plan["bases"], problem)
    _fill_types(plan["types"], problem)
    plan["types"].offset, plan["types"].width = matrices.offsets, matrices.widths
    _empty_plan(plan, places + 1)
    search = np.zeros(1, layout.SEARCH).view(np.recarray)
    search.depots, search.bases, search.places = len(problem.depots), bases, places
    search.types, search.words, search.max_hubs = len(problem.vehicles), len(words), problem.max_hubs
    search.servable, search.best_served = allowed.any(axis=1).sum(), -1
    search.most_vans = search.most_trucks = trips
    search.neighbours, search.near_hubs = neighbours.shape[1], near_hubs.shape[1]
    search.shared_limits = any(
        isfinite(h.storage) or 1 <= h.chargers < h.max_evs for h in problem.hubs.values()
    )
    search.needs_timetable = search.shared_limits or any(vehicle.cost_hour for vehicle in problem.vehicles)
    return State(
        **plan,
        words=words,
        **_workspace(words, places, trips),
        search=search,
        km=matrices.km,
        minutes=matrices.minutes,
        effort=matrices.effort,
        rows=matrices.rows.ravel(),
        allowed=allowed.astype(np.uint8).ravel(),
        neighbours=neighbours.ravel(),
        near_hubs=near_hubs.ravel(),
        remoteness=remoteness,
    )


def fork(state: State, rng: np.random.Generator) -> State:
    """A copy for one worker, which shares the problem's arrays."""
    words, search = state.words.copy(), state.search.copy()
    tables = [getattr(state, name) for name in _PLAN_TABLES]
    search.random = rng.integers(2**48)
    search.best_served = -1
    return state._replace(
        **_views(words, [(len(table), table.dtype) for table in tables]),
        **_workspace(words, search[0].places, len(state.trips)),
        words=words,
        search=search,
    )


def _views(words: Ints, tables: list[tuple[int, np.dtype[np.void]]]) -> dict[str, Table]:
    views, first = {}, 0
    for name, (size, dtype) in zip(_PLAN_TABLES, tables, strict=True):
        length = dtype.itemsize // 8
        views[name] = words[first : first + size * length].view(dtype).view(np.recarray)
        views[name].extent = (first + length * np.arange(size)) * EXTENT + length
        first += size * length
    return views


def _workspace(words: Ints, places: int, trips: int) -> dict[str, Table]:
    return {
        **{name: np.zeros(trips, np.int64) for name in ("dirty", "scratch", "visited", "queue")},
        **{name: np.zeros(2 * places, np.int64) for name in ("loose", "crowded", "sifted")},
        "best": words.copy(),
        "log": np.empty(2 * len(words), np.int64),
        "keys": np.zeros(2 * places),
        "prizes": np.full(places, MUST_SERVE),
        "plugs": np.zeros(trips),
    }


def _allowed(problem: Problem, feasibility: Feasibility) -> Bools:
    """Which base may serve which place. The depots are not told apart."""
    allowed = np.zeros((len(problem.ids), problem.customers.start), bool)
    allowed[problem.customers.start :, : len(problem.depots)] = feasibility.by_truck[:, None]
    allowed[problem.customers.start :, len(problem.depots) :] = feasibility.servable
    return allowed


def _fill_nodes(nodes: Table, problem: Problem) -> None:
    customers = slice(problem.customers.start, problem.customers.stop)
    nodes.place[customers] = problem.customers
    for name in ("opens", "closes", "service", "demand", "volume"):
        nodes[name][customers] = getattr(problem, name)[customers]


def _fill_bases(bases: Table, problem: Problem) -> None:
    for place, base in enumerate(bases):
        hub = problem.hubs.get(place, Hub())
        base.is_hub = place in problem.hubs
        base.opens, base.closes, base.service = (
            problem.opens[place],
            problem.closes[place],
            problem.service[place],
        )
        base.capacity, base.storage, base.fixed_cost = hub.capacity, hub.storage, hub.fixed_cost
        base.max_evs, base.chargers = hub.max_evs, hub.chargers
        base.minutes_per_kwh = min(hub.minutes_per_kwh, NEVER_MINUTES_PER_KWH)


def _fill_types(types: Table, problem: Problem) -> None:
    hubs_are_roomy = all(hub.max_evs == inf and hub.storage == inf for hub in problem.hubs.values())
    for kind, vehicle in zip(types, problem.vehicles, strict=True):
        kind.is_van, kind.count = vehicle.is_van, vehicle.count if vehicle.max_trips >= 1 else 0
        kind.is_free = vehicle.fixed_cost == 0 and vehicle.count == inf and hubs_are_roomy
        kind.capacity, kind.volume = vehicle.capacity, vehicle.volume
        kind.fixed_cost = vehicle.fixed_cost + TIE_BREAK[vehicle.kind]
        kind.cost_km, kind.cost_minute = vehicle.cost_km, vehicle.cost_hour / 60
        kind.max_minutes, kind.max_trips, kind.load_min = (
            vehicle.max_hours * 60,
            vehicle.max_trips,
            vehicle.load_min,
        )
        if vehicle.is_van and isfinite(vehicle.usable_kwh):
            kind.usable_kwh, kind.kwh_per_km = vehicle.usable_kwh, vehicle.kwh_per_km
            kind.load_gain = load_gain(vehicle, problem.settings)


def _empty_plan(plan: dict[str, Table], first_free_node: int) -> None:
    """Chain the free records, and make record 0 of each table hold nothing up."""
    for name, first in (("nodes", first_free_node), ("trips", 1), ("vehicles", 1)):
        plan[name].next[first:-1] = np.arange(first + 1, len(plan[name]))
    tally, no_trip, no_vehicle = plan["tally"][0], plan["trips"][0], plan["vehicles"][0]
    tally.free_node, tally.free_trip, tally.free_vehicle = first_free_node, 1, 1
    plan["nodes"][0].ready = no_trip.release = no_trip.empty = no_vehicle.floor = -inf
    no_trip.latest_start = no_trip.latest_empty = no_vehicle.ceiling = inf
