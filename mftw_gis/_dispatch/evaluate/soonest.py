"""A first timetable for given routes, which goes on however late it gets. It knows no breaks or queues."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from mftw_gis._dispatch.evaluate.given import GivenDay, GivenTrip
from mftw_gis._model.ledger import TOLERANCE, Leg, legs, loading_starts, parcels_of
from mftw_gis._model.plan import Call, Route
from mftw_gis._model.problem import Problem

# Minutes, in the search by halving for how late a trip can be.
_FIRST_STEP = 512.0


class _Windows(NamedTuple):
    spans: Sequence[tuple[float, float]]
    # The first is the one that a plan chose, so a later one is taken only if it must be.
    is_chosen: bool = False


def soonest_day(
    problem: Problem,
    day: GivenDay,
    number: int,
    ready: Mapping[int, float],
    stated: Mapping[int, float] | None = None,
) -> list[Route]:
    """Each trip is back as soon as can be. A van's leaves as late as that allows, and so charges longest.

    `ready` says when parcels are at the van's hub, and `stated` which of its windows a customer had.
    """
    vehicle, untimed = problem.vehicles[day.type], [_untimed(day, trip, number) for trip in day.trips]
    driven, loading = [legs(problem, route) for route in untimed], problem.loading(day.type, day.base)
    rate = problem.hubs[day.base].minutes_per_kwh if vehicle.is_van else inf
    full = level = battery_needed(problem, untimed)
    free, routes = max(float(problem.opens[day.base]), vehicle.tw_start), []
    for route, own in zip(untimed, driven, strict=True):
        kwh = sum(leg.kwh for leg in own)
        charged = free + (kwh - level) * rate if kwh > level and rate < inf else free
        begins = max(charged, *(_at_base(problem, route, call, ready) for call in route.calls))
        windows = [_windows(problem, call.place, (stated or {}).get(call.place)) for call in route.calls]
        route = _forward(problem, replace(route, leave=begins + loading), own, windows)
        if vehicle.is_van:
            route = _backward(problem, route, own, windows)
        level = min(full, level + (route.leave - loading - free) / rate) - kwh
        free = route.back
        routes.append(route)
    return routes


def battery_needed(problem: Problem, day: Sequence[Route]) -> float:
    """The van's usable kWh, or more if its trips cannot be driven with those."""
    vehicle, trips = problem.vehicles[day[0].type], [sum(leg.kwh for leg in legs(problem, r)) for r in day]
    can_charge = vehicle.is_van and problem.hubs[day[0].base].minutes_per_kwh < inf
    return max(vehicle.usable_kwh, max(trips) if can_charge else sum(trips))


def spare_minutes(problem: Problem, day: GivenDay, trip: int, stated: Mapping[int, float]) -> float:
    """About how much later a van's trip can load, and make nothing later than it must be."""
    home_by = min(float(problem.closes[day.base]), problem.vehicles[day.type].tw_end)
    soonest = soonest_day(problem, day, 0, {}, stated)
    late, home_by = lateness(problem, soonest) + TOLERANCE, max(home_by, soonest[-1].back)
    spare, step = 0.0, _FIRST_STEP
    while step >= 1:
        ready = {day.trips[trip].calls[0]: loading_starts(problem, soonest[trip]) + spare + step}
        routes = soonest_day(problem, day, 0, ready, stated)
        spare += step * (lateness(problem, routes) <= late and routes[-1].back <= home_by)
        step /= 2
    return spare


def lateness(problem: Problem, day: Sequence[Route]) -> float:
    return sum(
        max(0.0, call.start - float(problem.closes[call.place])) for route in day for call in route.calls
    )


def _untimed(day: GivenDay, trip: GivenTrip, number: int) -> Route:
    calls = tuple(Call(place, 0.0, trip.parcels.get(at, ())) for at, place in enumerate(trip.calls))
    return Route(
        vehicle=number, type=day.type, base=day.base, leave=0.0, calls=calls, back=0.0, name=day.name
    )


def _at_base(problem: Problem, route: Route, call: Call, ready: Mapping[int, float]) -> float:
    """When what the call takes can be loaded."""
    if call.place in ready:
        return ready[call.place]
    if route.base in problem.hubs and (there := problem.ready_without_drop(call.place, route.base)) < inf:
        return there
    parcels = (parcel for parcel in parcels_of(problem, call) if problem.has_parcel[parcel])
    return max((float(problem.release[parcel]) for parcel in parcels), default=0.0)


def _windows(problem: Problem, place: int, start: float | None) -> _Windows:
    spans = problem.windows_of(place)
    held = [
        span for span in spans if start is not None and span[0] - TOLERANCE <= start <= span[1] + TOLERANCE
    ]
    return _Windows(spans[spans.index(held[0]) :], True) if held else _Windows(spans)


def _forward(problem: Problem, route: Route, driven: list[Leg], windows: list[_Windows]) -> Route:
    free, calls = route.leave, []
    for call, leg, (spans, _) in zip(route.calls, driven, windows, strict=False):
        arrives = free + leg.minutes
        start = max(
            arrives, next((opens for opens, closes in spans if arrives <= closes + TOLERANCE), arrives)
        )
        calls.append(replace(call, start=start))
        free = start + float(problem.service[call.place])
    return replace(route, calls=tuple(calls), back=free + driven[-1].minutes)


def _backward(problem: Problem, route: Route, driven: list[Leg], windows: list[_Windows]) -> Route:
    """Every call as late as its windows and the return allow, and no sooner than it was."""
    due, calls = route.back, []
    for call, leg, (spans, is_chosen) in reversed(list(zip(route.calls, driven[1:], windows, strict=True))):
        due -= leg.minutes + float(problem.service[call.place])
        reach = call.start if is_chosen else due
        due = max([call.start, *(min(due, closes) for opens, closes in spans if opens <= reach)])
        calls.append(replace(call, start=due))
    return replace(route, leave=due - driven[0].minutes, calls=tuple(calls[::-1]))
