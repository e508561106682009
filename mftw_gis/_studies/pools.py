"""Where searches run: on this machine's cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import tempfile
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from mftw_gis._footprint import searches_that_fit
from mftw_gis._model.cores import usable_cores
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.cluster import Cluster, Signal, connected
from mftw_gis._studies.jobs import Job, work
from mftw_gis._version import VERSION

Outcome = Future[tuple[Plan, bool]]


class Pool(Protocol):
    stop: Signal

    def slots(self) -> int:
        """How many searches can run at once just now."""

    def submit(self, job: Job, batch: int) -> Outcome:
        """Start one of a batch of searches. Call it only while a slot is free."""


@contextmanager
def local_pool(cores: int | None, problems: Iterable[Problem], monitor: Monitor) -> Iterator[Pool]:
    """A search on each core, or as many as there is memory for."""
    cores = cores or usable_cores()
    slots = min([cores, *map(searches_that_fit, problems)])
    if slots < cores:
        monitor.note(f"Memory is short, so searches run {slots} at a time on the {cores} cores.")
    with tempfile.TemporaryDirectory(prefix="mftw-gis-") as folder:
        pool = _Cores(cores, slots, _StopFile(Path(folder, "stop")))
        try:
            yield pool
        finally:
            pool.close()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    with connected(address) as cluster:
        yield _Cluster(cluster)


@dataclass(frozen=True)
class _StopFile:
    path: Path

    def set(self) -> None:
        self.path.touch()

    def is_set(self) -> bool:
        return self.path.exists()


class _Cores:
    """Each process has an executor to itself, so that one which dies takes only its own search along."""

    def __init__(self, cores: int, slots: int, stop: Signal) -> None:
        self.stop, self._cores, self._slots = stop, cores, slots
        self._latest: dict[Executor, Outcome] = {}

    def slots(self) -> int:
        return self._slots

    def submit(self, job: Job, batch: int) -> Outcome:
        arguments = job.packed(max(1, self._cores // min(batch, self._slots))), VERSION, self.stop
        while True:
            executor = next((e for e, last in self._latest.items() if last.done()), None) or self._start()
            try:
                self._latest[executor] = executor.submit(work, *arguments)
                return self._latest[executor]
            except BrokenExecutor:
                del self._latest[executor]

    def close(self) -> None:
        self.stop.set()
        for executor in self._latest:
            executor.shutdown()

    def _start(self) -> Executor:
        if self._slots == 1:
            return ThreadPoolExecutor(1)
        return ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _obey_parent)


def _obey_parent() -> None:
    """Leave Ctrl-C to the study, and do not outlive it if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def watch() -> None:
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class _Cluster:
    def __init__(self, cluster: Cluster) -> None:
        self.stop, self._cluster = cluster.stop, cluster

    def slots(self) -> int:
        if (threads := self._cluster.threads()) is None:
            raise InputError(
                "The Dask scheduler has gone. Start it again, and the same command resumes the study."
            )
        return threads

    def submit(self, job: Job, batch: int) -> Outcome:
        return self._cluster.submit(work, job.packed(1))
