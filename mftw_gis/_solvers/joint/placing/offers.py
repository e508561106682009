"""Where to look for a customer's cheapest place, in either echelon."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.on_trucks import on_truck_behind, on_trucks, truck_has_room
from mftw_gis._solvers.joint.placing.on_vans import (
    Offer,
    no_offer,
    on_new_van_trip,
    on_van_behind,
    on_van_trip,
    van_has_room,
)
from mftw_gis._solvers.joint.placing.placement import Placement, is_found, may_serve, nowhere
from mftw_gis._solvers.joint.records.state import MUST_SERVE, State

# Neighbours that are always tried, and those tried if that finds nothing.
_NEAR, _FARTHER = 20, 50
_NEAR_HUBS = 4
# Calls up to which a trip is tried at every place.
_SHORT_VAN_TRIP, _SHORT_TRUCK_TRIP = 6, 20


@inlined
def near_hub(s: State, customer: int, rank: int) -> int:
    return s.near_hubs[customer * s.search[0].near_hubs + rank]


@inlined
def neighbour(s: State, customer: int, rank: int) -> int:
    """The customer itself is rank 0."""
    return s.neighbours[customer * s.search[0].neighbours + rank]


@inlined
def _sift(s: State, customer: int, first: int, end: int) -> int:
    """Lists in `sifted` the neighbours on vans with room. Two loops without branches beat one with."""
    for rank in range(first, end):
        other = neighbour(s, customer, rank)
        s.sifted[rank] = other * van_has_room(s, customer, s.trips[s.nodes[other].trip])
    listed = 0
    for rank in range(first, end):
        other = s.sifted[listed] = s.sifted[rank]
        listed += other != 0
    return listed


@compiled
def _near_van_customers(s: State, customer: int, first: int, end: int, best: Offer) -> Offer:
    """Anywhere on the short trips of some neighbours; on long ones, beside them and at the ends."""
    visit, listed = s.search[0].visit, _sift(s, customer, first, min(end, s.search[0].neighbours))
    for at in range(listed):
        other = s.nodes[s.sifted[at]]
        trip, is_new = s.trips[other.trip], s.visited[other.trip] != visit
        s.visited[other.trip] = visit
        if trip.calls > _SHORT_VAN_TRIP:
            best = on_van_behind(s, customer, trip, s.sifted[at], best)
            best = on_van_behind(s, customer, trip, other.prev, best)
            if is_new:
                best = on_van_behind(s, customer, trip, trip.head, best)
                best = on_van_behind(s, customer, trip, s.nodes[trip.tail].prev, best)
        elif is_new:
            best = on_van_trip(s, customer, trip, best)
    return best


@compiled
def _on_any_trip_at(s: State, customer: int, hub: int, best: Offer) -> Offer:
    van = s.bases[hub].first
    while van:
        trip = s.vehicles[van].first
        while trip:
            if van_has_room(s, customer, s.trips[trip]):
                best = on_van_trip(s, customer, s.trips[trip], best)
            trip = s.trips[trip].next
        van = s.vehicles[van].next
    return best


@inlined
def _on_vans(s: State, customer: int, bound: float, thorough: bool) -> Offer:
    search = s.search[0]
    search.visit += 1
    best = _near_van_customers(s, customer, 1, _NEAR, no_offer(bound))
    if not is_found(best.ride):
        best = _near_van_customers(s, customer, _NEAR, _FARTHER, best)
    stranded = thorough and not is_found(best.ride)
    for rank in range(search.near_hubs):
        hub = near_hub(s, customer, rank)
        if not hub or (rank >= _NEAR_HUBS and not stranded):
            break
        if stranded:
            best = _on_any_trip_at(s, customer, hub, best)
        best = on_new_van_trip(s, customer, hub, best)
    return best


@inlined
def _on_trucks(s: State, customer: int, bound: float, thorough: bool) -> Placement:
    node, best = s.nodes[customer], nowhere(bound)
    for rank in range(1, min(_FARTHER, s.search[0].neighbours)):
        number = neighbour(s, customer, rank)
        trip = s.trips[s.nodes[number].trip]
        if (
            trip.calls > _SHORT_TRUCK_TRIP
            and trip.home < s.search[0].depots
            and truck_has_room(s, node, trip)
        ):
            best = on_truck_behind(s, node, trip.type, number, best)
            best = on_truck_behind(s, node, trip.type, s.nodes[number].prev, best)
    return on_trucks(s, node, float(_SHORT_TRUCK_TRIP) if is_found(best) or not thorough else inf, best)


@compiled
def best_offer(s: State, customer: int, bound: float) -> Offer:
    """The search is thorough where leaving the customer out is no option."""
    thorough = bound > MUST_SERVE / 2
    best = _on_vans(s, customer, bound, thorough) if near_hub(s, customer, 0) else no_offer(bound)
    if may_serve(s, 0, customer):
        direct = _on_trucks(s, customer, best.ride.cost, thorough)
        if is_found(direct):
            return Offer(direct, best.supply)
    return best
