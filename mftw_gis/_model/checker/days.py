"""The rules of a vehicle's day: its base, its shift, its break and its battery."""

from itertools import pairwise

from mftw_gis._model.checker.faults import Faults, named, over
from mftw_gis._model.clock import clock
from mftw_gis._model.ledger import (
    TOLERANCE,
    break_site,
    legs,
    loading_starts,
    shift_minutes,
)
from mftw_gis._model.plan import Break, Charge, Route
from mftw_gis._model.problem import Problem


def base(problem: Problem, day: list[Route]) -> Faults:
    first = day[0]
    if len({(route.type, route.base) for route in day}) > 1:
        yield f"{named(problem, first)} changes its base or type during the day"
    if not problem.may_base(first.type, first.base):
        allowed = " or ".join(sorted(problem.vehicles[first.type].base))
        yield f"{named(problem, first)} may only be based at {allowed}"


def trips(problem: Problem, day: list[Route]) -> Faults:
    for before, route in pairwise(day):
        if over(before.back, loading_starts(problem, route)):
            yield f"{named(problem, route)} is only back from its last trip at {clock(before.back)}"
    if len(day) > (most := problem.vehicles[day[0].type].max_trips):
        yield f"{named(problem, day[0])} makes {len(day)} trips, over its {most:g}"


def stops(problem: Problem, day: list[Route]) -> Faults:
    served = sum(call.place in problem.customers for route in day for call in route.calls)
    if served > (most := problem.vehicles[day[0].type].max_stops):
        yield f"{named(problem, day[0])} serves {served} customers, over its {most:g}"


def shift(problem: Problem, day: list[Route]) -> Faults:
    name, vehicle = named(problem, day[0]), problem.vehicles[day[0].type]
    if over(minutes := shift_minutes(problem, day), vehicle.max_hours * 60):
        yield f"{name} works {minutes / 60:.2f} h, over its {vehicle.max_hours:g} h"
    if over(vehicle.tw_start, began := loading_starts(problem, day[0])):
        yield f"{name} starts work at {clock(began)}, before its hours begin at {clock(vehicle.tw_start)}"
    if over(day[-1].back, vehicle.tw_end):
        yield f"{name} works until {clock(day[-1].back)}, after its hours end at {clock(vehicle.tw_end)}"


def rest(problem: Problem, day: list[Route], breaks: list[Break]) -> Faults:
    name, vehicle = named(problem, day[0]), problem.vehicles[day[0].type]
    if not breaks and over(minutes := shift_minutes(problem, day), vehicle.unbroken_minutes):
        yield f"{name} works {minutes / 60:.2f} h with no break, over its {vehicle.break_h:g} h"
    if len(breaks) > 1:
        yield f"{name} takes {len(breaks)} breaks, not one"
    for taken in breaks:
        if over(vehicle.break_min, minutes := taken.end - taken.start):
            yield f"{name} rests {minutes:.1f} min, under its {vehicle.break_min:g} min"
        if break_site(problem, day, taken) is None:
            yield f"{name} is not free for a break from {clock(taken.start)} to {clock(taken.end)}"
        before, after = taken.start - loading_starts(problem, day[0]), day[-1].back - taken.end
        for side, minutes in (("before", before), ("after", after)):
            if over(minutes, vehicle.unbroken_minutes):
                yield f"{name} works {minutes / 60:.2f} h {side} its break, over its {vehicle.break_h:g} h"


def battery(problem: Problem, day: list[Route], charges: list[Charge], now: float) -> Faults:
    """No charge is more than the trips need, unless it had begun by `now`."""
    name, van = named(problem, day[0]), problem.vehicles[day[0].type]
    if not van.is_van:
        yield from (f"{name} is no van and cannot charge" for _ in charges[:1])
        return
    waiting = sorted(charges, key=lambda charge: charge.start)
    level, free = van.battery, day[0].back
    for route in day:
        while waiting and waiting[0].start < route.leave:
            charge = waiting.pop(0)
            yield from _charge(problem, route, charge, free)
            level, free = level + charge.kwh, charge.end
            if over(level, van.battery):
                yield f"{named(problem, route)} is charged to {level:.3f} kWh, over its {van.battery:g}"
        level, free = level - sum(leg.kwh for leg in legs(problem, route)), route.back
        if over(van.reserve, level):
            yield f"{named(problem, route)} falls to {level:.3f} kWh, under its reserve of {van.reserve:g}"
    if all(charge.start <= now for charge in charges):
        return
    if waiting:
        yield f"{name} charges at {clock(waiting[0].start)}, when no trip is left"
    elif over(level, van.reserve):
        yield f"{name} charges {level - van.reserve:.3f} kWh more than its trips need"


def _charge(problem: Problem, route: Route, charge: Charge, free: float) -> Faults:
    name = named(problem, route)
    if over(free, charge.start) or over(charge.end + problem.loading(route.type, route.base), route.leave):
        yield f"{name} is not free to charge from {clock(charge.start)} to {clock(charge.end)}"
    minutes = charge.end - charge.start
    if charge.kwh < 0 or over(charge.kwh, (minutes + TOLERANCE) / problem.hubs[route.base].minutes_per_kwh):
        yield f"{name} cannot take {charge.kwh:.3f} kWh in {minutes:.1f} min at its hub"
