"""The hot loop: ruin, recreate, and accept by simulated annealing."""

from itertools import accumulate
from math import inf, log

from mftw_gis._jit import kernel
from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.compiler.pointers import as_pointers
from mftw_gis._solvers.joint.moves.move_trips import move_trips, move_truck_trip, random_hub
from mftw_gis._solvers.joint.moves.move_vehicle import move_vehicle
from mftw_gis._solvers.joint.moves.resupply import evict, resupply
from mftw_gis._solvers.joint.moves.ruin import (
    MOST_REMOVED,
    call_back_unserved,
    parcel_count,
    remove_drop,
    remove_strings,
    remove_trips,
)
from mftw_gis._solvers.joint.placing.on_vans import no_offer, on_new_van_trip
from mftw_gis._solvers.joint.placing.placement import is_found
from mftw_gis._solvers.joint.placing.recreate import accept, insert, sort_loose
from mftw_gis._solvers.joint.records.chance import below, uniform
from mftw_gis._solvers.joint.records.editing import refresh
from mftw_gis._solvers.joint.records.journal import edit, keep, undo
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.refresh import none_broken, retime
from mftw_gis._solvers.joint.timing.timetable import write_timetable

# Plans this close in cost count as equal, so that the search can wander among them.
_SAME_COST = 1e-9
# The moves' chances, added up. The rest of the steps remove strings.
_MOVE_TRIPS, _RESUPPLY, _MOVE_VEHICLE, _REMOVE_TRIPS, _REMOVE_DROP = accumulate(
    (0.05, 0.02, 0.02, 0.15, 0.04)
)
_OPEN_A_TRIP = 0.2


@inlined
def _random_seed(s: State) -> int:
    """A customer; while some are unserved, often one of those."""
    search = s.search[0]
    count = search.places - search.bases
    drawn, unserved = below(s, count), s.tally[0].served < search.servable and uniform(s) < 0.3
    for step in range(count):
        customer = search.bases + (drawn + step) % count
        if s.remoteness[customer] >= 0 and (s.nodes[customer].trip == 0 or not unserved):
            return customer
    return 0


@inlined
def _open_trip_for(s: State, customer: int) -> None:
    """Greedy insertion seldom starts a trip or a hub, as the first customer pays for all of it."""
    hub = random_hub(s, customer)
    if hub and not s.nodes[customer].trip:
        offer = on_new_van_trip(s, customer, hub, no_offer(inf))
        if is_found(offer.ride):
            accept(s, customer, offer)


@inlined
def _ruin(s: State, seed: int, chaining: bool) -> bool:
    """Make one move. False if it came to nothing."""
    node, drawn, made = s.nodes[seed], uniform(s), True
    if not node.trip:
        remove_strings(s, seed)
    elif chaining or drawn < _MOVE_TRIPS:
        made = move_trips(s, seed, 1 + below(s, 3)) if uniform(s) < 0.8 else move_truck_trip(s, seed)
    elif drawn < _RESUPPLY:
        resupply(s, seed)
    elif drawn < _MOVE_VEHICLE:
        made = move_vehicle(s, seed)
        if made and uniform(s) < 0.5:
            remove_strings(s, seed)
    elif drawn < _REMOVE_TRIPS:
        remove_trips(s, seed)
    elif drawn < _REMOVE_DROP and node.drop and parcel_count(s, node.drop) <= MOST_REMOVED:
        remove_drop(s, node.drop)
    else:
        remove_strings(s, seed)
        if uniform(s) < _OPEN_A_TRIP:
            refresh(s)
            _open_trip_for(s, seed)
    return made


@inlined
def _recreate(s: State, limit: float) -> float:
    """Insert the loose customers. Returns the limit on cost, less the prizes of those left out.

    Insertions only add cost, so there is no use in going on once the plan is over the limit.
    """
    search, tally = s.search[0], s.tally[0]
    sort_loose(s)
    for at in range(search.loose):
        customer, bound = s.loose[at], limit - tally.cost - tally.guide
        if bound <= 0:
            return -inf
        if not s.nodes[customer].trip and not insert(s, customer, bound, search.shared_limits != 0):
            limit -= s.prizes[customer]
    return limit


@compiled
def _step(s: State, temperature: float, chaining: bool) -> bool:
    """Try one change. The caller keeps or undoes it."""
    search, tally = s.search[0], s.tally[0]
    seed = _random_seed(s)
    limit = tally.cost + tally.guide + tally.hours_cost - temperature * log(uniform(s)) + _SAME_COST
    search.loose = 0
    if tally.served < search.servable:
        call_back_unserved(s, seed)
    for at in range(search.loose):
        s.prizes[s.loose[at]] += search.prize_growth
        limit += s.prizes[s.loose[at]]
    if not _ruin(s, seed, chaining):
        return False
    refresh(s)
    limit = _recreate(s, limit)
    if tally.cost + tally.guide >= limit or not none_broken(s):
        return False
    if search.needs_timetable:
        edit(s, tally).hours_cost = write_timetable(s)
    return tally.cost + tally.guide + tally.hours_cost < limit


@compiled
def _save_if_best(s: State) -> bool:
    search, tally = s.search[0], s.tally[0]
    cost = tally.cost + tally.hours_cost
    as_many = tally.served == search.best_served
    better = tally.served > search.best_served or (as_many and cost < search.best_cost - _SAME_COST)
    for vehicle_type in range(search.types):
        better &= s.types[vehicle_type].used <= s.types[vehicle_type].count
    if better:
        search.best_served, search.best_cost = tally.served, cost
        for word in range(search.words):
            s.best[word] = s.words[word]
    return better


@inlined
def _insert_waiting(s: State) -> None:
    """Those whom the caller listed as loose, with no place passed over."""
    search = s.search[0]
    search.exacting = 1
    for at in range(search.loose):
        keep(s)
        if not insert(s, s.loose[at], inf, True):
            undo(s)
    search.loose, search.exacting = 0, 0


@compiled
def _anneal(s: State, steps: int, temperature: float, chaining: bool) -> None:
    search = s.search[0]
    keep(s)
    for base in range(search.bases):
        vehicle = s.bases[base].first
        while vehicle:
            retime(s, vehicle)
            vehicle = s.vehicles[vehicle].next
    if search.evict:
        keep(s)
        evict(s, search.evict)
        if not none_broken(s) or write_timetable(s) == inf:
            undo(s)
            search.loose = 0
        search.evict = 0
    _insert_waiting(s)
    s.tally[0].hours_cost = write_timetable(s)
    keep(s)
    _save_if_best(s)
    # Saving copies the whole plan, so a large one is not saved at every gain.
    saved, pause = 0, search.servable // 50
    for step in range(steps):
        if _step(s, temperature, chaining):
            keep(s)
            if step >= saved + pause and _save_if_best(s):
                saved = step
        else:
            search.dirty = 0
            undo(s)
    search.loose = 0
    _save_if_best(s)
    write_timetable(s)


@kernel()
def anneal(state: State, steps: int, temperature: float, chaining: bool) -> None:
    """Insert the loose customers, make some steps, and write the timetable.

    With `chaining`, only whole trips move. This is the search's one entry, since each entry compiles its
    own copy of all that it calls.
    """
    _anneal(as_pointers(state), steps, temperature, chaining)
