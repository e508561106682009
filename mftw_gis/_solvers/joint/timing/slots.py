"""Whether a changed or new trip fits a vehicle's day, and how long that day then is."""

from math import inf
from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.plan import ROUNDING
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import (
    Clock,
    Job,
    backward,
    forward,
    full_charge,
    job_of,
    soonest_start,
)


class Slot(NamedTuple):
    """A place in a day, between two trips, which `trip` may fill already. Vehicle 0 is a new one."""

    type: int
    home: int
    vehicle: int
    before: int
    trip: int
    after: int


@inlined
def slot_of(s: State, number: int) -> Slot:
    trip = s.trips[number]
    return Slot(trip.type, trip.home, trip.vehicle, trip.prev, number, trip.next)


@inlined
def clock_before(s: State, slot: Slot) -> Clock:
    return Clock(max(s.trips[slot.before].back, s.vehicles[slot.vehicle].floor), s.trips[slot.before].empty)


@inlined
def latest_start(s: State, slot: Slot, job: Job) -> float:
    """How late the job can start in the slot, or -inf if it does not fit."""
    full, clock, after = full_charge(s, slot.type, slot.home), clock_before(s, slot), s.trips[slot.after]
    due = Clock(min(after.latest_start, s.vehicles[slot.vehicle].ceiling), after.latest_empty)
    latest = backward(job, full, due)
    fits = (soonest_start(job, clock) <= latest.time + ROUNDING) & (clock.empty <= latest.empty + ROUNDING)
    return latest.time if fits & (job.charge <= full + ROUNDING) else -inf


@inlined
def latest_first_start(s: State, last: int, full: float, due: Clock) -> float:
    """The latest start of a day whose trips up to `last` must be done by `due`."""
    while last:
        due = backward(job_of(s.trips[last]), full, due)
        last = s.trips[last].prev
    return due.time


@compiled
def shift_with(s: State, slot: Slot, job: Job) -> tuple[float, float]:
    """The start and end of the day with the job in it: it ends soonest, and starts as late as that allows."""
    full = full_charge(s, slot.type, slot.home)
    clock, number, last = forward(job, full, clock_before(s, slot)), slot.after, 0
    while number:
        clock, last = forward(job_of(s.trips[number]), full, clock), number
        number = s.trips[number].next
    due = Clock(clock.time, inf)
    while last:
        due = backward(job_of(s.trips[last]), full, due)
        last = 0 if last == slot.after else s.trips[last].prev
    return latest_first_start(s, slot.before, full, backward(job, full, due)), clock.time
