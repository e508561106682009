"""The rules that each trip obeys by itself."""

from math import isfinite

from mftw_gis._model.checker.faults import Faults, named, over
from mftw_gis._model.clock import clock
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import legs, parcels_of
from mftw_gis._model.plan import Route
from mftw_gis._model.problem import Problem


def shape(problem: Problem, route: Route) -> Faults:
    name, is_van = named(problem, route), problem.vehicles[route.type].is_van
    if route.base not in (problem.hubs if is_van else problem.depots):
        yield f"{name} must be based at a {'hub' if is_van else 'depot'}"
    if not route.calls and not route.driven:
        yield f"{name} calls nowhere"
    for call in route.calls:
        is_drop = call.place in problem.hubs and not is_van
        if not is_drop and call.place not in problem.customers:
            yield f"{name} may not call at {problem.ids[call.place]}"
        if any(not is_drop or parcel not in problem.customers for parcel in call.parcels):
            yield f"{name} cannot leave those parcels at {problem.ids[call.place]}"


def who_may_serve(problem: Problem, feasibility: Feasibility, route: Route) -> Faults:
    direct = problem.settings.direct
    # A call at the end of a driven leg was allowed by the roads as they were measured then.
    for call in route.calls[len(route.driven) :]:
        if call.place not in problem.customers:
            continue
        customer = problem.ids[call.place]
        if call.place in problem.excluded:
            yield f"customer {customer} is served although its row cannot be planned"
        elif route.base in problem.hubs:
            if not feasibility.matrix[call.place - problem.customers.start, route.base - len(problem.depots)]:
                yield f"matrix A does not let {problem.ids[route.base]} serve {customer}"
        elif direct == "never" or (direct == "outliers" and call.place not in feasibility.outliers):
            yield f"a truck serves {customer}, which direct={direct} does not allow"


def skills(problem: Problem, route: Route) -> Faults:
    for call in route.calls:
        if lacking := problem.vehicles[route.type].lacks(problem.needs.get(call.place, frozenset())):
            words = ", ".join(sorted(lacking))
            yield f"{named(problem, route)} lacks what {problem.ids[call.place]} needs: {words}"


def timing(problem: Problem, route: Route) -> Faults:
    name, base = named(problem, route), route.base
    if over(problem.opens[base] + problem.loading(route.type, base), route.leave):
        yield f"{name} cannot be loaded by then: its base opens at {clock(problem.opens[base])}"
    *outward, homeward = legs(problem, route)
    free = route.leave
    for call, leg in zip(route.calls, outward, strict=True):
        place = problem.ids[call.place]
        if not isfinite(leg.minutes):
            yield f"{name} has no road to {place}"
        elif over(free + leg.minutes, call.start):
            yield f"{name} is at {place} {free + leg.minutes - call.start:.2f} min sooner than it can be"
        free = call.start + problem.service[call.place]
    if over(free + homeward.minutes, route.back):
        yield f"{name} is home {free + homeward.minutes - route.back:.2f} min sooner than it can be"
    if over(route.back, problem.closes[base]):
        yield f"{name} is home at {clock(route.back)}, after closing at {clock(problem.closes[base])}"


def windows(problem: Problem, route: Route) -> Faults:
    for call in route.calls:
        spans = problem.windows_of(call.place)
        if all(over(opens, call.start) or over(call.start, closes) for opens, closes in spans):
            hours = " and ".join(f"{clock(opens)} to {clock(closes)}" for opens, closes in spans)
            place = problem.ids[call.place]
            yield f"{named(problem, route)} starts at {place} at {clock(call.start)}, outside {hours}"


def loads(problem: Problem, route: Route) -> Faults:
    vehicle = problem.vehicles[route.type]
    parcels = [parcel for call in route.calls for parcel in parcels_of(problem, call)]
    for what, carried, limit in (
        ("load", max(leg.load for leg in legs(problem, route)), vehicle.capacity),
        ("volume", float(problem.volume[parcels].sum()), vehicle.volume),
    ):
        if over(carried, limit):
            yield f"{named(problem, route)} carries a {what} of {carried:g}, over its {limit:g}"
