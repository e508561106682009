"""The first phase: which hub serves each customer, and the moves that Algorithm 1 tries."""

from collections.abc import Collection, Iterable, Mapping
from math import inf

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.trips import EPSILON

# Stands in for a hub where a truck serves the customer.
BY_TRUCK = -1
# Each customer's hub. A customer for whom no hub has room is absent.
Clustering = Mapping[int, int]


class Choices:
    """The homes that each customer may have, nearest first, and what the hubs can take."""

    def __init__(self, network: Network) -> None:
        self.problem = problem = network.problem
        self.hubs, self._km = list(problem.hubs), _round_trips(network)
        self.homes: dict[int, list[int]] = {}
        gaps = {}
        for customer, km, by_truck in zip(
            problem.customers, self._km, network.feasibility.by_truck, strict=True
        ):
            nearest = np.argsort(km, kind="stable")[: np.isfinite(km).sum()]
            self.homes[customer] = [self.hubs[column] for column in nearest] + [BY_TRUCK] * int(by_truck)
            gaps[customer] = km[nearest[1]] - km[nearest[0]] if len(nearest) > 1 else inf
        # The list S_d of Algorithm 1.
        self.by_gap = sorted((c for c in gaps if len(self.homes[c]) > 1), key=lambda c: gaps[c])
        self._hardest_first = sorted(
            (c for c in gaps if self.homes[c]), key=lambda c: (-problem.priority[c], -gaps[c])
        )
        self.room = {BY_TRUCK: inf} | {hub: self._room(hub) for hub in self.hubs}
        self.max_hubs = min(problem.max_hubs, sum(problem.vehicles[t].count for t in problem.types("ev")))
        self._needs_hub = ~network.feasibility.by_truck

    def _room(self, hub: int) -> float:
        """Section 6.1: a hub's throughput, or what its vans can carry in a day."""
        limits, vans = self.problem.hubs[hub], [self.problem.vehicles[t] for t in self.problem.types("ev")]
        a_day = max((van.capacity * van.max_trips for van in vans if van.capacity > 0), default=0.0)
        return min(limits.capacity, a_day * limits.max_evs) if a_day and limits.max_evs else 0.0

    def nearest(self) -> Clustering:
        """Each customer at the nearest hub that has room."""
        return self.rehome({}, self._hardest_first, set(self.hubs) - self._best_hubs())

    def feasible(self, clustering: Clustering) -> bool:
        loads = self._loads(clustering)
        fits = all(load <= self.room[home] + EPSILON for home, load in loads.items())
        return fits and len(loads.keys() - {BY_TRUCK}) <= self.max_hubs

    def rehome(self, clustering: Clustering, customers: Iterable[int], barred: Collection[int]) -> Clustering:
        """Move customers to their nearest home that is not barred and has room. With none, they stay."""
        moved, loads = dict(clustering), self._loads(clustering)
        for customer in customers:
            demand = float(self.problem.demand[customer])
            may_open = len(loads.keys() - {BY_TRUCK}) + 1 <= self.max_hubs
            for home in self.homes[customer]:
                is_open = may_open or home in loads or home == BY_TRUCK
                if (
                    is_open
                    and home not in barred
                    and loads.get(home, 0) + demand <= self.room[home] + EPSILON
                ):
                    if customer in moved:
                        loads[moved[customer]] -= demand
                    moved[customer], loads[home] = home, loads.get(home, 0) + demand
                    break
        return moved

    def switched(self, clustering: Clustering, customers: Iterable[int]) -> Clustering:
        """Step 3: customers go to their second-nearest hub, or back to the nearest if they are elsewhere."""
        used = {BY_TRUCK, *clustering.values()}
        moved = dict(clustering)
        for customer in customers:
            homes = [h for h in self.homes[customer] if h in used or len(used) <= self.max_hubs]
            if others := [home for home in homes if home != clustering.get(customer)]:
                moved[customer] = others[0]
        return moved

    def _loads(self, clustering: Clustering) -> dict[int, float]:
        loads: dict[int, float] = {}
        for customer, home in clustering.items():
            loads[home] = loads.get(home, 0.0) + float(self.problem.demand[customer])
        return loads

    def _best_hubs(self) -> set[int]:
        """Where not all may open: one by one, the hub that serves most, and then most shortens the way."""
        if self.max_hubs >= len(self.hubs):
            return set(self.hubs)
        chosen, best = set[int](), np.full(len(self._km), inf)
        demand = self.problem.demand[self.problem.customers]

        def score(column: int) -> tuple[float, float]:
            km = np.minimum(best, self._km[:, column])
            reached = np.isfinite(km)
            room = sum(self.room[self.hubs[c]] for c in (*chosen, column))
            share = min(1.0, room / max(float(demand[reached].sum()), EPSILON))
            return -share * (reached.sum() + (reached & self._needs_hub).sum()), float(km[reached].sum())

        while len(chosen) + 1 <= self.max_hubs:
            column = min((c for c in range(len(self.hubs)) if c not in chosen), key=score)
            chosen.add(column)
            best = np.minimum(best, self._km[:, column])
        return {self.hubs[column] for column in chosen}


def _round_trips(network: Network) -> Floats:
    """Kilometres from each hub to each customer and back; infinite where the hub cannot serve it."""
    problem = network.problem
    hubs, customers = (np.fromiter(places, int) for places in (problem.hubs, problem.customers))
    km = np.full((len(customers), len(hubs)), inf)
    for travel in {problem.travel[van] for van in problem.types("ev")}:
        both_ways = travel.block(travel.km, hubs, customers).T + travel.block(travel.km, customers, hubs)
        km = np.minimum(km, both_ways)
    for customer in problem.windows:
        misses_window = [not network.vans_for(hub, customer) for hub in problem.hubs]
        km[customer - problem.customers.start, np.array(misses_window, bool)] = inf
    return np.where(network.feasibility.servable, km, inf)
