"""Builds a plan from lessons, as far as it holds in this problem."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.ease import ease_until_valid
from mftw_gis._solvers.joint.moves.move_trips import put_down, rotate
from mftw_gis._solvers.joint.moves.resupply import supply_listed
from mftw_gis._solvers.joint.placing.insertion import choose_window
from mftw_gis._solvers.joint.placing.offers import has_room_for
from mftw_gis._solvers.joint.placing.placement import may_open
from mftw_gis._solvers.joint.placing.supply import holds_parcels, parcel_of
from mftw_gis._solvers.joint.records.calls import last_call, link, open_trip
from mftw_gis._solvers.joint.records.days import attach, open_vehicle, set_break
from mftw_gis._solvers.joint.records.journal import keep
from mftw_gis._solvers.joint.records.lookup import may_serve, needs_drop
from mftw_gis._solvers.joint.records.parcels import close_drop, feed_for, open_drop, supply
from mftw_gis._solvers.joint.records.plan import Trip
from mftw_gis._solvers.joint.records.state import ANY_TRUCK, REST_AFTER_CALL, REST_ON_LEAVING, Lesson, State
from mftw_gis._solvers.joint.timing.trips import undo
from mftw_gis._solvers.joint.timing.verdict import settle


@inlined
def _add_customer(s: State, lesson: Lesson, trip: int) -> None:
    customer, order, drop = lesson.place, s.orders[lesson.place], 0
    if not may_serve(s, lesson.type, lesson.home, customer) or not has_room_for(s, lesson.home, customer):
        return
    if needs_drop(s, customer, lesson.home):
        drop = s.lessons[lesson.supplier].node if lesson.supplier >= 0 else 0
        depot = s.trips[s.nodes[drop].trip].home
        is_brought = (
            drop != 0 and feed_for(s, trip, drop) != 0 and holds_parcels(depot, parcel_of(s, customer))
        )
        if not is_brought and lesson.supplier != ANY_TRUCK:
            return
    for window in range(order.windows):
        if window == 0 or s.windows[order.first_window + window].opens <= lesson.start + 0.01:
            choose_window(s, customer, window)
    link(s, customer, last_call(s, s.trips[trip]))
    if drop:
        supply(s, customer, drop)


@inlined
def _rest_node(s: State, lesson: Lesson, trip: Trip) -> int:
    if lesson.rest == REST_AFTER_CALL:
        return last_call(s, trip)
    return trip.head if lesson.rest == REST_ON_LEAVING else trip.tail


@inlined
def _build(s: State) -> None:
    vehicle, trip = 0, 0
    for row in range(s.search.lessons):
        lesson, before = s.lessons[row], s.lessons[max(0, row - 1)]
        if row == 0 or lesson.vehicle != before.vehicle:
            vehicle = (
                open_vehicle(s, lesson.type, lesson.home) if may_open(s, lesson.type, lesson.home) else 0
            )
        if vehicle and (row == 0 or lesson.route != before.route):
            trip = open_trip(s, lesson.type, lesson.home)
            attach(s, trip, vehicle, s.vehicles[vehicle].last)
        if vehicle and lesson.place < s.sizes.bases:
            lesson.node = open_drop(s, lesson.place)
            link(s, lesson.node, last_call(s, s.trips[trip]))
        elif vehicle:
            _add_customer(s, lesson, trip)
        if vehicle and lesson.rest and s.types[lesson.type].break_after < inf:
            set_break(s, s.vehicles[vehicle], _rest_node(s, lesson, s.trips[trip]))
    for row in range(s.search.lessons):
        drop = s.lessons[row].node
        if drop and not s.nodes[drop].feed:
            close_drop(s, drop)


@inlined
def _supply_the_rest(s: State) -> None:
    """Finds trucks for the van trips whose lessons ask for any, the most urgent first."""
    listed = 0
    s.search.visit += 1
    for row in range(s.search.lessons):
        lesson = s.lessons[row]
        trip = s.nodes[lesson.place].trip if lesson.supplier == ANY_TRUCK else 0
        if trip and s.trips[trip].visited != s.search.visit and needs_drop(s, lesson.place, lesson.home):
            s.trips[trip].visited, s.scratch[listed] = s.search.visit, trip
            listed += 1
    supply_listed(s, listed, True)


@compiled
def adopt_plan(s: State) -> None:
    """Into an empty state. Customers who make it break a rule here are left out."""
    _build(s)
    ease_until_valid(s)
    _supply_the_rest(s)
    ease_until_valid(s)
    keep(s)


@compiled
def adopt_trips(s: State) -> None:
    """The lessons are van trips alone. Each gets the vehicle and the drop that suit it."""
    trip = 0
    for row in range(s.search.lessons):
        lesson = s.lessons[row]
        trip = trip or open_trip(s, lesson.type, lesson.home)
        link(s, lesson.place, last_call(s, s.trips[trip]))
        if row + 1 == s.search.lessons or s.lessons[row + 1].route != lesson.route:
            rotate(s, trip)
            if put_down(s, trip) and settle(s, False):
                keep(s)
            else:
                undo(s)
            trip, s.search.loose = 0, 0
