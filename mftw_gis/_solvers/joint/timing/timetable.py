"""Fixes actual times: a van's trips first, then the calls of the trucks that supply them."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import is_drop
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.marks import mark_unsettled, truck_of
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP, ROUNDING, Vehicle
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.breaks import break_time, soonest_break
from mftw_gis._solvers.joint.timing.chargers import end_of
from mftw_gis._solvers.joint.timing.retime import shift_limit
from mftw_gis._solvers.joint.timing.slots import latest_first_start
from mftw_gis._solvers.joint.timing.spans import Clock, forward, full_charge, job_of, soonest_start

# A time may pass through several comparisons that each allow for rounding.
_LEEWAY = 10 * ROUNDING


@compiled
def time_van(s: State, van: Vehicle) -> None:
    """End as soon as can be, and start as late as that allows."""
    full = full_charge(s, van.type, van.home)
    clock = Clock(latest_first_start(s, van.last, full, Clock(s.trips[van.last].back, inf)), -inf)
    number = van.first
    while number:
        trip = edit(s, s.trips[number])
        trip.start = soonest_start(job_of(trip), clock)
        for feed in range(number * FEEDS_PER_TRIP, (number + 1) * FEEDS_PER_TRIP):
            if s.feeds[feed].drop:
                mark_unsettled(s, truck_of(s, s.feeds[feed].drop))
        clock, number = forward(job_of(trip), full, clock), trip.next


@inlined
def _pay(s: State, vehicle: Vehicle, start: float, end: float) -> bool:
    """Book the pay for the actual shift. False if that is too long, or its break is out of place."""
    kind = s.types[vehicle.type]
    extra = kind.cost_minute * (end - start - vehicle.shift)
    edit(s, s.tally).extra_pay += extra - vehicle.extra_pay
    edit(s, vehicle).extra_pay = extra
    longest = max(vehicle.break_at - start, end - vehicle.break_at - kind.break_min)
    rested = not vehicle.break_node or longest <= kind.break_after + _LEEWAY
    return rested and end - start <= shift_limit(kind, vehicle) + _LEEWAY


@compiled
def confirm_van(s: State, van: Vehicle) -> bool:
    """Whether its shift and break hold, once its trips have their times."""
    start, end = s.trips[van.first].start, end_of(s.trips[van.last])
    if van.break_node:
        node = s.nodes[van.break_node]
        trip = s.trips[node.trip]
        van.break_at = break_time(s, node, (start, end), (trip.start, end_of(trip)), s.trips[trip.next].start)
    return _pay(s, van, start, end)


@compiled
def _latest_calls(s: State, truck: Vehicle, end: float) -> float:
    """Give each call the latest start that holds up no van; returns the first."""
    number = truck.last
    while number:
        at = s.trips[number].tail
        while at:
            node = s.nodes[at]
            end, feed = min(node.closes, end - node.service - node.minutes - node.pause), node.feed
            while feed:
                end = min(end, s.trips[feed // FEEDS_PER_TRIP].start - node.service)
                feed = s.feeds[feed].next
            node.start, at = end, node.prev
        number = s.trips[number].prev
    return end


@inlined
def _calls_at_crowded_hub(s: State, truck: Vehicle) -> bool:
    crowded, number = False, truck.first
    while number:
        at = s.trips[number].head
        while at:
            crowded |= is_drop(s.nodes[at]) and s.bases[s.nodes[at].place].crowded
            at = s.nodes[at].next
        number = s.trips[number].next
    return crowded


@compiled
def time_truck(s: State, truck: Vehicle) -> bool:
    """As for a van, but a drop at a crowded hub comes just in time. False if its day does not hold."""
    kind, soonest_end = s.types[truck.type], s.trips[truck.last].back
    end, in_time = soonest_end, True
    if s.sizes.has_storage and _calls_at_crowded_hub(s, truck):
        end = _latest_calls(s, truck, inf) + shift_limit(kind, truck)
    time, number = _latest_calls(s, truck, end), truck.first
    while number:
        trip = s.trips[number]
        at = trip.head
        time = max(max(time, trip.at_hand), min(s.nodes[at].start, trip.opens))
        while at:
            node = s.nodes[at]
            time = max(time, node.opens)
            in_time &= time <= node.start + _LEEWAY
            if not (is_drop(node) and s.bases[node.place].crowded):
                node.start = time
            time = node.start + node.service
            if node.pause:
                time = truck.break_at = soonest_break(kind, time, soonest_end)
            time, at = time + node.pause + node.minutes, node.next
        number = trip.next
    return _pay(s, truck, s.nodes[s.trips[truck.first].head].start, time) and in_time
