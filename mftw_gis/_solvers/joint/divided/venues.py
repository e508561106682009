"""Where regions are searched: in threads of this process, or on a Dask cluster."""

import pickle
import threading
from concurrent.futures import CancelledError, wait
from contextlib import suppress

from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings.search import SearchSettings, worker_count
from mftw_gis._solvers.cluster import Cluster, Listener, Signal, require_version
from mftw_gis._solvers.joint.divided.visit import Effort, Found, Part, visit


class ThisMachine(Monitor):
    def __init__(self, settings: SearchSettings) -> None:
        self._settings, self._stop = settings, threading.Event()

    def workers(self) -> int:
        """How many regions are searched side by side just now. Only this may talk to the user."""
        return worker_count(self._settings)

    def visit(self, part: Part, effort: Effort) -> Found | None:
        return visit(part, effort, self)

    def stop(self) -> None:
        self._stop.set()

    def should_stop(self) -> bool:
        return self._stop.is_set()


class OnCluster(ThisMachine):
    """Dask gives a lost worker's region to another. With none left, this machine does the work."""

    def __init__(self, settings: SearchSettings, cluster: Cluster, monitor: Monitor) -> None:
        super().__init__(settings)
        self._cluster, self._monitor, self._has_workers = cluster, monitor, True
        self._submitting = threading.Lock()

    def workers(self) -> int:
        threads = self._cluster.threads()
        if self._has_workers and not threads:
            why = "The Dask scheduler has gone" if threads is None else "The Dask cluster has no workers"
            self._monitor.note(f"{why}, so regions are searched on this machine.")
        self._has_workers = bool(threads)
        return (self._settings.workers or threads) if threads else super().workers()

    def visit(self, part: Part, effort: Effort) -> Found | None:
        # A timetable alone takes less time than the way there.
        if self._has_workers and (effort.seconds > 0 and effort.steps > 0):
            packed = pickle.dumps((part, effort), pickle.HIGHEST_PROTOCOL)
            with suppress(OSError, RuntimeError, CancelledError, _lost_workers()):
                with self._submitting:
                    running = self._cluster.submit(_work, packed)
                while not wait([running], timeout=1).done:
                    if not self._cluster.threads():
                        running.cancel()
                        raise CancelledError
                return running.result()
        return super().visit(part, effort)

    def stop(self) -> None:
        if not self.should_stop() and self._cluster.threads() is not None:
            with suppress(OSError, RuntimeError):
                self._cluster.stop.set()
        super().stop()


def _lost_workers() -> type[Exception]:
    """What Dask raises for a task on which several workers have died."""
    from distributed import KilledWorker

    return KilledWorker


def _work(packed: bytes, version: str, stop: Signal) -> Found | None:
    require_version(version)
    part, effort = pickle.loads(packed)
    return visit(part, effort, Listener(stop))
