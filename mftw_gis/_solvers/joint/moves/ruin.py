"""Moves that take neighbouring customers out of the plan."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.offers import neighbour
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.parcels import let_loose, remove, remove_customers
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, State

_MEAN_REMOVED, _LONGEST_STRING = 10, 10
# The chances that a string spares a part in its middle, and that this part stops growing.
_SPLIT, _SPARE_NO_MORE = 0.5, 0.1
# More customers than this are seldom put back as well as they were.
MOST_REMOVED = 30
_CALLED_BACK = 3


@compiled
def nearby_trips(s: State, seed: int, count: int) -> int:
    """Lists in `scratch` the first customer met on each of the trips nearest the seed; returns how many."""
    search, found = s.search[0], 0
    search.visit += 1
    for rank in range(search.neighbours):
        customer = neighbour(s, seed, rank)
        trip = s.nodes[customer].trip
        if trip and s.visited[trip] != search.visit:
            s.visited[trip], s.scratch[found] = search.visit, customer
            found += 1
            if found == count:
                break
    return found


@inlined
def _remove_string(s: State, customer: int) -> None:
    """A run of calls around the customer, at times with a part in its middle spared."""
    trip = s.trips[s.nodes[customer].trip]
    length, spared = 1 + below(s, min(trip.calls, _LONGEST_STRING)), 0
    if 1 < length < trip.calls and uniform(s) < _SPLIT:
        spared = 1
        while length + spared < trip.calls and uniform(s) > _SPARE_NO_MORE:
            spared += 1
    first = last = customer
    forward = below(s, length + spared)
    for step in range(length + spared - 1):
        at_end, at_start = s.nodes[last].next == trip.tail, s.nodes[first].prev == trip.head
        if at_start or (step < forward and not at_end):
            last = s.nodes[last].next
        else:
            first = s.nodes[first].prev
    gap = 1 + below(s, length - 1)
    for step in range(length + spared):
        following = s.nodes[first].next
        if first < s.search[0].places and not gap <= step < gap + spared:
            remove(s, first)
        first = following


@compiled
def remove_strings(s: State, seed: int) -> None:
    """Christiaens and Vanden Berghe's slack induction by string removals."""
    typical = min(float(_LONGEST_STRING), max(1.0, float(s.trips[s.nodes[seed].trip].calls)))
    for found in range(nearby_trips(s, seed, 1 + int(uniform(s) * (4 * _MEAN_REMOVED / (1 + typical) - 1)))):
        _remove_string(s, s.scratch[found])


@compiled
def remove_trips(s: State, seed: int) -> None:
    for found in range(nearby_trips(s, seed, 1 + below(s, 3))):
        trip = s.nodes[s.scratch[found]].trip
        if s.search[0].loose + s.trips[trip].calls <= MOST_REMOVED:
            remove_customers(s, trip, 0)


@compiled
def remove_drop(s: State, drop: int) -> None:
    """Every customer whom a drop supplies."""
    while s.nodes[drop].feed:
        remove_customers(s, s.nodes[drop].feed // FEEDS_PER_TRIP, drop)


@inlined
def parcel_count(s: State, drop: int) -> int:
    count, feed = 0, s.nodes[drop].feed
    while feed:
        count, feed = count + s.feeds[feed].parcels, s.feeds[feed].next
    return count


@compiled
def call_back_unserved(s: State, seed: int) -> None:
    """Give a few of the unserved near the seed another chance."""
    most = s.search[0].loose + _CALLED_BACK
    for rank in range(s.search[0].neighbours):
        customer = neighbour(s, seed, rank)
        if s.search[0].loose < most and not s.nodes[customer].trip and s.remoteness[customer] >= 0:
            let_loose(s, customer)
