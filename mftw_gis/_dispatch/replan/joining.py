"""The past and the remainder's plan as one plan, in which vehicles have their old names."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from mftw_gis._dispatch.own_types import new_names
from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past, without_late_breaks
from mftw_gis._dispatch.replan.remainder import Remainder
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.clock import clock
from mftw_gis._model.plan import Call, Plan, Route, Unserved
from mftw_gis._model.reasons import unserved_list
from mftw_gis._model.rests import with_breaks_at_vehicles
from mftw_gis._model.result import Prepared


def joined(
    prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past, rest: Remainder, plan: Plan
) -> Plan:
    origin, names = rest.origin.tolist(), _names(earlier, wishes, rest, plan)
    routes = tuple(
        replace(
            route,
            vehicle=names[route.vehicle][0],
            name=names[route.vehicle][1],
            type=rest.fleet[route.type].type,
            calls=tuple(
                Call(origin[c.place], c.start, tuple(origin[p] for p in c.parcels)) for c in route.calls
            ),
        )
        for route in plan.routes
        if origin[route.calls[0].place] >= 0
    )
    charges = tuple(replace(charge, vehicle=names[charge.vehicle][0]) for charge in plan.charges)
    breaks = tuple(replace(taken, vehicle=names[taken.vehicle][0]) for taken in plan.breaks)
    whole = past.plan.together_with(Plan(routes, charges, breaks=breaks))
    at_vehicles = with_breaks_at_vehicles(prepared.problem, replace(whole, breaks=breaks)).breaks
    return completed(prepared, past, replace(whole, breaks=past.plan.breaks + at_vehicles))


def completed(prepared: Prepared, past: Past, plan: Plan) -> Plan:
    """With its unserved, whose parcels stay at the depot if they still can, and no break after a shift."""
    served = plan.places()

    def unloading(route: Route) -> Route:
        calls = (replace(c, parcels=tuple(p for p in c.parcels if p in served)) for c in route.calls)
        return route if route.driven else replace(route, calls=tuple(calls))

    plan = without_late_breaks(replace(plan, routes=tuple(map(unloading, plan.routes))))
    return replace(plan, unserved=tuple(_unserved(prepared, past, plan)))


def _unserved(prepared: Prepared, past: Past, plan: Plan) -> Iterator[Unserved]:
    problem = prepared.problem
    hubs = {parcel: call.place for route in plan.routes for call in route.calls for parcel in call.parcels}
    for left in unserved_list(problem, prepared.feasibility, plan.routes):
        reason, closes = left.reason, float(problem.closes[left.customer])
        if left.code == "fleet" and closes < past.now:
            reason = f"Its window had closed at {clock(closes)}, and it is now {clock(past.now)}."
        elif left.code == "fleet" and past.now > 0:
            reason = reason.replace("this fleet", f"what is left of the day after {clock(past.now)}")
        if carrier := past.brought_back.get(left.customer):
            reason += f" {carrier.name} brings its parcel back to {problem.ids[carrier.base]}."
        elif left.customer in hubs:
            reason += f" Its parcel stays at {problem.ids[hubs[left.customer]]}."
        yield replace(left, reason=reason)


def _names(earlier: Earlier, wishes: Wishes, rest: Remainder, plan: Plan) -> dict[int, tuple[int, str]]:
    """For each vehicle of the remainder's plan, its number and name in the whole.

    Idle vehicles of one type are alike to the search, so each takes the name of the one whose work it does.
    """
    days, origin, names = plan.days(), rest.origin.tolist(), list(earlier.vehicles)
    bound = {*wishes.moves.values(), *(route.vehicle for route in wishes.locked_trips)}
    found, shared = {}, Counter[tuple[int, int]]()
    for vehicle, day in days.items():
        member = rest.fleet[day[0].type]
        if member.number is not None and (member.morning or member.number in bound):
            found[vehicle] = member.number
            continue
        parcels = (origin[p] for route in day for call in route.calls for p in call.parcels or (call.place,))
        olds = [old for parcel in parcels for old in earlier.carriers_of.get(parcel, ())]
        olds += earlier.days[member.number][:1] if member.number is not None else []
        shared.update((vehicle, old.vehicle) for old in olds if old.type == member.type)
    taken = {*found.values(), *bound, *(rest.fleet[n].number for n in rest.mornings)}
    for (vehicle, old), _ in shared.most_common():
        if vehicle not in found and old not in taken and names[old] not in wishes.absent:
            found[vehicle] = old
            taken.add(old)
    named = {vehicle: (number, names[number]) for vehicle, number in found.items()}
    numbers, fresh = (
        count(len(names)),
        {kind: new_names(kind, [*names, *wishes.absent]) for kind in ("cv", "ev")},
    )
    for vehicle in (vehicle for vehicle in days if vehicle not in found):
        named[vehicle] = next(numbers), next(fresh[rest.fleet[days[vehicle][0].type].vehicle.kind])
    return named
