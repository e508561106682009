"""One search, on one core."""

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._solvers.joint.records.encode import fork
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.strategy.anneal import anneal
from mftw_gis._solvers.joint.strategy.budget import Budget

# Keeps a temperature above zero where driving costs nothing.
_LEAST_UNIT = 1e-6


class Worker:
    def __init__(self, state: State, seed: tuple[int, int]) -> None:
        self.rng = np.random.default_rng(seed)
        self.state = fork(state, self.rng)
        self.search, self.tally = self.state.search[0], self.state.tally[0]
        # Each worker stamps from a range of its own, so no stamp in a copied plan passes for a current one.
        self.search.stamp = (seed[1] + 1) << 44
        self.steps = 0

    @property
    def cost(self) -> float:
        return float(self.tally.cost + self.tally.hours_cost + self.tally.guide)

    @property
    def excess(self) -> Floats:
        """For each type, the vehicles in use beyond its count."""
        return np.maximum(0, self.state.types.used - self.state.types["count"])

    @property
    def rank(self) -> tuple[int, float, float]:
        """Of the current plan; lower is better."""
        return -int(self.tally.served), float(self.excess.sum()), self.cost

    @property
    def best_rank(self) -> tuple[int, float]:
        return -int(self.search.best_served), float(self.search.best_cost)

    @property
    def serves_everyone(self) -> bool:
        return bool(self.tally.served == self.search.servable)

    def missing(self) -> Ints:
        """Customers who could be served and are not."""
        return np.flatnonzero(
            (self.state.remoteness >= 0) & (self.state.nodes.trip[: self.search.places] == 0)
        )

    def unit_cost(self) -> float:
        """What driving costs for each customer; temperatures and prizes are multiples of it."""
        types, bases = self.state.types, self.state.bases
        fixed = types.used @ types.fixed_cost + (bases.vehicles > 0) @ bases.fixed_cost
        # Much of the pay for hours is for serving customers, which no plan can save.
        varying = self.tally.cost - fixed + (self.tally.hours_cost + self.tally.guide) / 4
        return max(_LEAST_UNIT, float(varying + fixed / 100) / max(1, int(self.tally.served)))

    def load(self, words: Ints) -> None:
        """Go on from a saved plan, ours or another worker's."""
        self.state.words[:] = words

    def is_urgent(self) -> Bools:
        """For each place, whether its window is a very small part of the day."""
        nodes, bases = self.state.nodes[: self.search.places], self.state.bases
        opening = bases.opens.min()
        return nodes.closes - np.maximum(nodes.opens, opening) <= (bases.closes.max() - opening) / 20

    def insert_everyone(self) -> None:
        """Trucks' customers and urgent ones go first, so that the rest fit around the tours they force."""
        state, waiting = self.state, self.rng.permutation(self.missing())
        has_hub = state.near_hubs[waiting * self.search.near_hubs] > 0
        waiting = waiting[np.lexsort((~self.is_urgent()[waiting], has_hub))]
        state.loose[: len(waiting)], self.search.loose = waiting, len(waiting)
        self.run(0, _LEAST_UNIT)

    def start_from(self, chosen: Bools) -> None:
        """Fill an empty plan through these hubs alone, as if their rent were paid."""
        hubs = self.state.bases[self.search.depots :]
        max_evs, rents = hubs.max_evs.copy(), hubs.fixed_cost.copy()
        hubs.max_evs, hubs.fixed_cost = np.where(chosen, max_evs, 0), 0
        self.insert_everyone()
        hubs.max_evs, hubs.fixed_cost = max_evs, rents
        self.tally.cost += (hubs.vehicles > 0) @ rents
        # What was saved as the best plan lacks the rents.
        self.search.best_served = -1

    def run(self, steps: int, temperature: float, *, chaining: bool = False) -> None:
        anneal(self.state, steps if self.search.servable else 0, float(temperature), chaining)
        self.steps += steps

    def batch(self, budget: Budget) -> int:
        # Each call passes over the whole plan, which in a large one must be worth its while.
        return budget.batch(max(500, int(self.search.servable) // 4))

    def cool(self, budget: Budget, until: float, hot: float, cold: float, *, chaining: bool = False) -> None:
        """Anneal until a share of the budget is spent. Temperatures are in unit costs."""
        began = budget.spent(self.steps)
        while (spent := budget.spent(self.steps)) < until:
            heat = hot * (cold / hot) ** ((spent - began) / (until - began))
            self.run(self.batch(budget), heat * self.unit_cost(), chaining=chaining)
