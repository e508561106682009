"""What the search of the remainder starts from, and what holds it to the earlier plan."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.remainder import Remainder
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.checker.faults import over
from mftw_gis._model.plan import Call, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.mending import Habits


def starting_plan(problem: Problem, earlier: Earlier, wishes: Wishes, past: Past, rest: Remainder) -> Plan:
    """The mornings, and the trips to come. Changed orders are left out, so that they push out nobody."""
    changed = set(_changed(problem, earlier, wishes, past))
    locked = {call.place for route in rest.locked for call in route.calls}
    routes = [
        Route(vehicle=n, type=n, base=member.base, leave=-1.0, calls=calls, back=member.morning.ends)
        for n, member in enumerate(rest.fleet)
        if member.morning and (calls := tuple(Call(place, 0.0) for place in rest.mornings[n]))
    ]
    for route in earlier.plan.routes:
        if route in past.settled or route.vehicle not in rest.type_of:
            continue
        calls = tuple(
            Call(
                rest.place[call.place],
                call.start,
                tuple(rest.place[p] for p in call.parcels if p in rest.place and p not in changed),
            )
            for call in route.calls
            if call.place in rest.place and (call.place in locked or call.place not in changed)
        )
        own = rest.type_of[route.vehicle]
        routes += [replace(route, vehicle=own, type=own, calls=calls)] * bool(calls)
    ahead = (b for b in earlier.plan.breaks if b.vehicle in rest.type_of and b not in past.plan.breaks)
    return Plan(tuple(routes), breaks=tuple(replace(b, vehicle=rest.type_of[b.vehicle]) for b in ahead))


def _changed(problem: Problem, earlier: Earlier, wishes: Wishes, past: Past) -> Iterator[int]:
    yield from (*earlier.heavier, *earlier.relocated, *past.sent_anew)
    for route in (route for route in earlier.plan.routes if route not in past.settled):
        for call in (call for call in route.calls if call.place in problem.customers):
            is_missed = all(
                over(a, call.start) or over(call.start, b) for a, b in problem.windows_of(call.place)
            )
            if is_missed or wishes.moves.get(call.place, route.vehicle) != route.vehicle:
                yield call.place
    for customer in earlier.route_of:
        if over(problem.release[customer], min(map(earlier.loading_starts, earlier.carriers_of[customer]))):
            yield customer


def habits_of(problem: Problem, earlier: Earlier, wishes: Wishes, rest: Remainder) -> Habits:
    days, unbound = {}, {rest.place.get(c) for c in (*earlier.relocated, *wishes.moves)}
    for number, own in rest.type_of.items():
        if earlier.days[number][0].name not in wishes.absent:
            trips = ([c for c in rest.calls_of(route) if c not in unbound] for route in earlier.days[number])
            days[own] = [trip for trip in (rest.mornings.get(own, ()), *trips) if trip]
    fixed = [call for calls in (*rest.mornings.values(), *map(rest.calls_of, rest.locked)) for call in calls]
    is_priced = problem.settings.change_cost is not None
    return Habits(
        days=days,
        change_cost=change_cost(problem, earlier),
        fixed=fixed,
        moved={
            rest.place[c]: rest.type_of[n]
            for c, n in wishes.moves.items()
            if c in rest.place and n in rest.type_of
        },
        # Whoever sets the price wants all that pays at that price.
        disturbed=list(rest.problem.customers if is_priced else _beside_gaps(earlier, rest)),
        plugged_until={
            n: member.morning.plugged_until for n, member in enumerate(rest.fleet) if member.morning
        },
    )


def change_cost(problem: Problem, earlier: Earlier) -> float:
    mean_cost = earlier.stated("total", "cost") / max(1.0, earlier.stated("total", "served"))
    return mean_cost if problem.settings.change_cost is None else problem.settings.change_cost


def _beside_gaps(earlier: Earlier, rest: Remainder) -> Iterator[int]:
    """The customers before and after a cancelled one."""
    for route in earlier.plan.routes:
        for one, other in pairwise(route.path):
            for gone, stays in ((one, other), (other, one)):
                if not earlier.is_known(gone) and rest.place.get(stays, 0) in rest.problem.customers:
                    yield rest.place[stays]
