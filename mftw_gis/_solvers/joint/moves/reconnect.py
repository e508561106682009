"""Moves for long trips: tail exchanges, reversals and Or-moves.

They are made where strings have just been removed. The trips then have room and time to spare, and the
loose customers fill the new gaps.
"""

from math import inf

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.move_trips import may_take_run
from mftw_gis._solvers.joint.moves.resupply import supply_trip
from mftw_gis._solvers.joint.records.calls import first_call, last_call, link, unlink
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.days import attach, detach
from mftw_gis._solvers.joint.records.lookup import is_customer, leg, neighbour
from mftw_gis._solvers.joint.records.parcels import unsupply
from mftw_gis._solvers.joint.records.plan import ROUNDING, Node, Trip
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.retime import refresh

_NEIGHBOURS, _LONGEST_OR_MOVE = 10, 50
# How two legs, a → a' and b → b', are joined anew: a → b' and b → a', or a → b and a' → b'.
_TAILS, _CROSSED = 0, 1


@compiled
def _move_run(s: State, first: int, last: int, after: int, backwards: bool) -> None:
    while True:
        following = s.nodes[first].next
        if s.nodes[first].trip != s.nodes[after].trip:
            unsupply(s, first)
        unlink(s, first)
        link(s, first, after)
        if first == last:
            break
        first, after = following, after if backwards else first


@inlined
def _days_follow(one: Trip, other: Trip) -> bool:
    """Whether the rest of each vehicle's day goes along with the tail of its trip."""
    return (one.type == other.type) & (one.home == other.home) & (one.vehicle != other.vehicle)


@inlined
def _is_in_time(s: State, source: Node, target: Node) -> bool:
    if not s.sizes.timed:
        return True
    ours, theirs = s.trips[source.trip], s.trips[target.trip]
    leaves = max(source.lead_early, ours.soonest + source.lead_busy)
    due = theirs.due if _days_follow(ours, theirs) else ours.due
    return leaves + leg(s, source, target).minutes <= min(target.rest_late, due - target.rest_busy)


@inlined
def _load_from(s: State, at: int) -> float:
    load = 0.0
    while at:
        load, at = load + s.nodes[at].demand, s.nodes[at].next
    return load


@inlined
def _are_alike(s: State, one: Trip, other: Trip) -> bool:
    """Whether their nodes' legs can be compared, and they can trade calls."""
    same_roads = s.types[one.type].offset == s.types[other.type].offset
    same_kind = s.types[one.type].is_van == s.types[other.type].is_van
    return same_roads & same_kind & (one.drops + other.drops == 0) & (other.vehicle != 0)


@compiled
def _may_reverse(s: State, before: int, last: int) -> bool:
    """Whether `last` comes after `before`, with no calls between whose windows fix their order."""
    opens, closes, at = -inf, inf, s.nodes[before].next
    while at and opens <= closes:
        opens, closes = max(opens, s.nodes[at].opens), min(closes, s.nodes[at].closes)
        if at == last:
            return opens <= closes and s.nodes[before].next != last
        at = s.nodes[at].next
    return False


@compiled
def _added_km(s: State, a: int, b: int, way: int, least: float) -> float:
    """For joining the legs behind two nodes anew; `least` unless it is less than that, and may work."""
    one, other = s.nodes[a], s.nodes[b]
    ours, theirs = s.trips[one.trip], s.trips[other.trip]
    if not other.next or a == b or not _are_alike(s, ours, theirs):
        return least
    after_one, after_other, km = s.nodes[one.next], s.nodes[other.next], -one.km - other.km
    if way == _TAILS:
        km += leg(s, one, after_other).km + leg(s, other, after_one).km
    else:
        km += leg(s, one, other).km + leg(s, after_one, after_other).km
    if km >= least or (way == _TAILS and one.trip == other.trip):
        return least
    if one.trip == other.trip:
        return km if _may_reverse(s, a, b) or _may_reverse(s, b, a) else least
    if way == _TAILS and not (_is_in_time(s, one, after_other) and _is_in_time(s, other, after_one)):
        return least
    if way == _CROSSED and (s.sizes.timed or ours.home != theirs.home):
        return least
    if ours.home != theirs.home:
        our_last, their_last = s.nodes[last_call(s, ours)], s.nodes[last_call(s, theirs)]
        km += leg(s, our_last, s.nodes[theirs.tail]).km + leg(s, their_last, s.nodes[ours.tail]).km
        km -= our_last.km + their_last.km
    taken = _load_from(s, other.next)
    gain = (taken if way == _TAILS else theirs.load - taken) - _load_from(s, one.next)
    return min(km, least) if -theirs.room <= gain <= ours.room else least


@compiled
def _swap_later_trips(s: State, one: int, other: int) -> None:
    """Two vehicles of one type and base exchange what they do after these trips."""
    ours, theirs = s.trips[one].vehicle, s.trips[other].vehicle
    given, taken, last = s.trips[one].next, s.trips[other].next, other
    while given:
        following = s.trips[given].next
        detach(s, given)
        attach(s, given, theirs, last)
        last, given = given, following
    while taken:
        following = s.trips[taken].next
        detach(s, taken)
        attach(s, taken, ours, s.vehicles[ours].last)
        taken = following


