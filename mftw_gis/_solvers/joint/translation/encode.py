"""Lays a Problem out as the search's state, with an empty plan."""

from math import inf, isfinite
from typing import Any, cast

import numpy as np

from mftw_gis._model.arrays import Bools, Floats
from mftw_gis._model.energy import load_gain
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Hub, Problem
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.allocation import new_plan, new_workspace
from mftw_gis._solvers.joint.records.state import NOBODY, Access, Order, Sizes, State, Window
from mftw_gis._solvers.joint.translation.access import (
    allowed_bases,
    depot_of,
    first_stocked,
    parcels_at_hand,
    releases,
)
from mftw_gis._solvers.joint.translation.matrices import flatten
from mftw_gis._solvers.joint.translation.neighbours import nearest_customers, nearest_hubs, remoteness

# Too small to outweigh any real cost, these settle ties: fewest vans first, then fewest trucks.
TIE_BREAK = {"ev": 1e-5, "cv": 1e-7}
# So slow that a day gains nothing that counts: a hub without chargers needs no arithmetic of its own.
NEVER_MINUTES_PER_KWH = 1e7


def encode(problem: Problem, feasibility: Feasibility, hauled: Floats | None = None) -> State:
    """`hauled`: for each place and hub, when the parcel comes, if the trucks need no planning."""
    places, bases, types = len(problem.ids), problem.customers.start, range(len(problem.vehicles))
    allowed, matrices = allowed_bases(problem, feasibility), flatten(problem)
    ready = parcels_at_hand(problem, hauled)
    if hauled is not None:
        allowed &= ready < inf
    access = new_table(Access, allowed.size)
    access.allowed, access.ready = allowed.ravel(), ready.ravel()
    orders, windows = _orders(problem, allowed)
    orders.remoteness = remoteness(matrices, allowed)
    servable = np.asarray(allowed.any(axis=1))
    sweep = matrices.sweep[servable[matrices.sweep]]
    neighbours = nearest_customers(matrices, sweep)
    sizes = new_table(Sizes, 1)[0]
    sizes.depots, sizes.bases, sizes.places, sizes.types = len(problem.depots), bases, places, len(types)
    sizes.levels, sizes.max_hubs, sizes.servable = orders.level.max() + 1, problem.max_hubs, servable.sum()
    sizes.neighbours, sizes.near_hubs = neighbours.shape[1], len(problem.hubs) + 1
    plan = new_plan(sizes)
    skilled = np.ones((places, len(types)), bool)
    for customer in problem.needs:
        skilled[customer] = [problem.has_skills(number, customer) for number in types]
    state = State(
        **plan,
        **new_workspace(sizes, orders, sweep),
        sizes=sizes,
        legs=matrices.legs,
        effort=cast(Any, matrices.effort),
        rows=cast(Any, matrices.rows.ravel()),
        orders=orders,
        windows=windows,
        access=access,
        skilled=cast(Any, skilled.ravel()),
        stations=cast(Any, _stations(problem).ravel()),
        neighbours=cast(Any, neighbours.ravel()),
        near_hubs=nearest_hubs(problem, allowed[bases:, len(problem.depots) :]),
    )
    state.types.offset, state.types.width = matrices.offsets, matrices.widths
    _fill_nodes(state, problem)
    _fill_bases(state, problem)
    _fill_types(state, problem)
    _note_rules(state, problem)
    note_fleet(state, problem)
    return state


def _stations(problem: Problem) -> Bools:
    return np.array(
        [
            [
                (base in problem.hubs) == vehicle.is_van and problem.may_base(number, base)
                for base in range(problem.customers.start)
            ]
            for number, vehicle in enumerate(problem.vehicles)
        ],
        bool,
    )


def _orders(problem: Problem, allowed: Bools) -> tuple[Table[Order], Table[Window]]:
    orders, customers = new_table(Order, len(problem.ids)), slice(problem.customers.start, None)
    orders.release, orders.depot = releases(problem), depot_of(problem)
    orders.usual_type, orders.stored_since = NOBODY, inf
    orders.stored_since[list(problem.waiting)] = [parcel.since for parcel in problem.waiting.values()]
    orders.by_truck = allowed[:, : len(problem.depots)].any(axis=1)
    orders.level[customers] = np.unique(problem.priority[customers], return_inverse=True)[1]
    each = [problem.windows_of(place) for place in range(len(problem.ids))]
    orders.windows = [len(windows) for windows in each]
    orders.first_window = np.cumsum(orders.windows) - orders.windows
    windows = new_table(Window, orders.windows.sum())
    windows.opens, windows.closes = np.array([window for windows in each for window in windows]).T
    return orders, windows


