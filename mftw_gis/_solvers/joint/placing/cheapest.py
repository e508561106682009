"""Where to look for a customer's cheapest place, in either echelon."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.offers import Offer, no_offer, offer_behind, on_new_trip
from mftw_gis._solvers.joint.placing.placement import is_found, rent
from mftw_gis._solvers.joint.placing.spots import clear_spots, gather_at_base, gather_at_cuts, gather_near
from mftw_gis._solvers.joint.records.lookup import access, near_hub
from mftw_gis._solvers.joint.records.state import MOST_SPOTS, MUST_SERVE, State

# Neighbours that are always tried, and those tried if that finds nothing.
_NEAR, _FARTHER = 20, 100
_NEAR_HUBS = 4
# Calls up to which a truck's trip is tried at every place, since its drops are nobody's neighbours.
_SHORT_TRUCK_TRIP = 20.0
# Spots that are priced in full, unless the customer would otherwise be left out.
_PRICED = 4


@compiled
def _price_spots(s: State, customer: int, best: Offer) -> Offer:
    for at in range(s.search.spots):
        if s.spots[at].guess < best.ride.cost:
            best = offer_behind(s, customer, s.spots[at].behind, best)
    return best


@inlined
def _on_new_trips(s: State, customer: int, hubs: int, best: Offer) -> Offer:
    for rank in range(s.sizes.near_hubs):
        near = near_hub(s, customer, rank)
        if not near.hub or near.least_cost >= best.ride.cost or hubs == 0:
            break
        home = s.bases[near.hub]
        opening = 0.0 if home.vehicles else rent(s, near.hub) + s.sizes.least_fixed_cost
        if not home.barred and near.least_cost + opening < best.ride.cost:
            best, hubs = on_new_trip(s, customer, near.hub, -1, best), hubs - 1
    for depot in range(s.sizes.depots if s.orders[customer].by_truck else 0):
        best = on_new_trip(s, customer, depot, -1, best)
    return best


@compiled
def best_offer(s: State, customer: int, bound: float) -> Offer:
    """The search is thorough where leaving the customer out is no option."""
    s.search.visit += 2
    clear_spots(s, _PRICED, bound)
    gather_near(s, customer, 1, _NEAR)
    gather_at_cuts(s, customer)
    for depot in range(s.sizes.depots if s.orders[customer].by_truck else 0):
        gather_at_base(s, customer, depot, _SHORT_TRUCK_TRIP)
    best = _price_spots(s, customer, no_offer(bound))
    if not is_found(best.ride):
        clear_spots(s, _PRICED, bound)
        gather_near(s, customer, _NEAR, _FARTHER)
        best = _price_spots(s, customer, best)
    stranded = bound > MUST_SERVE / 2 and not is_found(best.ride)
    if stranded:
        s.search.visit += 2
        clear_spots(s, MOST_SPOTS if s.search.exacting else 2 * _PRICED, bound)
        for base in range(s.sizes.bases):
            if access(s, customer, base).allowed:
                gather_at_base(s, customer, base, inf)
        best = _price_spots(s, customer, best)
    s.search.visit += 1
    return _on_new_trips(s, customer, -1 if stranded else _NEAR_HUBS, best)
