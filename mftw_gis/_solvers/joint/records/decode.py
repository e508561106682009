"""Reads a Plan off the search's state, once its timetable is written."""

from collections import defaultdict
from collections.abc import Iterator

from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Call, Charge, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import unserved_list
from mftw_gis._solvers.joint.records.encode import NEVER_MINUTES_PER_KWH
from mftw_gis._solvers.joint.records.state import ROUNDING, Record, State, Table


def _chain(table: Table, first: int) -> Iterator[int]:
    following = table.next
    while first:
        yield int(first)
        first = following[first]


def decode(problem: Problem, feasibility: Feasibility, state: State) -> Plan:
    parcels = defaultdict(list)
    for customer, drop in zip(problem.customers, state.nodes.drop[problem.customers].tolist(), strict=True):
        parcels[drop].append(customer)
    routes, charges = [], []
    vehicles = [vehicle for base in state.bases for vehicle in _chain(state.vehicles, base.first)]
    for number, vehicle in enumerate(vehicles):
        for trip in map(state.trips.__getitem__, _chain(state.trips, state.vehicles[vehicle].first)):
            routes.append(_route(state, trip, number, parcels))
            base = state.bases[trip.home]
            if base.is_hub and trip.plugged > ROUNDING and base.minutes_per_kwh < NEVER_MINUTES_PER_KWH:
                start, minutes = float(trip.plugged_at), float(trip.plugged)
                charges.append(Charge(number, start, start + minutes, minutes / float(base.minutes_per_kwh)))
    return Plan(tuple(routes), tuple(charges), unserved_list(problem, feasibility, routes))


def _route(state: State, trip: Record, vehicle: int, parcels: dict[int, list[int]]) -> Route:
    """A van's calls are as early as its departure allows. A truck's are timed already."""
    numbers = list(_chain(state.nodes, trip.head))
    nodes = state.nodes[numbers]
    place, opens, service, minutes, start = (
        nodes[name].tolist() for name in ("place", "opens", "service", "minutes", "start")
    )
    if state.bases[trip.home].is_hub:
        for at in range(1, len(numbers)):
            start[at] = max(opens[at], start[at - 1] + service[at - 1] + minutes[at - 1])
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
