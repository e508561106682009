"""Puts loose customers back, each at its cheapest place in either echelon."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled
from mftw_gis._solvers.joint.placing.offers import best_offer
from mftw_gis._solvers.joint.placing.on_trucks import make_drop
from mftw_gis._solvers.joint.placing.on_vans import Offer
from mftw_gis._solvers.joint.placing.placement import is_found, place
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.editing import refresh, unlink
from mftw_gis._solvers.joint.records.parcels import supply, unsupply
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.refresh import none_broken
from mftw_gis._solvers.joint.timing.timetable import write_timetable

# Tries at a customer whose place turns out to break a limit that vehicles share.
_TRIES = 5


@compiled
def accept(s: State, customer: int, offer: Offer) -> None:
    place(s, customer, offer.ride)
    if s.types[offer.ride.slot.type].is_van:
        supply(s, customer, make_drop(s, offer.ride.slot.home, offer.supply))
    refresh(s)


@compiled
def insert(s: State, customer: int, bound: float, careful: bool) -> bool:
    """Put a customer in for less than `bound`, if it can be done.

    An offer looks at one van and one truck, and can miss a clash through others. If `careful`, the whole
    plan is checked, and a clash makes the next try shun the van, then the hub's vans and drops, then the hub.
    """
    search, inserted = s.search[0], False
    for attempt in range(_TRIES):
        offer = best_offer(s, customer, bound)
        if not is_found(offer.ride):
            break
        accept(s, customer, offer)
        inserted = not careful or (none_broken(s) and (not search.shared_limits or write_timetable(s) < inf))
        if inserted:
            break
        unsupply(s, customer)
        unlink(s, customer)
        refresh(s)
        slot = offer.ride.slot
        if attempt == 0:
            search.shunned_vehicle = slot.vehicle
        elif slot.home != search.fresh_hub:
            search.fresh_hub = slot.home
        else:
            search.shunned_hub = slot.home
    search.shunned_vehicle, search.fresh_hub, search.shunned_hub = 0, 0, 0
    return inserted


@compiled
def sort_loose(s: State) -> None:
    """At random, or first the heavy, far, near, tight, early or late: no one order suits every ruin."""
    rule = below(s, 13)
    for count in range(s.search[0].loose):
        customer = s.loose[count]
        node, key = s.nodes[customer], uniform(s)
        if 4 <= rule < 7:
            key = 1e-3 * key - node.demand
        elif rule in (7, 8):
            key = -s.remoteness[customer]
        elif rule == 9:
            key = s.remoteness[customer]
        elif rule == 10:
            key += min(node.closes - node.opens, 1e6)
        elif rule == 11:
            key += min(node.closes, 1e6)
        elif rule == 12:
            key -= node.opens
        at = count
        while at and s.keys[at - 1] > key:
            s.loose[at], s.keys[at] = s.loose[at - 1], s.keys[at - 1]
            at -= 1
        s.loose[at], s.keys[at] = customer, key
