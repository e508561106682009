"""The arithmetic of time windows and batteries, all in constant time."""

from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import inlined
from mftw_gis._solvers.joint.records.plan import NO_ROAD, ROUNDING, Node, Trip
from mftw_gis._solvers.joint.records.state import State


class Span(NamedTuple):
    """A run of calls. Begun at t, no later than `late`, it ends at max(t + busy, early)."""

    busy: float
    early: float
    late: float


class Job(NamedTuple):
    """A trip as its vehicle's day sees it: it starts between `opens` and `closes`.

    Starting before `opens` would only mean waiting at a customer, where a van cannot charge. `charge` is
    its energy, in minutes on the hub's charger. `pause` is a break after it, during which a van can charge.
    """

    duration: float
    opens: float
    closes: float
    charge: float
    pause: float


class Clock(NamedTuple):
    """A vehicle at its base. Its battery holds what charging since `empty` would have put in."""

    time: float
    empty: float


@inlined
def stop(node: Node) -> Span:
    return Span(node.service, node.opens + node.service, node.closes)


@inlined
def lead(node: Node) -> Span:
    return Span(node.lead_busy, node.lead_early, node.lead_late)


@inlined
def rest(node: Node) -> Span:
    return Span(node.rest_busy, node.rest_early, node.rest_late)


@inlined
def join(first: Span, drive: float, second: Span) -> Span:
    """One span after the other. If that cannot be, the result's `late` is far below zero."""
    in_time = first.early + drive <= second.late + ROUNDING
    late = min(first.late, second.late - drive - first.busy) if in_time else -NO_ROAD
    onward = drive + second.busy
    return Span(first.busy + onward, max(first.early + onward, second.early), late)


@inlined
def without_windows(head: Node, busy: float) -> Span:
    """A whole trip on which only the hours of the base count."""
    hours = Span(0.0, head.opens, head.closes)
    return join(hours, busy, hours)


@inlined
def as_job(span: Span, charge: float, release: float, pause: float) -> Job:
    opens = min(span.late, span.early - span.busy)
    return Job(span.early - opens, max(opens, release), span.late, charge, pause)


@inlined
def job_of(trip: Trip) -> Job:
    return Job(trip.duration, max(trip.opens, trip.release), trip.closes, trip.charge, trip.pause)


@inlined
def full_charge(s: State, vehicle_type: int, base: int) -> float:
    """The usable battery, in minutes on the base's charger."""
    return s.types[vehicle_type].usable_kwh * s.bases[base].minutes_per_kwh


@inlined
def soonest_start(job: Job, clock: Clock) -> float:
    return max(job.opens, max(clock.time, clock.empty + job.charge))


@inlined
def forward(job: Job, full: float, clock: Clock) -> Clock:
    """The soonest clock after a job, from the soonest before it."""
    start = soonest_start(job, clock)
    return Clock(start + job.duration + job.pause, max(clock.empty, start - full) + job.duration + job.charge)


@inlined
def backward(job: Job, full: float, due: Clock) -> Clock:
    """The latest clock before a job, from the latest after it."""
    empty = due.empty - job.duration - job.charge
    start = min(job.closes, min(due.time - job.duration - job.pause, empty + full))
    return Clock(start, min(start - job.charge, empty))
