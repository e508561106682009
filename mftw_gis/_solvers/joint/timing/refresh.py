"""Brings trips' spans and vehicles' days up to date after a change.

Soonest times flow from trucks to vans, and latest times from vans to trucks. Neither depends on the other,
so one side only marks the other stale, and whichever changed last sees any clash.
"""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, ROUNDING, Record, State
from mftw_gis._solvers.joint.timing.spans import (
    Clock,
    as_job,
    backward,
    forward,
    full_charge,
    guide,
    job_of,
    join,
    lead,
    stop,
)


@inlined
def is_drop(node: Record) -> bool:
    return node.feed != 0


@inlined
def _deadline(s: State, drop: Record) -> float:
    closes, feed = s.bases[drop.place].closes, drop.feed
    while feed:
        closes = min(closes, s.trips[feed // FEEDS_PER_TRIP].latest_start - drop.service)
        feed = s.feeds[feed].next
    return closes


@compiled
def summarise(s: State, number: int) -> None:
    """Work out a trip's spans and totals from its nodes."""
    trip = edit(s, s.trips[number])
    node = edit(s, s.nodes[trip.head])
    span, km, effort, volume = stop(node), 0.0, 0.0, 0.0
    while True:
        node.lead_busy, node.lead_early, node.lead_late = span
        node.effort_before = effort
        if not node.next:
            break
        km, effort, drive = km + node.km, effort + node.effort, node.minutes
        node = edit(s, s.nodes[node.next])
        if is_drop(node):
            node.closes = _deadline(s, node)
        span, volume = join(span, drive, stop(node)), volume + node.volume
    span, load, hauled = stop(node), 0.0, 0.0
    while True:
        node.rest_busy, node.rest_early, node.rest_late = span
        node.load_after = load
        if not node.prev:
            break
        load, hauled = load + node.demand, hauled + node.demand * node.effort_before
        node = s.nodes[node.prev]
        span = join(stop(node), node.minutes, span)
    kind = s.types[trip.type]
    trip.km, trip.load, trip.volume, trip.busy, trip.dirty = km, load, volume, span.busy, 0
    trip.kwh = kind.kwh_per_km * (effort + kind.load_gain * hauled)
    charge = trip.kwh * s.bases[trip.home].minutes_per_kwh
    trip.duration, trip.opens, trip.closes, trip.charge = as_job(span, charge, -inf)


@inlined
def _release(s: State, trip: int) -> float:
    release = -inf
    for feed in range(trip * FEEDS_PER_TRIP, (trip + 1) * FEEDS_PER_TRIP):
        release = max(release, s.nodes[s.feeds[feed].drop].ready)
    return release


@inlined
def _mark_stale(s: State, vehicle: int) -> None:
    if vehicle and not s.vehicles[vehicle].stale:
        edit(s, s.vehicles[vehicle]).stale = 1


@inlined
def mark_truck_stale(s: State, drop: int) -> None:
    _mark_stale(s, s.trips[s.nodes[drop].trip].vehicle)


@inlined
def _pass_forward(s: State, vehicle: Record, full: float) -> None:
    clock, number = Clock(max(0.0, vehicle.floor), -inf), vehicle.first
    while number:
        trip = s.trips[number]
        clock = forward(job_of(trip), full, clock)
        trip.back, trip.empty = clock
        number = trip.next


@inlined
def latest_first_start(s: State, last: int, full: float, due: Clock) -> float:
    """The latest start of a day whose trips up to `last` must be done by `due`."""
    while last:
        due = backward(job_of(s.trips[last]), full, due)
        last = s.trips[last].prev
    return due.time


@inlined
def _pass_backward(s: State, vehicle: Record, full: float) -> None:
    due, number = Clock(vehicle.ceiling, inf), vehicle.last
    while number:
        trip = s.trips[number]
        due = backward(job_of(trip), full, due)
        if trip.latest_start != due.time:
            for feed in range(number * FEEDS_PER_TRIP, (number + 1) * FEEDS_PER_TRIP):
                mark_truck_stale(s, s.feeds[feed].drop)
        trip.latest_start, trip.latest_empty = due
        number = trip.prev


@inlined
def _announce_drops(s: State, truck: Record) -> None:
    """Tell the vans when each drop can be ready. This must not lean on the drops' deadlines."""
    free, number = -inf, truck.first
    if s.types[truck.type].max_minutes < inf:
        while number:
            whole = lead(s.nodes[s.trips[number].tail])
            free, number = max(free + whole.busy, whole.early), s.trips[number].next
        free, number = free - s.types[truck.type].max_minutes, truck.first
    while number:
        trip = s.trips[number]
        node = s.nodes[trip.head if trip.drops else trip.tail]
        while node.next:
            node = s.nodes[node.next]
            ready = max(free + node.lead_busy, node.lead_early)
            if is_drop(node) and ready != node.ready:
                node.ready, feed = ready, node.feed
                while feed:
                    _mark_stale(s, s.trips[feed // FEEDS_PER_TRIP].vehicle)
                    feed = s.feeds[feed].next
        free, number = max(free + node.lead_busy, node.lead_early), trip.next


@inlined
def _breaks_a_rule(s: State, vehicle: Record, full: float) -> bool:
    kind, number = s.types[vehicle.type], vehicle.first
    broken = vehicle.shift > kind.max_minutes + ROUNDING or vehicle.trips > kind.max_trips
    while number:
        trip = s.trips[number]
        broken |= trip.back - trip.duration > trip.closes + ROUNDING or trip.charge > full + ROUNDING
        broken |= trip.load > kind.capacity + ROUNDING or trip.volume > kind.volume + ROUNDING
        number = trip.next
    return broken


@compiled
def retime(s: State, number: int) -> None:
    """Work out a vehicle's day and cost."""
    vehicle, tally = edit(s, s.vehicles[number]), edit(s, s.tally[0])
    kind, full = s.types[vehicle.type], full_charge(s, vehicle.type, vehicle.home)
    km, busy, charge, at = 0.0, 0.0, 0.0, vehicle.first
    while at:
        trip = edit(s, s.trips[at])
        if trip.dirty or trip.drops:
            summarise(s, at)
        trip.release = _release(s, at)
        km, busy, charge, at = km + trip.km, busy + trip.busy, charge + trip.charge, trip.next
    vehicle.floor, vehicle.ceiling = -inf, inf
    _pass_forward(s, vehicle, full)
    if kind.max_minutes < inf or kind.cost_minute > 0:
        end = s.trips[vehicle.last].back
        vehicle.shift = end - latest_first_start(s, vehicle.last, full, Clock(end, inf))
        vehicle.floor = end - kind.max_minutes
        vehicle.ceiling = latest_first_start(s, vehicle.last, full, Clock(inf, inf)) + kind.max_minutes
    _pass_backward(s, vehicle, full)
    if not kind.is_van:
        _announce_drops(s, vehicle)
    broken = int(_breaks_a_rule(s, vehicle, full))
    cost, steer = kind.fixed_cost + kind.cost_km * km, guide(s, vehicle.type, vehicle.home, busy, charge)
    price, at = (guide(s, vehicle.type, vehicle.home, busy + 30, charge) - steer) / 30, vehicle.first
    while at:
        s.trips[at].minute_price, at = price, s.trips[at].next
    tally.broken += broken - vehicle.broken
    tally.cost += cost - vehicle.cost
    tally.guide += steer - vehicle.guide
    vehicle.broken, vehicle.cost, vehicle.guide = broken, cost, steer
    vehicle.busy, vehicle.charge, vehicle.stale = busy, charge, 0


@inlined
def freshen(s: State, vehicle: int) -> None:
    if s.vehicles[vehicle].stale:
        retime(s, vehicle)


@compiled
def none_broken(s: State) -> bool:
    """Whether every vehicle keeps its rules. A stale one may have been mended by the other echelon."""
    if s.tally[0].broken:
        for base in range(s.search[0].bases):
            vehicle = s.bases[base].first
            while vehicle:
                if s.vehicles[vehicle].broken:
                    freshen(s, vehicle)
                vehicle = s.vehicles[vehicle].next
    return s.tally[0].broken == 0
