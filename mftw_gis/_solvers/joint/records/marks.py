"""Notes what has changed, so that only that is worked out again."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.journal import edit, touch
from mftw_gis._solvers.joint.records.plan import Trip
from mftw_gis._solvers.joint.records.state import State

WHOLE_TRIP = -1


@inlined
def mark_unsettled(s: State, number: int) -> None:
    if not s.vehicles[number].unsettled:
        edit(s, s.vehicles[number]).unsettled = True
        s.unsettled[s.search.unsettled] = number
        s.search.unsettled += 1


@compiled
def mark_stale(s: State, vehicle: int) -> None:
    """Have a vehicle timed again before it is next relied on."""
    if vehicle and not s.vehicles[vehicle].stale:
        edit(s, s.vehicles[vehicle]).stale = True
        mark_unsettled(s, vehicle)


@inlined
def truck_of(s: State, drop: int) -> int:
    return s.trips[s.nodes[drop].trip].vehicle


@compiled
def mark_vehicle(s: State, number: int) -> None:
    """Have a vehicle timed again at the next refresh."""
    if number and not s.vehicles[number].listed:
        vehicle = edit(s, s.vehicles[number])
        vehicle.listed, vehicle.stale = True, True
        s.dirty[s.search.dirty] = number
        s.search.dirty += 1
        mark_unsettled(s, number)


@compiled
def mark_trip(s: State, number: int) -> Trip:
    trip = edit(s, s.trips[number])
    trip.dirty = WHOLE_TRIP
    touch(s, number)
    mark_vehicle(s, trip.vehicle)
    return trip
