"""What it costs to depart from the plan that is being mended. No insertion lowers this by much."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import first_call
from mftw_gis._solvers.joint.records.plan import Trip, Vehicle
from mftw_gis._solvers.joint.records.state import NOBODY, State
from mftw_gis._solvers.joint.timing.slots import Slot


@inlined
def change_cost(s: State, place: int, vehicle_type: int) -> float:
    usual = s.orders[place].usual_type
    return s.sizes.change_cost if usual not in (NOBODY, vehicle_type) else 0.0


@inlined
def _reorder_cost(s: State, first: int, second: int) -> float:
    one, other = s.orders[first], s.orders[second]
    is_turned = (one.usual_type == other.usual_type) & (one.usual_rank > other.usual_rank)
    return s.sizes.reorder_cost if is_turned else 0.0


@compiled
def upset_between(s: State, vehicle_type: int, before: int, place: int, after: int) -> float:
    """For a call between two places."""
    added = _reorder_cost(s, before, place) + _reorder_cost(s, place, after) - _reorder_cost(s, before, after)
    return change_cost(s, place, vehicle_type) + added


@inlined
def _trip_cost(s: State, trip: Trip, position: int) -> float:
    order = s.orders[s.nodes[first_call(s, trip)].place]
    return order.trip_cost if order.usual_type == trip.type and order.usual_trip != position else 0.0


@compiled
def upset_of_new_trip(s: State, slot: Slot) -> float:
    """For the trips after it, which get other numbers."""
    cost, number, position, is_after = 0.0, s.vehicles[slot.vehicle].first, 0, False
    while number:
        trip, is_after = s.trips[number], is_after or number == slot.after
        cost += _trip_cost(s, trip, position + 1) - _trip_cost(s, trip, position) if is_after else 0.0
        number, position = trip.next, position + 1
    return cost


@compiled
def upset_of_day(s: State, vehicle: Vehicle) -> float:
    cost, number = 0.0, vehicle.first
    for position in range(vehicle.trips):
        node = s.nodes[s.trips[number].head]
        cost += _trip_cost(s, s.trips[number], position)
        while node.next:
            following = s.nodes[node.next]
            cost += change_cost(s, node.place, vehicle.type) + _reorder_cost(s, node.place, following.place)
            node = following
        number = s.trips[number].next
    return cost
