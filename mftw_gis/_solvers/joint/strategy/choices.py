"""The big decisions that a search starts from: which hubs, and which types of van."""

from collections.abc import Iterator
from itertools import islice, zip_longest
from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.state import MUST_SERVE
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.rough_costs import busy_trucks, idle_cost, morning_cost
from mftw_gis._solvers.joint.strategy.savings import first_tours
from mftw_gis._solvers.joint.strategy.siting import Hubs, Siting
from mftw_gis._solvers.joint.strategy.worker import Worker

# Of the time, for costing sets of hubs.
_SITING_SHARE = 0.05
# Sets that are costed: at most; and after the last gain, in a very short run and in a long one.
_MOST_SETS, _LEAST_PATIENCE, _MOST_PATIENCE = 1500, 30, 200
# The same share and patience, where only the likeliest set is wanted.
_LONE_SHARE, _LONE_PATIENCE = 0.3, 5
# Of the sets that differ from the leader's by one hub, so many are costed.
_NEAR_SETS = 40


class Choice(NamedTuple):
    # Counted from 0.
    hubs: Hubs
    vans: tuple[int, ...]


class Choices:
    """Lists the choices that are worth a try, and builds a first plan on each."""

    def __init__(self, problem: Problem, feasibility: Feasibility, sweep: Ints) -> None:
        self._problem, self._feasibility = problem, feasibility
        self._siting = Siting(problem, feasibility, sweep) if feasibility.servable.any() else None
        self._has_hub_choice = False
        self.anything = Choice(tuple(range(len(problem.hubs))), tuple(problem.types("ev")))

    def listed(self, budget: Budget, trucks_matter: bool) -> list[Choice]:
        """The likeliest first."""
        hub_sets, fleets = self._hub_sets(budget, trucks_matter), self._fleets()
        ranked = [
            ((1 + rank) * (1 + (number > 0)), Choice(hubs, vans))
            for rank, hubs in enumerate(hub_sets)
            for number, vans in enumerate(fleets)
        ]
        return [choice for _, choice in sorted(ranked, key=lambda pair: pair[0])]

    def build(self, worker: Worker, choice: Choice) -> None:
        """Serve all whom the choice can, as if the rents were paid."""
        self.impose(worker, choice)
        worker.search.rents_paid = True
        if self._siting and not worker.state.sizes.timed:
            fits = len(choice.hubs) <= self._problem.max_hubs
            tours = first_tours(self._problem, worker, self.hub_of(choice.hubs), choice.vans if fits else ())
            worker.adopt_tours(list(tours))
        worker.insert_everyone()
        worker.search.rents_paid = False

    def likeliest_hubs(self, budget: Budget, trucks_matter: bool, trucks: int) -> Hubs:
        """For a search that has no time for a race, and has so many trucks already.

        All hubs want their first parcels at once. So those beyond one for each truck bring on more trucks.
        """
        siting, problem = self._siting, self._problem
        if not siting or not self._is_choice_of_hubs(trucks_matter):
            return self.anything.hubs
        surcharge, free = trucks_matter * morning_cost(problem), max(trucks, busy_trucks(problem))
        needs_truck = np.array([hub.depot is None for hub in problem.hubs.values()])

        def beyond(hubs: Hubs) -> float:
            return surcharge * max(0, int(needs_truck[list(hubs)].sum()) - free)

        sets = _explored(siting.explore(0.0), budget, _LONE_SHARE, _LONE_PATIENCE)
        if sets and beyond(sets[0]):
            sets += _explored(siting.explore(surcharge), budget, _LONE_SHARE, _LONE_PATIENCE)
        best = min(sets, key=lambda hubs: siting.cost(hubs) + beyond(hubs), default=())
        return best or self.anything.hubs

    def hub_of(self, hubs: Hubs) -> Ints:
        """For each place, that of the hubs which should serve it, or -1."""
        problem = self._problem
        places = np.full(len(problem.ids), -1)
        if self._siting:
            columns = self._siting.assignment(hubs)
            places[problem.customers.start :] = np.where(columns < 0, -1, columns + len(problem.depots))
        return places

    def near(self, choice: Choice) -> list[Choice]:
        """With a hub closed, opened or swapped for another; the likeliest first."""
        if not self._siting or not self._has_hub_choice:
            return []
        siting = self._siting
        most = siting.cost(choice.hubs) + MUST_SERVE / 2
        guessed = [
            hubs for guess, hubs in sorted(siting.neighbours(choice.hubs))[:_NEAR_SETS] if guess < most
        ]
        return [Choice(hubs, choice.vans) for hubs in sorted(filter(None, guessed), key=siting.cost)]

    def switch(self, worker: Worker, old: Choice, new: Choice) -> Ints:
        """Change a plan's hubs, and serve anew the customers whom that concerns. Returns those."""
        assert self._siting
        state, customers = worker.state, np.array(self._problem.customers)
        trips, wanted = state.nodes.trip[customers], self._siting.assignment(new.hubs)
        column = state.trips.home[trips] - len(self._problem.depots)
        is_closed = (column >= 0) & ~np.isin(column, new.hubs)
        is_drawn = (wanted != self._siting.assignment(old.hubs)) & (wanted != column)
        moved = customers[(trips > 0) & (is_closed | is_drawn)]
        worker.perform_on(Task.REMOVE, moved)
        self.build(worker, new)
        return moved

    def in_use(self, worker: Worker, choice: Choice) -> Choice:
        used = np.flatnonzero(worker.state.bases.vehicles[len(self._problem.depots) :])
        return choice._replace(hubs=tuple(used.tolist()))

    def impose(self, worker: Worker, choice: Choice) -> None:
        state, depots = worker.state, len(self._problem.depots)
        state.bases.barred[depots:] = ~np.isin(np.arange(len(self._problem.hubs)), choice.hubs)
        state.types.barred = state.types.is_van & ~np.isin(np.arange(len(state.types)), choice.vans)

    def _fleets(self) -> list[tuple[int, ...]]:
        """All types, and each that might do the work alone."""
        problem, vans = self._problem, self.anything.vans
        customers = np.flatnonzero(self._feasibility.servable.any(axis=1)) + problem.customers.start
        demand, needy = problem.demand[customers], set(problem.needs) & set(customers.tolist())

        def suffices(number: int) -> bool:
            van = problem.vehicles[number]
            has_room = (
                van.capacity >= demand.max(initial=0)
                and not van.count * van.max_trips * van.capacity < demand.sum()
            )
            return has_room and all(problem.has_skills(number, customer) for customer in needy)

        return [vans, *((van,) for van in vans if len(vans) > 1 and suffices(van))]

    def _is_choice_of_hubs(self, trucks_matter: bool) -> bool:
        problem = self._problem
        is_limited = problem.max_hubs < len(problem.hubs) or any(h.fixed_cost for h in problem.hubs.values())
        # Where a hub brings on no fixed cost, annealing chooses among all as well as a race does.
        vans_cost = any(problem.vehicles[van].fixed_cost for van in self.anything.vans)
        return len(problem.hubs) > 1 and (is_limited or (trucks_matter and vans_cost))

    def _hub_sets(self, budget: Budget, trucks_matter: bool) -> list[Hubs]:
        problem, everywhere = self._problem, self.anything.hubs
        self._has_hub_choice = self._is_choice_of_hubs(trucks_matter)
        if not self._siting or not self._has_hub_choice:
            return [everywhere]
        # The model knows little of trucks and of vans' idle time, so ask it for fewer and more hubs too.
        doubts = (morning_cost(problem), -idle_cost(problem)) if trucks_matter else ()
        surcharges = dict.fromkeys((0.0, *doubts))
        patience = min(_MOST_PATIENCE, _LEAST_PATIENCE + budget.steps / 500)
        lists = [
            _explored(
                self._siting.explore(surcharge), budget, _SITING_SHARE * number / len(surcharges), patience
            )
            for number, surcharge in enumerate(surcharges, 1)
        ]
        if trucks_matter and problem.max_hubs >= len(everywhere):
            lists.append([everywhere])
        return list(dict.fromkeys(hubs for row in zip_longest(*lists) for hubs in row if hubs)) or [
            everywhere
        ]


def _explored(
    sets: Iterator[tuple[float, Hubs]], budget: Budget, until: float, patience: float
) -> list[Hubs]:
    """Best first, and none that leaves out more customers than the best."""
    found, least, gained_at = [], inf, 0
    for cost, hubs in islice(sets, _MOST_SETS):
        found.append((cost, hubs))
        if cost < least:
            least, gained_at = cost, len(found)
        is_settled = len(found) > gained_at + patience
        if is_settled or budget.elapsed() > (until if least < MUST_SERVE else 0.5):
            break
    return [hubs for cost, hubs in sorted(found) if cost < least + MUST_SERVE / 2]
