"""Which drop brings each van customer's parcel."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import (
    add_load,
    first_call,
    free_node,
    review_releases,
    take_node,
    unlink,
)
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.lookup import is_customer
from mftw_gis._solvers.joint.records.marks import mark_stale, mark_trip, mark_vehicle, truck_of
from mftw_gis._solvers.joint.records.plan import ANY_DEPOT, FEEDS_PER_TRIP
from mftw_gis._solvers.joint.records.state import State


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
def _weigh(s: State, customer: int, number: int, sign: int) -> None:
    demand, volume = sign * s.nodes[customer].demand, sign * s.nodes[customer].volume
    drop = edit(s, s.nodes[number])
    drop.demand += demand
    drop.volume += volume
    drop.tied += sign * (s.orders[customer].depot != ANY_DEPOT)
    add_load(s, edit(s, s.trips[drop.trip]), demand, volume)
    if s.sizes.has_pickups:
        mark_stale(s, truck_of(s, number))


@compiled
def supply(s: State, customer: int, drop: int) -> None:
    """Bring a customer's parcel with a drop. The customer's trip must have a feed to spare for it."""
    node, release = edit(s, s.nodes[customer]), s.orders[customer].release
    node.drop = drop
    _weigh(s, customer, drop, 1)
    if release > s.nodes[drop].release:
        s.nodes[drop].release = release
        truck_trip = mark_trip(s, s.nodes[drop].trip)
        truck_trip.at_hand = max(truck_trip.at_hand, release)
    number = feed_for(s, node.trip, drop)
    feed = edit(s, s.feeds[number])
    feed.parcels += 1
    if feed.parcels == 1:
        feed.drop, feed.next = drop, s.nodes[drop].feed
        s.nodes[drop].feed = number
        mark_vehicle(s, s.trips[node.trip].vehicle)
        mark_stale(s, truck_of(s, drop))


@compiled
def _review_release(s: State, number: int) -> None:
    """Let a drop leave sooner if the parcel that held it back has gone."""
    drop, latest = s.nodes[number], -inf
    feed = drop.feed
    while feed and latest < drop.release:
        at = first_call(s, s.trips[feed // FEEDS_PER_TRIP])
        while is_customer(s, at):
            latest = max(latest, s.orders[at].release if s.nodes[at].drop == number else -inf)
            at = s.nodes[at].next
        feed = s.feeds[feed].next
    if latest < drop.release:
        drop.release = latest
        review_releases(s, mark_trip(s, drop.trip))


@inlined
def _end_feed(s: State, number: int, drop: int) -> None:
    feed, at = s.feeds[number], s.nodes[drop].feed
    feed.drop = 0
    if at == number:
        s.nodes[drop].feed = feed.next
    else:
        while s.feeds[at].next != number:
            at = s.feeds[at].next
        edit(s, s.feeds[at]).next = feed.next
    mark_vehicle(s, s.trips[number // FEEDS_PER_TRIP].vehicle)
    mark_stale(s, truck_of(s, drop))


@compiled
def unsupply(s: State, customer: int) -> None:
    """Take a customer's parcel off its drop, if it has one. A drop goes with its last parcel."""
    drop = s.nodes[customer].drop
    if not drop:
        return
    edit(s, s.nodes[customer]).drop = 0
    _weigh(s, customer, drop, -1)
    feed = feed_for(s, s.nodes[customer].trip, drop)
    edit(s, s.feeds[feed]).parcels -= 1
    if not s.feeds[feed].parcels:
        _end_feed(s, feed, drop)
    if not s.nodes[drop].feed:
        close_drop(s, drop)
    elif s.orders[customer].release >= s.nodes[drop].release > -inf:
        _review_release(s, drop)


@inlined
def let_loose(s: State, customer: int) -> None:
    s.loose[s.search.loose] = customer
    s.search.loose += 1


@compiled
def remove(s: State, customer: int) -> None:
    """Take a customer out of the plan, to be put back before the step ends."""
    unsupply(s, customer)
    unlink(s, customer)
    let_loose(s, customer)


@compiled
def remove_customers(s: State, trip: int, drop: int) -> None:
    """Remove those of a trip's customers whom a drop supplies, or with 0 all of them."""
    at = first_call(s, s.trips[trip])
    while at != s.trips[trip].tail:
        following = s.nodes[at].next
        if is_customer(s, at) and (drop == 0 or s.nodes[at].drop == drop):
            remove(s, at)
        at = following
