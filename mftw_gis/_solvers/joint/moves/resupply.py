"""The move that replans part of the trucks' work while the van trips stay."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.ruin import MOST_REMOVED
from mftw_gis._solvers.joint.placing.placement import Placement, is_found
from mftw_gis._solvers.joint.placing.supply import Parcels, find_supply, make_drop, no_parcels
from mftw_gis._solvers.joint.records.calls import first_call
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.lookup import is_customer, is_movable, needs_drop, neighbour
from mftw_gis._solvers.joint.records.parcels import remove, remove_customers, supply, unsupply
from mftw_gis._solvers.joint.records.plan import ANY_DEPOT, FEEDS_PER_TRIP
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.retime import freshen, refresh

# Trips up to this size may be supplied a parcel at a time, to fill the corners of trucks.
_SMALL_TRIP = 6


@compiled
def unsupply_trip(s: State, trip: int, drop: int) -> None:
    """Take off their trucks those of a trip's parcels that a drop brings, or with 0 all of them."""
    at = first_call(s, s.trips[trip])
    while at != s.trips[trip].tail:
        if drop == 0 or s.nodes[at].drop == drop:
            unsupply(s, at)
        at = s.nodes[at].next


@inlined
def _lacks_parcel(s: State, call: int, depot: int) -> bool:
    """Whether a call needs a parcel that can come with others from the depot."""
    if not is_customer(s, call) or s.nodes[call].drop:
        return False
    agrees = depot == ANY_DEPOT or s.orders[call].depot in (ANY_DEPOT, depot)
    return agrees and needs_drop(s, call, s.trips[s.nodes[call].trip].home)


@compiled
def missing_parcels(s: State, first: int, end: int) -> Parcels:
    """Of a run of calls, as many as one drop could bring."""
    count, demand, volume, release, depot = no_parcels()
    while first != end:
        node = s.nodes[first]
        if _lacks_parcel(s, first, depot):
            count, demand, volume = count + 1, demand + node.demand, volume + node.volume
            release, depot = max(release, s.orders[first].release), max(depot, s.orders[first].depot)
        first = node.next
    return Parcels(count, demand, volume, release, depot)


@compiled
def supply_run(s: State, first: int, end: int, parcels: Parcels, placement: Placement) -> None:
    drop = make_drop(s, s.trips[s.nodes[first].trip].home, placement)
    while first != end:
        if _lacks_parcel(s, first, parcels.depot):
            supply(s, first, drop)
        first = s.nodes[first].next


@compiled
def _supply_together(s: State, first: int, end: int) -> bool:
    """Bring the missing parcels of a run of customers with one drop from each depot."""
    number, parcels = s.nodes[first].trip, missing_parcels(s, first, end)
    while parcels.number:
        trip = s.trips[number]
        freshen(s, trip.vehicle)
        placement = find_supply(s, trip.home, number, parcels, trip.latest_start, inf)
        if not is_found(placement):
            return False
        supply_run(s, first, end, parcels, placement)
        refresh(s)
        parcels = missing_parcels(s, first, end)
    return True


@compiled
def supply_trip(s: State, number: int) -> None:
    """Find trucks for a trip's missing parcels. Customers for whom there is none come loose."""
    trip = s.trips[number]
    at, tail = first_call(s, trip), trip.tail
    singly = (trip.calls <= _SMALL_TRIP or s.search.keeps_calls) and uniform(s) < 0.5
    if trip.vehicle and (singly or not _supply_together(s, at, tail)):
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
        if s.trips[trip].visited != s.search.visit:
            s.trips[trip].visited = s.search.visit
            at = below(s, listed + 1)
            s.scratch[listed] = s.scratch[at]
            s.scratch[at] = trip
            listed += 1
    return listed


@compiled
def _cancel_truck_trip(s: State, trip: int, listed: int) -> int:
    at = first_call(s, s.trips[trip])
    while at != s.trips[trip].tail:
        following = s.nodes[at].next
        if not is_customer(s, at):
            listed = _cancel_drop(s, at, listed)
        at = following
    return listed


@compiled
def supply_listed(s: State, listed: int, urgent_first: bool) -> None:
    """The first trips in `scratch`."""
    refresh(s)
    for count in range(1, listed if urgent_first else 0):
        trip, at = s.scratch[count], count
        while at and s.trips[s.scratch[at - 1]].latest_start > s.trips[trip].latest_start:
            s.scratch[at] = s.scratch[at - 1]
            at -= 1
        s.scratch[at] = trip
    for at in range(listed):
        supply_trip(s, s.scratch[at])


@compiled
def resupply(s: State, seed: int) -> None:
    """Cancel a few drops or whole truck trips near the seed, and bring their parcels anew."""
    listed, whole = 0, uniform(s) < 0.5
    s.search.visit += 1
    customer = seed
    for _ in range(1 + below(s, 3)):
        node = s.nodes[customer]
        trip = s.nodes[node.drop].trip if node.drop else node.trip
        if not is_movable(s, node.drop or customer):
            break
        if node.drop and not whole:
            listed = _cancel_drop(s, node.drop, listed)
        elif trip and not s.types[s.trips[trip].type].is_van:
            listed = _cancel_truck_trip(s, trip, listed)
            if s.trips[trip].calls <= MOST_REMOVED and not s.search.keeps_calls:
                remove_customers(s, trip, 0)
        customer = neighbour(s, customer, below(s, s.sizes.neighbours))
    supply_listed(s, listed, uniform(s) < 0.5)


@compiled
def evict(s: State, vehicle: int) -> None:
    """Do without a vehicle. Its customers come loose, and so do those whom no other truck can supply."""
    s.search.visit += 1
    trip, listed = s.vehicles[vehicle].first, 0
    while trip:
        remove_customers(s, trip, 0)
        listed = _cancel_truck_trip(s, trip, listed)
        trip = s.trips[trip].next
    supply_listed(s, listed, True)
