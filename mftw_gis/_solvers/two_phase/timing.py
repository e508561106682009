"""When one vehicle leaves on each of its trips, with the least charging and any break in between."""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from mftw_gis._solvers.two_phase.breaks import is_rested, possible_breaks
from mftw_gis._solvers.two_phase.periods import Period, Use, crowded, first_minutes, free_periods
from mftw_gis._solvers.two_phase.trips import EPSILON, SHIFT_EPSILON, Fleet, Trip

Day = tuple[Trip, ...]


class Hub(NamedTuple):
    """What the other vans leave of a hub. The default is a base without limits."""

    no_charger: Sequence[Period] = ()
    stock: Sequence[Use] = ()
    storage: float = inf
    unloading: float = 0.0


ROOMY = Hub()


class _Job(NamedTuple):
    """A trip with its loading, and the window for its start."""

    earliest: float
    latest: float
    minutes: float
    kwh: float


class _Rest(NamedTuple):
    """How a day is to meet the rule on breaks."""

    # The number of the trip before which time is kept free; 0 keeps none.
    before: int
    longest_shift: float


def shortest_shift(day: Day) -> float:
    """The minutes of the shortest shift for these trips in this order; infinite if there is none."""
    leaves = _rested(day, partial(_tight, day, ROOMY))
    return _length(day, leaves) if leaves else inf


def leave_early(day: Day, hub: Hub = ROOMY) -> list[float] | None:
    """The departures that end the day soonest, with no needless wait after the first."""

    def timing(rest: _Rest) -> list[float] | None:
        last = _tight(day, hub, rest)
        return last and _forward(day, hub, rest, last[0])

    return _rested(day, timing)


def leave_late(day: Day, hub: Hub = ROOMY) -> list[float] | None:
    """The departures that give trucks the most time, short of paying the driver for longer."""

    def timing(rest: _Rest) -> list[float] | None:
        fleet, leaves = day[0].fleet, _backward(day, hub, rest)
        shuns_waits = fleet.vehicle.cost_hour > 0 or rest.before
        if leaves and shuns_waits and (soonest := _forward(day, hub, rest, leaves[0])):
            leaves = _backward(day, hub, rest, _end(day, soonest))
        if leaves and _length(day, leaves) > rest.longest_shift + SHIFT_EPSILON:
            leaves = _backward(day, hub, rest, leaves[0] - fleet.loading + rest.longest_shift)
        return leaves

    return _rested(day, timing)


def _rested(day: Day, timing: Callable[[_Rest], list[float] | None]) -> list[float] | None:
    """The plain timing if it obeys the rule on breaks, and else the shortest that does."""
    fleet = day[0].fleet
    plain = timing(_Rest(0, fleet.max_minutes))
    if not plain or _length(day, plain) > fleet.max_minutes + SHIFT_EPSILON:
        return None
    if is_rested(day, plain):
        return plain
    rests = [_Rest(0, fleet.max_trip_minutes), *(_Rest(k, fleet.max_minutes) for k in possible_breaks(day))]
    timings = (leaves for leaves in map(timing, rests) if leaves and is_rested(day, leaves))
    best = min(timings, key=partial(_length, day), default=None)
    return best if best and _length(day, best) <= fleet.max_minutes + SHIFT_EPSILON else None


def _tight(day: Day, hub: Hub, rest: _Rest) -> list[float] | None:
    first = _forward(day, hub, rest)
    return first and _backward(day, hub, rest, _end(day, first))


def least_charging(day: Day, leaves: Sequence[float], no_charger: Sequence[Period]) -> list[Period]:
    """Charge only what cannot wait for a later gap, so that the day ends at the reserve."""
    fleet = day[0].fleet
    backs = [leave + trip.minutes for trip, leave in zip(day, leaves, strict=True)]
    needs = [trip.kwh for trip in day]
    for k in reversed(range(len(day) - 1)):
        later = _chargeable(fleet, no_charger, backs[k], leaves[k + 1] - fleet.loading)
        needs[k] += max(0.0, needs[k + 1] - later)
    level, periods = fleet.usable_kwh - day[0].kwh, []
    for trip, need, since in zip(day[1:], needs[1:], backs, strict=False):
        if need > level + 2 * EPSILON:
            periods += first_minutes(no_charger, since, (need - level) * fleet.minutes_per_kwh)
            level = need
        level -= trip.kwh
    return periods


