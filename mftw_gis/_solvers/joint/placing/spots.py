"""Where to look for a customer's cheapest place, in either echelon.

Places on trips are first gathered with a few sums each, and only the most promising are then priced in full.
"""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.offers import Offer, has_room_for, no_offer, offer_behind, on_new_trip
from mftw_gis._solvers.joint.placing.placement import is_found, rent
from mftw_gis._solvers.joint.records.calls import last_call
from mftw_gis._solvers.joint.records.lookup import access, line_of, may_serve, near_hub, neighbour, row_of
from mftw_gis._solvers.joint.records.plan import ROUNDING, Trip
from mftw_gis._solvers.joint.records.state import MUST_SERVE, State

# Neighbours that are always tried, and those tried if that finds nothing.
_NEAR, _FARTHER = 20, 100
_NEAR_HUBS = 4
# Calls up to which a trip is tried at every place.
_SHORT_TRIP, _SHORT_TRUCK_TRIP = 8, 20
# Spots that are priced in full, unless the customer would otherwise be left out.
_MOST_PRICED = 8


@inlined
def _takes(s: State, trip: Trip, customer: int) -> bool:
    node = s.nodes[customer]
    has_room = (node.demand <= trip.room) & (
        trip.volume + node.volume <= s.types[trip.type].volume + ROUNDING
    )
    return has_room & may_serve(s, trip.type, trip.home, customer) & has_room_for(s, trip.home, customer)


@compiled
def _gather(s: State, customer: int, trip: Trip, at: int, count: int, bound: float) -> None:
    """Lists those of `count` places in a row, from behind `at` on, that may be in time and under the bound."""
    node, kind, vehicle = s.nodes[customer], s.types[trip.type], s.vehicles[trip.vehicle]
    row, listed = row_of(s, trip.type, customer), s.search.spots
    line, price = line_of(s, trip.type, row), vehicle.minute_price
    spare = min(trip.due - trip.soonest - trip.busy, kind.max_minutes - vehicle.busy) + ROUNDING
    idle = vehicle.shift - vehicle.busy
    previous = s.nodes[at]
    for _ in range(count):
        following = s.nodes[previous.next]
        there, on = s.legs[previous.line + row], s.legs[line + following.row]
        minutes = there.minutes + node.service + on.minutes - previous.minutes
        guess = kind.cost_km * (there.km + on.km - previous.km) + price * minutes
        guess += kind.cost_minute * max(0.0, minutes - idle)
        # `&` spares branches that the processor would often guess wrong.
        fits = (guess < bound) & (minutes <= spare)
        if s.sizes.timed:
            leaves = max(previous.lead_early, trip.soonest + previous.lead_busy)
            starts = max(leaves + there.minutes, node.opens) - ROUNDING
            goes_on = min(following.rest_late, trip.due - following.rest_busy) - on.minutes - node.service
            fits &= starts <= min(node.closes, goes_on)
        s.spots[listed].guess, s.spots[listed].behind = guess, at
        listed, at, previous = listed + fits, previous.next, following
    s.search.spots = listed


@inlined
def _sift(s: State, customer: int, first: int, end: int) -> int:
    """Lists in `sifted` the neighbours on trips with room."""
    demand, listed = s.nodes[customer].demand, 0
    for rank in range(first, min(end, s.sizes.neighbours)):
        other = s.sifted[listed] = neighbour(s, customer, rank)
        listed += demand <= s.trips[s.nodes[other].trip].room
    return listed


