"""Adds and takes away nodes, trips and vehicles. Times are right again after `refresh`."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.state import Record, State
from mftw_gis._solvers.joint.timing.refresh import retime

# A vehicle's `stale` while it is on the dirty list.
_LISTED = 2


@inlined
def row_of(s: State, vehicle_type: int, place: int) -> int:
    """The place's row in the type's matrices."""
    return s.rows[place * s.search[0].types + vehicle_type]


@inlined
def line_of(s: State, vehicle_type: int, row: int) -> int:
    return s.types[vehicle_type].offset + row * s.types[vehicle_type].width


@inlined
def mark_vehicle(s: State, number: int) -> None:
    if number and s.vehicles[number].stale != _LISTED:
        edit(s, s.vehicles[number]).stale = _LISTED
        s.dirty[s.search[0].dirty] = number
        s.search[0].dirty += 1


@inlined
def mark_trip(s: State, number: int) -> Record:
    trip = edit(s, s.trips[number])
    trip.dirty = 1
    mark_vehicle(s, trip.vehicle)
    return trip


@compiled
def connect(s: State, source: int, target: int) -> None:
    first, second = edit(s, s.nodes[source]), edit(s, s.nodes[target])
    first.next, second.prev = target, source
    cell = first.line + second.row
    first.km, first.minutes, first.effort = s.km[cell], s.minutes[cell], s.effort[cell]


@inlined
def _seat(s: State, node: Record, trip: int) -> None:
    node.trip = trip
    node.row = row_of(s, s.trips[trip].type, node.place)
    node.line = line_of(s, s.trips[trip].type, node.row)


@compiled
def link(s: State, number: int, after: int) -> None:
    """Put a customer or a drop on a trip."""
    node, following = edit(s, s.nodes[number]), s.nodes[after].next
    _seat(s, node, s.nodes[after].trip)
    connect(s, after, number)
    connect(s, number, following)
    trip = mark_trip(s, node.trip)
    trip.calls += 1
    trip.drops += number >= s.search[0].places
    edit(s, s.tally[0]).served += number < s.search[0].places


@compiled
def unlink(s: State, number: int) -> None:
    node = edit(s, s.nodes[number])
    connect(s, node.prev, node.next)
    trip = mark_trip(s, node.trip)
    trip.calls -= 1
    trip.drops -= number >= s.search[0].places
    edit(s, s.tally[0]).served -= number < s.search[0].places
    node.trip = 0


@compiled
def take_node(s: State) -> int:
    tally = edit(s, s.tally[0])
    number = tally.free_node
    node = edit(s, s.nodes[number])
    tally.free_node = node.next
    node.next, node.prev, node.demand, node.volume, node.ready = 0, 0, 0.0, 0.0, -inf
    return number


@inlined
def free_node(s: State, number: int) -> None:
    tally = edit(s, s.tally[0])
    edit(s, s.nodes[number]).next = tally.free_node
    tally.free_node = number


@inlined
def loading_minutes(s: State, vehicle_type: int, base: int) -> float:
    return s.types[vehicle_type].load_min + (0.0 if s.bases[base].is_hub else s.bases[base].service)


@compiled
def rehome(s: State, number: int, vehicle_type: int, base: int) -> None:
    """Have a trip driven by this type from this base."""
    trip, home = mark_trip(s, number), s.bases[base]
    trip.type, trip.home = vehicle_type, base
    head, tail = edit(s, s.nodes[trip.head]), edit(s, s.nodes[trip.tail])
    head.place, head.opens, head.closes = base, home.opens, home.closes
    tail.place, tail.opens, tail.closes = base, home.opens, home.closes
    head.service, tail.service = loading_minutes(s, vehicle_type, base), 0.0
    _seat(s, head, number)
    at = trip.head
    while at != trip.tail:
        following = s.nodes[at].next
        _seat(s, edit(s, s.nodes[following]), number)
        connect(s, at, following)
        at = following


@compiled
def open_trip(s: State, vehicle_type: int, base: int) -> int:
    """An empty trip, on no vehicle yet."""
    tally = edit(s, s.tally[0])
    number = tally.free_trip
    trip = edit(s, s.trips[number])
    tally.free_trip = trip.next
    trip.head, trip.tail = take_node(s), take_node(s)
    s.nodes[trip.head].next = trip.tail
    trip.load, trip.volume, trip.latest_start = 0.0, 0.0, inf
    rehome(s, number, vehicle_type, base)
    return number


@compiled
def close_trip(s: State, number: int) -> None:
    """Free an empty trip that is on no vehicle."""
    trip, tally = edit(s, s.trips[number]), edit(s, s.tally[0])
    free_node(s, trip.head)
    free_node(s, trip.tail)
    trip.next, tally.free_trip = tally.free_trip, number


@inlined
def _chain(s: State, vehicle: Record, first: int, second: int) -> None:
    if first:
        edit(s, s.trips[first]).next = second
    else:
        vehicle.first = second
    if second:
        edit(s, s.trips[second]).prev = first
    else:
        vehicle.last = first


@inlined
def trip_after(s: State, vehicle: int, before: int) -> int:
    return s.trips[before].next if before else s.vehicles[vehicle].first


@compiled
def attach(s: State, trip: int, number: int, before: int) -> None:
    """Put a trip into a vehicle's day, after the trip `before` or first."""
    vehicle, following = edit(s, s.vehicles[number]), trip_after(s, number, before)
    _chain(s, vehicle, before, trip)
    _chain(s, vehicle, trip, following)
    vehicle.trips += 1
    s.trips[trip].vehicle = number
    mark_vehicle(s, number)


