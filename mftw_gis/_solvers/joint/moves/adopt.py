"""Builds a plan from lessons, as far as it holds in this problem."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.move_trips import put_down, rotate
from mftw_gis._solvers.joint.moves.ruin import remove_drop
from mftw_gis._solvers.joint.placing.insertion import choose_window
from mftw_gis._solvers.joint.placing.offers import has_room_for
from mftw_gis._solvers.joint.placing.placement import may_open
from mftw_gis._solvers.joint.placing.supply import holds_parcels, parcel_of
from mftw_gis._solvers.joint.records.calls import first_call, last_call, link, open_trip
from mftw_gis._solvers.joint.records.days import attach, open_vehicle
from mftw_gis._solvers.joint.records.journal import keep
from mftw_gis._solvers.joint.records.lookup import may_serve, needs_drop
from mftw_gis._solvers.joint.records.parcels import close_drop, feed_for, open_drop, remove_customers, supply
from mftw_gis._solvers.joint.records.state import Lesson, State
from mftw_gis._solvers.joint.timing.retime import refresh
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
        if not drop or not feed_for(s, trip, drop) or not holds_parcels(depot, parcel_of(s, customer)):
            return
    for window in range(order.windows):
        if window == 0 or s.windows[order.first_window + window].opens <= lesson.start + 0.01:
            choose_window(s, customer, window)
    link(s, customer, last_call(s, s.trips[trip]))
    if drop:
        supply(s, customer, drop)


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
    for row in range(s.search.lessons):
        drop = s.lessons[row].node
        if drop and not s.nodes[drop].feed:
            close_drop(s, drop)


@inlined
def _shorten_a_day(s: State) -> None:
    """One that is broken: vans first, since a late van makes its truck look late too. Else any van's."""
    chosen = 0
    for base in range(s.sizes.bases):
        vehicle = s.bases[base].first
        while vehicle:
            chosen = vehicle if s.vehicles[vehicle].broken >= s.vehicles[chosen].broken else chosen
            vehicle = s.vehicles[vehicle].next
    trip = s.vehicles[chosen].last
    remove_customers(s, trip, 0)
    while s.trips[trip].drops:
        remove_drop(s, first_call(s, s.trips[trip]))
    refresh(s)


@compiled
def adopt_plan(s: State) -> None:
    """Into an empty state. Customers whose trips break a rule here are left out."""
    _build(s)
    while not settle(s, False):
        _shorten_a_day(s)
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
