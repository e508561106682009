"""How much each van charges before each trip, and when."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.plan import ROUNDING, Base, Trip, Vehicle
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import full_charge


@inlined
def end_of(trip: Trip) -> float:
    return trip.start + trip.duration


@inlined
def has_queue(hub: Base) -> bool:
    return hub.is_hub and hub.vehicles > hub.chargers >= 1


@compiled
def plan_charges(s: State, van: Vehicle) -> None:
    """The least that the later trips need, as late in the day as the gaps between them allow."""
    short, number = 0.0, van.last
    while number:
        trip = s.trips[number]
        # For now `plugged` is what the battery must hold when the trip starts.
        trip.plugged, trip.plugged_at = trip.charge + short, end_of(s.trips[trip.prev])
        short, number = max(0.0, trip.plugged - (trip.start - trip.plugged_at)), trip.prev
    level, number = full_charge(s, van.type, van.home), van.first
    while number:
        trip = s.trips[number]
        trip.plugged = max(0.0, trip.plugged - level) if trip.prev else 0.0
        level, number = level + trip.plugged - trip.charge, trip.next


@inlined
def _most_urgent(s: State, vans: int) -> int:
    """Of the vans' next trips, in `queue`, the one whose charge must start first; -1 if none is left."""
    chosen, soonest = -1, inf
    for van in range(vans):
        trip = s.trips[s.queue[van]]
        if s.queue[van] and trip.start - trip.plugged < soonest:
            chosen, soonest = van, trip.start - trip.plugged
    return chosen


@compiled
def share_chargers(s: State, hub: Base) -> bool:
    """Queue a hub's vans for its chargers, putting trips back as needed. False if one gets too late."""
    number, chargers, held = hub.first, int(hub.chargers), 0
    for van in range(hub.vehicles):
        s.queue[van], s.plugs[van] = s.trips[s.vehicles[number].first].next, -inf
        until = s.types[s.vehicles[number].type].plugged_until
        if until:
            s.plugs[held], held = until, held + 1
        number = s.vehicles[number].next
    van = _most_urgent(s, hub.vehicles)
    while van >= 0:
        trip = s.trips[s.queue[van]]
        back = end_of(s.trips[trip.prev])
        trip.start = max(trip.start, back + s.trips[trip.prev].pause)
        if trip.plugged > ROUNDING:
            plug = 0
            for other in range(1, chargers):
                plug = other if s.plugs[other] < s.plugs[plug] else plug
            trip.plugged_at = max(back, s.plugs[plug])
            s.plugs[plug] = trip.plugged_at + trip.plugged
            trip.start = max(trip.start, s.plugs[plug])
        if trip.start > trip.closes + ROUNDING:
            return False
        s.queue[van] = trip.next
        van = _most_urgent(s, hub.vehicles)
    return True
