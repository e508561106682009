"""Reads a Plan off the search's state, once its timetable is written."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Break, Call, Charge, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import unserved_list
from mftw_gis._solvers.joint.records.plan import ROUNDING, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.translation.conveyor import Conveyor
from mftw_gis._solvers.joint.translation.encode import NEVER_MINUTES_PER_KWH


def chain(following: Ints, first: int) -> Iterator[int]:
    while first:
        yield int(first)
        first = following[first]


def decode(problem: Problem, feasibility: Feasibility, state: State, conveyor: Conveyor | None) -> Plan:
    parcels = defaultdict(list)
    for customer, drop in zip(problem.customers, state.nodes.drop[problem.customers].tolist(), strict=True):
        parcels[drop].append(customer)
    routes, charges, breaks = [], [], []
    vehicles = [state.vehicles[v] for base in state.bases for v in chain(state.vehicles.next, base.first)]
    for number, vehicle in enumerate(vehicles):
        base = state.bases[vehicle.home]
        for trip in map(state.trips.__getitem__, chain(state.trips.next, vehicle.first)):
            routes.append(_route(state, trip, number, parcels))
            if base.is_hub and trip.plugged > ROUNDING and base.minutes_per_kwh < NEVER_MINUTES_PER_KWH:
                start, minutes = float(trip.plugged_at), float(trip.plugged)
                charges.append(Charge(number, start, start + minutes, minutes / float(base.minutes_per_kwh)))
        if vehicle.break_node:
            start = float(vehicle.break_at)
            breaks.append(Break(number, start, start + problem.vehicles[vehicle.type].break_min))
    if conveyor:
        routes = [*conveyor.routes(problem, routes, len(vehicles)), *routes]
    unserved = unserved_list(problem, feasibility, routes)
    return Plan(tuple(routes), tuple(charges), unserved, breaks=tuple(breaks))


def _route(state: State, trip: Trip, vehicle: int, parcels: dict[int, list[int]]) -> Route:
    """A van's calls are as early as its departure and its break allow. A truck's are timed already."""
    nodes, numbers = state.nodes, np.array(list(chain(state.nodes.next, trip.head)))
    place, opens, service, minutes, pause, start = (
        column[numbers].tolist()
        for column in (nodes.place, nodes.opens, nodes.service, nodes.minutes, nodes.pause, nodes.start)
    )
    if state.bases[trip.home].is_hub:
        start[0], break_at = float(trip.start), float(state.vehicles[trip.vehicle].break_at)
        for at in range(len(numbers) - 1):
            free = break_at + pause[at] if pause[at] else start[at] + service[at]
            start[at + 1] = max(opens[at + 1], free + minutes[at])
    calls = [
        Call(place[at], start[at], tuple(parcels.get(numbers[at], ()))) for at in range(1, len(numbers) - 1)
    ]
    return Route(
        vehicle=vehicle,
        type=int(trip.type),
        base=int(trip.home),
        leave=start[0] + service[0],
        calls=tuple(calls),
        back=start[-1],
    )
