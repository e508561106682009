"""Tries several choices of hubs and fleets on short anneals, and drops the losers."""

from functools import partial
from math import ceil
from mftw_gis._solvers.joint.strategy.bounds import Fewest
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
    def __init__(self, team: Team, choices: Choices, fewest: Fewest) -> None:
        self._team, self._choices, self._fewest = team, choices, fewest
        self._empty, self._tried = team.first.saved(), set[Choice]()
        self._steers = True

    def run(self, listed: list[Choice]) -> None:
        """Leaves the workers with the best plans."""
        team, count = self._team, len(self._team.workers)
        if len(listed) == 1:
            team.each(self._start, listed[0])
            return
        self._most = max(2 * count, min(int(T[30]), _MOST_WORDS // len(self._empty)))
        field = self._ranked(team.each(self._heats, listed[: self._most], T[31]))
        field = self._challenged(field, T[45])
        for until in np.linspace(team.spent(), max(team.spent(), T[32]), int(T[33]) + 1)[1:]:
            close = [e for e in field if e.rank[:-1] == field[0].rank[:-1] and e.rank[-1] <= field[0].rank[-1] * T[46]]
            if len(close) <= count:
                break
            field = close[: count * ceil(min(len(field) / T[34], T[47]) / count)]
            field = self._ranked(team.each(self._round, field, until))
        for number, worker in enumerate(team.workers):
            worker.load(field[number % len(field)].words)

    def _ranked(self, found: list[list[Entrant]]) -> list[Entrant]:
        """The best of each choice."""
        field = sorted((entrant for each in found for entrant in each), key=lambda entrant: entrant.rank)
        field = sorted({entrant.choice: entrant for entrant in reversed(field)}.values(), key=lambda e: e.rank)
        if DEBUG and found[-1] is not self._last:
            print(f"{self._team.spent():.2f}", len(field), [(e.choice.hubs, e.choice.vans, round(e.rank[-1], 1)) for e in field[:8]])
        return field[: self._most]

    _last = None

    def _start(self, worker: Worker, choice: Choice) -> None:
        worker.load(self._empty)
        worker.search.steering = T[40] * self._steers
        self._choices.build(worker, choice)
        if self._team.budget.spent(worker.steps) < 1:
            self._shrinker(worker).borrow()

    def _shrinker(self, worker: Worker) -> Shrinker:
        return Shrinker(worker, self._team.budget, self._fewest)

    def _judged(self, worker: Worker, choice: Choice) -> Entrant:
        """A rough plan's number of vans is partly luck, so they count in part by their minutes of work."""
        types, cost = worker.state.types, worker.cost
        if worker.search.steering:
            fixed = (types.used * types.fixed_cost)[types.is_van & (types.max_trips > 1)].sum()
            idle = T[54] * worker.tally.hubs * fixed / max(1, worker.tally.vans)
            cost += T[35] * (worker.tally.guide / worker.search.steering + idle - fixed)
        return Entrant((*worker.rank[:-1], float(cost)), self._choices.in_use(worker, choice), worker.saved())

    def _train(self, worker: Worker, customers: int) -> None:
        budget = self._team.budget
        steps = int(min(T[36] * max(customers, 100), budget.steps / 50))
        worker.quench(budget, steps // 2, T[37], (T[37] * T[38]) ** 0.5)
        self._shrinker(worker).shrink(1.0, T[48], hasty=True)
        worker.quench(budget, steps // 2, (T[37] * T[38]) ** 0.5, T[38])

    def _heats(self, worker: Worker, listed: list[Choice], until: float) -> list[Entrant]:
        workers, budget = self._team.workers, self._team.budget
        entrants: list[Entrant] = []
        for choice in listed[workers.index(worker) % len(listed) :: len(workers)]:
            if entrants and budget.spent(worker.steps) >= until:
                break
            self._tried.add(choice)
            self._start(worker, choice)
            self._train(worker, worker.state.sizes.servable)
            entrants.append(self._judged(worker, choice))
        return entrants

    def _challenged(self, field: list[Entrant], until: float) -> list[Entrant]:
        """Close, open or swap a hub in the leader's plan, and mend it, for as long as there are such changes."""
        team = self._team
        while team.spent() < until:
            self._tried.add(field[0].choice)
            changes = [choice for choice in self._choices.near(field[0].choice) if choice not in self._tried]
            pairs = list(zip(team.workers, changes, strict=False))
            if not pairs:
                break
            self._tried.update(choice for _, choice in pairs)
            self._last = field
            field = self._ranked([team.watch([partial(self._challenge, field[0], *pair) for pair in pairs]), field])
        self._last = None
        return self._ranked([field])

    def _challenge(self, leader: Entrant, worker: Worker, choice: Choice) -> Entrant:
        worker.load(leader.words)
        moved = self._choices.switch(worker, leader.choice, choice)
        with worker.focused_on(moved):
            self._train(worker, worker.search.sweep)
        return self._judged(worker, choice)

    def _round(self, worker: Worker, field: list[Entrant], until: float) -> list[Entrant]:
        workers, budget, entrants = self._team.workers, self._team.budget, []
        own = field[workers.index(worker) % len(field) :: len(workers)]
        for entrant, end in zip(own, np.linspace(budget.spent(worker.steps), until, len(own) + 1)[1:], strict=True):
            worker.load(entrant.words)
            worker.cool(budget, (budget.spent(worker.steps) + end) / 2, T[37], (T[37] * T[38]) ** 0.5)
            self._shrinker(worker).shrink((budget.spent(worker.steps) + end) / 2, T[48])
            worker.cool(budget, end, (T[37] * T[38]) ** 0.5, T[38])
            entrants.append(self._judged(worker, entrant.choice))
        return entrants