def stock_of(trip: Trip, leave: float, unloading: float) -> Use:
    """The shortest stay of a trip's parcels: from the deadline of their drop until the van leaves."""
    load = trip.load if trip.fleet.needs_truck else 0.0
    return min(leave - trip.fleet.loading - unloading, trip.fleet.last_drop), leave, load


def returns_of(trip: Trip, leave: float) -> list[Use]:
    """What a trip collects stays in the store for good."""
    return [(leave + trip.minutes, inf, trip.returns)] if trip.returns else []


def _end(day: Day, leaves: Sequence[float]) -> float:
    return leaves[-1] + day[-1].minutes


def _length(day: Day, leaves: Sequence[float]) -> float:
    return _end(day, leaves) - leaves[0] + day[0].fleet.loading


def _forward(day: Day, hub: Hub, rest: _Rest, not_before: float = -inf) -> list[float] | None:
    fleet = day[0].fleet
    loading = fleet.loading
    jobs = [
        _Job(max(t.earliest, not_before) - loading, t.latest - loading, loading + t.minutes, t.kwh)
        for t in day
    ]
    starts = _sweep(jobs, fleet, hub.no_charger, rest.before)
    return starts and [start + loading for start in starts]


def _backward(day: Day, hub: Hub, rest: _Rest, home_by: float = inf) -> list[float] | None:
    """With time reversed, the latest schedule is the earliest one."""
    fleet, trips = day[0].fleet, day[::-1]
    jobs = [
        _Job(-min(t.latest + t.minutes, home_by), -t.earliest - t.minutes, fleet.loading + t.minutes, t.kwh)
        for t in trips
    ]
    stock = list(hub.stock)

    def make_room(number: int, start: float) -> float:
        trip = trips[number]
        leave = -start - trip.minutes
        for fills, empties in reversed(crowded(stock, hub.storage - trip.load)) if trip.dropped else ():
            if fills < leave - EPSILON and empties > stock_of(trip, leave, hub.unloading)[0] + EPSILON:
                leave = fills
        stock.extend([stock_of(trip, leave, hub.unloading), *returns_of(trip, leave)])
        return -leave - trip.minutes

    busy = [(-end, -start) for start, end in reversed(hub.no_charger)]
    starts = _sweep(jobs, fleet, busy, len(day) - rest.before, make_room if hub.storage < inf else None)
    return starts and [-start - trip.minutes for trip, start in zip(trips, starts, strict=True)][::-1]


def _sweep(
    jobs: list[_Job],
    fleet: Fleet,
    busy: Sequence[Period],
    rest_before: int,
    delay: Callable[[int, float], float] | None = None,
) -> list[float] | None:
    """Start each job as soon as the battery allows, charging in every gap."""
    starts, level, free = [], fleet.usable_kwh, -inf
    for number, job in enumerate(jobs):
        start = max(free + fleet.vehicle.break_min * (number == rest_before), job.earliest)
        if job.kwh > level + 2 * EPSILON:
            start = max(start, first_minutes(busy, free, (job.kwh - level) * fleet.minutes_per_kwh)[-1][1])
        if delay and start < inf:
            start = delay(number, start)
        if start > job.latest + EPSILON:
            return None
        if level < fleet.usable_kwh:
            level = min(fleet.usable_kwh, level + _chargeable(fleet, busy, free, start))
        level, free = level - job.kwh, start + job.minutes
        starts.append(start)
    return starts


def _chargeable(fleet: Fleet, busy: Sequence[Period], start: float, end: float) -> float:
    minutes = sum(b - a for a, b in free_periods(busy, start, end)) if busy else max(0.0, end - start)
    return minutes / fleet.minutes_per_kwh