@compiled
def detach(s: State, number: int) -> None:
    trip = edit(s, s.trips[number])
    vehicle = edit(s, s.vehicles[trip.vehicle])
    _chain(s, vehicle, trip.prev, trip.next)
    vehicle.trips -= 1
    mark_vehicle(s, trip.vehicle)
    trip.vehicle = 0


@inlined
def _count_vehicle(s: State, vehicle: Record, change: int) -> None:
    home, tally = edit(s, s.bases[vehicle.home]), edit(s, s.tally[0])
    opened = int(home.vehicles + change > 0) - int(home.vehicles > 0)
    home.vehicles += change
    edit(s, s.types[vehicle.type]).used += change
    tally.vans += change * home.is_hub
    tally.trucks += change * (1 - home.is_hub)
    tally.hubs += opened * home.is_hub
    tally.cost += opened * home.fixed_cost


@compiled
def open_vehicle(s: State, vehicle_type: int, base: int) -> int:
    tally, home = edit(s, s.tally[0]), edit(s, s.bases[base])
    number = tally.free_vehicle
    vehicle = edit(s, s.vehicles[number])
    tally.free_vehicle = vehicle.next
    vehicle.type, vehicle.home, vehicle.prev, vehicle.next = vehicle_type, base, 0, home.first
    if home.first:
        edit(s, s.vehicles[home.first]).prev = number
    home.first = number
    _count_vehicle(s, vehicle, 1)
    return number


@inlined
def _close_vehicle(s: State, number: int) -> None:
    vehicle, tally = edit(s, s.vehicles[number]), edit(s, s.tally[0])
    _count_vehicle(s, vehicle, -1)
    if vehicle.prev:
        edit(s, s.vehicles[vehicle.prev]).next = vehicle.next
    else:
        s.bases[vehicle.home].first = vehicle.next
    if vehicle.next:
        edit(s, s.vehicles[vehicle.next]).prev = vehicle.prev
    tally.cost -= vehicle.cost
    tally.guide -= vehicle.guide
    tally.broken -= vehicle.broken
    vehicle.cost, vehicle.guide, vehicle.shift, vehicle.broken, vehicle.stale = 0.0, 0.0, 0.0, 0, 0
    vehicle.next, tally.free_vehicle = tally.free_vehicle, number


@compiled
def refresh(s: State) -> None:
    """Clear away empty trips and idle vehicles, and time the other changed vehicles again."""
    for listed in range(s.search[0].dirty):
        number = s.dirty[listed]
        trip = s.vehicles[number].first
        while trip:
            following = s.trips[trip].next
            if s.trips[trip].calls == 0:
                detach(s, trip)
                close_trip(s, trip)
            trip = following
        if s.vehicles[number].trips:
            retime(s, number)
        else:
            _close_vehicle(s, number)
    s.search[0].dirty = 0
