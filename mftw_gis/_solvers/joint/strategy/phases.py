"""The course of a search."""

from itertools import pairwise

import numpy as np

from mftw_gis._model.bounds import Fewest
from mftw_gis._solvers.joint.records.allocation import TUNE as T
from mftw_gis._solvers.joint.strategy.choices import Choices
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.race import Race
from mftw_gis._solvers.joint.strategy.shrink import Shrinker
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker

# Temperatures, in unit costs.
_FROZEN = 1e-12
# Shares of the budget by which the phases end.
_WARMED_UP, _SHRUNK, _COOLED = 0.04, 0.55, 0.97
# Times that the workers meet during a phase, to go on from the best of their plans.
_MEETINGS = 4
# Times the squared number of customers: past so many steps, cooling again gains more than cooling longer.
_STEPS_A_COOLING, _MOST_COOLINGS = 100, 1000


def _marks(start: float, end: float, count: int) -> list[float]:
    """Where each of so many equal parts ends."""
    return np.linspace(start, end, count + 1)[1:].tolist()


def search(team: Team, choices: Choices, fewest: Fewest, trucks_matter: bool) -> Worker:
    """Returns a worker that holds the best plan, with its timetable."""
    types = team.first.state.types
    free_vehicles = bool((types.is_free & (types.max_trips > 1) & (types.is_van | trucks_matter)).any())
    shrinkers = {worker: Shrinker(worker, team.budget, fewest) for worker in team.workers}
    _one_trip_each(team, free_vehicles)
    if team.first.tally.served:
        team.each(Worker.insert_everyone)
    else:
        [listed] = team.watch([lambda: choices.listed(team.budget, trucks_matter)])
        Race(team, choices, fewest).run(listed)
    for worker in team.workers:
        choices.impose(worker, choices.anything)
    team.each(Worker.insert_everyone)
    _shrink_fleet(team, shrinkers)
    _cool(team, _COOLED if free_vehicles else 1.0)
    if free_vehicles:
        team.share_best()
        _one_trip_each(team, False)
        team.each(Worker.cool, team.budget, 1.0, _FROZEN, _FROZEN, Task.CHAIN)
    team.share_best()
    team.first.perform(Task.TIMETABLE)
    return team.first


def _one_trip_each(team: Team, wanted: bool) -> None:
    """Where a vehicle costs nothing, chaining its trips early would only hem them in."""
    for worker in team.workers:
        worker.search.single_trips = wanted


def _shrink_fleet(team: Team, shrinkers: dict[Worker, Shrinker]) -> None:
    if team.spent() < 1:
        team.each(lambda worker: shrinkers[worker].borrow())
    team.each(Worker.steer, T[40])
    began, rounds = team.spent(), int(T[41])
    heats = pairwise(np.geomspace(T[42], T[43], rounds + 1).tolist())
    for until, (hot, cold) in zip(_marks(began, max(began, T[28]), rounds), heats):
        if not (team.first.excess.any() or shrinkers[team.first].has_victim()):
            break
        team.each(Worker.cool, team.budget, team.spent() + T[44] * (until - team.spent()), hot, cold)
        if T[39]:
            w = team.first
            print(f"  steered {team.spent():.2f} T={cold:.2f} unit={w.unit_cost():.3g}", w.tally.vans, round(w.cost, 1), round(w.tally.guide / T[40], 1), len(w.missing()))
        team.each(lambda worker, until: shrinkers[worker].shrink(until, cold * T[27]), until)
        team.follow_leader()
    team.each(lambda worker: shrinkers[worker].give_back())
    # Time is still what the unserved lack.
    for until in _marks(team.spent(), (team.spent() + 1) / 2, 25):
        if not team.first.serves_everyone:
            team.each(Worker.cool, team.budget, until, T[22] / 3, T[22] / 3)
    team.each(Worker.steer, 0.0)


def _cool(team: Team, until: float) -> None:
    """Once, with meetings; or, where the budget is ample, several times and each worker alone."""
    began, first = team.spent(), team.first
    steps_left = first.steps / max(began, 1e-9) * (until - began)
    coolings = int(steps_left / (_STEPS_A_COOLING * max(10, first.state.sizes.servable) ** 2))
    if coolings > 1:
        team.each(_cool_often, team, _marks(began, until, min(coolings, _MOST_COOLINGS)))
        return
    meetings = int(T[29])
    heats = pairwise(np.geomspace(T[22], T[23], meetings + 1).tolist())
    cooled = until - T[57] * (until - began)
    for end, (hot, cold) in zip(_marks(began, cooled, meetings), heats, strict=True):
        team.each(Worker.cool, team.budget, end, hot, cold)
        # At the first meeting the plans are still too hot to be told apart.
        if hot < T[22]:
            team.follow_leader()
        if T[39]:
            print(
                f"  cool {end:.2f} T={cold:.3f} unit={first.unit_cost():.3g}",
                round(first.cost, 1),
                round(first.search.best_cost, 1),
            )
    team.each(Worker.cool, team.budget, until, T[23], T[23] / 10)


def _cool_often(worker: Worker, team: Team, ends: list[float]) -> None:
    for end in ends:
        worker.cool(team.budget, end, 2 * T[22], T[23])
