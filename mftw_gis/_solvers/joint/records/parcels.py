"""Which drop brings each van customer's parcel."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.editing import free_node, mark_trip, take_node, unlink
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.state import FEEDS_PER_TRIP, State
from mftw_gis._solvers.joint.timing.refresh import mark_truck_stale


@inlined
def feed_for(s: State, trip: int, drop: int) -> int:
    """The trip's feed from a drop, else a spare one, else 0."""
    spare = 0
    for feed in range(trip * FEEDS_PER_TRIP, (trip + 1) * FEEDS_PER_TRIP):
        if s.feeds[feed].drop == 0:
            spare = feed
        elif s.feeds[feed].drop == drop:
            return feed
    return spare


@compiled
def open_drop(s: State, hub: int) -> int:
    """An empty drop, on no truck yet."""
    number, home = take_node(s), edit(s, s.bases[hub])
    drop = s.nodes[number]
    drop.place, drop.opens, drop.closes, drop.service = hub, home.opens, home.closes, home.service
    drop.sibling, home.drops = home.drops, number
    return number


@compiled
def close_drop(s: State, number: int) -> None:
    drop = s.nodes[number]
    unlink(s, number)
    at = s.bases[drop.place].drops
    if at == number:
        edit(s, s.bases[drop.place]).drops = drop.sibling
    else:
        while s.nodes[at].sibling != number:
            at = s.nodes[at].sibling
        edit(s, s.nodes[at]).sibling = drop.sibling
    free_node(s, number)


@inlined
def _weigh(s: State, customer: int, number: int, sign: float) -> None:
    demand, volume = sign * s.nodes[customer].demand, sign * s.nodes[customer].volume
    drop = edit(s, s.nodes[number])
    truck_trip = edit(s, s.trips[drop.trip])
    drop.demand += demand
    drop.volume += volume
    truck_trip.load += demand
    truck_trip.volume += volume
    edit(s, s.bases[drop.place]).load += demand


@compiled
def supply(s: State, customer: int, drop: int) -> None:
    """Bring a customer's parcel with a drop. The customer's trip must have a feed to spare for it."""
    node = edit(s, s.nodes[customer])
    node.drop = drop
    _weigh(s, customer, drop, 1.0)
    number = feed_for(s, node.trip, drop)
    feed = edit(s, s.feeds[number])
    feed.parcels += 1
    if feed.parcels == 1:
        feed.drop, feed.next = drop, s.nodes[drop].feed
        s.nodes[drop].feed = number
        mark_trip(s, node.trip)
        mark_truck_stale(s, drop)


@compiled
def unsupply(s: State, customer: int) -> None:
    """Take a customer's parcel off its drop, if it has one. A drop goes with its last parcel."""
    node = edit(s, s.nodes[customer])
    drop, node.drop = node.drop, 0
    if not drop:
        return
    _weigh(s, customer, drop, -1.0)
    number = feed_for(s, node.trip, drop)
    feed = edit(s, s.feeds[number])
    feed.parcels -= 1
    if feed.parcels:
        return
    feed.drop, at = 0, s.nodes[drop].feed
    if at == number:
        s.nodes[drop].feed = feed.next
    else:
        while s.feeds[at].next != number:
            at = s.feeds[at].next
        edit(s, s.feeds[at]).next = feed.next
    mark_trip(s, node.trip)
    mark_truck_stale(s, drop)
    if not s.nodes[drop].feed:
        close_drop(s, drop)


@inlined
def let_loose(s: State, customer: int) -> None:
    s.loose[s.search[0].loose] = customer
    s.search[0].loose += 1


@compiled
def remove(s: State, customer: int) -> None:
    """Take a customer out of the plan, to be put back by `recreate`."""
    unsupply(s, customer)
    unlink(s, customer)
    let_loose(s, customer)


@compiled
def remove_customers(s: State, trip: int, drop: int) -> None:
    """Remove those of a trip's customers whom a drop supplies, or with 0 all of them."""
    at = s.nodes[s.trips[trip].head].next
    while at != s.trips[trip].tail:
        following = s.nodes[at].next
        if at < s.search[0].places and (drop == 0 or s.nodes[at].drop == drop):
            remove(s, at)
        at = following
