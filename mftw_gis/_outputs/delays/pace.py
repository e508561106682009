"""How long driving and service take in a replay."""

from dataclasses import dataclass
from math import log1p, sqrt
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Floats

# Standard deviations of factors whose mean is 1. They are our assumptions, not measurements.
TRAFFIC_SPREAD, LEG_SPREAD, SERVICE_SPREAD = 0.1, 0.2, 0.3
DAYS = 500


@dataclass(frozen=True, kw_only=True)
class Trial:
    # Per cent, for all driving and service.
    slower: float = 0.0
    # Random days around that pace. None is one day at exactly that pace.
    days: int | None = DAYS
    seed: int = 0


class Work(NamedTuple):
    """A leg or a service."""

    minutes: float
    # The part that is not yet in the past, and so can be delayed.
    ahead: float


class Pace:
    """Each answer has the minutes for each day, drawn afresh."""

    def __init__(self, trial: Trial) -> None:
        self.days = trial.days or 1
        self._random = np.random.default_rng(trial.seed) if trial.days else None
        self._slower = 1 + trial.slower / 100
        self._traffic = self._slower * self._factors(TRAFFIC_SPREAD)

    def leg(self, work: Work) -> Floats:
        return work.minutes + work.ahead * (self._traffic * self._factors(LEG_SPREAD) - 1)

    def service(self, work: Work) -> Floats:
        return work.minutes + work.ahead * (self._slower * self._factors(SERVICE_SPREAD) - 1)

    def _factors(self, spread: float) -> Floats:
        if self._random is None:
            return np.ones(1)
        variance = log1p(spread**2)
        return self._random.lognormal(-variance / 2, sqrt(variance), self.days)
