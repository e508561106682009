"""Reads a Plan off the search's state, once its timetable is written."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from mftw_gis._model.arrays import Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Break, Call, Charge, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import unserved_list
from mftw_gis._solvers.joint.records.plan import ROUNDING, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.translation.conveyor import Conveyor
from mftw_gis._solvers.joint.translation.encode import NEVER_MINUTES_PER_KWH

_NODE_FIELDS = "next", "place", "opens", "service", "minutes", "pause", "start"


def chain(following: Ints | list[int], first: int) -> Iterator[int]:
    while first:
        yield int(first)
        first = following[first]


def decode(problem: Problem, feasibility: Feasibility, state: State, conveyor: Conveyor | None) -> Plan:
    return completed(problem, feasibility, timetable(problem, state), conveyor)


def completed(problem: Problem, feasibility: Feasibility, plan: Plan, conveyor: Conveyor | None) -> Plan:
    """With the conveyor's routes and the list of the unserved. Its vehicles are numbered from 0."""
    routes = plan.routes
    if conveyor:
        routes = (*conveyor.routes(problem, routes, len(plan.days())), *routes)
    return replace(plan, routes=routes, unserved=unserved_list(problem, feasibility, routes))


def vehicles_in_use(state: State) -> list[int]:
    """Their records, in the order of their numbers in a plan."""
    following = state.vehicles.next
    return [vehicle for first in state.bases.first.tolist() for vehicle in chain(following, first)]


def timetable(problem: Problem, state: State) -> Plan:
    parcels = defaultdict(list)
    for customer, drop in zip(problem.customers, state.nodes.drop[problem.customers].tolist(), strict=True):
        parcels[drop].append(customer)
    routes, charges, breaks = [], [], []
    # Plain lists, since each look at a table's field takes microseconds.
    fields = {name: getattr(state.nodes, name).tolist() for name in _NODE_FIELDS}
    for number, vehicle in enumerate(map(state.vehicles.__getitem__, vehicles_in_use(state))):
        base = state.bases[vehicle.home]
        for trip in map(state.trips.__getitem__, chain(state.trips.next, vehicle.first)):
            routes.append(_route(state, fields, trip, number, parcels))
            if base.is_hub and trip.plugged > ROUNDING and base.minutes_per_kwh < NEVER_MINUTES_PER_KWH:
                start, minutes = float(trip.plugged_at), float(trip.plugged)
                charges.append(Charge(number, start, start + minutes, minutes / float(base.minutes_per_kwh)))
        if vehicle.break_node:
            start = float(vehicle.break_at)
            breaks.append(Break(number, start, start + problem.vehicles[vehicle.type].break_min))
    return Plan(tuple(routes), tuple(charges), breaks=tuple(breaks))


def _route(
    state: State, fields: dict[str, list[Any]], trip: Trip, vehicle: int, parcels: dict[int, list[int]]
) -> Route:
    """A van's calls are as early as its departure and its break allow. A truck's are timed already."""
    numbers = list(chain(fields["next"], trip.head))
    _, place, opens, service, minutes, pause, start = (
        [column[n] for n in numbers] for column in fields.values()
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
