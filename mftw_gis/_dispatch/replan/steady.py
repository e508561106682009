"""Gives vehicles whose calls have not changed their old times back, so that their sheets still hold."""

from dataclasses import replace

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.result import Prepared


def steadied(prepared: Prepared, earlier: Earlier, past: Past, plan: Plan) -> tuple[Plan, int]:
    """Also returns how many of them could not have their times back."""
    turned = {earlier.routes[route_id].vehicle for route_id in past.turns}
    alike = [
        vehicle
        for vehicle, day in sorted(plan.days().items(), key=lambda item: item[1][0].base)
        if vehicle not in turned
        and _paths(day) == _paths(earlier.days.get(vehicle, []))
        and not day[-1].driven
    ]
    groups, failed = [alike], 0
    while groups:
        group = groups.pop()
        trial = _with_old_times(earlier, plan, set(group))
        if trial == plan or not broken_rules(prepared.problem, prepared.feasibility, trial):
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
