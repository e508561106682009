"""Runs batches of searches: from the journal where it can, and in the pool otherwise."""

import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, wait
from contextlib import suppress

from mftw_gis._model.checker import broken_rules
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.solved import Solved
from mftw_gis._studies.jobs import Job
from mftw_gis._studies.journal import Journal
from mftw_gis._studies.pools import Outcome, Pool
from mftw_gis._studies.runs import Run

_POLL_SECONDS = 0.25


class Searches:
    def __init__(self, pool: Pool, journal: Journal, monitor: Monitor) -> None:
        self._pool, self._journal, self._monitor = pool, journal, monitor

    def run(self, stage: str, wanted: Mapping[Run, tuple[Prepared, Plan | None]]) -> None:
        """Search for each run, from a seed plan or from nothing. A run keeps the better of its plans."""
        jobs, takers = {}, defaultdict(list)
        for run, (prepared, start) in wanted.items():
            job = Job(prepared.problem, prepared.feasibility, start)
            if (plan := self._recall(job)) is not None:
                _offer(run, Solved(prepared, plan))
            else:
                jobs[job.key] = job
                takers[job.key].append(run)
        if known := len(wanted) - sum(map(len, takers.values())):
            self._monitor.note(f"{stage}: {known} of {len(wanted)} were already done.")
        for job, outcome in self._outcomes(stage, list(jobs.values())):
            for run in takers.pop(job.key):
                with run.failing_alone(self._monitor):
                    plan, cut_short = outcome.result()
                    _offer(run, Solved(wanted[run][0], plan))
                    run.cut_short |= cut_short
                    if not cut_short:
                        self._journal.keep(job.key, plan)
        # These were never started.
        for run in (run for runs in takers.values() for run in runs):
            run.cut_short = True

    def _recall(self, job: Job) -> Plan | None:
        plan = self._journal.recall(job.key)
        # The journal is a file like any other, and may have been edited.
        with suppress(LookupError, TypeError, ValueError):
            if plan is not None and not broken_rules(job.problem, job.feasibility, plan):
                return plan
        return None

    def _outcomes(self, stage: str, jobs: list[Job]) -> Iterator[tuple[Job, Outcome]]:
        waiting, finished = jobs[::-1], 0
        running: dict[Outcome, Job] = {}
        while waiting or running:
            slots = self._pool.slots()
            if self._monitor.should_stop():
                self._pool.stop.set()
                waiting.clear()
                if not slots:
                    return
            while waiting and len(running) < slots:
                job = waiting.pop()
                running[self._pool.submit(job, len(jobs))] = job
            self._monitor.progress(stage if slots else "Waiting for a Dask worker", finished / len(jobs))
            if not running and waiting:
                time.sleep(_POLL_SECONDS)
            for outcome in wait(running, _POLL_SECONDS, FIRST_COMPLETED).done:
                finished += 1
                yield running.pop(outcome), outcome


def _offer(run: Run, result: Solved) -> None:
    if run.result is None or result._totals.rank < run.result._totals.rank:
        run.prepared, run.result = result._prepared, result
