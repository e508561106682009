"""The cheapest place on the vans for a customer, with the supply of its parcel."""

from math import inf
from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.on_trucks import find_supply
from mftw_gis._solvers.joint.placing.placement import (
    Draft,
    Placement,
    Slot,
    carries,
    detour,
    draft_alone,
    draft_with,
    first_slot,
    guide_cost,
    is_found,
    latest_start,
    may_follow,
    may_serve,
    next_slot,
    nowhere,
    opening_cost,
    shift_cost,
    slot_of,
)
from mftw_gis._solvers.joint.records.chance import blinks
from mftw_gis._solvers.joint.records.state import ROUNDING, Record, State
from mftw_gis._solvers.joint.timing.refresh import freshen
from mftw_gis._solvers.joint.timing.spans import as_job

# For a first, low guess at the time that a detour takes.
_LEAST_MINUTES_A_KM = 1.5


class Offer(NamedTuple):
    """A customer's place, whose cost includes that of the supply; a truck's customer needs none."""

    ride: Placement
    supply: Placement


@inlined
def no_offer(bound: float) -> Offer:
    return Offer(nowhere(bound), nowhere(bound))


@compiled
def better_offer(
    s: State, slot: Slot, node: int, draft: Draft, demand: float, volume: float, best: Offer
) -> Offer:
    """The offer of a van trip in a slot, with more parcels to be brought for it, if that beats the best."""
    home, search = s.bases[slot.home], s.search[0]
    charge = draft.kwh * home.minutes_per_kwh
    cost = s.types[slot.type].cost_km * draft.added_km + opening_cost(s, slot)
    cost += guide_cost(s, slot, draft.span.busy, charge)
    shunned = slot.vehicle != 0 and (slot.vehicle == search.shunned_vehicle or slot.home == search.fresh_hub)
    shunned |= slot.home == search.shunned_hub
    if cost >= best.ride.cost or shunned or s.trips[slot.trip].load + demand > home.storage + ROUNDING:
        return best
    freshen(s, slot.vehicle)
    release = s.trips[slot.trip].release
    due = latest_start(s, slot, as_job(draft.span, charge, release))
    if due == -inf or blinks(s):
        return best
    supply = find_supply(s, slot.home, slot.trip, demand, volume, due, best.ride.cost - cost)
    if not is_found(supply):
        return best
    cost += supply.cost + shift_cost(s, slot, as_job(draft.span, charge, max(release, supply.ready)))
    return Offer(Placement(cost, slot, node, 0, 0.0), supply) if cost < best.ride.cost else best


@compiled
def _offer_behind(s: State, customer: int, at: int, added_km: float, best: Offer) -> Offer:
    node, previous = s.nodes[customer], s.nodes[at]
    draft = draft_with(s, node, previous, added_km)
    if draft.span.late < 0:
        return best
    return better_offer(s, slot_of(s, previous.trip), at, draft, node.demand, node.volume, best)


@inlined
def van_has_room(s: State, customer: int, trip: Record) -> bool:
    node, kind = s.nodes[customer], s.types[trip.type]
    has_room = carries(kind, trip.load + node.demand, trip.volume + node.volume)
    return has_room & (trip.home >= s.search[0].depots) & may_serve(s, trip.home, customer)


@inlined
def on_van_behind(s: State, customer: int, trip: Record, at: int, best: Offer) -> Offer:
    node, previous = s.nodes[customer], s.nodes[at]
    km = detour(s, trip.type, customer, previous)
    least = s.types[trip.type].cost_km * km + trip.minute_price * (node.service + _LEAST_MINUTES_A_KM * km)
    if may_follow(s, node, previous) & (least < best.ride.cost):
        return _offer_behind(s, customer, at, km, best)
    return best


@inlined
def on_van_trip(s: State, customer: int, trip: Record, best: Offer) -> Offer:
    at = trip.head
    for _ in range(trip.calls + 1):
        best, at = on_van_behind(s, customer, trip, at, best), s.nodes[at].next
    return best


@compiled
def in_any_slot(
    s: State, vehicle_type: int, hub: int, draft: Draft, demand: float, volume: float, best: Offer
) -> Offer:
    """A new trip on a new van, or anywhere in the day of a van at the hub."""
    slot, driving = first_slot(vehicle_type, hub), s.types[vehicle_type].cost_km * draft.added_km
    while slot.type >= 0 and driving < best.ride.cost and draft.span.late >= 0:
        best = better_offer(s, slot, 0, draft, demand, volume, best)
        slot = next_slot(s, slot)
    return best


@inlined
def on_new_van_trip(s: State, customer: int, hub: int, best: Offer) -> Offer:
    node = s.nodes[customer]
    for vehicle_type in range(s.search[0].types):
        kind = s.types[vehicle_type]
        if kind.is_van and carries(kind, node.demand, node.volume):
            draft = draft_alone(s, node, vehicle_type, hub)
            least = kind.cost_km * draft.added_km + (kind.fixed_cost if kind.max_trips < 2 else 0.0)
            if least < best.ride.cost:
                best = in_any_slot(s, vehicle_type, hub, draft, node.demand, node.volume, best)
    return best
