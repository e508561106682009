"""How much searching a run may do."""

import time
from collections.abc import Callable
from math import inf
from typing import Self

import numpy as np

from mftw_gis._model.problem import Problem


def default_seconds(customers: int) -> float:
    """About 6 s for 200 customers, 30 s for 1,000, and never over 3 minutes."""
    return min(180.0, 0.2 + 0.03 * customers)


def marks(start: float, end: float, count: int) -> list[float]:
    """Where each of so many equal parts ends."""
    return np.linspace(start, end, count + 1)[1:].tolist()


class Budget:
    """Seconds, or steps for each worker, or whichever of the two runs out first."""

    def __init__(
        self, seconds: float, steps: float, should_stop: Callable[[], bool] = bool, done: float = 0.0
    ) -> None:
        """`done` is the share that an earlier run has spent."""
        self.seconds, self.steps, self._should_stop, self._done = seconds, steps, should_stop, done
        self._began = time.monotonic()
        self.cut_short = False

    @classmethod
    def of(cls, problem: Problem, default: float | None = None, done: float = 0.0) -> Self:
        """What the settings allow. `default` is the seconds of a run that states no limit."""
        settings = problem.settings
        default = default_seconds(len(problem.customers)) if default is None else default
        seconds = settings.time_limit
        if seconds is None:
            seconds = default if settings.iterations is None else inf
        return cls(seconds, inf if settings.iterations is None else settings.iterations, done=done)

    def elapsed(self) -> float:
        """The share of the time that is gone; all of it once the user has asked to stop."""
        if self.cut_short or self.seconds <= 0 or self._should_stop():
            return 1.0
        return min(1.0, self._done + (time.monotonic() - self._began) / self.seconds)

    def spent(self, steps: float) -> float:
        """The share that is gone for a worker that has made so many steps."""
        return max(self.elapsed(), min(1.0, self._done + steps / self.steps) if self.steps else 1.0)

    def seconds_until(self, share: float) -> float:
        left = share - self.elapsed()
        return left * self.seconds if left > 0 else 0.0

    def steps_until(self, steps: float, share: float) -> float:
        """For a worker that has made so many."""
        return max(0.0, (share - self._done) * self.steps - steps) if self.steps < inf else inf

    def halfway(self, steps: int, until: float) -> float:
        return (self.spent(steps) + until) / 2

    def batch(self, wanted: int) -> int:
        """Steps between two looks at the budget: few enough that a short run still has all its phases."""
        return int(max(1, min(wanted, self.steps / 100)))
