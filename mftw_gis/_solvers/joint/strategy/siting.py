"""Which sets of hubs are worth a try, by a capacitated facility location model on rough costs.

Inserting customers one by one would open whichever hubs the first few happen to lie near, and small moves
seldom trade a busy hub for another.
"""

import heapq
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.plan import NO_ROAD
from mftw_gis._solvers.joint.records.state import MUST_SERVE

# However light their parcels, a trip is taken to serve no more customers than this.
_MOST_CALLS = 30
# How much of what capacities cost one set of hubs is expected of its neighbours.
_INHERITED = 0.6

Hubs = tuple[int, ...]


class Sited(NamedTuple):
    cost: float
    # Counted from 0.
    hubs: Hubs


class Siting:
    """Each customer pays its share of a trip from its hub and back. Each hub costs its rent and its haul."""

    def __init__(self, problem: Problem, feasibility: Feasibility) -> None:
        self._most = problem.max_hubs
        self._rows = np.flatnonzero(feasibility.servable.any(axis=1))
        servable = feasibility.servable[self._rows]
        self._serving = np.where(servable, _serving_costs(problem)[self._rows], MUST_SERVE)
        dearest = self._serving.max(where=servable, initial=0)
        self._unreached = np.where(feasibility.by_truck[self._rows], dearest, MUST_SERVE)
        self._demand = problem.demand[problem.customers][self._rows]
        self._capacity = _capacities(problem)
        self._needed = self._demand[self._unreached == MUST_SERVE].sum()
        self._customers = len(problem.customers)
        self.opening = _opening_costs(problem)

    def explore(self, surcharge: float = 0.0) -> Iterator[Sited]:
        """Sets of hubs, one for each that is costed. The most promising neighbour of any so far goes next."""
        opening, seen = self.opening + surcharge, {()}
        # A set is first queued by a guess, and again by its cost once that is known.
        queue: list[tuple[float, Hubs, float | None]] = [(0.0, (), 0.0)]
        while queue:
            cost, hubs, squeeze = heapq.heappop(queue)
            if squeeze is None:
                plain = self._nearest(hubs).sum()
                serving = self._assigned(hubs)[0]
                cost = float(serving + opening[list(hubs)].sum())
                heapq.heappush(queue, (cost, hubs, serving - plain if serving < MUST_SERVE else 0.0))
                yield Sited(cost, hubs)
                continue
            for guess, other in self._neighbours(hubs, opening):
                if other not in seen:
                    seen.add(other)
                    heapq.heappush(queue, (guess + _INHERITED * squeeze, other, None))

    def assignment(self, hubs: Hubs) -> Ints:
        """For each customer its hub, counted from 0, or -1."""
        chosen = np.full(self._customers, -1)
        chosen[self._rows] = np.array([*hubs, -1])[self._assigned(hubs)[1]]
        return chosen

    def _nearest(self, hubs: Hubs) -> Floats:
        return np.minimum(self._serving[:, hubs].min(axis=1, initial=MUST_SERVE), self._unreached)

    def _neighbours(self, hubs: Hubs, opening: Floats) -> Iterator[tuple[float, Hubs]]:
        """One hub more, one less, or one for another, each with its cost but for capacities."""
        smaller = [tuple(hub for hub in hubs if hub != gone) for gone in hubs]
        for kept in [*smaller, hubs] if len(hubs) < self._most else smaller:
            nearest, rent, room = (
                self._nearest(kept),
                opening[list(kept)].sum(),
                self._capacity[list(kept)].sum(),
            )
            yield float(nearest.sum() + rent + self._shortfall(room)), kept
            costs = np.minimum(nearest[:, None], self._serving).sum(axis=0) + rent + opening
            costs += self._shortfall(room + self._capacity)
            for hub in np.setdiff1d(np.flatnonzero(self._capacity >= 0), hubs).tolist():
                yield float(costs[hub]), tuple(sorted((*kept, hub)))

    def _shortfall(self, room: Floats) -> Floats:
        return MUST_SERVE * np.maximum(0, self._needed - room) / max(1e-9, self._demand.mean())

    def _assigned(self, hubs: Hubs) -> tuple[float, Ints]:
        """The least cost of serving within capacities, and each customer's column; the last is for none."""
        costs, capacity = (
            np.column_stack([self._serving[:, hubs], self._unreached]),
            self._capacity[list(hubs)],
        )
        columns, shortfall = costs.argmin(axis=1), self._shortfall(capacity.sum())
        if not shortfall and (np.bincount(columns, self._demand, len(hubs) + 1)[:-1] > capacity).any():
            return _transport(costs, self._demand, capacity)
        return float(costs.min(axis=1).sum() + shortfall), columns


def _transport(costs: Floats, demand: Floats, capacity: Floats) -> tuple[float, Ints]:
    """Solves the transport problem. The last column takes any amount, and a split customer counts in part."""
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
    shares = flow.flows(arcs).reshape(costs.shape) / supply[:, None]
    return float((shares * costs).sum()), shares.argmax(axis=1)


def _round_trips(problem: Problem, vehicle_type: int, bases: list[int], places: list[int]) -> Floats:
    """The cost from each base to each place and back, with the vehicle's day priced by the minute."""
    vehicle, travel = problem.vehicles[vehicle_type], problem.travel[vehicle_type]
    here, there = np.array(bases), np.array(places)
    km, minutes = (
        np.minimum(travel.block(matrix, here, there).T + travel.block(matrix, there, here), NO_ROAD)
        for matrix in (travel.km, travel.minutes)
    )
    day = np.clip(problem.closes[here] - problem.opens[here], 1, max(1, vehicle.max_hours * 60))
    by_the_minute = vehicle.fixed_cost / day if vehicle.max_trips > 1 else 0
    return vehicle.cost_km * km + (vehicle.cost_hour / 60 + by_the_minute) * minutes


def _serving_costs(problem: Problem) -> Floats:
    """Each customer's share of the way out from each hub and back."""
    hubs, customers = list(problem.hubs), list(problem.customers)
    load, costs = np.maximum(problem.demand, problem.pickup)[customers], []
    for van in problem.types("ev"):
        share = load / max(problem.vehicles[van].capacity, 1e-9)
        share = np.minimum(1, share + max(0, 1 / _MOST_CALLS - share.mean()))
        costs.append(_round_trips(problem, van, hubs, customers) * share[:, None])
    return np.min(costs, axis=0)


def _opening_costs(problem: Problem) -> Floats:
    """A hub's rent, and half of a truck's way there and back, since trucks call at several."""
    hubs, depots = list(problem.hubs), list(problem.depots)
    hauls = [_round_trips(problem, truck, depots, hubs).min(axis=1) for truck in problem.types("cv")]
    haul = np.min(hauls, axis=0) / 2 if hauls else 0
    needs_truck: Bools = np.array([hub.depot is None for hub in problem.hubs.values()])
    return np.array([hub.fixed_cost for hub in problem.hubs.values()]) + needs_truck * haul


def _capacities(problem: Problem) -> Floats:
    """What each hub's vans can take out in a day; -1 where it takes none."""
    vans = [problem.vehicles[van] for van in problem.types("ev")]
    most = max(max(van.capacity, 1e-9) * van.max_trips for van in vans)
    return np.array(
        [min(h.capacity, h.max_evs * most) if h.max_evs >= 1 else -1 for h in problem.hubs.values()]
    )
