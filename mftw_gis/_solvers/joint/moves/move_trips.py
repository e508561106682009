"""The move that hands whole trips to other vehicles or bases, rotated or reversed to suit."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.resupply import missing_parcels, supply_run, supply_trip, unsupply_trip
from mftw_gis._solvers.joint.moves.ruin import nearby_trips
from mftw_gis._solvers.joint.placing.drafts import draft_of
from mftw_gis._solvers.joint.placing.offers import in_any_slot, no_offer
from mftw_gis._solvers.joint.placing.placement import fill_slot, is_found
from mftw_gis._solvers.joint.records.calls import close_trip, connect, first_call, last_call, rehome
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.days import detach
from mftw_gis._solvers.joint.records.lookup import carries, is_customer, leg, may_base, may_serve, near_hub
from mftw_gis._solvers.joint.records.marks import mark_trip
from mftw_gis._solvers.joint.records.parcels import remove_customers
from mftw_gis._solvers.joint.records.plan import ROUNDING, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.retime import refresh
from mftw_gis._solvers.joint.timing.trips import summarise


@compiled
def random_hub(s: State, customer: int) -> int:
    """One of the customer's hubs, the nearer the likelier, and seldom one that would cost rent; 0 if none."""
    chosen = 0
    for rank in range(s.sizes.near_hubs):
        hub = near_hub(s, customer, rank).hub
        home = s.bases[hub]
        if hub and not home.barred and (home.vehicles or not home.fixed_cost or uniform(s) < 0.1):
            chosen = hub
            if uniform(s) < 0.4:
                break
    return chosen


@compiled
def random_type(s: State, like: int) -> int:
    """Of the same echelon."""
    drawn = below(s, s.sizes.types)
    return drawn if s.types[drawn].is_van == s.types[like].is_van and not s.types[drawn].barred else like


@compiled
def may_take_run(s: State, vehicle_type: int, base: int, first: int, end: int) -> bool:
    while first != end:
        if is_customer(s, first):
            if not may_serve(s, vehicle_type, base, first):
                return False
        elif s.nodes[first].tied and base != s.trips[s.nodes[first].trip].home:
            return False
        first = s.nodes[first].next
    return True


@inlined
def may_take_over(s: State, vehicle_type: int, base: int, trip: Trip) -> bool:
    home = s.bases[base]
    has_room = base == trip.home or home.load + trip.load <= home.capacity + ROUNDING
    may_go = has_room and may_base(s, vehicle_type, base)
    return may_go and may_take_run(s, vehicle_type, base, first_call(s, trip), trip.tail)


@compiled
def _reverse(s: State, number: int) -> None:
    trip = mark_trip(s, number)
    previous, at = trip.tail, first_call(s, trip)
    while at != trip.tail:
        following = s.nodes[at].next
        connect(s, trip, at, previous)
        previous, at = at, following
    connect(s, trip, trip.head, previous)


@compiled
def _cut_ring(s: State, number: int, last: int, first: int) -> None:
    trip = mark_trip(s, number)
    connect(s, trip, last_call(s, trip), first_call(s, trip))
    connect(s, trip, trip.head, first)
    connect(s, trip, last, trip.tail)
    summarise(s, number)


@compiled
def rotate(s: State, number: int) -> None:
    """See the trip's calls as a ring, and enter it from the base where that is shortest and in time."""
    trip = s.trips[number]
    head, tail = s.nodes[trip.head], s.nodes[trip.tail]
    first, last = head.next, tail.prev
    cut, least, at = 0, head.km + s.nodes[last].km - leg(s, s.nodes[last], s.nodes[first]).km, first
    while at != last:
        node = s.nodes[at]
        km = leg(s, head, s.nodes[node.next]).km + leg(s, node, tail).km - node.km
        if km < least:
            cut, least = at, km
        at = node.next
    if cut:
        _cut_ring(s, number, cut, s.nodes[cut].next)
        if trip.closes < 0:
            _cut_ring(s, number, last, first)
    summarise(s, number)


@compiled
def put_down(s: State, number: int) -> bool:
    """Give a trip that is on no vehicle to one of its type and base.

    A van trip that fits nowhere comes loose; a truck's fails the move.
    """
    trip = s.trips[number]
    kind, first = s.types[trip.type], first_call(s, trip)
    parcels, offer = missing_parcels(s, first, trip.tail), no_offer(inf)
    if carries(kind, trip.peak, trip.volume):
        offer = in_any_slot(s, trip.type, trip.home, draft_of(s, trip), parcels, 0.0, offer)
    if is_found(offer.ride):
        fill_slot(s, offer.ride.slot, number)
        if parcels.number:
            supply_run(s, first, trip.tail, parcels, offer.supply)
            refresh(s)
            supply_trip(s, number)
    elif kind.is_van:
        remove_customers(s, number, 0)
        close_trip(s, number)
    refresh(s)
    return is_found(offer.ride) or kind.is_van


@compiled
def _hand_over(s: State, number: int, customer: int) -> bool:
    trip = s.trips[number]
    base = random_hub(s, customer) if s.types[trip.type].is_van else below(s, s.sizes.depots)
    vehicle_type = random_type(s, trip.type)
    if uniform(s) < 0.3 or not may_take_over(s, vehicle_type, base, trip):
        base = trip.home
        vehicle_type = vehicle_type if may_take_over(s, vehicle_type, base, trip) else trip.type
    rehome(s, number, vehicle_type, base)
    if uniform(s) < 0.2:
        _reverse(s, number)
    rotate(s, number)
    return put_down(s, number)


@compiled
def move_trips(s: State, seed: int, count: int) -> bool:
    found = nearby_trips(s, seed, count)
    for at in range(found):
        unsupply_trip(s, s.nodes[s.scratch[at]].trip, 0)
    refresh(s)
    for at in range(found):
        detach(s, s.nodes[s.scratch[at]].trip)
    refresh(s)
    placed = True
    # Trucks' trips first: no van can be supplied by a drop on a trip that has no truck.
    for vans in range(2):
        for at in range(found):
            trip = s.nodes[s.scratch[at]].trip
            if placed and trip and not s.trips[trip].vehicle and s.types[s.trips[trip].type].is_van == vans:
                placed = _hand_over(s, trip, s.scratch[at])
    return placed


@compiled
def move_truck_trip(s: State, seed: int) -> bool:
    """The truck trip that carries the seed's parcel."""
    node = s.nodes[seed]
    trip = s.nodes[node.drop].trip if node.drop else node.trip
    if s.search.keeps_calls and s.trips[trip].calls > s.trips[trip].drops:
        return False
    detach(s, trip)
    refresh(s)
    return _hand_over(s, trip, seed)
