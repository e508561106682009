"""Tries several choices of hubs and fleets on short anneals, and drops the losers.

Heats build a plan on each listed choice. Challenges then change one hub in the leader's plan. In the finals
the few that are close get longer anneals.
"""

from functools import partial
from math import ceil
from typing import NamedTuple

from mftw_gis._model.arrays import Ints
from mftw_gis._model.bounds import Fewest
from mftw_gis._solvers.joint.strategy.budget import marks
from mftw_gis._solvers.joint.strategy.choices import Choice, Choices
from mftw_gis._solvers.joint.strategy.shrink import Haste, Shrinker
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Rank, Worker

# Shares of the budget by which the stages end.
_HEATS, _CHALLENGES, _FINALS = 0.15, 0.27, 0.4
# Every entrant's plan is kept, so large plans make a smaller field.
_MOST_ENTRANTS, _MOST_WORDS = 60, 50_000_000
# A round of the finals takes a third of the field, but no more than so many, and none this much dearer.
_ROUNDS, _MOST_FINALISTS, _CLOSE = 2, 6, 1.03
# After the race plans are compared by their numbers of vans, where luck could carry a worse choice through.
_TIED = 1.005
_STEPS_A_CUSTOMER, _HASTE = 14, Haste(van_patience=1000, truck_patience=1000)
# In unit costs: an anneal's start, middle and end, and the tries for fewer vehicles in its middle.
_HOT, _WARM, _COLD, _SHRINKING = 0.6, 0.19, 0.06, 0.4
# How far vans count by their minutes of work, and not by their number.
_BY_WORK = 0.75


class Entrant(NamedTuple):
    rank: Rank
    choice: Choice
    words: Ints


def _within(field: list[Entrant], ratio: float) -> list[Entrant]:
    """The leader, and those that serve as many at no more than so many times its cost."""
    *service, cost = field[0].rank
    return [field[0], *(one for one in field[1:] if one.rank <= (*service, cost * ratio))]


class Race:
    def __init__(self, team: Team, choices: Choices, fewest: Fewest) -> None:
        self._team, self._budget, self._choices, self._fewest = team, team.budget, choices, fewest
        self._tried = set[Choice]()
        self._most = max(2 * len(team.workers), min(_MOST_ENTRANTS, _MOST_WORDS // len(team.empty)))

    def run(self, listed: list[Choice]) -> None:
        """Leaves the workers with the best plans."""
        team = self._team
        if len(listed) == 1:
            team.each(self._start, listed[0])
            return
        field = self._ranked(*team.each(self._heats, listed[: self._most]))
        field = _within(self._finals(self._challenged(field)), _TIED)
        for number, worker in enumerate(team.workers):
            worker.load(field[number % len(field)].words)

    def _ranked(self, *groups: list[Entrant]) -> list[Entrant]:
        """The best entrant of each choice, best first."""
        best: dict[Choice, Entrant] = {}
        for entrant in sorted((one for group in groups for one in group), key=lambda one: one.rank):
            best.setdefault(entrant.choice, entrant)
        return list(best.values())[: self._most]

    def _judged(self, worker: Worker, choice: Choice) -> Entrant:
        """A rough plan's number of vans is partly luck. Their work, and half a van for each hub, is not."""
        types, tally, cost = worker.state.types, worker.tally, worker.cost
        fixed = (types.used * types.fixed_cost)[types.is_van & (types.max_trips > 1)].sum()
        cost += _BY_WORK * (tally.guide + tally.hubs * fixed / max(1, tally.vans) / 2 - fixed)
        return Entrant((*worker.rank[:-1], float(cost)), self._choices.in_use(worker, choice), worker.saved())

    def _own_part(self, worker: Worker, count: int) -> range:
        workers = self._team.workers
        return range(workers.index(worker) % count, count, len(workers))

    def _start(self, worker: Worker, choice: Choice) -> None:
        worker.load(self._team.empty)
        worker.steer(True)
        self._choices.build(worker, choice)
        if self._budget.spent(worker.steps) < 1:
            Shrinker(worker, self._budget, self._fewest).borrow()

    def _train(self, worker: Worker) -> None:
        wanted = _STEPS_A_CUSTOMER * max(worker.search.sweep, 100)
        steps = int(min(wanted, self._budget.steps / 50))
        worker.quench(self._budget, steps // 2, _HOT, _WARM)
        # A single try could use up a run of few steps.
        until = self._budget.spent(worker.steps + steps) if steps < wanted else 1.0
        Shrinker(worker, self._budget, self._fewest, _HASTE).shrink(until, _SHRINKING)
        worker.quench(self._budget, steps // 2, _WARM, _COLD)

    def _heats(self, worker: Worker, listed: list[Choice]) -> list[Entrant]:
        entrants: list[Entrant] = []
        for number in self._own_part(worker, len(listed)):
            if entrants and self._budget.spent(worker.steps) >= _HEATS:
                break
            self._tried.add(listed[number])
            self._start(worker, listed[number])
            self._train(worker)
            entrants.append(self._judged(worker, listed[number]))
        return entrants

    def _challenged(self, field: list[Entrant]) -> list[Entrant]:
        team = self._team
        while team.spent() < _CHALLENGES:
            self._tried.add(field[0].choice)
            changes = [choice for choice in self._choices.near(field[0].choice) if choice not in self._tried]
            pairs = list(zip(team.workers, changes, strict=False))
            if not pairs:
                break
            self._tried.update(choice for _, choice in pairs)
            challengers = team.watch([partial(self._challenge, field[0], *pair) for pair in pairs])
            field = self._ranked(challengers, field)
        return field

    def _challenge(self, leader: Entrant, worker: Worker, choice: Choice) -> Entrant:
        worker.load(leader.words)
        with worker.focused_on(self._choices.switch(worker, leader.choice, choice)):
            self._train(worker)
        return self._judged(worker, choice)

    def _finals(self, field: list[Entrant]) -> list[Entrant]:
        team, workers = self._team, len(self._team.workers)
        for until in marks(team.spent(), _FINALS, _ROUNDS):
            close = _within(field, _CLOSE)
            if len(close) == 1 or team.spent() >= until:
                break
            field = close[: workers * ceil(min(len(field) / 3, _MOST_FINALISTS) / workers)]
            field = self._ranked(*team.each(self._round, field, until), field)
        return field

    def _round(self, worker: Worker, field: list[Entrant], until: float) -> list[Entrant]:
        budget, own, entrants = self._budget, self._own_part(worker, len(field)), []
        for number, end in zip(own, marks(budget.spent(worker.steps), until, len(own)), strict=True):
            worker.load(field[number].words)
            worker.cool(budget, budget.halfway(worker.steps, end), _HOT, _WARM)
            Shrinker(worker, budget, self._fewest).shrink(budget.halfway(worker.steps, end), _SHRINKING)
            worker.cool(budget, end, _WARM, _COLD)
            entrants.append(self._judged(worker, field[number].choice))
        return entrants
