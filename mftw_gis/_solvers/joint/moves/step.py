"""One step: a move, the loose customers put back, and the verdict of simulated annealing."""

from math import inf, log

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.moves.move_trips import move_trips, move_truck_trip, random_hub, random_type
from mftw_gis._solvers.joint.moves.move_vehicle import change_vehicle_type, move_vehicle
from mftw_gis._solvers.joint.moves.reconnect import exchange_legs, or_move
from mftw_gis._solvers.joint.moves.recreate import recreate
from mftw_gis._solvers.joint.moves.resupply import resupply
from mftw_gis._solvers.joint.moves.ruin import (
    MOST_REMOVED,
    parcel_count,
    remove_drop,
    remove_strings,
    remove_trips,
)
from mftw_gis._solvers.joint.placing.insertion import accept
from mftw_gis._solvers.joint.placing.offers import no_offer, on_new_trip
from mftw_gis._solvers.joint.placing.placement import is_found
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.lookup import is_movable, neighbour
from mftw_gis._solvers.joint.records.parcels import let_loose
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.retime import refresh
from mftw_gis._solvers.joint.timing.verdict import settle

# Plans this close in cost count as equal, so that the search can wander among them.
SAME_COST = 1e-9
_CALLED_BACK = 3
# How often a seed is one of the nearest neighbours of an absent customer.
_NEAR_ABSENT, _NEAREST = 0.3, 10
# The chances of the moves. Strings are removed in the other steps, and where a move does not apply.
_MOVE_TRIPS, _RESUPPLY, _MOVE_VEHICLE, _CHANGE_TYPE, _REMOVE_TRIPS = 0.03, 0.04, 0.01, 0.08, 0.08
# The chances of what may follow the removal of strings.
_EXCHANGE, _OR_MOVE, _OPEN_TRIP = 0.15, 0.05, 0.15
# In calls. Strings move enough of a shorter trip, and a trip opened for one customer seldom grows longer.
_LONG_TRIP, _SHORT_TRIP = 15, 8


@inlined
def _next_seed(s: State) -> int:
    """Seeds sweep the map, which keeps the legs in use in the cache. Often one is an absent customer."""
    search = s.search
    if search.absent and uniform(s) < _NEAR_ABSENT:
        absent = s.absent[below(s, search.absent)]
        return neighbour(s, absent, int(uniform(s) ** 2 * min(_NEAREST, s.sizes.neighbours)))
    search.cursor = (search.cursor + 1) % search.sweep
    return s.sweep[(search.cursor + below(s, 16)) % search.sweep]


@inlined
def _call_back(s: State, seed: int) -> float:
    """Give a few of the absent near the seed another chance. Returns their prizes."""
    stake = 0.0
    for rank in range(s.sizes.neighbours):
        customer = neighbour(s, seed, rank)
        if not s.nodes[customer].trip:
            let_loose(s, customer)
            s.prizes[customer] += s.search.prize_growth
            stake += s.prizes[customer]
            if s.search.loose == _CALLED_BACK:
                break
    for level in range(s.sizes.levels):
        s.levels[level].before = s.levels[level].served
    return stake


@inlined
def _open_trip_for(s: State, customer: int, like: int) -> None:
    """Greedy insertion seldom starts a trip or a hub, as the first customer pays for all of it."""
    hub = random_hub(s, customer)
    if hub and not s.nodes[customer].trip:
        only_type = random_type(s, like) if s.types[like].is_van and uniform(s) < 0.7 else -1
        offer = on_new_trip(s, customer, hub, only_type, no_offer(inf))
        if is_found(offer.ride):
            accept(s, customer, offer)


@inlined
def _strings(s: State, seed: int) -> bool:
    trip = s.trips[s.nodes[seed].trip]
    calls, like = trip.calls, trip.type
    remove_strings(s, seed)
    refresh(s)
    drawn = uniform(s)
    if drawn < _EXCHANGE:
        return exchange_legs(s, seed)
    if drawn < _EXCHANGE + _OR_MOVE and calls > _LONG_TRIP:
        return or_move(s)
    if drawn > 1 - _OPEN_TRIP * min(1.0, _SHORT_TRIP / (1 + calls)):
        _open_trip_for(s, seed, like)
    return True


@inlined
def _replan_trucks(s: State, seed: int) -> bool:
    if not s.nodes[seed].drop:
        return False
    if uniform(s) < _MOVE_TRIPS / (_MOVE_TRIPS + _RESUPPLY):
        return move_truck_trip(s, seed)
    resupply(s, seed)
    return s.search.loose == 0


@inlined
def _move(s: State, seed: int, chaining: bool) -> bool:
    """False if it came to nothing."""
    node, drawn = s.nodes[seed], uniform(s)
    if s.search.keeps_calls:
        return _replan_trucks(s, seed)
    if not node.trip:
        return _strings(s, seed)
    if chaining or drawn < _MOVE_TRIPS:
        return (
            move_trips(s, seed, 1 + below(s, 3))
            if uniform(s) < 0.8 or not is_movable(s, node.drop)
            else move_truck_trip(s, seed)
        )
    drawn -= _MOVE_TRIPS
    if drawn < _RESUPPLY and s.tally.trucks and is_movable(s, node.drop or seed):
        if node.drop and uniform(s) < 0.6 and parcel_count(s, node.drop) <= MOST_REMOVED:
            remove_drop(s, node.drop)
        else:
            resupply(s, seed)
        return True
    drawn -= _RESUPPLY
    if 0 <= drawn < _MOVE_VEHICLE and s.sizes.bases > 2:
        return move_vehicle(s, seed) and (uniform(s) < 0.5 or _strings(s, seed))
    drawn -= _MOVE_VEHICLE
    if 0 <= drawn < _CHANGE_TYPE and s.sizes.mixed_fleet:
        if not change_vehicle_type(s, seed):
            return False
        return (
            uniform(s) < 0.3 and remove_trips(s, neighbour(s, seed, below(s, s.sizes.neighbours) // 4))
        ) or _strings(s, seed)
    drawn -= _CHANGE_TYPE
    if 0 <= drawn < _REMOVE_TRIPS and remove_trips(s, seed):
        return True
    return _strings(s, seed)


@inlined
def _served_gain(s: State) -> int:
    """At the highest priority that has changed."""
    for level in range(s.sizes.levels - 1, -1, -1):
        if s.levels[level].served != s.levels[level].before:
            return s.levels[level].served - s.levels[level].before
    return 0


@compiled
def step(s: State, temperature: float, chaining: bool) -> bool:
    """Try one change. The caller keeps or undoes it."""
    search, tally, seed = s.search, s.tally, _next_seed(s)
    limit = tally.cost + tally.guide + tally.extra_pay - temperature * log(uniform(s)) + SAME_COST
    search.loose, search.cuts = 0, 0
    stake = _call_back(s, seed) if search.absent else 0.0
    if not _move(s, seed, chaining):
        return False
    refresh(s)
    stake = recreate(s, limit, stake)
    if search.absent and not search.prize_growth and stake > -inf:
        gain = _served_gain(s)
        stake = gain * inf if gain else 0.0
    if tally.cost + tally.guide >= limit + stake or not settle(s, True):
        return False
    return tally.cost + tally.guide + tally.extra_pay < limit + stake
