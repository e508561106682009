"""Times given routes with the search's own timetable, waiving as few rules as will let them be driven."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import reduce
from itertools import combinations
from math import inf
from operator import or_

from mftw_gis._dispatch.evaluate.easing import Eased, Waived
from mftw_gis._dispatch.evaluate.given import GivenDay, Hints
from mftw_gis._dispatch.evaluate.loading import with_parcels
from mftw_gis._dispatch.evaluate.soonest import soonest_day
from mftw_gis._dispatch.own_types import new_names
from mftw_gis._model.errors import InvalidPlanError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Break, Plan, Route
from mftw_gis._model.problem import Problem, Waiting
from mftw_gis._model.supply import supply
from mftw_gis._solvers.joint.mending import as_given

_OF_A_DAY = Waived.HOURS | Waived.BREAK
_OF_HUBS = Waived.CHARGERS | Waived.STORAGE


def drop_count(problem: Problem, days: Sequence[GivenDay]) -> int:
    return sum(place in problem.hubs for day in days for trip in day.trips for place in trip.calls)


def timed(problem: Problem, days: Sequence[GivenDay], monitor: Monitor, hints: Hints | None = None) -> Plan:
    """Unless a given truck calls at a hub, trucks are planned for the vans. Nobody is listed unserved."""
    hints, plans_trucks = hints or Hints(), not drop_count(problem, days)
    days = days if plans_trucks else with_parcels(problem, days, hints)
    is_van = [day.base in problem.hubs for day in days]
    trucks = [soonest_day(problem, day, n, {}, hints.starts) for n, day in enumerate(days) if not is_van[n]]
    ready = _by_any_truck(problem, days) if plans_trucks else _by_given_trucks(problem, trucks)
    vans = [soonest_day(problem, day, n, ready, hints.starts) for n, day in enumerate(days) if is_van[n]]
    at_hubs = {
        call.place: Waiting(route.base, inf, ready.get(call.place, 0.0))
        for day in vans
        for route in day
        for call in route.calls
        if problem.ready_without_drop(call.place, route.base) == inf
    }
    # Those that no truck can bring are taken to be there, and the checker will say that they are not.
    missing = {customer: at for customer, at in at_hubs.items() if customer not in ready}
    of_vans = _waived_for_vans(problem, vans, {**problem.waiting, **at_hubs}, monitor)
    for waived in _waivers(problem):
        of_days = [waived & _OF_A_DAY] * len(trucks)
        of_days += [_OF_A_DAY] * len(vans) if Waived.WINDOWS in waived else of_vans
        eased = Eased(problem, [*trucks, *vans], {**problem.waiting, **missing}, of_days, waived)
        start = replace(eased.start, breaks=tuple(_stated_breaks([*trucks, *vans], hints)))
        plan = as_given(eased.problem, eased.feasibility, monitor, start, search=plans_trucks)
        if not _cut_short(problem, eased.start, plan):
            return _named(problem, eased, plan)
    raise InvalidPlanError("The routes could not be timed, even with every rule of time waived.")


def _stated_breaks(days: Sequence[Sequence[Route]], hints: Hints) -> Iterator[Break]:
    """Only their places count. The days' own numbers are those that the hints know them by."""
    numbers = {day[0].vehicle: number for number, day in enumerate(days)}
    for position, side in hints.rests.items():
        route = days[numbers[position.day]][position.trip]
        start = {"before": route.leave, "after": route.calls[position.call].start, "home": route.back}[side]
        yield Break(numbers[position.day], start, start)


def _by_any_truck(problem: Problem, days: Sequence[GivenDay]) -> dict[int, float]:
    soonest, first = supply(problem).ready, problem.customers.start
    found = {
        place: float(soonest[place - first, day.base - len(problem.depots)])
        for day in days
        for trip in day.trips
        for place in trip.calls
        if day.base in problem.hubs and problem.ready_without_drop(place, day.base) == inf
    }
    return {customer: ready for customer, ready in found.items() if ready < inf}


def _by_given_trucks(problem: Problem, trucks: list[list[Route]]) -> dict[int, float]:
    calls = (call for day in trucks for route in day for call in route.calls)
    return {
        parcel: call.start + float(problem.service[call.place]) for call in calls for parcel in call.parcels
    }


def _waived_for_vans(
    problem: Problem, vans: list[list[Route]], waiting: dict[int, Waiting], monitor: Monitor
) -> list[Waived]:
    """What each must be let off even with its parcels as early as can be, and its hub to itself."""
    waived, doubtful = [Waived.NOTHING] * len(vans), list(range(len(vans)))
    for further in (Waived.HOURS, Waived.BREAK, _OF_A_DAY):
        if doubtful:
            eased = Eased(
                problem, [vans[n] for n in doubtful], waiting, [waived[n] for n in doubtful], _OF_HUBS
            )
            plan = as_given(eased.problem, eased.feasibility, monitor, eased.start, search=False)
            doubtful = [doubtful[n] for n in _cut_short(problem, eased.start, plan)]
        for number in doubtful:
            waived[number] = further
    return waived


def _waivers(problem: Problem) -> Iterator[Waived]:
    """For the trucks and the hubs, fewest first."""
    trucks, hubs = [problem.vehicles[number] for number in problem.types("cv")], problem.hubs.values()
    binds = {
        Waived.CHARGERS: any(hub.chargers < inf for hub in hubs),
        Waived.STORAGE: any(hub.storage < inf for hub in hubs),
        Waived.HOURS: True,
        Waived.BREAK: any(truck.break_min for truck in trucks),
    }
    rules = [rule for rule, may_bind in binds.items() if may_bind]
    for size in range(len(rules) + 1):
        yield from (reduce(or_, chosen, Waived.NOTHING) for chosen in combinations(rules, size))
    yield _OF_A_DAY | _OF_HUBS | Waived.WINDOWS


def _cut_short(problem: Problem, start: Plan, plan: Plan) -> list[int]:
    """The days that have lost a customer."""
    lost = {place for place in start.places() - plan.places() if place in problem.customers}
    return sorted({route.vehicle for route in start.routes if lost & {*route.path}})


def _named(problem: Problem, eased: Eased, plan: Plan) -> Plan:
    given = {route.type: route.name for route in eased.start.routes}
    fresh = new_names("cv", given.values())
    names = {vehicle: given.get(day[0].type) or next(fresh) for vehicle, day in plan.days().items()}
    routes = (
        replace(route, type=eased.types[route.type], name=names[route.vehicle]) for route in plan.routes
    )
    return replace(plan, routes=tuple(routes), unserved=())
