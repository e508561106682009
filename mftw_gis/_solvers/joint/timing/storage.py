"""Whether the hubs can hold what waits in them."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.plan import ROUNDING, Base, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.chargers import end_of
from mftw_gis._solvers.joint.timing.timetable import time_truck


@inlined
def may_overflow(hub: Base) -> bool:
    return hub.load + hub.returns > hub.storage + ROUNDING


@inlined
def _dropped_for(s: State, trip: Trip) -> float:
    """The part of a trip's load that drops have brought."""
    load, at = 0.0, trip.head
    while at:
        load, at = load + (s.nodes[at].demand if s.nodes[at].drop else 0.0), s.nodes[at].next
    return load


@inlined
def _stored_for(s: State, trip: Trip, now: float) -> float:
    """The part that is in store by now with no drop. Parcels from a hub's own depot never are."""
    load, at = 0.0, trip.head
    while at:
        node = s.nodes[at]
        load, at = load + (node.demand if s.orders[node.place].stored_since <= now else 0.0), node.next
    return load


@compiled
def _stock(s: State, hub: Base, now: float) -> float:
    stock, drop, van = 0.0, hub.drops, hub.first
    while drop:
        stock += s.nodes[drop].demand if s.nodes[drop].start <= now else 0.0
        drop = s.nodes[drop].sibling
    while van:
        number = s.vehicles[van].first
        while number and s.trips[number].start + s.nodes[s.trips[number].head].service <= now:
            trip = s.trips[number]
            stock -= _dropped_for(s, trip) if hub.has_own_parcels else trip.load
            stock, number = stock + (trip.pickup if end_of(trip) <= now else 0.0), trip.next
        while number and hub.has_own_parcels:
            stock, number = stock + _stored_for(s, s.trips[number], now), s.trips[number].next
        van = s.vehicles[van].next
    return stock


@compiled
def _peak_with_stored(s: State, hub: Base) -> float:
    """The most stock at the times when parcels come that no drop of ours brings."""
    peak, van = 0.0, hub.first
    while van:
        number = s.vehicles[van].first
        while number:
            at, seen = s.trips[number].head, inf
            while at:
                since = s.orders[s.nodes[at].place].stored_since
                if since not in (inf, seen):
                    peak, seen = max(peak, _stock(s, hub, since + ROUNDING)), since
                at = s.nodes[at].next
            number = s.trips[number].next
        van = s.vehicles[van].next
    return peak


@inlined
def _overflows(s: State, hub: Base) -> bool:
    """Stock peaks when a drop starts, or a van brings returns."""
    peak = _peak_with_stored(s, hub) if hub.has_own_parcels else 0.0
    drop, van = hub.drops, hub.first if hub.returns > ROUNDING else 0
    while drop:
        peak, drop = max(peak, _stock(s, hub, s.nodes[drop].start + ROUNDING)), s.nodes[drop].sibling
    while van:
        number = s.vehicles[van].first
        while number:
            peak = max(peak, _stock(s, hub, end_of(s.trips[number]) + ROUNDING))
            number = s.trips[number].next
        van = s.vehicles[van].next
    return peak > hub.storage + ROUNDING


@compiled
def time_trucks_for_storage(s: State) -> bool:
    """Time every truck, with drops just in time wherever a hub would overflow. False if one still does."""
    for hub in range(s.sizes.bases):
        s.bases[hub].crowded = False
    holds, settled = True, False
    while holds and not settled:
        settled = True
        for depot in range(s.sizes.depots):
            truck = s.bases[depot].first
            while truck:
                holds &= time_truck(s, s.vehicles[truck])
                truck = s.vehicles[truck].next
        for number in range(s.sizes.depots, s.sizes.bases):
            home = s.bases[number]
            if may_overflow(home) and _overflows(s, home):
                holds &= not home.crowded
                home.crowded, settled = True, False
    return holds
