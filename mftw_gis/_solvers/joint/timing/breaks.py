"""Where in a day the driver's break goes.

A break is part of the plan: extra minutes behind a node, which every span and job includes. So insertions
allow for it in constant time, and it costs nothing where the vehicle would wait or charge anyway.
"""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.plan import ROUNDING, Node, Type, Vehicle
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.slots import Slot, latest_start, shift_with, slot_of
from mftw_gis._solvers.joint.timing.spans import (
    Clock,
    Job,
    as_job,
    forward,
    full_charge,
    job_of,
    join,
    lead,
    rest,
    soonest_start,
)

# Cost, in minutes of shift, of a break that is a minute from the middle of the day, where it is safest.
_OFF_CENTRE = 1e-4


@inlined
def soonest_break(kind: Type, free: float, end: float) -> float:
    """When a driver who is `free` may start the break of a shift that has this end."""
    return max(free, end - kind.break_after - kind.break_min)


@compiled
def break_time(
    s: State, node: Node, shift: tuple[float, float], trip: tuple[float, float], next_start: float
) -> float:
    """When a break behind the node starts, given the starts and ends of shift and trip; inf if it cannot."""
    kind, following = s.types[s.trips[node.trip].type], s.nodes[node.next]
    free, resumes = trip[1], next_start
    if node.next:
        free = max(trip[0] + node.lead_busy, node.lead_early)
        resumes = min(following.rest_late, trip[1] - following.rest_busy) - node.minutes
    start = soonest_break(kind, free, shift[1])
    return start if start <= min(resumes - kind.break_min, shift[0] + kind.break_after) + ROUNDING else inf


@compiled
def _merit(s: State, slot: Slot, job: Job, node: Node) -> float:
    """About the minutes of the shift whose job in the slot has the break behind the node; inf if illegal."""
    if latest_start(s, slot, job) == -inf:
        return inf
    full, (start, end) = full_charge(s, slot.type, slot.home), shift_with(s, slot, job)
    clock, number = Clock(start, -inf), s.vehicles[slot.vehicle].first
    while number != slot.trip:
        clock, number = forward(job_of(s.trips[number]), full, clock), s.trips[number].next
    leaves = soonest_start(job, clock)
    next_start = soonest_start(job_of(s.trips[slot.after]), forward(job, full, clock))
    taken = break_time(s, node, (start, end), (leaves, leaves + job.duration), next_start)
    if end - start > s.types[slot.type].max_minutes + ROUNDING:
        return inf
    return end - start + _OFF_CENTRE * abs(taken - (start + end) / 2)


@inlined
def break_holds(s: State, vehicle: Vehicle) -> bool:
    node = s.nodes[vehicle.break_node]
    return _merit(s, slot_of(s, node.trip), job_of(s.trips[node.trip]), node) < inf


@compiled
def best_break(s: State, vehicle: Vehicle) -> int:
    """For a day that is timed without one, the node behind which a break lengthens it least; 0 if none."""
    kind, chosen, least = s.types[vehicle.type], 0, inf
    end, number = s.trips[vehicle.last].back, vehicle.first
    # Legs that cannot lie in the middle of any shift are not worth a closer look.
    too_soon, too_late = end - kind.break_after - kind.break_min, vehicle.ceiling - kind.max_minutes
    while number:
        trip, slot = s.trips[number], slot_of(s, number)
        at = trip.head
        while at and (at != trip.tail or trip.next):
            node, following = s.nodes[at], s.nodes[s.nodes[at].next]
            job = Job(trip.duration, max(trip.opens, trip.release), trip.closes, trip.charge, kind.break_min)
            is_near = max(node.lead_early, trip.soonest + node.lead_busy) <= too_late + kind.break_after + 1
            if node.next:
                span = join(lead(node), node.minutes + kind.break_min, rest(following))
                job = as_job(span, trip.charge, trip.release, 0.0)
                is_near &= min(following.rest_late, trip.due - following.rest_busy) >= too_soon
            merit = _merit(s, slot, job, node) if is_near else inf
            if merit < least:
                chosen, least = at, merit
            at = node.next
        number = trip.next
    return chosen
