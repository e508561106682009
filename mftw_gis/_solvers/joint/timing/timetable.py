"""Fixes a time for everything: the vans' trips first, then the trucks' calls to suit them."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, ROUNDING, Record, State
from mftw_gis._solvers.joint.timing.chargers import plan_charges, share_chargers
from mftw_gis._solvers.joint.timing.refresh import freshen, is_drop, latest_first_start
from mftw_gis._solvers.joint.timing.spans import Clock, forward, full_charge, job_of


@inlined
def _shortest_shift(s: State, vehicle: Record) -> None:
    """End as soon as can be, and start as late as that allows."""
    full = full_charge(s, vehicle.type, vehicle.home)
    start = latest_first_start(s, vehicle.last, full, Clock(s.trips[vehicle.last].back, inf))
    clock, number = Clock(start, -inf), vehicle.first
    while number:
        trip = s.trips[number]
        clock = forward(job_of(trip), full, clock)
        s.nodes[trip.head].start, s.nodes[trip.tail].start = clock.time - trip.duration, clock.time
        number = trip.next


@inlined
def _latest_calls(s: State, truck: Record, end: float) -> float:
    """Give each call the latest start that holds up no van; returns the first."""
    number = truck.last
    while number:
        at = s.trips[number].tail
        while at:
            node = s.nodes[at]
            end = min(node.closes, end - node.service - (node.minutes if node.next else 0.0))
            feed = node.feed
            while feed:
                end = min(end, s.nodes[s.trips[feed // FEEDS_PER_TRIP].head].start - node.service)
                feed = s.feeds[feed].next
            node.start, at = end, node.prev
        number = s.trips[number].prev
    return end


@compiled
def _time_truck(s: State, truck: Record) -> None:
    """As for a van, but a drop at a crowded hub comes just in time."""
    end, crowded, number = s.trips[truck.last].back, False, truck.first
    while number and s.search[0].shared_limits:
        at = s.trips[number].head
        while at:
            crowded |= is_drop(s.nodes[at]) and s.crowded[s.nodes[at].place] != 0
            at = s.nodes[at].next
        number = s.trips[number].next
    if crowded:
        end = _latest_calls(s, truck, inf) + s.types[truck.type].max_minutes
    time, number = _latest_calls(s, truck, end), truck.first
    while number:
        trip = s.trips[number]
        at = trip.head
        time = max(time, min(s.nodes[at].start, trip.opens))
        while at:
            node = s.nodes[at]
            if not (is_drop(node) and s.crowded[node.place]):
                node.start = max(time, node.opens)
            time, at = node.start + node.service + (node.minutes if node.next else 0.0), node.next
        number = trip.next


@inlined
def _overflows(s: State, hub: Record) -> bool:
    """Stock peaks when a drop starts."""
    drop = hub.drops
    while drop:
        now, stock, other, van = s.nodes[drop].start + ROUNDING, 0.0, hub.drops, hub.first
        while other:
            stock += s.nodes[other].demand if s.nodes[other].start <= now else 0.0
            other = s.nodes[other].sibling
        while van:
            trip = s.vehicles[van].first
            while trip:
                head = s.nodes[s.trips[trip].head]
                stock -= s.trips[trip].load if head.start + head.service <= now else 0.0
                trip = s.trips[trip].next
            van = s.vehicles[van].next
        if stock > hub.storage + ROUNDING:
            return True
        drop = s.nodes[drop].sibling
    return False


@compiled
def _time_base(s: State, base: int) -> float:
    """The pay for the shifts of a base's vehicles; infinite if its chargers are too few."""
    home, pay = s.bases[base], 0.0
    queue = home.is_hub and home.vehicles > home.chargers >= 1
    number = home.first
    while number:
        vehicle = s.vehicles[number]
        freshen(s, number)
        if home.is_hub:
            _shortest_shift(s, vehicle)
            plan_charges(s, vehicle)
        else:
            _time_truck(s, vehicle)
        number = vehicle.next
    if queue and not share_chargers(s, home):
        return inf
    number = home.first
    while number:
        vehicle = s.vehicles[number]
        shift = s.nodes[s.trips[vehicle.last].tail].start - s.nodes[s.trips[vehicle.first].head].start
        if queue and shift > s.types[vehicle.type].max_minutes + ROUNDING:
            return inf
        pay, number = pay + s.types[vehicle.type].cost_minute * shift, vehicle.next
    return pay


@compiled
def write_timetable(s: State) -> float:
    """Set `start` on trips' ends and trucks' calls. Returns the pay for hours; inf if a hub cannot cope."""
    search, van_pay = s.search[0], 0.0
    for hub in range(search.depots, search.bases):
        van_pay += _time_base(s, hub)
        s.crowded[hub] = 0
    while van_pay < inf:
        truck_pay, settled = 0.0, True
        for depot in range(search.depots):
            truck_pay += _time_base(s, depot)
        for hub in range(search.depots, search.bases):
            if s.bases[hub].load > s.bases[hub].storage and _overflows(s, s.bases[hub]):
                if s.crowded[hub]:
                    return inf
                s.crowded[hub], settled = 1, False
        if settled:
            return van_pay + truck_pay
    return inf
