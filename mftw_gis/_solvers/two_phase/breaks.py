"""A driver's break, which these methods take between two trips, unless a trip has it inside."""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from mftw_gis._solvers.two_phase.trips import SHIFT_EPSILON, Trip


def needs_break(day: Sequence[Trip], leaves: Sequence[float]) -> bool:
    fleet = day[0].fleet
    minutes = leaves[-1] + day[-1].minutes - leaves[0] + fleet.loading
    return minutes > fleet.vehicle.unbroken_minutes + SHIFT_EPSILON


def break_start(day: Sequence[Trip], leaves: Sequence[float]) -> float | None:
    """The soonest that the break can start, in any gap that is long enough and well placed."""
    fleet, vehicle = day[0].fleet, day[0].fleet.vehicle
    latest = leaves[0] - fleet.loading + vehicle.unbroken_minutes
    earliest = leaves[-1] + day[-1].minutes - vehicle.unbroken_minutes - vehicle.break_min
    if inside := [leave + trip.pause.start for trip, leave in zip(day, leaves, strict=True) if trip.pause]:
        fits = len(inside) == 1 and earliest - SHIFT_EPSILON <= inside[0] <= latest + SHIFT_EPSILON
        return inside[0] if fits else None
    for trip, leave, next_leave in zip(day, leaves, leaves[1:], strict=False):
        start = max(earliest, leave + trip.minutes)
        if start <= min(latest, next_leave - fleet.loading - vehicle.break_min) + SHIFT_EPSILON:
            return start
    return None


def is_rested(day: Sequence[Trip], leaves: Sequence[float]) -> bool:
    return not needs_break(day, leaves) or break_start(day, leaves) is not None


def possible_breaks(day: Sequence[Trip]) -> Iterator[int]:
    """The numbers of the trips before which a break would leave little enough work on either side."""
    fleet = day[0].fleet
    *done, whole = accumulate(fleet.loading + trip.minutes for trip in day)
    most = fleet.vehicle.unbroken_minutes + SHIFT_EPSILON
    return (number for number, before in enumerate(done, 1) if max(before, whole - before) <= most)
