"""Turns plans and trips from elsewhere into lessons for the search."""

from collections.abc import Sequence
from typing import Any, NamedTuple, cast

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.plan import Break, Call, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.state import (
    ANY_TRUCK,
    REST_AFTER_CALL,
    REST_AT_HOME,
    REST_ON_LEAVING,
    Lesson,
    State,
)


class Tour(NamedTuple):
    """A van trip that has no vehicle or times yet."""

    type: int
    hub: int
    customers: Sequence[int]


def lessons_of_plan(problem: Problem, plan: Plan) -> Table[Lesson]:
    routes = [route for day in plan.days().values() for route in day if _belongs(problem, route)]
    routes.sort(key=lambda route: route.base in problem.hubs)
    calls = [(number, route, call) for number, route in enumerate(routes) for call in route.calls]
    drop_of = {parcel: row for row, (_, _, call) in enumerate(calls) for parcel in call.parcels}
    lessons = new_table(Lesson, len(calls))
    rows = [
        (r.vehicle, number, r.type, r.base, c.place, drop_of.get(c.place, ANY_TRUCK))
        for number, r, c in calls
    ]
    columns = np.array(rows, int).reshape(-1, 6).T
    lessons.vehicle, lessons.route, lessons.type, lessons.home, lessons.place, lessons.supplier = columns
    lessons.start = [call.start for _, _, call in calls]
    for rest in plan.breaks:
        _note_break(lessons, calls, rest)
    return lessons


def _note_break(lessons: Table[Lesson], calls: list[tuple[int, Route, Call]], rest: Break) -> None:
    """Where it was, it may be what lets the vans share a charger."""
    own, starts = np.flatnonzero(lessons.vehicle == rest.vehicle).tolist(), rest.start + TOLERANCE
    begun = [row for row in own if calls[row][1].leave <= starts]
    if not begun:
        return
    route = calls[begun[-1]][1]
    made = [row for row in begun if calls[row][1] is route and calls[row][2].start <= starts]
    if made:
        lessons[made[-1]].rest = REST_AT_HOME if route.back <= starts else REST_AFTER_CALL
    else:
        lessons[begun[-1]].rest = REST_ON_LEAVING


def lessons_of_days(state: State, vehicles: Ints) -> Table[Lesson]:
    """Of some vehicles of a worker's plan. Until they are `joined`, a `supplier` is a drop's `node`."""
    nodes, trips, found = state.nodes, state.trips, []
    following, next_trip, heads = nodes.next.tolist(), trips.next.tolist(), trips.head.tolist()
    for trip in state.vehicles.first[vehicles].tolist():
        while trip:
            at = following[heads[trip]]
            while following[at]:
                found.append(at)
                at = following[at]
            trip = next_trip[trip]
    lessons, calls = new_table(Lesson, len(found)), np.array(found, int)
    route = lessons.route = nodes.trip[calls]
    lessons.vehicle, lessons.type, lessons.home = trips.vehicle[route], trips.type[route], trips.home[route]
    lessons.place, lessons.start = nodes.place[calls], nodes.opens[calls]
    lessons.supplier, lessons.node = nodes.drop[calls], calls
    return lessons


def joined(shared: Table[Lesson], regions: Sequence[Table[Lesson]]) -> Table[Lesson]:
    """One plan from the days of several regions, and of the trucks that they share."""
    parts = [shared, *regions]
    lessons = cast(Table[Lesson], np.concatenate(cast(Any, parts)).view(np.recarray))
    part = np.repeat(np.arange(len(parts)), [len(each) for each in parts])
    lessons.vehicle, lessons.route = lessons.vehicle * len(parts) + part, lessons.route * len(parts) + part
    # Each region has numbered its new drops by itself.
    row_of = np.full((len(parts), 1 + lessons.node.max()), -1)
    row_of[:, shared.node] = np.arange(len(shared))
    row_of[part, lessons.node] = np.arange(len(lessons))
    lessons.supplier, lessons.node = row_of[part, lessons.supplier], 0
    return lessons


def lessons_of_tours(tours: Sequence[Tour]) -> Table[Lesson]:
    rows = [(number, tour.type, tour.hub, c) for number, tour in enumerate(tours) for c in tour.customers]
    lessons = new_table(Lesson, len(rows))
    if rows:
        lessons.route, lessons.type, lessons.home, lessons.place = zip(*rows, strict=True)
    return lessons


def _belongs(problem: Problem, route: Route) -> bool:
    if route.type >= len(problem.vehicles):
        return False
    bases = problem.hubs if problem.vehicles[route.type].is_van else problem.depots
    return route.base in bases and all(problem.depots.stop <= c.place < len(problem.ids) for c in route.calls)
