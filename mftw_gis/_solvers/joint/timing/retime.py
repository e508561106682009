"""Brings vehicles' days and costs up to date after a change.

Soonest times flow from trucks to vans, and latest times from vans to trucks. Neither depends on the other,
so one side only marks the other stale.
"""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import close_trip, is_drop
from mftw_gis._solvers.joint.records.days import close_vehicle, detach, set_break
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.marks import mark_stale, mark_unsettled, truck_of
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP, ROUNDING, Type, Vehicle
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.breaks import best_break, soonest_break
from mftw_gis._solvers.joint.timing.guide import guide_for
from mftw_gis._solvers.joint.timing.habits import upset_of_day
from mftw_gis._solvers.joint.timing.slots import latest_first_start
from mftw_gis._solvers.joint.timing.spans import Clock, backward, forward, full_charge, job_of
from mftw_gis._solvers.joint.timing.trips import summarise


@inlined
def shift_limit(kind: Type, vehicle: Vehicle) -> float:
    return kind.max_minutes if vehicle.break_node else min(kind.max_minutes, kind.break_after)


@inlined
def _pass_forward(s: State, vehicle: Vehicle, full: float) -> None:
    clock, number = Clock(0.0, -inf), vehicle.first
    vehicle.busy, vehicle.charge, vehicle.stops = 0.0, 0.0, 0
    while number:
        trip = edit(s, s.trips[number])
        if trip.dirty or trip.drops:
            summarise(s, number)
        trip.release = trip.at_hand
        for feed in range(number * FEEDS_PER_TRIP, (number + 1) * FEEDS_PER_TRIP):
            trip.release = max(trip.release, s.nodes[s.feeds[feed].drop].ready)
        trip.soonest = max(max(clock.time, clock.empty + trip.charge), trip.release)
        clock = forward(job_of(trip), full, clock)
        trip.back, trip.empty = clock
        vehicle.busy += trip.duration
        vehicle.charge += trip.charge
        vehicle.stops += trip.calls - trip.drops
        number = trip.next


@inlined
def _pass_backward(s: State, vehicle: Vehicle, full: float) -> None:
    due, number = Clock(vehicle.ceiling, inf), vehicle.last
    while number:
        trip = s.trips[number]
        trip.soonest = max(trip.soonest, max(vehicle.floor, s.nodes[trip.head].opens))
        trip.due = min(due.time - trip.pause, s.nodes[trip.head].closes)
        due = backward(job_of(trip), full, due)
        if trip.latest_start != due.time:
            for feed in range(number * FEEDS_PER_TRIP, (number + 1) * FEEDS_PER_TRIP):
                if s.feeds[feed].drop:
                    mark_stale(s, truck_of(s, s.feeds[feed].drop))
        trip.latest_start, trip.latest_empty = due
        number = trip.prev


@compiled
def _time_day(s: State, vehicle: Vehicle) -> None:
    kind, full = s.types[vehicle.type], full_charge(s, vehicle.type, vehicle.home)
    vehicle.floor, vehicle.ceiling = -inf, inf
    _pass_forward(s, vehicle, full)
    if kind.times_shift:
        end = s.trips[vehicle.last].back
        vehicle.shift = end - latest_first_start(s, vehicle.last, full, Clock(end, inf))
    if kind.max_minutes < inf:
        vehicle.floor = s.trips[vehicle.last].back - kind.max_minutes
        vehicle.ceiling = latest_first_start(s, vehicle.last, full, Clock(inf, inf)) + kind.max_minutes
    _pass_backward(s, vehicle, full)


@compiled
def _review_break(s: State, vehicle: Vehicle, anew: bool) -> None:
    """Give a timed day a break if it needs one and has none, or take away one that it may not need."""
    kind, old = s.types[vehicle.type], vehicle.break_node
    anew |= old == s.trips[vehicle.last].tail
    if old and (anew or vehicle.shift <= kind.break_after + kind.break_min + ROUNDING):
        set_break(s, vehicle, 0)
        _time_day(s, vehicle)
    if not vehicle.break_node and vehicle.shift > kind.break_after + ROUNDING:
        set_break(s, vehicle, best_break(s, vehicle) if anew or not old else old)
        _time_day(s, vehicle)


