"""How much searching a run may do."""

import time
from math import inf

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

    def __init__(self, problem: Problem, default: float = inf) -> None:
        """`default` shortens the seconds of a run that states no limit of its own."""
        settings = problem.settings
        self.steps = inf if settings.iterations is None else settings.iterations
        fallback = (
            min(default, default_seconds(len(problem.customers))) if settings.iterations is None else inf
        )
        self._seconds = fallback if settings.time_limit is None else settings.time_limit
        self._began = time.monotonic()
        self.cut_short = False

    def elapsed(self) -> float:
        """The share of the time that is gone; all of it once the user has asked to stop."""
        if self.cut_short or self._seconds == 0:
            return 1.0
        return min(1.0, (time.monotonic() - self._began) / self._seconds)

    def spent(self, steps: int) -> float:
        """The share that is gone for a worker that has made so many steps."""
        return max(self.elapsed(), min(1.0, steps / self.steps) if self.steps else 1.0)

    def halfway(self, steps: int, until: float) -> float:
        return (self.spent(steps) + until) / 2

    def batch(self, wanted: int) -> int:
        """Steps between two looks at the budget: few enough that a short run still has all its phases."""
        return int(max(1, min(wanted, self.steps / 100)))
