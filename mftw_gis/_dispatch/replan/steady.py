"""Gives vehicles whose calls have not changed their old times back, so that their sheets still hold."""

from dataclasses import replace
from math import inf

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.delays.margin import margin_faults


def steadiest(prepared: Prepared, earlier: Earlier, past: Past, plans: list[Plan]) -> Plan:
    """Of several valid timetables, the first in which the most get them back."""
    best, least = plans[0], inf
    for plan in plans:
        steady, failed = _steadied(prepared, earlier, past, plan) if least else (plan, 0)
        if failed < least:
            best, least = steady, failed
    return best


def _steadied(prepared: Prepared, earlier: Earlier, past: Past, plan: Plan) -> tuple[Plan, int]:
    problem = prepared.problem
    # A trip that is under way may have used up its margin.
    exposed = len(margin_faults(problem, plan))

    def holds(trial: Plan) -> bool:
        return (
            not broken_rules(problem, prepared.feasibility, trial)
            and len(margin_faults(problem, trial)) <= exposed
        )

    turned = {earlier.routes[route_id].vehicle for route_id in past.turns}
    alike = [
        vehicle
        for vehicle, day in sorted(plan.days().items(), key=lambda item: item[1][0].base)
        if vehicle not in turned
        and _paths(day) == _paths(earlier.days.get(vehicle, []))
        and not day[-1].driven
    ]
    groups, failed = [alike] * bool(alike), 0
    while groups:
        group = groups.pop()
        trial = _with_old_times(earlier, plan, set(group))
        if holds(trial):
            plan = trial
        elif len(group) > 1:
            groups += [group[len(group) // 2 :], group[: len(group) // 2]]
        else:
            failed += 1
    return plan, failed


def _paths(day: list[Route]) -> list[tuple[int, list[int]]]:
    return [(route.type, route.path) for route in day]


def _with_old_times(earlier: Earlier, plan: Plan, vehicles: set[int]) -> Plan:
    days, old = plan.days(), earlier.plan.of_vehicles(vehicles)
    then = {new: was for n in vehicles for new, was in zip(days[n], earlier.days[n], strict=True)}

    def retimed(route: Route, was: Route) -> Route:
        calls = (replace(call, start=made.start) for call, made in zip(route.calls, was.calls, strict=True))
        return replace(route, leave=was.leave, calls=tuple(calls), back=was.back)

    others = plan.of_vehicles(days.keys() - vehicles)
    return replace(
        plan,
        routes=tuple(retimed(route, then[route]) if route in then else route for route in plan.routes),
        charges=others.charges + old.charges,
        breaks=others.breaks + old.breaks,
    )
