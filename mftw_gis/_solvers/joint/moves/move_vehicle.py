"""The move that gives a vehicle's whole day to another type or base."""

from mftw_gis._solvers.joint.compiler.functions import compiled
from mftw_gis._solvers.joint.moves.move_trips import may_take_over, random_hub, random_type, rotate
from mftw_gis._solvers.joint.moves.resupply import supply_trip, unsupply_trip
from mftw_gis._solvers.joint.placing.placement import may_open
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.editing import attach, detach, open_vehicle, refresh, rehome
from mftw_gis._solvers.joint.records.state import State


@compiled
def move_vehicle(s: State, seed: int) -> bool:
    """The seed's vehicle, or the truck that supplies it. Returns False if the move cannot be made."""
    node = s.nodes[seed]
    node = s.nodes[node.drop] if node.drop and uniform(s) < 0.5 else node
    old = s.vehicles[s.trips[node.trip].vehicle]
    is_van, vehicle_type = s.types[old.type].is_van, random_type(s, old.type)
    base = random_hub(s, seed) if is_van else below(s, s.search[0].depots)
    if vehicle_type == old.type and base == old.home:
        return False
    count = old.trips
    for at in range(count):
        trip = s.scratch[at] = old.first
        if not may_take_over(s, base, s.trips[trip]):
            return False
        if is_van:
            unsupply_trip(s, trip, 0)
        detach(s, trip)
    refresh(s)
    if not may_open(s, vehicle_type, base):
        return False
    vehicle = open_vehicle(s, vehicle_type, base)
    for at in range(count):
        rehome(s, s.scratch[at], vehicle_type, base)
        rotate(s, s.scratch[at])
        attach(s, s.scratch[at], vehicle, s.vehicles[vehicle].last)
    refresh(s)
    if is_van and s.vehicles[vehicle].broken:
        return False
    for at in range(count if is_van else 0):
        supply_trip(s, s.scratch[at])
    return True
