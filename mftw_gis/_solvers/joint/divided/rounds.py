"""Searches regions, as many side by side as there are workers, and keeps the plan that they make."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from itertools import count
from math import ceil

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.joint.divided.hubs import Areas
from mftw_gis._solvers.joint.divided.joining import Draft, joined
from mftw_gis._solvers.joint.divided.regions import Region, next_batch
from mftw_gis._solvers.joint.divided.shares import Share, shares
from mftw_gis._solvers.joint.divided.venues import ThisMachine
from mftw_gis._solvers.joint.divided.view import Change, View
from mftw_gis._solvers.joint.divided.visit import Effort, Found
from mftw_gis._solvers.joint.strategy.budget import Budget


@dataclass(frozen=True, kw_only=True, eq=False)
class Ground:
    """What all rounds have in common."""

    feasibility: Feasibility
    areas: Areas
    # For each place and hub, when the parcel comes, if the trucks need no planning.
    hauled: Floats | None
    has_savings: bool


class Rounds:
    def __init__(
        self,
        draft: Draft,
        ground: Ground,
        budget: Budget,
        venue: ThisMachine,
        monitor: Monitor,
        tell: Callable[[], None],
    ) -> None:
        """`tell` is called whenever the plan has changed."""
        self.draft = self.best = draft
        self.ground, self.budget, self.venue, self._monitor, self._tell = ground, budget, venue, monitor, tell
        self.rng = np.random.default_rng(draft.survey.problem.settings.seed)
        self._steps, self._visits, self._best_rank = 0.0, count(), draft.rank()

    def spent(self) -> float:
        return self.budget.spent(self._steps)

    def sweep(self, regions: list[Region], until: float, effort: Effort, workers: int | None = None) -> None:
        """Until a share of the budget is spent. To insert customers, each region gets a turn in any case."""
        while regions and (effort.is_first or effort.only_inserts or self.spent() < until):
            side_by_side, spent = workers or self.venue.workers(), self.spent()
            end = spent + max(0.0, until - spent) / ceil(len(regions) / side_by_side)
            batch = next_batch(self.draft.survey, regions, side_by_side, self.rng)
            is_allowed = self.ground.areas.is_chosen | (not effort.is_first)
            later = regions if effort.is_first else []
            own = shares(self.draft.survey, batch, later, self.ground.areas.hub_of, is_allowed, self.rng)
            # A region that is alone gets several tries.
            tries = side_by_side if len(batch) == 1 and end > spent else 1
            self._search(list(zip(batch, own, strict=True)) * tries, tries > 1, end, effort)

    def _search(
        self, batch: list[tuple[Region, Share]], are_rivals: bool, until: float, effort: Effort
    ) -> None:
        budget = self.budget
        steps = budget.steps_until(self._steps, until)
        efforts = [
            replace(effort, steps=steps, number=next(self._visits) % 2**18, leads=region.leads)
            for region, _ in batch
        ]
        with ThreadPoolExecutor(len(batch)) as pool:
            try:
                running = [
                    pool.submit(self._visit, *job, own, until)
                    for job, own in zip(batch, efforts, strict=True)
                ]
                while wait(running, timeout=0.1).not_done:
                    self.report()
                found = [outcome for finished in running if (outcome := finished.result())]
            except BaseException:
                self.venue.stop()
                raise
        if steps < np.inf:
            self._steps += steps
        found = sorted(found, key=lambda outcome: outcome[0].rank)[:1] if are_rivals else found
        self.draft = joined(self.draft, self.ground.feasibility, [change for _, change in found])
        if (rank := self.draft.rank()) <= self._best_rank:
            self.best, self._best_rank = self.draft, rank
        self.report()
        self._tell()

    def _visit(
        self, region: Region, share: Share, effort: Effort, until: float
    ) -> tuple[Found, Change] | None:
        ground, draft = self.ground, self.draft
        view = View(draft.survey, ground.feasibility, region, share)
        part = view.part(ground.hauled, ground.areas.hub_of if effort.keeps_to_hubs else None)
        part = replace(part, has_savings=ground.has_savings)
        found = self.venue.visit(part, replace(effort, seconds=self.budget.seconds_until(until)))
        if found is None or not view.keeps_shared_trucks(found):
            return None
        change = view.change(found)
        # The search times vans by rules of its own, and may have paid dearly to mend what was not broken.
        was = sum(draft.costs[vehicle] for vehicle in (*region.vans, *region.trucks))
        is_spoilt = found.was_eased and not len(region.waiting) and sum(change.costs.values()) > was
        return None if is_spoilt else (found, change)

    def report(self) -> None:
        *service, cost = self._best_rank
        serves_all = -sum(service) == len(self.best.survey.problem.customers) - len(
            self.ground.feasibility.impossible
        )
        self._monitor.progress("Searching", self.spent(), cost if serves_all else None)
        if self._monitor.should_stop():
            self.budget.cut_short = True
            self.venue.stop()
