"""Anneals a large plan in regions side by side, so that each core adds to the steps that it gets.

In a round each worker changes one region of the same plan, and the regions are then joined. The next round
has other borders.
"""

from collections.abc import Callable
from functools import partial
from itertools import count

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._solvers.joint.compiler.layout import Table
from mftw_gis._solvers.joint.records.plan import ROUNDING
from mftw_gis._solvers.joint.records.state import Lesson, State
from mftw_gis._solvers.joint.strategy.regions import SHARED, divide, region_of_places
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker, heat_at
from mftw_gis._solvers.joint.translation.lessons import joined, lessons_of_days

# A smaller region is mostly border.
_LEAST_VEHICLES, _LEAST_CUSTOMERS = 3, 160
# A round's length, for each worker.
_STEPS_A_CUSTOMER, _LEAST_STEPS = 10, 6000
# Shared trucks are replanned only in rounds on the whole plan.
_WHOLE_EVERY = 4
# In unit costs. While trips still come and go, they need the spare room of the whole plan.
_HOTTEST = 0.6


def cool_team(team: Team, until: float, hot: float, cold: float) -> None:
    """On the leader's plan, divided; or, while it is small or hot, each worker on its own."""
    if _region_count(team) > 1 and cold < _HOTTEST:
        _cool_in_rounds(team, until, hot, cold)
    else:
        team.each(Worker.cool, team.budget, until, hot, cold)


def _region_count(team: Team) -> int:
    """1 if the plan is not to be divided."""
    first, tally = team.first, team.first.tally
    if first.excess.any():
        return 1
    most = min((tally.vans or tally.trucks) // _LEAST_VEHICLES, tally.served // _LEAST_CUSTOMERS)
    return max(1, min(len(team.workers), int(most)))


def _cool_in_rounds(team: Team, until: float, hot: float, cold: float) -> None:
    team.follow_leader()
    began, first = team.spent(), team.first
    for number in count(1):
        spent, regions = team.spent(), _region_count(team)
        if spent >= until:
            return
        steps = max(_LEAST_STEPS, _STEPS_A_CUSTOMER * first.tally.served / regions)
        length = steps * spent / first.steps if first.steps else 0.01
        end = until if spent + 1.5 * length > until else spent + length
        heats = [heat_at(at, began, until, hot, cold) for at in (spent, end)]
        region = divide(first, regions)
        if region.max() < 1 or (number % _WHOLE_EVERY == 0 and (region == SHARED).any()):
            team.each(Worker.cool, team.budget, end, *heats)
            team.follow_leader()
        else:
            _round(team, region, end, *heats)


def _round(team: Team, region: Ints, until: float, hot: float, cold: float) -> None:
    first, numbers = team.first, np.unique(region[region >= 0]).tolist()
    shared = lessons_of_days(first.state, np.flatnonzero(region == SHARED))
    effort = partial(Worker.cool, budget=team.budget, until=until, hot=hot, cold=cold)
    pairs = zip(team.workers, numbers, strict=False)
    days = team.watch([partial(_improved, worker, region, number, effort) for worker, number in pairs])
    alone, lessons = first.saved(), joined(shared, days)
    first.load(team.empty)
    first.adopt(lessons)
    if first.tally.served < (lessons.place >= first.state.sizes.bases).sum():
        # The regions have clashed over something that they share, such as the last spare van.
        first.load(alone)
        first.state.trips.quota, first.state.vehicles.frozen = np.inf, False
    for worker in team.workers[1:]:
        worker.load(first.state.words[:])
        # One that had no region does not make up for it later.
        worker.steps = max(worker.steps, first.steps)


def _improved(worker: Worker, region: Ints, number: int, effort: Callable[[Worker], None]) -> Table[Lesson]:
    """The days of one region, trucks first."""
    state, vehicles = worker.state, worker.state.vehicles
    _freeze_others(state, region, number)
    with worker.confined_to(region_of_places(worker, region) == number):
        effort(worker)
    own = np.flatnonzero((vehicles.trips > 0) & ~vehicles.frozen)
    return lessons_of_days(state, own[np.argsort(state.types.is_van[vehicles.type[own]], kind="stable")])


def _freeze_others(state: State, region: Ints, number: int) -> None:
    """The region may use its part of the room on shared trucks, and none on those of other regions."""
    trips, of_trip = state.trips, region[state.trips.vehicle]
    state.vehicles.frozen = (state.vehicles.trips > 0) & (region != number)
    quota = trips.load + trips.room / (region.max() + 1) + ROUNDING
    trips.quota = np.select([of_trip == SHARED, of_trip == number], [quota, np.inf], -np.inf)