@compiled
def _gather_near(s: State, customer: int, first: int, end: int, bound: float) -> None:
    """Anywhere on the short trips of some neighbours; on long ones, beside them and at the ends."""
    visit = s.search.visit
    for at in range(_sift(s, customer, first, end)):
        other = s.nodes[s.sifted[at]]
        trip = s.trips[other.trip]
        if trip.visited < visit:
            # A trip is marked one visit ahead once there is no more to be seen of it.
            trip.visited = visit + 1
            if not _takes(s, trip, customer):
                continue
            if trip.calls <= s.tune[0]:
                _gather(s, customer, trip, trip.head, trip.calls + 1, bound)
                continue
            trip.visited = visit
            _gather(s, customer, trip, trip.head, 1, bound)
            _gather(s, customer, trip, last_call(s, trip), 1, bound)
        if trip.visited == visit:
            _gather(s, customer, trip, other.prev, 2, bound)


@compiled
def _gather_at(s: State, customer: int, base: int, longest: float, bound: float) -> None:
    """Anywhere on those of a base's trips that have at most so many calls."""
    vehicle = s.bases[base].first
    while vehicle:
        number = s.vehicles[vehicle].first
        while number:
            trip = s.trips[number]
            if trip.visited <= s.search.visit and trip.calls <= longest and _takes(s, trip, customer):
                trip.visited = s.search.visit + 1
                _gather(s, customer, trip, trip.head, trip.calls + 1, bound)
            number = trip.next
        vehicle = s.vehicles[vehicle].next


@compiled
def _price_spots(s: State, customer: int, tries: int, best: Offer) -> Offer:
    """Price the gathered spots, the most promising first, and empty the list."""
    tried = 0
    for _ in range(tries):
        chosen, least = 0, best.ride.cost
        for at in range(s.search.spots):
            spot = s.spots[at]
            spot.guess = inf if spot.behind == tried else spot.guess
            chosen = spot.behind if spot.guess < least else chosen
            least = min(least, spot.guess)
        if not chosen:
            break
        best, tried = offer_behind(s, customer, chosen, best), chosen
    s.search.spots = 0
    return best


@inlined
def _on_new_trips(s: State, customer: int, hubs: int, best: Offer) -> Offer:
    for rank in range(s.sizes.near_hubs):
        near = near_hub(s, customer, rank)
        if not near.hub or near.least_cost >= best.ride.cost or hubs == 0:
            break
        if not s.bases[near.hub].barred and near.least_cost + rent(s, near.hub) < best.ride.cost:
            best, hubs = on_new_trip(s, customer, near.hub, -1, best), hubs - 1
    for depot in range(s.sizes.depots if s.orders[customer].by_truck else 0):
        best = on_new_trip(s, customer, depot, -1, best)
    return best


@compiled
def best_offer(s: State, customer: int, bound: float) -> Offer:
    """The search is thorough where leaving the customer out is no option."""
    s.search.visit += 2
    _gather_near(s, customer, 1, int(s.tune[1]), bound)
    for at in range(s.search.cuts):
        trip = s.trips[s.nodes[s.cuts[at]].trip]
        if (
            trip.vehicle
            and trip.visited <= s.search.visit
            and s.cuts[at] != trip.tail
            and _takes(s, trip, customer)
        ):
            _gather(s, customer, trip, s.cuts[at], 1, bound)
    for depot in range(s.sizes.depots if s.orders[customer].by_truck else 0):
        _gather_at(s, customer, depot, float(_SHORT_TRUCK_TRIP), bound)
    best = _price_spots(s, customer, int(s.tune[3]), no_offer(bound))
    if not is_found(best.ride):
        _gather_near(s, customer, int(s.tune[1]), int(s.tune[2]), bound)
        best = _price_spots(s, customer, int(s.tune[3]), best)
    stranded = bound > MUST_SERVE / 2 and not is_found(best.ride)
    if stranded:
        s.search.visit += 2
        for base in range(s.sizes.bases):
            if access(s, customer, base).allowed:
                _gather_at(s, customer, base, inf, bound)
        best = _price_spots(s, customer, s.search.spots if s.search.exacting else 4 * _MOST_PRICED, best)
    s.search.visit += 1
    return _on_new_trips(s, customer, -1 if stranded else _NEAR_HUBS, best)