def _fill_nodes(state: State, problem: Problem) -> None:
    nodes, customers = state.nodes, slice(problem.customers.start, problem.customers.stop)
    nodes.place[customers] = problem.customers
    for column, values in (
        (nodes.opens, problem.opens),
        (nodes.closes, problem.closes),
        (nodes.service, problem.service),
        (nodes.demand, problem.demand),
        (nodes.volume, problem.volume),
        (nodes.pickup, problem.pickup),
    ):
        column[customers] = values[customers]


def _fill_bases(state: State, problem: Problem) -> None:
    state.bases.stocked[len(problem.depots) :] = first_stocked(problem)
    for place, base in enumerate(state.bases):
        hub = problem.hubs.get(place, Hub())
        base.is_hub, base.has_own_parcels = place in problem.hubs, hub.depot is not None
        base.opens, base.closes = problem.opens[place], problem.closes[place]
        base.service, base.fixed_cost = problem.service[place], hub.fixed_cost
        base.capacity, base.storage = hub.capacity, hub.storage
        base.max_evs, base.chargers = hub.max_evs, hub.chargers
        base.may_queue = 1 <= hub.chargers < hub.max_evs
        base.minutes_per_kwh = min(hub.minutes_per_kwh, NEVER_MINUTES_PER_KWH)
    state.bases.has_own_parcels[[parcel.hub for parcel in problem.waiting.values()]] = True


def _fill_types(state: State, problem: Problem) -> None:
    hubs_are_roomy = all(hub.max_evs == inf and hub.storage == inf for hub in problem.hubs.values())
    for kind, vehicle in zip(state.types, problem.vehicles, strict=True):
        kind.is_van, kind.fleet = vehicle.is_van, vehicle.count if vehicle.max_trips >= 1 else 0
        kind.is_free = vehicle.fixed_cost == 0 and vehicle.count == inf and hubs_are_roomy
        kind.capacity, kind.volume, kind.load_min = vehicle.capacity, vehicle.volume, vehicle.load_min
        kind.fixed_cost = vehicle.fixed_cost + TIE_BREAK[vehicle.kind]
        kind.cost_km, kind.cost_minute = vehicle.cost_km, vehicle.cost_hour / 60
        kind.opens, kind.closes = vehicle.tw_start, vehicle.tw_end
        kind.max_trips, kind.max_stops = vehicle.max_trips, vehicle.max_stops
        kind.break_min = vehicle.break_min
        kind.break_after = vehicle.break_h * 60 if vehicle.break_min else inf
        kind.max_minutes = min(vehicle.max_hours * 60, 2 * kind.break_after + kind.break_min)
        kind.times_shift = kind.max_minutes < inf or kind.cost_minute > 0
        if vehicle.is_van and isfinite(vehicle.usable_kwh):
            kind.usable_kwh, kind.kwh_per_km = vehicle.usable_kwh, vehicle.kwh_per_km
            kind.load_gain = load_gain(vehicle, problem.settings)


def is_timed(problem: Problem) -> bool:
    """Whether there are windows or breaks."""
    hubs, customers = (
        slice(len(problem.depots), problem.customers.start),
        slice(problem.customers.start, None),
    )
    opens_late = problem.opens[customers] > problem.opens[hubs].min(initial=inf)
    closes_early = problem.closes[customers] < problem.closes[hubs].max(initial=-inf)
    has_break = any(vehicle.unbroken_minutes < inf for vehicle in problem.vehicles)
    return bool(opens_late.any() or closes_early.any() or problem.windows or has_break)


def _note_rules(state: State, problem: Problem) -> None:
    sizes, types = state.sizes, state.types
    sizes.timed, has_break = is_timed(problem), types.break_after < inf
    sizes.has_pickups, sizes.has_effort = bool(problem.pickup.any()), len(state.effort) > 0
    sizes.weighs = sizes.has_pickups or bool(types.load_gain.any())
    sizes.has_storage = bool((state.bases.storage < inf).any())
    sizes.has_queues = bool(state.bases.may_queue.any())
    trucks_need_times = bool((~types.is_van & (has_break | (types.cost_minute > 0))).any())
    sizes.needs_timetable = sizes.has_storage or sizes.has_queues or trucks_need_times


def note_fleet(state: State, problem: Problem) -> None:
    sizes, vans = state.sizes, [problem.vehicles[van] for van in problem.types("ev")]
    sizes.least_fixed_cost = min((van.fixed_cost * (van.max_trips > 1) for van in vans), default=0.0)
    sizes.mixed_fleet = max(len(problem.types("ev")), len(problem.types("cv"))) > 1
