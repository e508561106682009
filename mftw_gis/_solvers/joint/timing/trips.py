"""What follows from a trip's nodes: its spans, its loads and its energy."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import is_drop
from mftw_gis._solvers.joint.records.journal import edit, keep, restore, touch
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP, Node, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import as_job, join, lead, rest, stop, without_windows


@inlined
def has_spans(s: State, trip: Trip) -> bool:
    """Trucks' trips always have them, since drops have deadlines."""
    return s.sizes.timed | (trip.home < s.sizes.depots)


@compiled
def _write_spans(s: State, first: Node, last: Node) -> None:
    """The leads from one node on, and the rests from another back."""
    node, before = first, s.nodes[first.prev]
    span = join(lead(before), before.minutes + before.pause, stop(node)) if node.prev else stop(node)
    while True:
        node.lead_busy, node.lead_early, node.lead_late = span
        if not node.next:
            break
        drive, node = node.minutes + node.pause, s.nodes[node.next]
        span = join(span, drive, stop(node))
    node = last
    span = join(stop(node), node.minutes + node.pause, rest(s.nodes[node.next])) if node.next else stop(node)
    while True:
        node.rest_busy, node.rest_early, node.rest_late = span
        if not node.prev:
            break
        node = s.nodes[node.prev]
        span = join(stop(node), node.minutes + node.pause, span)


@compiled
def _write_loads(s: State, trip: Trip) -> float:
    """Returns the sum over the legs of effort times load."""
    load, peak, effort, hauled, at = trip.load, 0.0, 0.0, 0.0, trip.head
    while at:
        node = s.nodes[at]
        load += node.pickup - node.demand
        peak = max(peak, load)
        node.load_after, node.peak_before, node.effort_before = load, peak, effort
        effort, hauled, at = effort + node.effort, hauled + node.effort * load, node.next
    peak, at = 0.0, trip.tail
    while at:
        node = s.nodes[at]
        node.peak_after = peak = max(peak, node.load_after)
        at = node.prev
    return hauled


@inlined
def _set_deadlines(s: State, trip: Trip) -> bool:
    """Close each drop when the first of its van trips must be loaded. Returns whether any changed."""
    at, changed = trip.head, False
    while at:
        drop = s.nodes[at]
        if is_drop(drop):
            closes, feed = s.bases[drop.place].closes, drop.feed
            while feed:
                closes = min(closes, s.trips[feed // FEEDS_PER_TRIP].latest_start - drop.service)
                feed = s.feeds[feed].next
            if closes != drop.closes:
                edit(s, drop).closes, changed = closes, True
        at = drop.next
    return changed


@compiled
def summarise(s: State, number: int) -> None:
    """Work a trip out as a job."""
    trip = edit(s, s.trips[number])
    head, tail, kind = s.nodes[trip.head], s.nodes[trip.tail], s.types[trip.type]
    touch(s, number)
    if (trip.drops and _set_deadlines(s, trip)) or (trip.dirty < 0 and has_spans(s, trip)):
        _write_spans(s, head, tail)
    elif trip.dirty and has_spans(s, trip):
        _write_spans(s, s.nodes[trip.dirty], s.nodes[trip.dirty])
    span = rest(head) if has_spans(s, trip) else without_windows(head, trip.busy)
    hauled = _write_loads(s, trip) if s.sizes.weighs else 0.0
    trip.peak = head.peak_after if s.sizes.weighs else trip.load
    trip.kwh, trip.dirty = kind.kwh_per_km * (trip.effort + kind.load_gain * hauled), 0
    charge = trip.kwh * s.bases[trip.home].minutes_per_kwh
    trip.duration, trip.opens, trip.closes, trip.charge, trip.pause = as_job(span, charge, -inf, tail.pause)


@compiled
def undo(s: State) -> None:
    """Take back all that was done since the last `keep`."""
    restore(s)
    for at in range(s.search.touched):
        trip = s.trips[s.touched[at]]
        if trip.vehicle and has_spans(s, trip):
            _write_spans(s, s.nodes[trip.head], s.nodes[trip.tail])
        if trip.vehicle and s.sizes.weighs:
            _write_loads(s, trip)
    keep(s)