@compiled
def _drive(s: State, truck: Vehicle, time: float, end: float, announce: bool) -> tuple[float, float]:
    """Go through a truck's day as soon as can be. Returns when its break starts, and when it is back."""
    taken, number = -inf, truck.first
    while number:
        trip = s.trips[number]
        time, at = max(time, trip.at_hand), trip.head
        while at:
            node = s.nodes[at]
            time = max(time, node.opens) + node.service
            if announce and is_drop(node) and time != node.ready:
                edit(s, node).ready, feed = time, node.feed
                while feed:
                    mark_stale(s, s.trips[feed // FEEDS_PER_TRIP].vehicle)
                    feed = s.feeds[feed].next
            if node.pause:
                time = taken = soonest_break(s.types[truck.type], time, end)
            time, at = time + node.pause + node.minutes, node.next
        number = trip.next
    return taken, time


@inlined
def _announce_drops(s: State, truck: Vehicle) -> None:
    """Tell the vans when each drop can be ready. This must not lean on the drops' deadlines."""
    kind, floor, end = s.types[truck.type], -inf, -inf
    if shift_limit(kind, truck) < inf:
        free, end = _drive(s, truck, -inf, -inf, False)
        floor = end - shift_limit(kind, truck)
        if truck.break_node:
            floor = max(floor, soonest_break(kind, free, end) - kind.break_after)
    _drive(s, truck, floor, end, True)


@inlined
def _judge_and_measure(s: State, vehicle: Vehicle) -> float:
    """Sets `broken`, and returns the day's kilometres."""
    kind, full = s.types[vehicle.type], full_charge(s, vehicle.type, vehicle.home)
    broken = (vehicle.trips > kind.max_trips) | (vehicle.stops > kind.max_stops)
    broken |= kind.times_shift & (vehicle.shift > shift_limit(kind, vehicle) + ROUNDING)
    km, number = 0.0, vehicle.first
    while number:
        trip = s.trips[number]
        broken |= trip.back - trip.pause - trip.duration > trip.closes + ROUNDING
        broken |= (trip.peak > kind.capacity + ROUNDING) | (trip.volume > kind.volume + ROUNDING)
        broken |= trip.charge > full + ROUNDING
        km, number = km + trip.km, trip.next
    vehicle.broken = broken
    return km


@inlined
def _post_prices(s: State, vehicle: Vehicle, guide_price: float) -> None:
    """Put on each trip what a first look at an insertion needs."""
    kind, number = s.types[vehicle.type], vehicle.first
    idle = max(0.0, vehicle.shift - vehicle.busy)
    while number:
        trip = s.trips[number]
        longest = min(trip.due - trip.soonest, kind.max_minutes - vehicle.busy + trip.duration)
        trip.spare = longest - trip.busy + ROUNDING
        trip.km_price, trip.minute_price = kind.cost_km, kind.cost_minute + guide_price
        trip.wage, trip.idle, number = kind.cost_minute, idle, trip.next


@compiled
def retime(s: State, number: int, new_break: bool) -> None:
    """Work out a vehicle's day and cost."""
    vehicle, tally = edit(s, s.vehicles[number]), edit(s, s.tally)
    kind, was_listed = s.types[vehicle.type], vehicle.listed
    mark_unsettled(s, number)
    # Moving its break must not put it on the dirty list again.
    vehicle.listed = True
    _time_day(s, vehicle)
    if kind.break_after < inf:
        _review_break(s, vehicle, new_break)
    if not kind.is_van:
        _announce_drops(s, vehicle)
    tally.broken -= vehicle.broken
    cost = kind.fixed_cost + kind.cost_km * _judge_and_measure(s, vehicle) + kind.cost_minute * vehicle.shift
    if s.sizes.has_habits:
        cost += upset_of_day(s, vehicle)
    guide, price, vehicle.fullness = guide_for(s, vehicle.type, vehicle.home, vehicle.busy, vehicle.charge)
    _post_prices(s, vehicle, price)
    tally.broken += vehicle.broken
    tally.cost += cost - vehicle.cost
    tally.guide += guide - vehicle.guide
    vehicle.cost, vehicle.guide, vehicle.stale, vehicle.listed = cost, guide, False, was_listed


@inlined
def freshen(s: State, vehicle: int) -> None:
    if s.vehicles[vehicle].stale:
        retime(s, vehicle, False)


@compiled
def refresh(s: State) -> None:
    """Clear away empty trips and idle vehicles, and time the other changed vehicles again."""
    for listed in range(s.search.dirty):
        number = s.dirty[listed]
        vehicle = s.vehicles[number]
        trip = vehicle.first
        while trip:
            following = s.trips[trip].next
            if s.trips[trip].calls == 0:
                detach(s, trip)
                close_trip(s, trip)
            trip = following
        if vehicle.trips:
            retime(s, number, False)
        else:
            close_vehicle(s, number)
        vehicle.listed = False
    s.search.dirty = 0
