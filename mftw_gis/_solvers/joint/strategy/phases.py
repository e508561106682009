"""The course of a search."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from mftw_gis._model.bounds import Fewest
from mftw_gis._solvers.joint.strategy.budget import marks
from mftw_gis._solvers.joint.strategy.choices import Choices
from mftw_gis._solvers.joint.strategy.division import cool_team
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.race import Race
from mftw_gis._solvers.joint.strategy.shrink import Shrinker
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker

# Temperatures, in unit costs. Windows raise the ridges between good plans, so those start hotter.
_HOTTER, _HOT, _COOL, _COLD, _FROZEN = 2.0, 1.0, 0.1, 0.07, 1e-12
# Shares of the budget by which the phases end.
_PACED, _SHRUNK, _COOLED = 0.02, 0.8, 0.97
# Of a cooling: the share that comes after it is cold.
_QUENCH = 0.05
# Times that the workers meet during a phase, to go on from the best of their plans.
_SHRINKING_ROUNDS, _MEETINGS = 6, 6
# Times the squared number of customers: past so many steps, cooling again gains more than cooling longer.
_STEPS_A_COOLING, _MOST_COOLINGS = 100, 1000


def search(team: Team, choices: Choices, fewest: Fewest, trucks_matter: bool) -> Worker:
    """Returns a worker that holds the best plan, with its timetable."""
    types = team.first.state.types
    free_vehicles = bool((types.is_free & (types.max_trips > 1) & (types.is_van | trucks_matter)).any())
    _one_trip_each(team, free_vehicles)
    if team.first.tally.served:
        team.each(Worker.insert_everyone)
    else:
        [listed] = team.watch([lambda: choices.listed(team.budget, trucks_matter)])
        Race(team, choices, fewest).run(listed)
    for worker in team.workers:
        choices.impose(worker, choices.anything)
    team.each(Worker.insert_everyone)
    team.each(Worker.steer, True)
    _shrink_fleet(team, fewest)
    _make_time_for_the_unserved(team)
    # Much heat would undo what the guide has brought about.
    hot = (
        _HOTTER if team.first.state.sizes.timed and team.first.tally.guide < team.first.unit_cost() else _HOT
    )
    team.each(Worker.steer, False)
    _cool(team, _COOLED if free_vehicles else 1.0, hot)
    if free_vehicles:
        team.share_best()
        _one_trip_each(team, False)
        team.each(Worker.cool, team.budget, 1.0, _FROZEN, _FROZEN, Task.CHAIN)
    team.share_best()
    team.first.perform(Task.TIMETABLE)
    team.report()
    return team.first


def _one_trip_each(team: Team, wanted: bool) -> None:
    """Where a vehicle costs nothing, chaining its trips early would only hem them in."""
    for worker in team.workers:
        worker.search.single_trips = wanted


def stages(start: float, end: float, hot: float, cold: float, count: int) -> Iterator[tuple[float, ...]]:
    """A cooling in equal parts: where each ends, and its first and last temperature."""
    heats = pairwise(np.geomspace(hot, cold, count + 1).tolist())
    return ((until, *heat) for until, heat in zip(marks(start, end, count), heats, strict=True))


def _shrink_fleet(team: Team, fewest: Fewest) -> None:
    """Cooling frees minutes, and tries turn them into vehicles, so the two take turns."""
    shrinkers = {worker: Shrinker(worker, team.budget, fewest) for worker in team.workers}
    if (began := team.spent()) < 1:
        team.each(lambda worker: shrinkers[worker].borrow())
    for until, hot, cold in stages(began, max(began, _SHRUNK), _HOT, _COOL, _SHRINKING_ROUNDS):
        if not (team.first.excess.any() or shrinkers[team.first].has_victim()):
            break
        cool_team(team, team.halfway(until), hot, cold)
        team.watch([partial(shrinker.shrink, until, cold) for shrinker in shrinkers.values()])
        team.follow_leader()
    team.each(lambda worker: shrinkers[worker].give_back())


def _make_time_for_the_unserved(team: Team) -> None:
    """For at most half of what is left."""
    for until in marks(team.spent(), team.halfway(1.0), 25):
        if team.first.serves_everyone:
            return
        cool_team(team, until, _HOT / 3, _HOT / 3)


def _cool(team: Team, until: float, hot: float) -> None:
    """Once, with meetings; or, where the budget is ample, several times and each worker alone."""
    # The pace is known only once some steps have been made.
    team.each(Worker.cool, team.budget, min(until, _PACED), hot, hot)
    began, first = team.spent(), team.first
    steps_left = first.steps / max(began, 1e-9) * (until - began)
    coolings = int(steps_left / (_STEPS_A_COOLING * max(10, first.state.sizes.servable) ** 2))
    if coolings > 1:
        ends = marks(began, until, min(coolings, _MOST_COOLINGS))
        # They meet only so that the search can be saved.
        for some in np.array_split(ends, min(len(ends), _MEETINGS)):
            team.each(_cool_often, team, some.tolist())
        return
    for end, start, finish in stages(began, until - _QUENCH * (until - began), hot, _COLD, _MEETINGS):
        cool_team(team, end, start, finish)
        # Plans that are still hot cannot be told apart.
        if finish < _HOT / 3:
            team.follow_leader()
    cool_team(team, until, _COLD, _COLD / 10)


def _cool_often(worker: Worker, team: Team, ends: list[float]) -> None:
    for end in ends:
        worker.cool(team.budget, end, _HOTTER, _COLD)
