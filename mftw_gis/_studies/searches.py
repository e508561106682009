"""Runs batches of searches: from the journal where it can, and in the pool otherwise."""

import time
from collections.abc import Iterator, Mapping, Sequence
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

    def run(self, stage: str, wanted: Mapping[Run, tuple[Prepared, Sequence[Job]]]) -> None:
        """Make each run's searches. It keeps the best of its plans, whichever is finished first."""
        jobs = {job.key: job for _, own in wanted.values() for job in own}
        known = {key: plan for key, job in jobs.items() if (plan := self._recall(job)) is not None}
        if known:
            self._monitor.note(f"{stage}: {len(known)} of {len(jobs)} searches were already done.")
        outcomes = {}
        for job, outcome in self._outcomes(stage, [job for key, job in jobs.items() if key not in known]):
            outcomes[job.key] = outcome
            # A failure is raised below, for each run that it concerns.
            if not outcome.cancelled() and outcome.exception() is None and not outcome.result()[1]:
                self._keep(job, outcome.result()[0])
        for run, (prepared, own) in wanted.items():
            with run.failing_alone(self._monitor):
                for job in own:
                    if job.key in known:
                        run.offer(Solved(prepared, known[job.key]))
                    elif job.key in outcomes:
                        plan, cut_short = outcomes[job.key].result()
                        run.offer(Solved(prepared, plan), cut_short=cut_short)
                    else:
                        run.cut_short = True

    def _keep(self, job: Job, plan: Plan) -> None:
        try:
            self._journal.keep(job.key, plan)
        except OSError as error:
            self._monitor.note(f"A finished search cannot be kept for resuming: {error}")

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
        if finished:
            self._monitor.progress(stage, finished / len(jobs))
