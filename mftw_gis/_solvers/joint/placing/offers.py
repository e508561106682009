"""What a changed or new trip costs in a slot, with the supply of its parcels."""

from math import inf
from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.drafts import Draft, draft_alone, draft_with
from mftw_gis._solvers.joint.placing.placement import (
    Placement,
    first_slot,
    is_found,
    next_slot,
    nowhere,
    opening_cost,
    shift_cost,
)
from mftw_gis._solvers.joint.placing.supply import Parcels, find_supply, no_parcels, parcel_of
from mftw_gis._solvers.joint.records.chance import blinks
from mftw_gis._solvers.joint.records.lookup import access, carries, may_base, may_serve, needs_drop
from mftw_gis._solvers.joint.records.plan import ROUNDING
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.guide import guide_for
from mftw_gis._solvers.joint.timing.habits import change_cost, upset_between, upset_of_new_trip
from mftw_gis._solvers.joint.timing.retime import freshen
from mftw_gis._solvers.joint.timing.slots import Slot, latest_start, slot_of
from mftw_gis._solvers.joint.timing.spans import as_job


class Offer(NamedTuple):
    """A place, whose cost includes that of the supply, if any is needed."""

    ride: Placement
    supply: Placement


@inlined
def no_offer(bound: float) -> Offer:
    return Offer(nowhere(bound), nowhere(bound))


@inlined
def has_room_for(s: State, base: int, customer: int) -> bool:
    home, node = s.bases[base], s.nodes[customer]
    has_room = home.load + node.demand <= home.capacity + ROUNDING
    return has_room & (home.returns + node.pickup <= home.storage + ROUNDING)


@inlined
def _guide_cost(s: State, slot: Slot, busy: float, charge: float) -> float:
    if not s.search.steering:
        return 0.0
    vehicle, old = s.vehicles[slot.vehicle], s.trips[slot.trip]
    busy, charge = vehicle.busy - old.duration + busy, vehicle.charge - old.charge + charge
    return guide_for(s, slot.type, slot.home, busy, charge).cost - vehicle.guide


@inlined
def _is_shunned(s: State, slot: Slot) -> bool:
    search = s.search
    is_spent = (
        (slot.vehicle == search.shunned_vehicle) | (slot.home == search.fresh_hub) | search.starts_afresh
    )
    return (is_spent & (slot.vehicle != 0)) | (slot.home == search.shunned_hub)


@compiled
def better_offer(
    s: State, slot: Slot, node: int, draft: Draft, parcels: Parcels, upset: float, best: Offer
) -> Offer:
    """The offer of a trip in a slot, with more parcels to be brought for it, if that beats the best."""
    kind, home, old = s.types[slot.type], s.bases[slot.home], s.trips[slot.trip]
    charge, release = draft.kwh * home.minutes_per_kwh, max(old.release, draft.release)
    job = as_job(draft.span, charge, release, old.pause)
    cost = kind.cost_km * draft.added_km + opening_cost(s, slot) + _guide_cost(s, slot, job.duration, charge)
    cost += upset
    is_full = s.vehicles[slot.vehicle].stops + draft.added_stops > kind.max_stops
    if (cost >= best.ride.cost) | is_full | _is_shunned(s, slot):
        return best
    due = latest_start(s, slot, job)
    if due == -inf or blinks(s):
        return best
    supply = nowhere(0.0)
    if parcels.number:
        if (0.0 if home.has_own_parcels else old.load) + parcels.demand > home.storage + ROUNDING:
            return best
        supply = find_supply(s, slot.home, slot.trip, parcels, due, best.ride.cost - cost)
        if not is_found(supply):
            return best
    cost += supply.cost + shift_cost(
        s, slot, as_job(draft.span, charge, max(release, supply.ready), old.pause)
    )
    return Offer(Placement(cost, slot, node, 0, 0.0), supply) if cost < best.ride.cost else best


@inlined
def _delivery(s: State, customer: int, base: int) -> tuple[float, Parcels]:
    """When the customer's parcel is at the base by itself, or else the parcel to be brought."""
    if needs_drop(s, customer, base):
        return -inf, parcel_of(s, customer)
    return access(s, customer, base).ready, no_parcels()


@inlined
def offer_behind(s: State, customer: int, at: int, best: Offer) -> Offer:
    previous = s.nodes[at]
    slot = slot_of(s, previous.trip)
    freshen(s, slot.vehicle)
    release, parcels = _delivery(s, customer, slot.home)
    draft = draft_with(s, s.nodes[customer], previous, release, 1)
    if draft.span.late < 0:
        return best
    upset = 0.0
    if s.sizes.has_habits:
        upset = upset_between(s, slot.type, previous.place, customer, s.nodes[previous.next].place)
    return better_offer(s, slot, at, draft, parcels, upset, best)


@compiled
def in_any_slot(
    s: State, vehicle_type: int, base: int, draft: Draft, parcels: Parcels, upset: float, best: Offer
) -> Offer:
    """A new trip on a new vehicle, or anywhere in the day of one at the base."""
    slot, driving = first_slot(vehicle_type, base), s.types[vehicle_type].cost_km * draft.added_km
    while slot.type >= 0 and driving < best.ride.cost and draft.span.late >= 0:
        freshen(s, slot.vehicle)
        # Most slots of a full day fail this first look.
        starts, other = max(s.trips[slot.before].back, draft.release), s.trips[slot.before or slot.after]
        least = driving + other.minute_price * draft.span.busy - other.wage * min(draft.span.busy, other.idle)
        ends = max(starts + draft.span.busy, draft.span.early)
        is_in_time = (starts <= draft.span.late + ROUNDING) & (
            ends <= s.trips[slot.after].latest_start + ROUNDING
        )
        if is_in_time & (least < best.ride.cost):
            renumbering = upset_of_new_trip(s, slot) if s.sizes.has_habits else 0.0
            best = better_offer(s, slot, 0, draft, parcels, upset + renumbering, best)
        slot = next_slot(s, slot)
    return best


@compiled
def on_new_trip(s: State, customer: int, base: int, only_type: int, best: Offer) -> Offer:
    """Alone on a trip from a base, with one type, or with -1 any."""
    node, (release, parcels) = s.nodes[customer], _delivery(s, customer, base)
    for vehicle_type in range(s.sizes.types if has_room_for(s, base, customer) else 0):
        kind = s.types[vehicle_type]
        may_go = may_base(s, vehicle_type, base) & may_serve(s, vehicle_type, base, customer)
        may_go &= carries(kind, max(node.demand, node.pickup), node.volume) & (
            only_type in (-1, vehicle_type)
        )
        if may_go and (s.bases[base].vehicles or kind.fixed_cost < best.ride.cost):
            draft = draft_alone(s, node, vehicle_type, base, release, 1)
            least = kind.cost_km * draft.added_km + (kind.fixed_cost if kind.max_trips < 2 else 0.0)
            if least < best.ride.cost:
                upset = change_cost(s, customer, vehicle_type)
                best = in_any_slot(s, vehicle_type, base, draft, parcels, upset, best)
    return best
