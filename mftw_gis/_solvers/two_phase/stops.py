"""What a vehicle calls at: a customer, or a drop at a hub."""

from collections import Counter
from typing import NamedTuple

from mftw_gis._model.problem import Problem


class Stop(NamedTuple):
    place: int
    opens: float
    closes: float
    service: float
    load: float
    volume: float
    customers: tuple[int, ...]
    # What serving it counts for: see `worth_by_priority`.
    worth: int = 1
    pickup: float = 0.0
    # The depots that can send its load, and the soonest that they can. None if there is nothing to send.
    sources: frozenset[int] | None = None
    release: float = 0.0
    # The vehicle types that lack a skill which it needs.
    unskilled: frozenset[int] = frozenset()

    @property
    def is_door(self) -> bool:
        return self.customers == (self.place,)

    def joins(self, before: "Stop") -> bool:
        """Whether this drop is unloaded together with the one before, as a single call."""
        return self.place == before.place and self.opens <= before.opens


def worth_by_priority(problem: Problem) -> dict[float, int]:
    """A customer is worth more than all those of lower priority together. The lowest are worth 1."""
    worths, below = {}, 0
    for priority, count in sorted(Counter(problem.priority[problem.customers.start :].tolist()).items()):
        worths[priority] = below + 1
        below += count * worths[priority]
    return worths
