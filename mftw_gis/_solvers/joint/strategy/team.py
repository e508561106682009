"""Workers side by side."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

from mftw_gis._model.arrays import Ints
from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.worker import Worker

Outcome = TypeVar("Outcome")


class Team:
    """Workers meet at fixed shares of the budget, so a run limited by steps repeats exactly."""

    def __init__(
        self,
        workers: list[Worker],
        empty: Ints,
        budget: Budget,
        monitor: Monitor,
        on_meeting: Callable[["Team"], object] = bool,
    ) -> None:
        """`on_meeting` is called whenever all workers are at rest."""
        self.workers, self.budget, self._monitor = workers, budget, monitor
        self.first, self.empty, self._on_meeting = workers[0], empty, on_meeting

    def spent(self) -> float:
        return max(self.budget.spent(worker.steps) for worker in self.workers)

    def halfway(self, until: float) -> float:
        return self.budget.halfway(max(worker.steps for worker in self.workers), until)

    def each(self, task: Callable[..., Outcome], *arguments: Any) -> list[Outcome]:
        """Run a task on every worker."""
        return self.watch([lambda worker=worker: task(worker, *arguments) for worker in self.workers])

    def watch(self, tasks: list[Callable[..., Outcome]]) -> list[Outcome]:
        """Run tasks side by side. Only this thread talks to the monitor."""
        with ThreadPoolExecutor(len(tasks)) as pool:
            try:
                self.budget.cut_short |= self._monitor.should_stop()
                running = [pool.submit(task) for task in tasks]
                while wait(running, timeout=0.1).not_done:
                    self.report()
                outcomes = [finished.result() for finished in running]
                self.report()
            except BaseException:
                self.budget.cut_short = True
                raise
        self._on_meeting(self)
        return outcomes

    def follow_leader(self) -> None:
        words = min(self.workers, key=lambda worker: worker.rank).state.words[:]
        for worker in self.workers:
            worker.load(words)

    def best_worker(self) -> Worker:
        """The one that has seen the best plan."""
        return min(self.workers, key=lambda worker: worker.best_rank)

    def share_best(self) -> None:
        words = self.best_worker().state.best[:]
        for worker in self.workers:
            worker.go_on_from(words)

    def report(self) -> None:
        *service, cost = self.best_worker().best_rank
        self._monitor.progress("Searching", self.spent(), cost if max(service) <= 0 else None)
        self.budget.cut_short |= self._monitor.should_stop()