@compiled
def _trade(s: State, a: int, first: int, last: int, after: int, backwards: bool) -> bool:
    """Trade the calls behind `a` for a run of another trip's, which is empty if `first` follows `last`."""
    number, other_number = s.nodes[a].trip, s.nodes[after].trip
    ours, theirs = s.trips[number], s.trips[other_number]
    given, given_last, end = s.nodes[a].next, last_call(s, ours), s.nodes[last].next
    if not may_take_run(s, ours.type, ours.home, first, end):
        return False
    if not may_take_run(s, theirs.type, theirs.home, given, ours.tail):
        return False
    if not backwards and _days_follow(ours, theirs):
        _swap_later_trips(s, number, other_number)
    if first != end:
        _move_run(s, first, last, a, backwards)
    if given != ours.tail:
        _move_run(s, given, given_last, after, backwards)
    return _resupplied(s, number, other_number)


@compiled
def _resupplied(s: State, trip: int, other: int) -> bool:
    refresh(s)
    if s.tally.broken:
        return False
    for number in (trip, other):
        if s.trips[number].vehicle and s.types[s.trips[number].type].is_van:
            supply_trip(s, number)
    return True


@compiled
def _join_anew(s: State, a: int, b: int, way: int) -> bool:
    theirs = s.trips[s.nodes[b].trip]
    if s.nodes[a].trip == s.nodes[b].trip:
        before, last = (a, b) if _may_reverse(s, a, b) else (b, a)
        _move_run(s, s.nodes[before].next, last, before, True)
        refresh(s)
        return s.tally.broken == 0
    if way == _TAILS:
        return _trade(s, a, s.nodes[b].next, last_call(s, theirs), b, False)
    return _trade(s, a, first_call(s, theirs), b, theirs.head, True)


@inlined
def _is_open_cut(s: State, cut: int) -> bool:
    """A cut's trip may have been cleared away since."""
    return s.trips[s.nodes[cut].trip].vehicle != 0 and s.nodes[cut].next != 0


@compiled
def exchange_legs(s: State, seed: int) -> bool:
    """Join the leg of a cut anew with another cut's or a neighbour's. False if the step cannot go on."""
    cuts = s.search.cuts
    a = s.cuts[below(s, cuts)] if cuts else 0
    if not _is_open_cut(s, a):
        return True
    least, b, chosen_way = uniform(s) * s.nodes[a].km + ROUNDING, 0, _TAILS
    near = a if is_customer(s, a) else seed
    for at in range(cuts + min(_NEIGHBOURS, s.sizes.neighbours)):
        other = s.cuts[at] if at < cuts else neighbour(s, near, at - cuts)
        for way in range(2 if _is_open_cut(s, other) else 0):
            # In a tail exchange it is the neighbour itself that comes to follow the cut.
            behind = s.nodes[other].prev if way == _TAILS and at >= cuts else other
            km = _added_km(s, a, behind, way, least)
            if km < least:
                least, b, chosen_way = km, behind, way
    return _join_anew(s, a, b, chosen_way) if b else True


@inlined
def _may_lie_behind(s: State, first: Node, last: Node, load: float, behind: int) -> bool:
    ours, node = s.trips[first.trip], s.nodes[behind]
    theirs = s.trips[node.trip]
    if not node.next or behind == first.prev or not _are_alike(s, ours, theirs):
        return False
    at = first.prev
    while node.trip == first.trip and at != last.next:
        if at == behind:
            return False
        at = s.nodes[at].next
    return node.trip == first.trip or load <= theirs.room


@compiled
def or_move(s: State) -> bool:
    """Move the run behind a cut, either way round, to its best place. False if the step cannot go on."""
    cut = s.cuts[below(s, s.search.cuts)] if s.search.cuts else 0
    if not _is_open_cut(s, cut) or not is_customer(s, s.nodes[cut].next):
        return True
    start, before = s.nodes[cut].next, s.nodes[cut]
    first, load, end = s.nodes[start], 0.0, start
    least, best_last, best_behind, best_way = uniform(s) * before.km, 0, 0, False
    for _ in range(_LONGEST_OR_MOVE):
        last = s.nodes[end]
        load += last.demand
        saved = before.km + last.km - leg(s, before, s.nodes[last.next]).km
        for rank in range(1, min(_NEIGHBOURS, s.sizes.neighbours) if saved + least > 0 else 0):
            other = neighbour(s, end, rank)
            for backwards in (False, True):
                behind = other if backwards else s.nodes[other].prev
                if s.nodes[other].trip and _are_alike(s, s.trips[first.trip], s.trips[s.nodes[other].trip]):
                    node, (entry, leaving) = s.nodes[behind], (last, first) if backwards else (first, last)
                    km = leg(s, node, entry).km + leg(s, leaving, s.nodes[node.next]).km - node.km - saved
                    if km < least and _may_lie_behind(s, first, last, load, behind):
                        least, best_last, best_behind, best_way = km, end, behind, backwards
        end = last.next
        if not is_customer(s, end):
            break
    if not best_last:
        return True
    number, theirs = first.trip, s.trips[s.nodes[best_behind].trip]
    if not may_take_run(s, theirs.type, theirs.home, start, s.nodes[best_last].next):
        return True
    _move_run(s, start, best_last, best_behind, best_way)
    return _resupplied(s, number, s.nodes[best_behind].trip)
