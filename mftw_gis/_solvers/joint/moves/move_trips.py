"""The move that hands whole trips to other vehicles or bases, rotated or reversed to suit."""

from math import inf

import numpy as np

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.resupply import supply_run, unsupply_trip
from mftw_gis._solvers.joint.moves.ruin import nearby_trips
from mftw_gis._solvers.joint.placing.offers import near_hub
from mftw_gis._solvers.joint.placing.on_trucks import make_drop, truck_cost
from mftw_gis._solvers.joint.placing.on_vans import in_any_slot, no_offer
from mftw_gis._solvers.joint.placing.placement import (
    Draft,
    carries,
    fill_slot,
    first_slot,
    is_found,
    may_serve,
    next_slot,
    opening_cost,
)
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.editing import close_trip, connect, detach, refresh, rehome
from mftw_gis._solvers.joint.records.parcels import remove_customers
from mftw_gis._solvers.joint.records.state import Record, State
from mftw_gis._solvers.joint.timing.refresh import freshen, summarise
from mftw_gis._solvers.joint.timing.spans import rest


@compiled
def random_hub(s: State, customer: int) -> int:
    """One of the customer's hubs, the nearer the likelier; 0 if it has none."""
    rank = 0
    while rank + 1 < s.search[0].near_hubs and near_hub(s, customer, rank + 1) and uniform(s) < 0.6:
        rank += 1
    return near_hub(s, customer, rank)


@compiled
def random_type(s: State, like: int) -> int:
    drawn = below(s, s.search[0].types)
    return drawn if s.types[drawn].is_van == s.types[like].is_van else like


@compiled
def may_take_over(s: State, base: int, trip: Record) -> bool:
    at = s.nodes[trip.head].next
    while at != trip.tail and (not s.bases[base].is_hub or may_serve(s, base, at)):
        at = s.nodes[at].next
    return at == trip.tail


@compiled
def _reverse(s: State, trip: Record) -> None:
    previous, at = trip.tail, s.nodes[trip.head].next
    while at != trip.tail:
        following = s.nodes[at].next
        connect(s, at, previous)
        previous, at = at, following
    connect(s, trip.head, previous)


@compiled
def rotate(s: State, number: int) -> None:
    """See the trip's calls as a ring, and enter it from the base where that is shortest and in time."""
    trip = s.trips[number]
    head, tail = s.nodes[trip.head], s.nodes[trip.tail]
    first, last = head.next, tail.prev
    closing = s.km[s.nodes[last].line + s.nodes[first].row]
    cut, least, at = 0, head.km + s.nodes[last].km - closing, first
    while at != last:
        node = s.nodes[at]
        km = np.float64(s.km[head.line + s.nodes[node.next].row]) + s.km[node.line + tail.row] - node.km
        if km < least:
            cut, least = at, km
        at = node.next
    if cut:
        entry = s.nodes[cut].next
        _cut_ring(s, trip, cut, entry)
        summarise(s, number)
        if trip.closes < 0:
            _cut_ring(s, trip, last, first)
    summarise(s, number)


@compiled
def _cut_ring(s: State, trip: Record, last: int, first: int) -> None:
    connect(s, s.nodes[trip.tail].prev, s.nodes[trip.head].next)
    connect(s, trip.head, first)
    connect(s, last, trip.tail)


@inlined
def _put_on_van(s: State, number: int, draft: Draft) -> bool:
    trip = s.trips[number]
    offer = in_any_slot(s, trip.type, trip.home, draft, trip.load, trip.volume, no_offer(inf))
    if is_found(offer.ride):
        fill_slot(s, offer.ride.slot, number)
        supply_run(s, s.nodes[trip.head].next, trip.tail, make_drop(s, trip.home, offer.supply))
    return is_found(offer.ride)


@inlined
def _put_on_truck(s: State, number: int, draft: Draft) -> bool:
    slot = best = first_slot(s.trips[number].type, s.trips[number].home)
    least = inf
    while slot.type >= 0:
        freshen(s, slot.vehicle)
        cost = opening_cost(s, slot) + truck_cost(s, slot, draft)
        if cost < least:
            best, least = slot, cost
        slot = next_slot(s, slot)
    if least < inf:
        fill_slot(s, best, number)
    return least < inf


@compiled
def _put_down(s: State, number: int, customer: int) -> bool:
    """A van trip that fits nowhere comes loose; a truck's fails the move."""
    trip = s.trips[number]
    is_van = s.types[trip.type].is_van
    base = random_hub(s, customer) if is_van else below(s, s.search[0].depots)
    if uniform(s) < 0.3 or not may_take_over(s, base, trip):
        base = trip.home
    rehome(s, number, random_type(s, trip.type), base)
    if uniform(s) < 0.2:
        _reverse(s, trip)
    rotate(s, number)
    draft = Draft(rest(s.nodes[trip.head]), trip.kwh, trip.km)
    placed = carries(s.types[trip.type], trip.load, trip.volume)
    placed = placed and (_put_on_van(s, number, draft) if is_van else _put_on_truck(s, number, draft))
    if is_van and not placed:
        remove_customers(s, number, 0)
        close_trip(s, number)
    refresh(s)
    return placed or is_van != 0


@compiled
def move_trips(s: State, seed: int, count: int) -> bool:
    found = nearby_trips(s, seed, count)
    for at in range(found):
        trip = s.nodes[s.scratch[at]].trip
        unsupply_trip(s, trip, 0)
    refresh(s)
    for at in range(found):
        detach(s, s.nodes[s.scratch[at]].trip)
    refresh(s)
    placed = True
    for at in range(found):
        placed = placed and _put_down(s, s.nodes[s.scratch[at]].trip, s.scratch[at])
    return placed


@compiled
def move_truck_trip(s: State, seed: int) -> bool:
    """The truck trip that carries the seed's parcel."""
    node = s.nodes[seed]
    trip = s.nodes[node.drop].trip if node.drop else node.trip
    detach(s, trip)
    refresh(s)
    return _put_down(s, trip, seed)
