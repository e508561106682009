"""The big decisions that a search starts from: which hubs, and which types of van."""

from collections.abc import Iterator
from itertools import islice, zip_longest
from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.state import MUST_SERVE
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.savings import savings_tours
from mftw_gis._solvers.joint.strategy.siting import Hubs, Sited, Siting
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.lessons import Tour

# Of the time, for costing sets of hubs; and the least and most sets that are costed if time allows.
_SITING_SHARE, _FEWEST_SETS, _MOST_SETS = 0.05, 30, 1500


class Choice(NamedTuple):
    # Counted from 0.
    hubs: Hubs
    vans: tuple[int, ...]


class Choices:
    """Lists the choices that are worth a try, and builds a first plan on each."""

    def __init__(self, problem: Problem, feasibility: Feasibility) -> None:
        self._problem, self._feasibility = problem, feasibility
        self._siting = Siting(problem, feasibility) if feasibility.servable.any() else None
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
        """Fill an empty plan as the choice says, as if the rents were paid. Who is left then goes anywhere."""
        self.impose(worker, choice)
        worker.search.rents_paid = True
        if self._siting and not worker.state.sizes.timed:
            worker.adopt_tours(list(self._tours(worker, choice, self._siting)))
        worker.insert_everyone()
        worker.search.rents_paid = False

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

    def _hub_sets(self, budget: Budget, trucks_matter: bool) -> list[Hubs]:
        problem, everywhere = self._problem, self.anything.hubs
        is_limited = problem.max_hubs < len(problem.hubs) or any(h.fixed_cost for h in problem.hubs.values())
        if not self._siting or len(everywhere) == 1 or not (is_limited or trucks_matter):
            return [everywhere]
        costed = _explored(self._siting.explore(), budget)
        if not is_limited:
            # One truck that shuttles to a few hubs can replace several, which a start from all seldom finds.
            trucks = [problem.vehicles[truck].fixed_cost for truck in problem.types("cv")]
            few = _explored(self._siting.explore(min(trucks, default=0.0)), budget) if any(trucks) else []
            costed = sorted({*costed, *(Sited(cost - min(trucks) * len(hubs), hubs) for cost, hubs in few)})
        best_of_size = list({len(hubs): hubs for _, hubs in reversed(costed)}.values())
        rank = {hubs: number for number, (_, hubs) in enumerate(costed)}
        best_of_size.sort(key=rank.__getitem__)
        mixed = [
            hubs for pair in zip_longest(rank, [] if is_limited else best_of_size) for hubs in pair if hubs
        ]
        return list(dict.fromkeys([*mixed, everywhere] if is_limited else [everywhere, *mixed]))

    def _tours(self, worker: Worker, choice: Choice, siting: Siting) -> Iterator[Tour]:
        """With the type whose full trips cost least for their load. Customers whom it may not serve wait."""
        problem, state = self._problem, worker.state
        assigned = siting.assignment(choice.hubs)
        neighbours = state.neighbours[:].reshape(len(problem.ids), -1)
        skilled = state.skilled[:].reshape(len(problem.ids), -1)
        for column in choice.hubs if len(choice.hubs) <= problem.max_hubs else ():
            hub = len(problem.depots) + column
            vans = [van for van in choice.vans if problem.may_base(van, hub)]
            if len(vans) == 1:
                customers = np.flatnonzero(assigned == column) + problem.customers.start
                allowed = state.access.allowed.reshape(len(problem.ids), -1)[customers, hub]
                customers = customers[allowed & skilled[customers, vans[0]]]
                yield from savings_tours(problem, vans[0], hub, customers, neighbours)


def _explored(sets: Iterator[Sited], budget: Budget) -> list[Sited]:
    """Best first, and none that leaves out more customers than the best."""
    found: list[Sited] = []
    least, gained_at = inf, 0
    for sited in islice(sets, _MOST_SETS):
        found.append(sited)
        if sited.cost < least:
            least, gained_at = sited.cost, len(found)
        is_settled = len(found) > gained_at + max(_FEWEST_SETS, budget.steps / 500)
        if is_settled or budget.elapsed() > (_SITING_SHARE if least < MUST_SERVE else 0.5):
            break
    return [sited for sited in sorted(found) if sited.cost < least + MUST_SERVE / 2]
