"""The circumstances of a search, which are no part of its problem."""

from dataclasses import dataclass, field
from typing import NamedTuple

from mftw_gis._model.plan import Plan
from mftw_gis._solvers.cluster import Cluster


class Snapshot(NamedTuple):
    plan: Plan
    # The share of the search's budget that had been spent.
    done: float


class Keeper:
    """Saves a search now and then, so that it can be resumed. This base class saves nothing."""

    def recall(self) -> Snapshot | None:
        """What an earlier run of the same search has saved."""
        return None

    def is_due(self) -> bool:
        return False

    def keep(self, snapshot: Snapshot) -> None:
        pass

    def discard(self) -> None:
        """The search is over, and its plan is safe."""


@dataclass(frozen=True)
class Run:
    # Where the regions of a divided search go; None for this machine.
    cluster: Cluster | None = None
    keeper: Keeper = field(default_factory=Keeper)
    # The share of the budget that an earlier run has spent on the plan that this one starts from.
    done: float = 0.0
