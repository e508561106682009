"""The few places on trips where a customer is likely to cost least, found with a few sums each."""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.placing.offers import has_room_for
from mftw_gis._solvers.joint.records.calls import last_call
from mftw_gis._solvers.joint.records.lookup import line_of, may_serve, neighbour, row_of
from mftw_gis._solvers.joint.records.plan import ROUNDING, Node, Trip
from mftw_gis._solvers.joint.records.state import Leg, State
from mftw_gis._solvers.joint.timing.habits import change_cost
from mftw_gis._solvers.joint.timing.spans import join, lead, rest, stop

# Calls up to which a neighbour's trip is tried at every place.
_SHORT_TRIP = 8


@inlined
def clear_spots(s: State, most: int, bound: float) -> None:
    s.search.spots, s.search.most_spots, s.search.spot_bound = 0, most, bound


@inlined
def _takes(s: State, trip: Trip, customer: int) -> bool:
    node = s.nodes[customer]
    has_room = (node.demand <= trip.room) & (
        trip.volume + node.volume <= s.types[trip.type].volume + ROUNDING
    )
    return has_room & may_serve(s, trip.type, trip.home, customer) & has_room_for(s, trip.home, customer)


@inlined
def _guess(trip: Trip, km: float, minutes: float) -> float:
    """For adding so many km, and so many minutes to the trip's duration."""
    return trip.km_price * km + trip.minute_price * minutes - trip.wage * min(minutes, trip.idle)


@inlined
def _timed_guess(s: State, node: Node, previous: Node, there: Leg, on: Leg) -> float:
    """Infinite if it is not in time, but for the battery, the break and the length of the shift."""
    trip, following = s.trips[previous.trip], s.nodes[previous.next]
    span = join(join(lead(previous), there.minutes + previous.pause, stop(node)), on.minutes, rest(following))
    ends = max(trip.soonest + span.busy, span.early)
    if (trip.soonest > span.late + ROUNDING) | (ends > trip.due + ROUNDING):
        return inf
    return _guess(
        trip, there.km + on.km - previous.km, max(span.busy, span.early - span.late) - trip.duration
    )


@compiled
def _list_spot(s: State, behind: int, guess: float) -> None:
    """The list is sorted, and once it is full a spot must beat its last."""
    search = s.search
    for at in range(search.spots):
        if s.spots[at].behind == behind:
            return
    at = min(search.spots, search.most_spots - 1)
    search.spots = at + 1
    while at and s.spots[at - 1].guess > guess:
        s.spots[at].guess, s.spots[at].behind = s.spots[at - 1].guess, s.spots[at - 1].behind
        at -= 1
    s.spots[at].guess, s.spots[at].behind = guess, behind
    if search.spots == search.most_spots:
        search.spot_bound = s.spots[search.spots - 1].guess


@inlined
def _gather(s: State, customer: int, trip: Trip, at: int, count: int) -> None:
    """Look at `count` places in a row, from behind `at` on."""
    node, row = s.nodes[customer], row_of(s, trip.type, customer)
    line, previous, waiting = line_of(s, trip.type, row), s.nodes[at], trip.duration - trip.busy
    closes, done = node.closes + ROUNDING, node.opens + node.service - ROUNDING
    for _ in range(count):
        following = s.nodes[previous.next]
        there, on = s.legs[previous.line + row], s.legs[line + following.row]
        minutes = there.minutes + node.service + on.minutes - previous.minutes
        guess = _guess(trip, there.km + on.km - previous.km, max(0.0, minutes - waiting))
        # `&` spares a branch that the processor would often guess wrong.
        is_promising = (guess < s.search.spot_bound) & (minutes <= trip.spare)
        if s.sizes.timed:
            is_promising &= (previous.lead_early <= closes) & (done <= following.rest_late)
        if is_promising:
            guess = _timed_guess(s, node, previous, there, on) if s.sizes.timed else guess
            guess += change_cost(s, customer, trip.type) if s.sizes.has_habits else 0.0
            if guess < s.search.spot_bound:
                _list_spot(s, at, guess)
        at, previous = previous.next, following


@compiled
def _gather_run(s: State, customer: int, trip: Trip, at: int, count: int) -> None:
    _gather(s, customer, trip, at, count)


@inlined
def _sift(s: State, customer: int, first: int, end: int) -> int:
    """Lists in `sifted` the neighbours on trips with room."""
    demand, listed = s.nodes[customer].demand, 0
    for rank in range(first, min(end, s.sizes.neighbours)):
        other = s.sifted[listed] = neighbour(s, customer, rank)
        listed += demand <= s.trips[s.nodes[other].trip].room
    return listed


@compiled
def gather_near(s: State, customer: int, first: int, end: int) -> None:
    """Beside some neighbours; and anywhere on their trips if those are short, else at the ends.

    A trip is marked one visit ahead once there is no more to be seen of it.
    """
    visit, listed = s.search.visit, _sift(s, customer, first, end)
    for at in range(listed):
        other = s.nodes[s.sifted[at]]
        trip = s.trips[other.trip]
        if trip.visited < visit:
            trip.visited = visit + 1
            if not _takes(s, trip, customer):
                continue
            if trip.calls <= _SHORT_TRIP:
                _gather_run(s, customer, trip, trip.head, trip.calls + 1)
                continue
            trip.visited = visit
            _gather(s, customer, trip, trip.head, 1)
            _gather(s, customer, trip, last_call(s, trip), 1)
        if trip.visited == visit:
            _gather(s, customer, trip, other.prev, 2)


@compiled
def gather_at_cuts(s: State, customer: int) -> None:
    for at in range(s.search.cuts):
        cut = s.cuts[at]
        trip = s.trips[s.nodes[cut].trip]
        if trip.vehicle and trip.visited <= s.search.visit and cut != trip.tail and _takes(s, trip, customer):
            _gather(s, customer, trip, cut, 1)


@compiled
def gather_at_base(s: State, customer: int, base: int, longest: float) -> None:
    """Anywhere on those of a base's trips that have at most so many calls."""
    vehicle = s.bases[base].first
    while vehicle:
        number = 0 if s.vehicles[vehicle].frozen else s.vehicles[vehicle].first
        while number:
            trip = s.trips[number]
            if trip.visited <= s.search.visit and trip.calls <= longest and _takes(s, trip, customer):
                trip.visited = s.search.visit + 1
                _gather_run(s, customer, trip, trip.head, trip.calls + 1)
            number = trip.next
        vehicle = s.vehicles[vehicle].next
