"""The rules of a parcel's way from its depot to its van."""

from math import inf

from mftw_gis._model.checker.faults import Faults, named, over
from mftw_gis._model.clock import clock
from mftw_gis._model.ledger import loading_starts, parcels_of
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem


def from_depot(problem: Problem, route: Route) -> Faults:
    """What a truck loads is at its depot, and has been released."""
    if route.base not in problem.depots:
        return
    for parcel in (parcel for call in route.calls for parcel in parcels_of(problem, call)):
        takes = f"{named(problem, route)} takes the parcel of {problem.ids[parcel]}"
        if not problem.holds(route.base, parcel):
            yield f"{takes}, which is at {problem.ids[problem.depot[parcel]]}"
        release = problem.release[parcel]
        if release > 0 and problem.has_parcel[parcel] and over(release, loading_starts(problem, route)):
            yield f"{takes}, released at {clock(release)}"


def hand_over(problem: Problem, plan: Plan) -> Faults:
    drops = {}
    for call in (call for route in plan.routes for call in route.calls):
        for parcel in call.parcels:
            if parcel in drops:
                yield f"the parcel of {problem.ids[parcel]} is unloaded twice"
            if not problem.has_parcel[parcel]:
                yield f"a parcel is unloaded for {problem.ids[parcel]}, who has only a pickup"
            drops[parcel] = call
    for route in (route for route in plan.routes if route.base in problem.hubs):
        for call in route.calls:
            customer, drop = problem.ids[call.place], drops.pop(call.place, None)
            if drop is None:
                ready, how = problem.ready_without_drop(call.place, route.base), "released"
            else:
                unloaded = drop.start + float(problem.service[route.base])
                ready, how = unloaded if drop.place == route.base else inf, "unloaded"
            if ready == inf:
                yield f"no truck brings the parcel of {customer} to {problem.ids[route.base]}"
            elif over(ready, loading_starts(problem, route)):
                yield f"{named(problem, route)} takes the parcel of {customer}, {how} at {clock(ready)}"
    begun = (route for route in plan.routes if loading_starts(problem, route) <= plan.now)
    sent = {parcel for route in begun for call in route.calls for parcel in call.parcels}
    excused = sent & {left.customer for left in plan.unserved}
    for parcel in (parcel for parcel in drops if parcel not in excused):
        yield f"the parcel of {problem.ids[parcel]} is left at a hub"
