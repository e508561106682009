"""The vehicles for the rest of the day: a type for each that the plan has, and those that are still spare."""

from collections import Counter
from dataclasses import dataclass, replace
from math import inf

from mftw_gis._dispatch.own_types import own_type
from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.ledger import legs, loading_starts, returns
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem

# Minutes, load or kWh. A written plan is rounded, and what just fitted there must fit here.
ROUNDING = 1e-4


@dataclass(frozen=True, kw_only=True)
class Morning:
    """What a vehicle has done, as one made-up trip that takes as long and as much energy.

    The search can then count shifts, wages, breaks and batteries as on any day.
    """

    starts: float
    ends: float
    kwh: float
    # Load that it has yet to bring in.
    returns: float
    plugged_until: float


@dataclass(frozen=True, kw_only=True)
class Member:
    vehicle: VehicleType
    # Its type in the whole problem.
    type: int
    # For a single vehicle: its number in the earlier plan, and its base.
    number: int | None = None
    base: int = -1
    morning: Morning | None = None


def badge(number: int) -> frozenset[str]:
    """The skill that one vehicle alone has."""
    return frozenset({f"#{number}"})


def remaining_fleet(problem: Problem, earlier: Earlier, wishes: Wishes, past: Past) -> list[Member]:
    """Where a type now has too few, those that have begun stay, then the locked, then the busiest."""
    begun = past.plan.days()
    wanted = {*wishes.moves.values(), *(route.vehicle for route in wishes.locked_trips)}
    at_work = {day[0].name for day in begun.values()}
    lost = Counter(type_id for name, type_id in wishes.absent.items() if name not in at_work)
    spare = [vehicle.count - lost[vehicle.id] for vehicle in problem.vehicles]
    members = []

    def claim(number: int) -> tuple[bool, bool, int]:
        return number in begun, number in wanted, sum(len(route.calls) for route in earlier.days[number])

    for number in sorted(earlier.days, key=claim, reverse=True):
        first = earlier.days[number][0]
        if number in begun or (first.name not in wishes.absent and _may_go(problem, first, spare)):
            spare[first.type] -= 1
            members.append(_member(problem, earlier, wishes, past, number))
    for number, vehicle in enumerate(problem.vehicles):
        left = replace(vehicle, count=max(0, spare[number]), tw_start=max(vehicle.tw_start, earlier.resumes))
        members.append(Member(vehicle=left, type=number))
    return members


def _may_go(problem: Problem, route: Route, spare: list[float]) -> bool:
    if route.type >= len(problem.vehicles) or spare[route.type] < 1:
        return False
    if problem.vehicles[route.type].is_van:
        is_open = route.base in problem.hubs and problem.hubs[route.base].max_evs >= 1
    else:
        is_open = route.base in problem.depots
    return is_open and problem.may_base(route.type, route.base)


def _member(problem: Problem, earlier: Earlier, wishes: Wishes, past: Past, number: int) -> Member:
    settled = past.plan.of_vehicles({number})
    planned, done = earlier.days[number], settled.days().get(number, [])
    first = planned[0]
    vehicle = own_type(problem, first.type, first.base)
    trips = min(vehicle.max_trips, len(planned) if number in wishes.locked_vehicles else inf)
    vehicle = replace(vehicle, skills=vehicle.skills | badge(number), max_trips=trips)
    member = Member(vehicle=vehicle, type=first.type, number=number, base=first.base)
    if not done:
        return replace(member, vehicle=replace(vehicle, tw_start=max(vehicle.tw_start, earlier.resumes)))
    morning = _morning(problem, vehicle, settled, max(earlier.resumes, past.surely_back(done[-1])))
    served = sum(call.place in problem.customers for route in done for call in route.calls)
    # The made-up trip has two calls.
    stops, trips = vehicle.max_stops - served + 2, vehicle.max_trips - len(done) + 1
    vehicle = replace(vehicle, tw_start=morning.starts, max_stops=stops, max_trips=trips)
    if settled.breaks:
        tw_end = min(vehicle.tw_end, settled.breaks[0].end + vehicle.unbroken_minutes + ROUNDING)
        vehicle = replace(vehicle, break_min=0.0, break_h=inf, tw_end=tw_end)
    longest = min(60 * vehicle.max_hours, vehicle.unbroken_minutes)
    is_locked_truck = not vehicle.is_van and number in wishes.locked_vehicles
    if (
        first.name in wishes.absent
        or is_locked_truck
        or morning.ends > min(vehicle.tw_end, morning.starts + longest)
    ):
        # It still counts towards its hub's limits.
        vehicle = replace(vehicle, max_trips=1, max_hours=inf, break_min=0.0, break_h=inf, tw_end=inf)
        morning = replace(morning, ends=min(done[-1].back, float(problem.closes[first.base])))
    return replace(member, vehicle=vehicle, morning=morning)


def _morning(problem: Problem, vehicle: VehicleType, settled: Plan, free: float) -> Morning:
    [day] = settled.days().values()
    last, plugged_until = day[-1], max((charge.end for charge in settled.charges), default=0.0)
    used = sum(leg.kwh for route in day for leg in legs(problem, route))
    used -= sum(charge.kwh for charge in settled.charges)
    return Morning(
        starts=max(loading_starts(problem, day[0]), vehicle.tw_start, float(problem.opens[last.base])),
        ends=max(free, plugged_until, *(rest.end for rest in settled.breaks)),
        kwh=max(0.0, min(used, vehicle.usable_kwh) - ROUNDING) if vehicle.usable_kwh < inf else 0.0,
        returns=returns(problem, last) if last.back > settled.now else 0.0,
        plugged_until=plugged_until if plugged_until > settled.now else 0.0,
    )
