"""The move that replans part of the trucks' work while the van trips stay."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.ruin import MOST_REMOVED
from mftw_gis._solvers.joint.placing.offers import neighbour
from mftw_gis._solvers.joint.placing.on_trucks import find_supply, make_drop
from mftw_gis._solvers.joint.placing.placement import is_found
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.editing import refresh
from mftw_gis._solvers.joint.records.parcels import remove, remove_customers, supply, unsupply
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, State

# Trips up to this size may be supplied a parcel at a time, to fill the corners of trucks.
_SMALL_TRIP = 6


@compiled
def unsupply_trip(s: State, trip: int, drop: int) -> None:
    """Take off their trucks those of a trip's parcels that a drop brings, or with 0 all of them."""
    at = s.nodes[s.trips[trip].head].next
    while at != s.trips[trip].tail:
        if drop == 0 or s.nodes[at].drop == drop:
            unsupply(s, at)
        at = s.nodes[at].next


@compiled
def supply_run(s: State, first: int, end: int, drop: int) -> None:
    while first != end:
        if not s.nodes[first].drop:
            supply(s, first, drop)
        first = s.nodes[first].next


@compiled
def _supply_together(s: State, first: int, end: int) -> bool:
    """Bring the missing parcels of a run of customers with one drop."""
    number, demand, volume, missing, at = s.nodes[first].trip, 0.0, 0.0, 0, first
    while at != end:
        node = s.nodes[at]
        if not node.drop:
            demand, volume, missing = demand + node.demand, volume + node.volume, missing + 1
        at = node.next
    if missing:
        trip = s.trips[number]
        placement = find_supply(s, trip.home, number, demand, volume, trip.latest_start, inf)
        if not is_found(placement):
            return False
        supply_run(s, first, end, make_drop(s, trip.home, placement))
        refresh(s)
    return True


@compiled
def supply_trip(s: State, number: int) -> None:
    """Find trucks for a trip's missing parcels. Customers for whom there is none come loose."""
    trip = s.trips[number]
    at, tail = s.nodes[trip.head].next, trip.tail
    singly = trip.calls <= _SMALL_TRIP and uniform(s) < 0.5
    if singly or not _supply_together(s, at, tail):
        while at != tail:
            following = s.nodes[at].next
            if not _supply_together(s, at, following):
                remove(s, at)
                refresh(s)
            at = following


@compiled
def _cancel_drop(s: State, drop: int, listed: int) -> int:
    """Lists in `scratch`, at a random position, each trip that the drop fed."""
    while s.nodes[drop].feed:
        trip = s.nodes[drop].feed // FEEDS_PER_TRIP
        unsupply_trip(s, trip, drop)
        if s.visited[trip] != s.search[0].visit:
            s.visited[trip] = s.search[0].visit
            at = below(s, listed + 1)
            s.scratch[listed] = s.scratch[at]
            s.scratch[at] = trip
            listed += 1
    return listed


@compiled
def _cancel_truck_trip(s: State, trip: int, listed: int) -> int:
    at = s.nodes[s.trips[trip].head].next
    while at != s.trips[trip].tail:
        following = s.nodes[at].next
        if at >= s.search[0].places:
            listed = _cancel_drop(s, at, listed)
        at = following
    return listed


@inlined
def _sort_by_urgency(s: State, listed: int) -> None:
    for count in range(1, listed):
        trip, at = s.scratch[count], count
        while at and s.trips[s.scratch[at - 1]].latest_start > s.trips[trip].latest_start:
            s.scratch[at] = s.scratch[at - 1]
            at -= 1
        s.scratch[at] = trip


@compiled
def resupply(s: State, seed: int) -> None:
    """Cancel a few drops or whole truck trips near the seed, and bring their parcels anew."""
    search, listed, whole = s.search[0], 0, uniform(s) < 0.5
    search.visit += 1
    customer = seed
    for _ in range(1 + below(s, 3)):
        node = s.nodes[customer]
        trip = s.nodes[node.drop].trip if node.drop else node.trip
        if node.drop and not whole:
            listed = _cancel_drop(s, node.drop, listed)
        elif trip and not s.types[s.trips[trip].type].is_van:
            listed = _cancel_truck_trip(s, trip, listed)
            if s.trips[trip].calls <= MOST_REMOVED:
                remove_customers(s, trip, 0)
        customer = neighbour(s, customer, below(s, search.neighbours))
    refresh(s)
    if uniform(s) < 0.5:
        _sort_by_urgency(s, listed)
    for at in range(listed):
        supply_trip(s, s.scratch[at])


@compiled
def evict(s: State, vehicle: int) -> None:
    """Do without a vehicle. Its customers come loose, and so do those whom no other truck can supply."""
    s.search[0].visit += 1
    trip, listed = s.vehicles[vehicle].first, 0
    while trip:
        remove_customers(s, trip, 0)
        listed = _cancel_truck_trip(s, trip, listed)
        trip = s.trips[trip].next
    refresh(s)
    _sort_by_urgency(s, listed)
    for at in range(listed):
        supply_trip(s, s.scratch[at])
