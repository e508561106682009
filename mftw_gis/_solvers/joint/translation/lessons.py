"""Turns plans and trips from elsewhere into lessons for the search."""

from collections.abc import Sequence
from typing import NamedTuple

from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.state import Lesson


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
    for lesson, (number, route, call) in zip(lessons, calls, strict=True):
        lesson.vehicle, lesson.route, lesson.type, lesson.home = route.vehicle, number, route.type, route.base
        lesson.place, lesson.start, lesson.supplier = call.place, call.start, drop_of.get(call.place, -1)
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
