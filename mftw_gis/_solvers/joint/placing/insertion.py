"""Puts a customer in at its cheapest place."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.cheapest import best_offer
from mftw_gis._solvers.joint.placing.offers import Offer, no_offer
from mftw_gis._solvers.joint.placing.placement import is_found, place
from mftw_gis._solvers.joint.placing.supply import make_drop
from mftw_gis._solvers.joint.records.calls import unlink
from mftw_gis._solvers.joint.records.chance import below
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.parcels import supply, unsupply
from mftw_gis._solvers.joint.records.state import NOBODY, State
from mftw_gis._solvers.joint.timing.chargers import has_queue
from mftw_gis._solvers.joint.timing.retime import refresh
from mftw_gis._solvers.joint.timing.storage import may_overflow
from mftw_gis._solvers.joint.timing.verdict import settle

# Tries at a customer whose place turns out to break a rule that an offer does not see.
_TRIES = 5


@inlined
def choose_window(s: State, customer: int, number: int) -> None:
    """For a customer who is out of the plan."""
    node, window = edit(s, s.nodes[customer]), s.windows[s.orders[customer].first_window + number]
    node.opens, node.closes = window.opens, window.closes


@compiled
def accept(s: State, customer: int, offer: Offer) -> None:
    place(s, customer, offer.ride)
    if is_found(offer.supply):
        supply(s, customer, make_drop(s, offer.ride.slot.home, offer.supply))
    refresh(s)


@inlined
def _offer_in_any_window(s: State, customer: int, bound: float) -> Offer:
    count = s.orders[customer].windows
    if count == 1:
        return best_offer(s, customer, bound)
    best, first, chosen = no_offer(bound), below(s, count), 0
    for step in range(count):
        choose_window(s, customer, (first + step) % count)
        offer = best_offer(s, customer, bound)
        if offer.ride.cost < best.ride.cost:
            best, chosen = offer, (first + step) % count
    choose_window(s, customer, chosen)
    return best


@compiled
def insert(s: State, customer: int, bound: float, careful: bool) -> bool:
    """Put a customer in for less than `bound`, if it can be done.

    An offer looks at one van and one truck, and can miss a clash through others. If `careful`, or where vans
    contend for a hub, the change gets a verdict at once. A clash makes the next try shun the vehicle, then
    the hub's vans and drops, then the hub.
    """
    search, inserted, broken = s.search, False, s.tally.broken
    for attempt in range(_TRIES):
        offer = _offer_in_any_window(s, customer, bound)
        if not is_found(offer.ride):
            break
        accept(s, customer, offer)
        slot = offer.ride.slot
        is_contended = may_overflow(s.bases[slot.home]) or has_queue(s.bases[slot.home])
        inserted = settle(s, False) if careful or is_contended else s.tally.broken <= broken
        if inserted:
            break
        unsupply(s, customer)
        unlink(s, customer)
        refresh(s)
        if attempt == 0:
            search.shunned_vehicle = slot.vehicle
        elif slot.home != search.fresh_hub:
            search.fresh_hub = slot.home
        else:
            search.shunned_hub = slot.home
    search.shunned_vehicle, search.fresh_hub, search.shunned_hub = NOBODY, NOBODY, NOBODY
    return inserted
