"""One search, on one core."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, cast

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._solvers.joint.compiler.layout import Table
from mftw_gis._solvers.joint.compiler.memory import addresses_of
from mftw_gis._solvers.joint.records.allocation import fork
from mftw_gis._solvers.joint.records.state import Lesson, State
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.kernel import Task, perform
from mftw_gis._solvers.joint.translation.lessons import Tour, lessons_of_tours

# Keeps a temperature above zero where driving costs nothing.
_LEAST_UNIT = 1e-6
# Steps between two looks at the budget, and such batches between two measures of the unit cost.
_BATCH, _BATCHES_A_UNIT = 250, 32
# Neighbours of each customer that a focus takes in.
_FOCUS = 10

# Lower is better: the served of each priority, negated and the highest first, and then costs.
Rank = tuple[float, ...]


def heat_at(spent: float, began: float, until: float, hot: float, cold: float) -> float:
    """In a geometric cooling between two shares of the budget."""
    return float(hot * (cold / hot) ** ((spent - began) / (until - began)))


def is_urgent(opens: Floats, closes: Floats, bases_open: Floats, bases_close: Floats) -> Bools:
    """For each window, whether it is a very small part of the day."""
    opening = bases_open.min()
    return closes - np.maximum(opens, opening) <= (bases_close.max() - opening) / 20


class Worker:
    def __init__(self, state: State, seed: int, number: int) -> None:
        self.rng = np.random.default_rng((seed, number))
        self.state = fork(state)
        self.search, self.tally = self.state.search, self.state.tally
        self.search.random = int(self.rng.integers(2**48))
        # Each worker stamps from a range of its own, so no stamp in a copied plan passes for a current one.
        self.search.stamp = (number + 1) << 44
        self.neighbours = state.neighbours[:].reshape(state.sizes.places, -1)
        self.steps = 0
        self._addresses = addresses_of(self.state)

    @property
    def cost(self) -> float:
        return float(self.tally.cost + self.tally.extra_pay)

    @property
    def excess(self) -> Floats:
        """For each type, the vehicles in use beyond its count."""
        return np.maximum(0, self.state.types.used - self.state.types.fleet)

    @property
    def service(self) -> Rank:
        return tuple((-self.state.levels.served[::-1]).tolist())

    @property
    def rank(self) -> Rank:
        """Of the current plan."""
        return *self.service, float(self.excess.sum()), self.cost + float(self.tally.guide)

    @property
    def best_rank(self) -> Rank:
        return *(-self.state.best_levels[::-1]).tolist(), float(self.search.best_cost)

    @property
    def serves_everyone(self) -> bool:
        return bool(self.tally.served == self.state.sizes.servable)

    def missing(self) -> Ints:
        """Customers who could be served and are not."""
        state = self.state
        return np.flatnonzero((state.orders.remoteness >= 0) & (state.nodes.trip[: state.sizes.places] == 0))

    def unit_cost(self) -> float:
        """About what the leg to a customer costs; temperatures and prizes are multiples of it."""
        nodes, trips, types = self.state.nodes, self.state.trips, self.state.types
        places = self.state.sizes.places
        served = np.flatnonzero(nodes.trip[:places])[:: 1 + places // 500]
        if not len(served):
            return _LEAST_UNIT
        trip = nodes.trip[served]
        legs = trips.km_price[trip] * nodes.km[served] + trips.minute_price[trip] * nodes.minutes[served]
        inner = legs[nodes.next[served] < places]
        fixed = float(types.used @ types.fixed_cost) / self.tally.served
        return max(_LEAST_UNIT, float((inner if len(inner) else legs).mean()) + fixed / 100)

    def is_urgent(self) -> Bools:
        nodes, bases, places = self.state.nodes, self.state.bases, self.state.sizes.places
        return is_urgent(nodes.opens[:places], nodes.closes[:places], bases.opens, bases.closes)

    def saved(self) -> Ints:
        return self.state.words[:].copy()

    def load(self, words: Ints) -> None:
        """Go on from a saved plan, ours or another worker's."""
        self.state.words[:] = words
        self.state.trips.visited = 0

    def go_on_from(self, words: Ints) -> None:
        """Load a plan, and lift whatever was lent or barred when it was saved."""
        self.load(words)
        self.state.types.borrowed = self.state.types.barred = self.state.bases.barred = 0
        self.perform(Task.REPRICE)

    def perform(self, task: Task, number: int = 0, temperature: float = 0.0) -> None:
        perform(self._addresses, int(task), int(number), float(temperature))

    def perform_on(self, task: Task, customers: Ints) -> None:
        self.state.loose[: len(customers)], self.search.loose = customers, len(customers)
        self.perform(task)

    def insert_everyone(self) -> None:
        self.insert(self.missing())

    def insert(self, customers: Ints) -> None:
        """By priority. Trucks' customers and urgent ones go first, so that the rest fit around them."""
        state, waiting = self.state, self.rng.permutation(customers)
        has_hub = state.near_hubs.hub[waiting * state.sizes.near_hubs] > 0
        order = np.lexsort((~self.is_urgent()[waiting], has_hub, -state.orders.level[waiting]))
        self.perform_on(Task.INSERT, waiting[order])

    def adopt(self, lessons: Table[Lesson], task: Task = Task.ADOPT_PLAN) -> None:
        state, self.search.lessons = self.state._replace(lessons=lessons), len(lessons)
        perform(addresses_of(state), int(task), 0, 0.0)

    def adopt_tours(self, tours: Sequence[Tour]) -> None:
        self.adopt(lessons_of_tours(tours), Task.ADOPT_TRIPS)

    @contextmanager
    def seeded_among(self, is_seed: Bools) -> Iterator[None]:
        """Steps are made only around these places."""
        state, whole = self.state, self.state.sweep[:].copy()
        part = whole[is_seed[whole]] if is_seed.any() else whole
        state.sweep[: len(part)], self.search.sweep = part, len(part)
        yield
        state.sweep[:], self.search.sweep = whole, len(whole)

    def focused_on(self, customers: Ints) -> AbstractContextManager[None]:
        """Steps are made only around these customers and their nearest neighbours."""
        is_near = np.zeros(self.state.sizes.places, bool)
        is_near[self.neighbours[customers, :_FOCUS]] = True
        return self.seeded_among(is_near)

    @contextmanager
    def confined_to(self, is_own: Bools, is_seed: Bools | None = None) -> Iterator[None]:
        """Steps see only these customers. A list of neighbours is filled up with its own customer."""
        near, whole = self.neighbours[is_own], self._addresses
        kept, own_first = is_own[near], np.repeat(near[:, :1], near.shape[1], axis=1)
        own_first[np.arange(near.shape[1]) < kept.sum(axis=1, keepdims=True)] = near[kept]
        table = np.zeros_like(self.neighbours)
        table[is_own] = own_first
        self._addresses = addresses_of(self.state._replace(neighbours=cast(Any, table.ravel())))
        with self.seeded_among(is_own if is_seed is None else is_seed):
            yield
        self._addresses = whole

    @contextmanager
    def limited_to(self, vans: int, trucks: int) -> Iterator[None]:
        """No vehicle is opened beyond so many."""
        search = self.search
        most, search.most_vans, search.most_trucks = (search.most_vans, search.most_trucks), vans, trucks
        yield
        search.most_vans, search.most_trucks = most

    def steer(self, wanted: bool) -> None:
        self.search.steering, self.search.usual_fullness = wanted, 0.0
        self.perform(Task.REPRICE)

    def level(self) -> None:
        """Steer towards days that are all as full as most are now."""
        vehicles = self.state.vehicles
        fullness = vehicles.fullness[(vehicles.trips > 0) & (vehicles.fullness > 0)]
        self.search.usual_fullness = np.median(fullness) if len(fullness) else 0.0
        self.perform(Task.REPRICE)

    def run(self, steps: int, temperature: float, task: Task = Task.ANNEAL) -> None:
        self.perform(task, steps if self.search.sweep else 0, temperature)
        self.steps += steps

    def cool(self, budget: Budget, until: float, hot: float, cold: float, task: Task = Task.ANNEAL) -> None:
        """Anneal until a share of the budget is spent. Temperatures are in unit costs."""
        began, batches, unit = budget.spent(self.steps), 0, 0.0
        while (spent := budget.spent(self.steps)) < until:
            unit = unit if batches % _BATCHES_A_UNIT else self.unit_cost()
            heat = heat_at(spent, began, until, hot, cold)
            self.run(budget.batch(_BATCH), unit * heat, task)
            batches += 1

    def quench(self, budget: Budget, steps: int, hot: float, cold: float) -> None:
        """Anneal for so many steps, if the budget lasts."""
        batches = max(4, steps // budget.batch(_BATCH))
        for heat in np.geomspace(hot, cold, batches) * self.unit_cost():
            if budget.spent(self.steps) < 1:
                self.run(max(1, steps // batches), heat)
