"""Tries several choices of hubs and fleets on short anneals, and drops the losers."""

from math import ceil
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._solvers.joint.records.allocation import TUNE as T
from mftw_gis._solvers.joint.strategy.choices import Choice, Choices
from mftw_gis._solvers.joint.strategy.shrink import Shrinker
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Rank, Worker

DEBUG = False
# Plans of all entrants are kept through a round.
_MOST_WORDS = 50_000_000


class Entrant(NamedTuple):
    rank: Rank
    choice: Choice
    words: Ints


class Race:
    def __init__(self, team: Team, choices: Choices, shrinkers: dict[Worker, Shrinker]) -> None:
        self._team, self._choices, self._shrinkers = team, choices, shrinkers
        self._empty = team.first.saved()

    def run(self, listed: list[Choice]) -> None:
        """Leaves the workers with the best plans."""
        team, count = self._team, len(self._team.workers)
        if len(listed) == 1:
            team.each(self._start, listed[0])
            return
        listed = listed[: max(2 * count, min(int(T[30]), _MOST_WORDS // len(self._empty)))]
        field = self._ranked(team.each(self._heats, listed, T[31]))
        for until in np.linspace(T[31], T[32], int(T[33]) + 1)[1:]:
            field = field[: count * ceil(len(field) / T[34] / count)]
            field = self._ranked(team.each(self._round, field, team.spent(), until))
        for number, worker in enumerate(team.workers):
            worker.load(field[number % len(field)].words)

    def _ranked(self, found: list[list[Entrant]]) -> list[Entrant]:
        field = sorted((entrant for each in found for entrant in each), key=lambda entrant: entrant.rank)
        if DEBUG:
            print(
                f"{self._team.spent():.2f}",
                len(field),
                [(e.choice.hubs, e.choice.vans, round(e.rank[-1], 1)) for e in field[:8]],
            )
        return field

    def _start(self, worker: Worker, choice: Choice) -> None:
        worker.load(self._empty)
        self._choices.build(worker, choice)
        if self._team.budget.spent(worker.steps) < 1:
            self._shrinkers[worker].borrow()
        worker.steer(self._shrinkers[worker].vans_are_dear())

    def _judged(self, worker: Worker, choice: Choice, rough: bool) -> Entrant:
        """A rough plan's number of vans is much a matter of luck, so they count by their minutes of work."""
        types, cost = worker.state.types, worker.cost + worker.tally.guide
        if rough and worker.search.steering:
            by_the_minute = types.is_van & (types.max_trips > 1)
            cost -= T[35] * (types.used * types.fixed_cost)[by_the_minute].sum()
        return Entrant((*worker.rank[:-1], float(cost)), choice, worker.saved())

    def _heats(self, worker: Worker, listed: list[Choice], until: float) -> list[Entrant]:
        workers, budget = self._team.workers, self._team.budget
        entrants: list[Entrant] = []
        for choice in listed[workers.index(worker) % len(listed) :: len(workers)]:
            if entrants and budget.spent(worker.steps) >= until:
                break
            self._start(worker, choice)
            steps = int(min(T[36] * worker.state.sizes.servable, budget.steps * until / 4))
            worker.quench(budget, steps, T[37], T[38])
            entrants.append(self._judged(worker, choice, True))
        return entrants

    def _round(self, worker: Worker, field: list[Entrant], began: float, until: float) -> list[Entrant]:
        workers, budget, entrants = self._team.workers, self._team.budget, []
        own = field[workers.index(worker) % len(field) :: len(workers)]
        began = budget.spent(worker.steps)
        for entrant, end in zip(own, np.linspace(began, until, len(own) + 1)[1:], strict=True):
            worker.load(entrant.words)
            worker.steer(self._shrinkers[worker].vans_are_dear())
            Shrinker(worker, budget, self._shrinkers[worker].fewest).shrink(
                (budget.spent(worker.steps) + end) / 2
            )
            worker.cool(budget, end, T[37], T[38])
            entrants.append(self._judged(worker, entrant.choice, False))
        return entrants
