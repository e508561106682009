"""Which sets of hubs are worth a try, by a capacitated facility location model on rough costs.

Inserting customers one by one would open whichever hubs the first few happen to lie near, and small moves
seldom trade a busy hub for another.
"""

import heapq
from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.search import is_divided
from mftw_gis._solvers.joint.records.state import MUST_SERVE
from mftw_gis._solvers.joint.strategy.rough_costs import capacities, costs_at_scale, costs_of_few

# How much of what capacities cost one set of hubs is expected of its neighbours.
_INHERITED = 0.6
# Where capacities are weighed, neighbouring customers are pooled into so many groups.
_GROUPS = 150
# In a case that is divided, sets of hubs are costed on so many customers of each sort.
_CHOOSY, _SAMPLE = 500, 2000
_RELAXATIONS, _KNAPSACK_CELLS = 150, 4096

# Counted from 0, in ascending order.
Hubs = tuple[int, ...]


class Siting:
    def __init__(self, problem: Problem, feasibility: Feasibility, sweep: Ints) -> None:
        """`sweep` lists the customers' places with neighbours close together."""
        rows = sweep - problem.customers.start
        self._rows, self._customers = rows[feasibility.servable[rows].any(axis=1)], len(problem.customers)
        servable = feasibility.servable[self._rows]
        is_large = is_divided(problem.settings, self._customers)
        serving, self._opening = (costs_at_scale if is_large else costs_of_few)(problem)
        serving = np.where(servable, serving[self._rows], MUST_SERVE)
        dearest = serving.max(where=servable, initial=0)
        # The last column is for customers whom no hub takes.
        self._serving = np.column_stack(
            [serving, np.where(feasibility.by_truck[self._rows], dearest, MUST_SERVE)]
        )
        self._demand = problem.demand[problem.customers][self._rows]
        self._everyone = self._serving, self._demand
        if is_large:
            self._serving, self._demand = _sampled(self._serving, self._demand)
        self._needed = self._demand[self._serving[:, -1] == MUST_SERVE].sum()
        self._capacity, self._most = capacities(problem), problem.max_hubs
        groups = np.arange(0, len(self._demand), max(1, len(self._demand) // _GROUPS))
        self._pooled = np.add.reduceat(self._serving, groups), np.add.reduceat(self._demand, groups)
        self._squeezes: dict[Hubs, float] = {}

    def cost(self, hubs: Hubs) -> float:
        return self._guess(hubs) + self._squeeze(hubs)

    def explore(self, surcharge: float) -> Iterator[tuple[float, Hubs]]:
        """Sets of hubs with their costs. The most promising neighbour of any so far goes next."""
        seen = {(), *self._relaxed}
        # A set is first queued by a guess, and again by its cost once that is known.
        queue = sorted((self._guess(hubs) + surcharge * len(hubs), hubs, False) for hubs in seen)
        while queue:
            _, hubs, is_costed = heapq.heappop(queue)
            if not is_costed:
                cost = self.cost(hubs) + surcharge * len(hubs)
                heapq.heappush(queue, (cost, hubs, True))
                yield cost, hubs
                continue
            inherited = _INHERITED * self._squeeze(hubs)
            for guess, other in self.neighbours(hubs):
                if other not in seen:
                    seen.add(other)
                    heapq.heappush(queue, (guess + surcharge * len(other) + inherited, other, False))

    def neighbours(self, hubs: Hubs) -> Iterator[tuple[float, Hubs]]:
        """One hub more, one less, or one for another, each with a guess at its cost."""
        smaller = [tuple(hub for hub in hubs if hub != gone) for gone in hubs]
        others = np.setdiff1d(np.flatnonzero(self._capacity >= 0), hubs).tolist()
        for kept in [*smaller, hubs] if len(hubs) < self._most else smaller:
            yield self._guess(kept), kept
            costs = np.minimum(self._nearest(kept)[:, None], self._serving[:, :-1]).sum(axis=0)
            costs += self._opening + self._opening[list(kept)].sum()
            costs += self._shortfall(self._capacity[list(kept)].sum() + self._capacity)
            yield from ((float(costs[hub]), tuple(sorted((*kept, hub)))) for hub in others)

    def assignment(self, hubs: Hubs) -> Ints:
        """For each customer its hub, or -1."""
        (serving, demand), chosen = self._everyone, np.full(self._customers, -1)
        shares = _shares(serving[:, [*hubs, -1]], demand, self._capacity[list(hubs)])
        chosen[self._rows] = np.array([*hubs, -1])[shares.argmax(axis=1)]
        return chosen

    def _nearest(self, hubs: Hubs) -> Floats:
        return self._serving[:, [*hubs, -1]].min(axis=1)

    def _shortfall(self, room: Floats) -> Floats:
        return MUST_SERVE * np.maximum(0, self._needed - room) / max(1e-9, self._demand.mean())

    def _guess(self, hubs: Hubs) -> float:
        """The cost if every customer may use its nearest hub."""
        shortfall = self._shortfall(self._capacity[list(hubs)].sum())
        return float(self._nearest(hubs).sum() + self._opening[list(hubs)].sum() + shortfall)

    def _squeeze(self, hubs: Hubs) -> float:
        """What it adds that some may not."""
        if hubs not in self._squeezes:
            (serving, demand), capacity = self._pooled, self._capacity[list(hubs)]
            costs = serving[:, [*hubs, -1]]
            added = (_shares(costs, demand, capacity) * costs).sum() - costs.min(axis=1).sum()
            self._squeezes[hubs] = (
                float(added) if capacity.sum() >= self._needed and added < MUST_SERVE else 0.0
            )
        return self._squeezes[hubs]

    @cached_property
    def _relaxed(self) -> Iterable[Hubs]:
        """The sets that a Lagrangian relaxation comes by. It can trade one large hub for many small ones."""
        if not (self._capacity < self._needed).any():
            return ()
        (serving, demand), found = self._pooled, []
        serving, demand = serving[:, :-1], np.maximum(demand, 1e-9)
        usable, room = np.flatnonzero(self._capacity > 0), np.minimum(self._capacity, demand.sum())
        offers = np.minimum(serving.min(axis=1), MUST_SERVE / 2)
        pace = (offers.mean() + self._opening[usable].mean() * demand.mean() / room[usable].mean()) / 4
        for turn in range(_RELAXATIONS):
            # Each hub takes the groups whose offers exceed their cost by most for their load.
            gains = offers[:, None] - serving
            order = np.argsort(-gains / demand[:, None], axis=0, kind="stable")
            taken, loads = np.empty_like(gains), demand[order]
            np.put_along_axis(taken, order, np.clip((room - loads.cumsum(axis=0)) / loads + 1, 0, 1), axis=0)
            taken *= gains > 0
            loss = self._opening - (taken * gains).sum(axis=0)
            hubs = usable[_cheapest_cover(loss[usable], room[usable], self._needed)]
            offers += pace * 0.98**turn * (1 - taken[:, hubs].sum(axis=1))
            found.append(tuple(sorted(hubs.tolist())))
        return [hubs for hubs in found[_RELAXATIONS // 3 :] if len(hubs) <= self._most]


def _sampled(serving: Floats, demand: Floats) -> tuple[Floats, Floats]:
    """Those with the fewest hubs to choose from, and some of the others who stand for the rest."""
    choosy = np.argsort((serving < MUST_SERVE).sum(axis=1), kind="stable")[:_CHOOSY]
    others = np.setdiff1d(np.arange(len(demand)), choosy)
    if len(others) <= _SAMPLE:
        return serving, demand
    starts = np.linspace(0, len(others), _SAMPLE, endpoint=False).astype(int)
    loads, sample = np.add.reduceat(demand[others], starts), others[starts]
    scaled = np.where(serving[sample] < MUST_SERVE, serving[sample] * len(others) / _SAMPLE, MUST_SERVE)
    order = np.argsort(np.append(choosy, sample))
    return np.vstack([serving[choosy], scaled])[order], np.append(demand[choosy], loads)[order]


def _cheapest_cover(costs: Floats, sizes: Floats, needed: float) -> Bools:
    """A knapsack: which items to take so that their sizes add up to at least what is needed."""
    steps = np.minimum(sizes / needed * _KNAPSACK_CELLS, _KNAPSACK_CELLS).astype(int)
    cells = np.arange(_KNAPSACK_CELLS + 1)
    least, taken = np.where(cells, np.inf, 0.0), np.zeros((len(costs), len(cells)), bool)
    for item, (cost, step) in enumerate(zip(costs, steps, strict=True)):
        with_item = np.append(np.full(step, least[0]), least[: len(cells) - step]) + cost
        taken[item], least = with_item < least, np.minimum(with_item, least)
    chosen, cell = np.zeros(len(costs), bool), np.flatnonzero(least < np.inf)[-1]
    for item in reversed(range(len(costs))):
        chosen[item] = taken[item, cell]
        cell = max(0, cell - steps[item] * chosen[item])
    return chosen


def _shares(costs: Floats, demand: Floats, capacity: Floats) -> Floats:
    """Each row's share in each column, at least cost. The last column takes any amount."""
    nearest = costs.argmin(axis=1)
    if (
        np.bincount(nearest, demand, costs.shape[1])[:-1] <= capacity
    ).all() or capacity.sum() < demand.sum() / 2:
        return np.eye(costs.shape[1])[nearest]
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    (rows, columns), unit = costs.shape, demand.sum() / 1e6
    supply = np.maximum(1, demand // unit).astype(np.int64)
    rates = np.where(costs < MUST_SERVE, costs, 0) / supply[:, None]
    rates = np.where(costs < MUST_SERVE, rates / max(rates.max(), 1e-12) * 1e8, 1e10).astype(np.int64)
    flow, (sources, targets) = SimpleMinCostFlow(), np.indices(costs.shape).reshape(2, -1)
    arcs = flow.add_arcs_with_capacity_and_unit_cost(sources, rows + targets, supply[sources], rates.ravel())
    room = np.append(np.minimum(capacity / unit, supply.sum()), supply.sum()).astype(np.int64)
    sink = rows + columns
    flow.add_arcs_with_capacity_and_unit_cost(np.arange(rows, sink), np.full(columns, sink), room, 0 * room)
    flow.set_nodes_supplies(np.append(np.arange(rows), sink), np.append(supply, -supply.sum()))
    flow.solve()
    return flow.flows(arcs).reshape(costs.shape) / supply[:, None]
