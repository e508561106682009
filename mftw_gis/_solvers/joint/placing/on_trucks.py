"""The cheapest place on the trucks for a customer, a new drop or a van's parcels."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.placement import (
    Draft,
    Placement,
    Slot,
    carries,
    clock_before,
    detour,
    draft_alone,
    draft_with,
    first_slot,
    latest_start,
    next_slot,
    nowhere,
    opening_cost,
    place,
    shift_cost,
    slot_of,
)
from mftw_gis._solvers.joint.records.chance import blinks, uniform
from mftw_gis._solvers.joint.records.editing import line_of, row_of
from mftw_gis._solvers.joint.records.parcels import feed_for, open_drop
from mftw_gis._solvers.joint.records.state import ROUNDING, Record, State
from mftw_gis._solvers.joint.timing.refresh import freshen
from mftw_gis._solvers.joint.timing.spans import as_job


@compiled
def truck_cost(s: State, slot: Slot, draft: Draft) -> float:
    """What a truck's trip would add in a slot, besides kilometres and fixed costs."""
    job = as_job(draft.span, 0.0, -inf)
    if latest_start(s, slot, job) == -inf or blinks(s):
        return inf
    return shift_cost(s, slot, job)


@compiled
def _place_behind(s: State, node: Record, at: int, added_km: float, best: Placement) -> Placement:
    previous = s.nodes[at]
    slot = slot_of(s, previous.trip)
    freshen(s, slot.vehicle)
    draft = draft_with(s, node, previous, added_km)
    cost = s.types[slot.type].cost_km * added_km + truck_cost(s, slot, draft)
    if cost >= best.cost:
        return best
    leaves = max(clock_before(s, slot).time + previous.lead_busy, previous.lead_early)
    arrives = leaves + s.minutes[previous.line + row_of(s, slot.type, node.place)]
    return Placement(cost, slot, at, 0, max(arrives, node.opens) + node.service)


@inlined
def truck_has_room(s: State, node: Record, trip: Record) -> bool:
    return carries(s.types[trip.type], trip.load + node.demand, trip.volume + node.volume)


@inlined
def on_truck_behind(s: State, node: Record, vehicle_type: int, at: int, best: Placement) -> Placement:
    km = detour(s, vehicle_type, node.place, s.nodes[at])
    # The truck may be stale, and then only its soonest times can be trusted.
    if (s.nodes[at].lead_early <= node.closes + ROUNDING) & (s.types[vehicle_type].cost_km * km < best.cost):
        return _place_behind(s, node, at, km, best)
    return best


@inlined
def _on_new_truck_trip(s: State, node: Record, vehicle_type: int, depot: int, best: Placement) -> Placement:
    draft, slot = draft_alone(s, node, vehicle_type, depot), first_slot(vehicle_type, depot)
    driving = s.types[vehicle_type].cost_km * draft.added_km
    while slot.type >= 0 and driving < best.cost and draft.span.late >= 0:
        cost = driving + opening_cost(s, slot)
        if cost < best.cost:
            freshen(s, slot.vehicle)
            cost += truck_cost(s, slot, draft)
            if cost < best.cost:
                line = line_of(s, slot.type, row_of(s, slot.type, node.place))
                home = s.minutes[line + row_of(s, slot.type, depot)]
                back = max(clock_before(s, slot).time + draft.span.busy, draft.span.early)
                best = Placement(cost, slot, 0, 0, back - home)
        slot = next_slot(s, slot)
    return best


@inlined
def _on_truck_trip(s: State, node: Record, trip: Record, best: Placement) -> Placement:
    at = trip.head
    for _ in range(trip.calls + 1):
        best, at = on_truck_behind(s, node, trip.type, at, best), s.nodes[at].next
    return best


@compiled
def on_trucks(s: State, node: Record, longest: float, best: Placement) -> Placement:
    """Tries every trip of at most so many calls, and new trips."""
    search = s.search[0]
    for depot in range(search.depots):
        truck = s.bases[depot].first
        while truck:
            number = s.vehicles[truck].first
            while number:
                trip = s.trips[number]
                if truck_has_room(s, node, trip) & (trip.calls <= longest):
                    best = _on_truck_trip(s, node, trip, best)
                number = trip.next
            truck = s.vehicles[truck].next
    for vehicle_type in range(search.types):
        kind = s.types[vehicle_type]
        if not kind.is_van and carries(kind, node.demand, node.volume):
            for depot in range(search.depots):
                best = _on_new_truck_trip(s, node, vehicle_type, depot, best)
    return best


@inlined
def _existing_drop(s: State, hub: int, trip: int, demand: float, volume: float, due: float) -> int:
    """A drop that is there in time and has room: one that feeds the trip already, or any."""
    chosen, merit, number = 0, -inf, s.bases[hub].drops
    while number:
        drop = s.nodes[number]
        truck_trip = s.trips[drop.trip]
        if (
            drop.ready <= due + ROUNDING
            and carries(s.types[truck_trip.type], truck_trip.load + demand, truck_trip.volume + volume)
            and drop.demand + demand <= s.bases[hub].storage + ROUNDING
        ):
            feed = feed_for(s, trip, number)
            if s.feeds[feed].drop == number:
                return number
            drawn = uniform(s)
            if feed and drawn > merit:
                chosen, merit = number, drawn
        number = drop.sibling
    return chosen


@compiled
def find_supply(
    s: State, hub: int, trip: int, demand: float, volume: float, due: float, bound: float
) -> Placement:
    """The cheapest way to have parcels unloaded at a hub by `due`, for a van trip (0 if it is new)."""
    home = s.bases[hub]
    if home.load + demand > home.capacity + ROUNDING or s.trips[trip].load > home.storage + ROUNDING:
        return nowhere(bound)
    if hub != s.search[0].fresh_hub:
        drop = _existing_drop(s, hub, trip, demand, volume, due)
        if drop:
            return Placement(0.0, nowhere(0.0).slot, 0, drop, s.nodes[drop].ready)
    # The node after the last customer stands in for the new drop while its place is sought.
    probe = s.nodes[s.search[0].places]
    probe.place, probe.demand, probe.volume = hub, demand, volume
    probe.opens, probe.closes, probe.service = home.opens, min(home.closes, due - home.service), home.service
    if not feed_for(s, trip, -1) or probe.closes < probe.opens - ROUNDING:
        return nowhere(bound)
    return on_trucks(s, probe, inf, nowhere(bound))


@compiled
def make_drop(s: State, hub: int, placement: Placement) -> int:
    """The drop that `find_supply` meant."""
    if placement.drop:
        return placement.drop
    drop = open_drop(s, hub)
    place(s, drop, placement)
    return drop
