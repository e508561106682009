"""The search's one way into compiled code, since each would compile its own copy of all that it calls."""

from enum import IntEnum
from math import inf
from typing import Any

from mftw_gis._jit import kernel
from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.compiler.memory import copy_words, opener
from mftw_gis._solvers.joint.moves.adopt import adopt_plan, adopt_trips
from mftw_gis._solvers.joint.moves.resupply import evict
from mftw_gis._solvers.joint.moves.step import SAME_COST, step
from mftw_gis._solvers.joint.placing.insertion import insert
from mftw_gis._solvers.joint.records.journal import keep
from mftw_gis._solvers.joint.records.parcels import remove
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.trips import undo
from mftw_gis._solvers.joint.timing.verdict import reprice, settle, write_timetable


class Task(IntEnum):
    """Each leaves a valid plan. `number` is the kernel's argument."""

    ANNEAL = 0
    """Make `number` steps."""
    CHAIN = 1
    """The same, but only whole trips move."""
    INSERT = 2
    """Put in the customers listed as loose, with no place passed over."""
    REMOVE = 3
    """Take out those listed as loose."""
    EVICT = 4
    """Do without vehicle `number`, and put its customers back where they fit."""
    REPRICE = 5
    ADOPT_PLAN = 6
    ADOPT_TRIPS = 7
    TIMETABLE = 8


@compiled
def _save_if_best(s: State) -> bool:
    search, tally, gain = s.search, s.tally, 0
    for level in range(s.sizes.levels):
        gain = s.levels[level].served - s.best_levels[level] or gain
    better = gain > 0 or (gain == 0 and tally.cost + tally.extra_pay < search.best_cost - SAME_COST)
    for vehicle_type in range(s.sizes.types if better else 0):
        better &= s.types[vehicle_type].used <= s.types[vehicle_type].fleet
    if better:
        search.best_cost = tally.cost + tally.extra_pay
        for level in range(s.sizes.levels):
            s.best_levels[level] = s.levels[level].served
        copy_words(s.best, 0, s.words, 0, s.sizes.words)
    return better


@inlined
def _update_absent(s: State) -> None:
    """After a step that is kept. Those who were called back are on both lists."""
    search, count = s.search, 0
    for at in range(search.absent):
        s.absent[count] = s.absent[at]
        count += s.nodes[s.absent[at]].trip == 0
    for at in range(search.loose):
        is_new = s.nodes[s.loose[at]].trip == 0
        for known in range(count if is_new else 0):
            is_new &= s.absent[known] != s.loose[at]
        s.absent[count] = s.loose[at]
        count += is_new
    search.absent = count


@inlined
def _anneal(s: State, steps: int, temperature: float, chaining: bool) -> None:
    search, servable = s.search, s.sizes.servable
    search.absent = 0
    for at in range(search.sweep if s.tally.served < servable else 0):
        s.absent[search.absent] = s.sweep[at]
        search.absent += s.nodes[s.sweep[at]].trip == 0
    # Saving copies the whole plan, so a large one is not saved at every gain.
    pause = min(servable, servable**2 // 2000)
    saved = -pause
    for number in range(steps):
        if not step(s, temperature, chaining):
            undo(s)
            continue
        keep(s)
        was_absent = search.absent
        if was_absent or s.tally.served < servable:
            _update_absent(s)
        if (number >= saved + pause or was_absent > search.absent == 0) and _save_if_best(s):
            saved = number
    search.cuts = 0


@inlined
def _keep_if_valid(s: State, changed: bool) -> None:
    if changed and settle(s, False):
        keep(s)
    else:
        undo(s)


@compiled
def _insert_loose(s: State) -> None:
    """Where all places on the vehicles in use clash, new vehicles alone are tried."""
    search = s.search
    search.exacting = True
    for at in range(search.loose):
        for attempt in range(2):
            search.starts_afresh = attempt == 1
            if not s.nodes[s.loose[at]].trip:
                _keep_if_valid(s, insert(s, s.loose[at], inf, True))
    search.exacting = search.starts_afresh = False


@compiled
def _perform(s: State, task: int, number: int, temperature: float) -> None:
    if task <= Task.CHAIN.value:
        _anneal(s, number, temperature, task == Task.CHAIN.value)
    elif task == Task.REMOVE.value:
        # Each is listed again as it goes, in its old position.
        count, s.search.loose = s.search.loose, 0
        for at in range(count):
            remove(s, s.loose[at])
        _keep_if_valid(s, True)
    elif task == Task.EVICT.value:
        evict(s, number)
        _keep_if_valid(s, True)
    elif task == Task.REPRICE.value:
        reprice(s)
        _keep_if_valid(s, True)
    elif task == Task.ADOPT_PLAN.value:
        adopt_plan(s)
    elif task == Task.ADOPT_TRIPS.value:
        adopt_trips(s)
    elif task == Task.TIMETABLE.value:
        write_timetable(s)
    if task in (Task.INSERT.value, Task.EVICT.value):
        _insert_loose(s)
    s.search.loose = 0
    keep(s)
    _save_if_best(s)


_opened = opener(State)


@kernel()
def perform(addresses: Any, task: int, number: int, temperature: float) -> None:
    _perform(_opened(addresses), task, number, temperature)
