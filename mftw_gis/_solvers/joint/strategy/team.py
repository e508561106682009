"""Takes the workers through the phases of a search, side by side."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from typing import Any

import numpy as np

from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.shrink import WORTH_A_TRY, Shrinker
from mftw_gis._solvers.joint.strategy.worker import Worker

# Temperatures, in unit costs.
_HOT, _COLD, _FROZEN = 0.7, 0.05, 1e-12
# Shares of the budget by which the phases end.
_WARMED_UP, _SHRUNK, _COOLED = 0.04, 0.5, 0.97
# Times that the workers meet during a phase, to go on from the best of their plans.
_MEETINGS = 4
# Times the squared number of customers: past so many steps, cooling again gains more than cooling longer.
_STEPS_A_COOLING, _MOST_COOLINGS = 100, 1000


def _marks(start: float, end: float, count: int) -> list[float]:
    """Where each of so many equal parts ends."""
    return np.linspace(start, end, count + 1)[1:].tolist()


class Team:
    """Workers meet at fixed shares of the budget, so a run limited by steps repeats exactly."""

    def __init__(self, workers: list[Worker], budget: Budget, monitor: Monitor) -> None:
        self._workers, self._budget, self._monitor = workers, budget, monitor

    def search(self) -> Worker:
        """Returns a worker that holds the best plan."""
        free_vehicles = bool(self._workers[0].state.types.is_free.any())
        self._one_trip_each(free_vehicles)
        self._all(Worker.insert_everyone)
        self._shrink_fleet()
        self._cool(_COOLED if free_vehicles else 1.0)
        if free_vehicles:
            self._share_best()
            self._one_trip_each(False)
            self._all(Worker.cool, self._budget, 1.0, _FROZEN, _FROZEN, chaining=True)
        self._share_best()
        self._workers[0].run(0, _FROZEN)
        return self._workers[0]

    def _one_trip_each(self, wanted: bool) -> None:
        """Where a vehicle costs nothing, chaining its trips early would only hem them in."""
        for worker in self._workers:
            worker.search.single_trips = wanted

    def _shrink_fleet(self) -> None:
        first = self._workers[0]
        shrinkers = {worker: Shrinker(worker, self._budget) for worker in self._workers}
        if self._spent() < 1:
            self._all(lambda worker: shrinkers[worker].borrow())
        self._steer(bool(first.state.types.fixed_cost.max() > WORTH_A_TRY * first.unit_cost()))
        self._all(Worker.cool, self._budget, _WARMED_UP, _HOT, _HOT / 4)
        for until in _marks(_WARMED_UP, _SHRUNK, _MEETINGS):
            self._all(lambda worker, until: shrinkers[worker].shrink(until), until)
            self._follow_leader()
        self._all(lambda worker: shrinkers[worker].give_back())
        if not first.serves_everyone:
            # Time is still what the unserved lack.
            self._all(Worker.cool, self._budget, (self._spent() + 1) / 2, _HOT / 2, _HOT / 4)
        self._steer(False)

    def _steer(self, wanted: bool) -> None:
        for worker in self._workers:
            worker.search.steering = wanted
            worker.run(0, _FROZEN)

    def _cool(self, until: float) -> None:
        """Once, with meetings; or, where the budget is ample, several times and each worker alone."""
        began, first = self._spent(), self._workers[0]
        steps_left = first.steps / max(began, 1e-9) * (until - began)
        coolings = int(steps_left / (_STEPS_A_COOLING * max(10, first.search.servable) ** 2))
        if coolings > 1:
            self._all(self._cool_often, _marks(began, until, min(coolings, _MOST_COOLINGS)))
            return
        heats = pairwise(np.geomspace(_HOT, _COLD, _MEETINGS + 1).tolist())
        for end, (hot, cold) in zip(_marks(began, until, _MEETINGS), heats, strict=True):
            self._all(Worker.cool, self._budget, end, hot, cold)
            # At the first meeting the plans are still too hot to be told apart.
            if hot < _HOT:
                self._follow_leader()

    def _cool_often(self, worker: Worker, ends: list[float]) -> None:
        for end in ends:
            worker.cool(self._budget, end, 2 * _HOT, _COLD)

    def _follow_leader(self) -> None:
        words = min(self._workers, key=lambda worker: worker.rank).state.words
        for worker in self._workers:
            worker.load(words)

    def _share_best(self) -> None:
        words = min(self._workers, key=lambda worker: worker.best_rank).state.best
        for worker in self._workers:
            worker.load(words)

    def _spent(self) -> float:
        return max(self._budget.spent(worker.steps) for worker in self._workers)

    def _all(self, task: Callable[..., None], *arguments: Any, **options: Any) -> None:
        """Run a task on every worker. Only this thread talks to the monitor."""
        with ThreadPoolExecutor(len(self._workers)) as pool:
            try:
                self._budget.cut_short |= self._monitor.should_stop()
                running = [pool.submit(task, worker, *arguments, **options) for worker in self._workers]
                while wait(running, timeout=0.1).not_done:
                    self._report()
                for finished in running:
                    finished.result()
                self._report()
            except BaseException:
                self._budget.cut_short = True
                raise

    def _report(self) -> None:
        served, cost = min(worker.best_rank for worker in self._workers)
        self._monitor.progress("Searching", self._spent(), cost if served <= 0 else None)
        self._budget.cut_short |= self._monitor.should_stop()
