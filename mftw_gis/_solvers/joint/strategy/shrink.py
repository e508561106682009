"""Tries to do with fewer vehicles.

Annealing seldom empties a vehicle whose day is full, since nothing is gained until its last customer goes.
So one is taken away. Each customer left out has a prize that grows while it stays out, until it pays to
push out easier ones, who may find room elsewhere.

A fleet too small for a first, rough plan is met the same way: vehicles are borrowed, and then done without.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools
from mftw_gis._model.bounds import Fewest
from mftw_gis._solvers.joint.records.allocation import strict_prizes
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.worker import Rank, Worker

# In unit costs. A vehicle worth less than a try comes and goes in plain annealing.
_FIRST_PRIZE, _PRIZE_GROWTH, _WORTH_A_TRY = 20, 1, 10
# What settles ties between vehicles that cost nothing is less than this.
_NO_COST = 1e-4
# In fixed costs of the vehicle: a stubborn customer is not to be pushed out.
_PRIZE_A_STRIKE = 10
# Steps without getting one more customer in, after which a try is given up. Most tries that work do so
# quickly, so patience starts short and doubles with every few failures.
_FIRST_PATIENCE, _FAILURES_A_DOUBLING = 2000, 3
_FIRST_PATIENCE_A_CUSTOMER, _MOST_PATIENCE_A_CUSTOMER = 5, 100
# A try for a van that lacks no more than so many customers gets so many times the patience.
CLOSE, _WHEN_CLOSE = 3, 3
# Steps between two looks at a try.
BATCH = 500


class Haste(NamedTuple):
    """Limits on the tries of a search that has little time."""

    van_patience: int
    truck_patience: int
    # Failures in a row after which no more tries are made.
    van_failures: int = 1
    truck_failures: int = 1
    # No try is made that would fill more than this share of the other vans' days.
    fullest: float = 1.0
    # Customers who are left alone with their vehicles, and customers who never count as stubborn.
    spared: Sequence[int] = ()
    pliant: Sequence[int] = ()


class Shrinker:
    """A worker's tries, and what it has learnt from those that failed."""

    def __init__(self, worker: Worker, budget: Budget, fewest: Fewest, haste: Haste | None = None) -> None:
        self._worker, self._budget, self._fewest, self._haste = worker, budget, fewest, haste
        # How often each customer could not be got back in. A very short window counts as once.
        self._strikes = worker.is_urgent().astype(float)
        # Since the last success, for vans (True) and for trucks.
        self._failures = {True: 0, False: 0}

    def borrow(self) -> None:
        """Serve more customers, with more vehicles than there are."""
        worker, types = self._worker, self._worker.state.types
        if worker.serves_everyone:
            return
        types.borrowed = np.where(types.fleet >= 1, np.inf, 0)
        worker.insert_everyone()
        types.borrowed = worker.excess

    def give_back(self) -> None:
        """Do without the vehicles that are still borrowed, whoever is left out."""
        worker, types = self._worker, self._worker.state.types
        types.borrowed = 0
        for _ in range(int(worker.excess.sum())):
            if worker.excess.any() and (victim := self._victim(True) or self._victim(False)):
                worker.perform(Task.EVICT, victim)
        if worker.excess.any() or worker.service > worker.best_rank[:-1]:
            worker.load(worker.state.best[:])
            worker.perform(Task.REPRICE)
            types.borrowed = 0

    def has_victim(self) -> bool:
        return bool(self._victim(True) or self._victim(False))

    def shrink(self, until: float, heat: float) -> None:
        """Returns when that share of the budget is spent, or there is nothing more to try."""
        while self._budget.spent(self._worker.steps) < until:
            victims = {vans: self._victim(vans) for vans in (True, False) if self._has_hope(vans)}
            kinds = [vans for vans, victim in victims.items() if victim]
            if not kinds:
                return
            vans = min(kinds, key=self._turn)
            worked = self._try_without(victims[vans], vans, until, heat)
            self._failures[vans] = 0 if worked else self._failures[vans] + 1

    def _turn(self, vans: bool) -> float:
        """Lower goes first. Trucks are few, so they get fewer tries."""
        return (self._failures[vans] + 1) * (1 if vans else 3)

    def _has_hope(self, vans: bool) -> bool:
        if self._haste:
            return self._failures[vans] < (self._haste.van_failures if vans else self._haste.truck_failures)
        most = _MOST_PATIENCE_A_CUSTOMER * self._worker.state.sizes.servable
        return self._patience(vans) <= max(_FIRST_PATIENCE, most)

    def _patience(self, vans: bool) -> int:
        if self._haste:
            return self._haste.van_patience if vans else self._haste.truck_patience
        first = max(
            _FIRST_PATIENCE, vans * _FIRST_PATIENCE_A_CUSTOMER * int(self._worker.state.sizes.servable)
        )
        return first * 2 ** (self._failures[vans] // _FAILURES_A_DOUBLING)

    def _types_to_cut(self) -> Bools:
        worker, types = self._worker, self._worker.state.types
        if worker.excess.any():
            return worker.excess > 0
        # If a type is all in use and customers are left out, none of it is spare.
        may_be_spare = (types.used < types.fleet) | worker.serves_everyone
        return may_be_spare & (types.fixed_cost > _WORTH_A_TRY * worker.unit_cost())

    def _victim(self, vans: bool) -> int:
        """A vehicle of a kind with little work and few stubborn customers, or 0."""
        state, worker = self._worker.state, self._worker
        working = np.flatnonzero(state.vehicles.trips)
        working = working[state.types.is_van[state.vehicles.type[working]] == vans]
        dear = working[self._types_to_cut()[state.vehicles.type[working]] & ~state.vehicles.frozen[working]]
        haste = self._haste or Haste(0, 0)
        if not worker.excess.any():
            dear = dear[~np.isin(dear, state.trips.vehicle[state.nodes.trip[list(haste.spared)]])]
        fewest = 1 if worker.excess.any() or not worker.serves_everyone else self._fewest[not vans]
        if len(working) <= max(1, fewest) or not len(dear):
            return 0
        if vans and worker.serves_everyone and not worker.excess.any() and worker.search.steering:
            # The minutes of work, in fixed costs, must fit the vans that are left.
            fixed = state.types.fixed_cost[state.vehicles.type[working]]
            left = fixed.sum() - fixed.min(where=fixed > _NO_COST, initial=fixed.max())
            if state.vehicles.fullness[working] @ fixed > haste.fullest * left:
                return 0
        stubborn = np.setdiff1d(np.flatnonzero(self._strikes), haste.pliant)
        strikes = np.zeros(len(state.vehicles))
        for calls in (stubborn, state.nodes.drop[stubborn]):
            np.add.at(strikes, state.trips.vehicle[state.nodes.trip[calls]], self._strikes[stubborn])
        need = (
            state.vehicles.busy[dear] * (1 + 3 * strikes[dear]) ** 2 * worker.rng.uniform(1, 1.5, len(dear))
        )
        return int(dear[need.argmin()])

    def _try_without(self, vehicle: int, vans: bool, until: float, heat: float) -> bool:
        worker, search, state = self._worker, self._worker.search, self._worker.state
        saved, hopeless = worker.saved(), worker.missing()
        service, cost, excess = worker.service, worker.cost, worker.excess.sum()
        saving = float(state.types[state.vehicles[vehicle].type].fixed_cost)
        with self._kept_out(vehicle, vans):
            worker.perform(Task.EVICT, vehicle)
            is_done = self._refill(service, vans, until, heat)
            fewer = worker.tally.vans <= search.most_vans and worker.tally.trucks <= search.most_trucks
        # Some loss is borne, since routes that were bent to fit everyone in straighten again later.
        gained = worker.excess.sum() < excess if excess else fewer and worker.cost < cost + saving / 2
        if is_done and gained:
            return True
        missing = np.setdiff1d(worker.missing(), hopeless)
        self._strikes[missing] += 1 / max(1, len(missing))
        worker.load(saved)
        return False

    @contextmanager
    def _kept_out(self, vehicle: int, vans: bool) -> Iterator[None]:
        """Has the search open no vehicle in this one's place, and puts prizes on customers."""
        worker, state = self._worker, self._worker.state
        kind, tally = state.types[state.vehicles[vehicle].type], worker.tally
        with self._prized(kind.fixed_cost):
            if worker.excess.any():
                # Customers must be worth a vehicle of another type, if one is to be had.
                state.prizes[:] += state.types.fixed_cost.max()
                state.types.borrowed = worker.excess
                kind.borrowed -= 1
                yield
            else:
                # A truck less may be worth a van more, but hardly the other way round.
                with worker.limited_to(tally.vans + (-1 if vans else 1), tally.trucks - (not vans)):
                    yield

    @contextmanager
    def _prized(self, fixed_cost: float) -> Iterator[None]:
        worker, state, unit = self._worker, self._worker.state, self._prize_unit()
        strict = strict_prizes(state.sizes, state.orders)
        spared = np.array(self._haste.spared if self._haste else (), int)
        state.prizes[:] = _FIRST_PRIZE * unit + _PRIZE_A_STRIKE * fixed_cost * self._strikes
        state.prizes[spared] = strict[spared]
        worker.search.prize_growth = _PRIZE_GROWTH * unit
        yield
        worker.search.prize_growth, state.prizes[:] = 0.0, strict

    def _prize_unit(self) -> float:
        return self._worker.unit_cost()

    def _refill(self, wanted: Rank, vans: bool, until: float, heat: float) -> bool:
        """Whether the plan may be kept, since as many are served again."""
        worker, temperature = self._worker, heat * self._worker.unit_cost()
        for _ in self._looks(wanted, vans, until):
            worker.run(self._budget.batch(BATCH), temperature)
        return worker.service <= wanted

    def _looks(self, wanted: Rank, vans: bool, until: float) -> Iterator[int]:
        """How many are missing, until as many are served again, or hope or time runs out."""
        worker, most, gained_at = self._worker, -1, self._worker.steps
        while worker.service > wanted and self._budget.spent(worker.steps) < until:
            is_close = vans and -sum(wanted) - most <= CLOSE
            if worker.steps - gained_at >= self._patience(vans) * (_WHEN_CLOSE if is_close else 1):
                return
            yield int(-sum(wanted) - worker.tally.served)
            if worker.tally.served > most:
                most, gained_at = worker.tally.served, worker.steps
