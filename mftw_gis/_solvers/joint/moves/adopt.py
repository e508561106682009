"""Takes a Plan from elsewhere into the search, as far as it holds in this problem."""

from math import inf

import numpy as np

from mftw_gis._jit import kernel
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.compiler.pointers import as_pointers
from mftw_gis._solvers.joint.moves.ruin import remove_drop
from mftw_gis._solvers.joint.placing.placement import may_open, may_serve
from mftw_gis._solvers.joint.records.editing import attach, link, open_trip, open_vehicle, refresh
from mftw_gis._solvers.joint.records.journal import keep, undo
from mftw_gis._solvers.joint.records.parcels import close_drop, feed_for, open_drop, remove_customers, supply
from mftw_gis._solvers.joint.records.state import ROUNDING, State, Table
from mftw_gis._solvers.joint.timing.refresh import none_broken
from mftw_gis._solvers.joint.timing.timetable import write_timetable

# A row for each call, trucks first. `supplier` is the row of a van customer's drop, and `node` is ours.
_CALL = np.dtype([(name, "i8") for name in ("vehicle", "route", "type", "home", "place", "supplier", "node")])


def adopt(problem: Problem, plan: Plan, state: State) -> None:
    """Fill an empty state. Customers whose trips break a rule here are left out."""
    rows: list[tuple[int, ...]] = []
    drop_of: dict[int, int] = {}
    routes = [route for day in plan.days().values() for route in day if _belongs(problem, route)]
    for number, route in enumerate(sorted(routes, key=lambda route: route.base in problem.hubs)):
        for call in route.calls:
            drop_of |= dict.fromkeys(call.parcels, len(rows))
            rows.append(
                (route.vehicle, number, route.type, route.base, call.place, drop_of.get(call.place, -1), 0)
            )
    _adopt(state, np.array(rows, _CALL).view(np.recarray))


def _belongs(problem: Problem, route: Route) -> bool:
    if route.type >= len(problem.vehicles):
        return False
    bases = problem.hubs if problem.vehicles[route.type].is_van else problem.depots
    return route.base in bases and all(problem.depots.stop <= c.place < len(problem.ids) for c in route.calls)


@inlined
def _add_call(s: State, calls: Table, row: int, trip: int) -> None:
    call, last = calls[row], s.nodes[s.trips[trip].tail].prev
    home = s.bases[call.home]
    if call.place < s.search[0].bases:
        call.node = open_drop(s, call.place)
        link(s, call.node, last)
    elif may_serve(s, call.home, call.place) and not home.is_hub:
        link(s, call.place, last)
    elif may_serve(s, call.home, call.place) and call.supplier >= 0:
        drop = calls[call.supplier].node
        has_room = home.load + s.nodes[call.place].demand <= home.capacity + ROUNDING
        if drop and has_room and feed_for(s, trip, drop):
            link(s, call.place, last)
            supply(s, call.place, drop)


@inlined
def _build(s: State, calls: Table) -> None:
    vehicle, trip = 0, 0
    for row in range(len(calls)):
        call = calls[row]
        if row == 0 or call.vehicle != calls[row - 1].vehicle:
            vehicle = open_vehicle(s, call.type, call.home) if may_open(s, call.type, call.home) else 0
        if vehicle and (row == 0 or call.route != calls[row - 1].route):
            trip = open_trip(s, call.type, call.home)
            attach(s, trip, vehicle, s.vehicles[vehicle].last)
        if vehicle:
            _add_call(s, calls, row, trip)
    for row in range(len(calls)):
        if calls[row].node and not s.nodes[calls[row].node].feed:
            close_drop(s, calls[row].node)
    refresh(s)


@inlined
def _shorten_a_broken_day(s: State) -> None:
    """Vans first, since a late van makes its truck look late too."""
    for base in range(s.search[0].bases - 1, -1, -1):
        vehicle = s.bases[base].first
        while vehicle and not s.vehicles[vehicle].broken:
            vehicle = s.vehicles[vehicle].next
        if vehicle:
            trip = s.vehicles[vehicle].last
            remove_customers(s, trip, 0)
            while s.trips[trip].drops:
                remove_drop(s, s.nodes[s.trips[trip].head].next)
            refresh(s)
            return


@compiled
def _fill(s: State, calls: Table) -> None:
    keep(s)
    _build(s, calls)
    while not none_broken(s):
        _shorten_a_broken_day(s)
    if write_timetable(s) == inf:
        undo(s)
    s.search[0].loose = 0


@kernel()
def _adopt(state: State, calls: Table) -> None:
    _fill(as_pointers(state), calls)
