"""A trip as it would be with one more node, worked out in constant time."""

from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.lookup import effort_of, line_of, loading_minutes, row_of, working_hours
from mftw_gis._solvers.joint.records.plan import NO_ROAD, ROUNDING, Node, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import Span, join, lead, rest, stop, without_windows
from mftw_gis._solvers.joint.timing.trips import has_spans


class Draft(NamedTuple):
    # Its `late` is negative if the trip cannot be driven.
    span: Span
    kwh: float
    # When the parcels that need no drop are at the base.
    release: float
    added_km: float
    added_stops: int


@inlined
def detour(s: State, vehicle_type: int, place: int, previous: Node) -> float:
    row = row_of(s, vehicle_type, place)
    onward = line_of(s, vehicle_type, row) + s.nodes[previous.next].row
    return s.legs[previous.line + row].km + s.legs[onward].km - previous.km


@compiled
def draft_with(s: State, node: Node, previous: Node, release: float, stops: int) -> Draft:
    """The trip of `previous` with a node behind it."""
    following, trip = s.nodes[previous.next], s.trips[previous.trip]
    kind, row = s.types[trip.type], row_of(s, trip.type, node.place)
    inward, onward = previous.line + row, line_of(s, trip.type, row) + following.row
    there, on = s.legs[inward], s.legs[onward]
    if has_spans(s, trip):
        span = join(lead(previous), there.minutes + previous.pause, stop(node))
        span = join(span, on.minutes, rest(following))
    else:
        busy = trip.busy + there.minutes + node.service + on.minutes - previous.minutes
        span = without_windows(s.nodes[trip.head], busy)
    effort, hauled = effort_of(s, inward) + effort_of(s, onward) - previous.effort, 0.0
    if s.sizes.weighs:
        hauled = effort * previous.load_after + node.demand * (previous.effort_before + effort_of(s, inward))
        hauled += node.pickup * (effort_of(s, onward) + trip.effort - following.effort_before)
    if s.sizes.has_pickups:
        peak = max(previous.peak_before + node.demand, previous.peak_after + node.pickup)
        span = span if peak <= kind.capacity + ROUNDING else Span(span.busy, span.early, -NO_ROAD)
    kwh = trip.kwh + kind.kwh_per_km * (effort + kind.load_gain * hauled)
    return Draft(span, kwh, max(release, trip.at_hand), there.km + on.km - previous.km, stops)


@compiled
def draft_alone(s: State, node: Node, vehicle_type: int, base: int, release: float, stops: int) -> Draft:
    """A trip to one node and back."""
    kind, (opens, closes) = s.types[vehicle_type], working_hours(s, vehicle_type, base)
    here, there = row_of(s, vehicle_type, base), row_of(s, vehicle_type, node.place)
    out, back = line_of(s, vehicle_type, here) + there, line_of(s, vehicle_type, there) + here
    loading = loading_minutes(s, vehicle_type, base)
    span = join(Span(loading, opens + loading, closes), s.legs[out].minutes, stop(node))
    span = join(span, s.legs[back].minutes, Span(0.0, opens, closes))
    effort = effort_of(s, out) * (1 + kind.load_gain * node.demand)
    effort += effort_of(s, back) * (1 + kind.load_gain * node.pickup)
    return Draft(span, kind.kwh_per_km * effort, release, s.legs[out].km + s.legs[back].km, stops)


@inlined
def draft_of(s: State, trip: Trip) -> Draft:
    """A summarised trip that is on no vehicle."""
    head = s.nodes[trip.head]
    span = rest(head) if has_spans(s, trip) else without_windows(head, trip.busy)
    return Draft(span, trip.kwh, trip.at_hand, trip.km, trip.calls - trip.drops)
