"""Whether a changed plan keeps every rule. Only what the change has touched is looked at."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.chance import uniform
from mftw_gis._solvers.joint.records.journal import edit
from mftw_gis._solvers.joint.records.marks import mark_stale
from mftw_gis._solvers.joint.records.plan import ROUNDING, Base
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.breaks import break_holds
from mftw_gis._solvers.joint.timing.chargers import has_queue, plan_charges, share_chargers
from mftw_gis._solvers.joint.timing.retime import freshen, refresh, retime
from mftw_gis._solvers.joint.timing.storage import time_trucks_for_storage
from mftw_gis._solvers.joint.timing.timetable import confirm_van, time_truck, time_van

# A break that moves shifts the other echelon, whose breaks may have to move in turn.
_ROUNDS = 4
# The chance that a break which holds is placed anew all the same.
_LOOK_FOR_BETTER = 0.2


@inlined
def _freshen_echelon(s: State, vans: bool, may_improve: bool) -> bool:
    """Returns whether any vehicle was timed again."""
    at, changed = 0, False
    while at < s.search.unsettled:
        number = s.unsettled[at]
        vehicle = s.vehicles[number]
        if vehicle.trips and s.types[vehicle.type].is_van == vans:
            changed |= vehicle.stale
            freshen(s, number)
            if vehicle.break_node:
                is_doubted = vehicle.broken or (may_improve and uniform(s) < _LOOK_FOR_BETTER)
                if is_doubted or not break_holds(s, vehicle):
                    retime(s, number, True)
                    changed = True
        at += 1
    return changed


@inlined
def _freshen_all(s: State, may_improve: bool) -> bool:
    """Vans first, since trucks have already told them their soonest times. False if that never ends."""
    for lap in range(2 * _ROUNDS):
        if not _freshen_echelon(s, lap % 2 == 0, may_improve and lap < 2) and lap:
            return True
    return False


@compiled
def time_hub(s: State, hub: Base) -> bool:
    van = hub.first
    while van:
        time_van(s, s.vehicles[van])
        plan_charges(s, s.vehicles[van])
        van = s.vehicles[van].next
    holds, van = not has_queue(hub) or share_chargers(s, hub), hub.first
    while van:
        holds &= confirm_van(s, s.vehicles[van])
        van = s.vehicles[van].next
    return holds


@inlined
def _time_vans(s: State) -> bool:
    """Where vans may queue, one that changes can move all at its hub."""
    holds = True
    for at in range(s.search.unsettled):
        van = s.vehicles[s.unsettled[at]]
        if van.trips and s.types[van.type].is_van:
            if s.bases[van.home].may_queue:
                edit(s, s.bases[van.home]).unsettled = True
            else:
                time_van(s, van)
    for number in range(s.sizes.bases if s.sizes.has_queues else 0):
        hub = s.bases[number]
        if hub.may_queue and hub.unsettled:
            holds &= time_hub(s, hub)
            edit(s, hub).unsettled = False
    return holds


@inlined
def _time_trucks(s: State) -> bool:
    if s.sizes.has_storage:
        return time_trucks_for_storage(s)
    holds = True
    for at in range(s.search.unsettled):
        truck = s.vehicles[s.unsettled[at]]
        if truck.trips and not s.types[truck.type].is_van:
            holds &= time_truck(s, truck)
    return holds


@compiled
def settle(s: State, may_improve: bool) -> bool:
    """Work out all that is stale. True if the plan is valid, and its tally is then exact.

    After False, it is settled only once it has been changed and passed, or undone.
    """
    refresh(s)
    holds = _freshen_all(s, may_improve) and s.tally.broken == 0
    for at in range(s.search.unsettled):
        home = s.bases[s.vehicles[s.unsettled[at]].home]
        holds &= home.load <= home.capacity + ROUNDING
    if holds and s.sizes.needs_timetable:
        holds = _time_vans(s) and _time_trucks(s)
    if holds:
        for at in range(s.search.unsettled):
            s.vehicles[s.unsettled[at]].unsettled = False
        s.search.unsettled = 0
    return holds


@compiled
def reprice(s: State) -> None:
    """Work out every vehicle again, after a dial has been turned."""
    for base in range(s.sizes.bases):
        vehicle = s.bases[base].first
        while vehicle:
            mark_stale(s, vehicle)
            vehicle = s.vehicles[vehicle].next


@compiled
def write_timetable(s: State) -> None:
    """Give all of a valid plan its actual times, charges and breaks."""
    for hub in range(s.sizes.depots, s.sizes.bases):
        time_hub(s, s.bases[hub])
    time_trucks_for_storage(s)
    for at in range(s.search.unsettled):
        s.vehicles[s.unsettled[at]].unsettled = False
