"""Moves that take neighbouring customers out of the plan."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.lookup import is_customer, neighbour
from mftw_gis._solvers.joint.records.parcels import remove, remove_customers
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP
from mftw_gis._solvers.joint.records.state import State

_MEAN_REMOVED, _LONGEST_STRING = 10, 10
# The chances that a string spares a part in its middle, and that this part stops growing.
_SPLIT, _SPARE_NO_MORE = 0.5, 0.1
# A trip of more calls may come by twice, and then has this chance of losing another string.
_LONG_TRIP, _ANOTHER_STRING = 30, 0.1
# More customers than this are seldom put back as well as they were.
MOST_REMOVED = 30


@compiled
def nearby_trips(s: State, seed: int, count: int) -> int:
    """Lists in `scratch` the first customer met on each of the trips nearest the seed; returns how many."""
    search, found = s.search, 0
    search.visit += 1
    for rank in range(s.sizes.neighbours):
        customer = neighbour(s, seed, rank)
        trip = s.nodes[customer].trip
        if trip and s.trips[trip].visited != search.visit:
            s.trips[trip].visited, s.scratch[found] = search.visit, customer
            found += 1
            if found == count:
                break
    return found


@compiled
def _remove_string(s: State, customer: int, longest: int) -> None:
    """A run of calls around the customer, at times with a part in its middle spared."""
    trip = s.trips[s.nodes[customer].trip]
    length, spared = 1 + below(s, min(trip.calls, longest)), 0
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
        node = s.nodes[first]
        previous, following = node.prev, node.next
        if is_customer(s, first) and not gap <= step < gap + spared:
            remove(s, first)
            if step == 0 or (spared and step == gap + spared):
                s.cuts[s.search.cuts] = previous
                s.search.cuts += 1
        first = following


@compiled
def remove_strings(s: State, seed: int) -> None:
    """Christiaens and Vanden Berghe's slack induction."""
    search, longest = s.search, _LONGEST_STRING
    typical = min(longest, max(1, s.trips[s.nodes[seed].trip].calls or longest // 2))
    strings = 1 + int(uniform(s) * (4 * _MEAN_REMOVED / (1 + typical) - 1))
    search.visit += 1
    for rank in range(s.sizes.neighbours):
        customer = neighbour(s, seed, rank)
        number = s.nodes[customer].trip
        trip = s.trips[number]
        if number and (
            trip.visited != search.visit or (trip.calls > _LONG_TRIP and uniform(s) < _ANOTHER_STRING)
        ):
            trip.visited = search.visit
            _remove_string(s, customer, longest)
            strings -= 1
            if not strings:
                break


@compiled
def remove_trips(s: State, seed: int) -> bool:
    """False if all were too long."""
    loose = s.search.loose
    for found in range(nearby_trips(s, seed, 1 + below(s, 3))):
        trip = s.nodes[s.scratch[found]].trip
        if s.search.loose + s.trips[trip].calls <= MOST_REMOVED:
            remove_customers(s, trip, 0)
    return s.search.loose > loose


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
