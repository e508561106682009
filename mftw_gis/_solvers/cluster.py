"""A Dask cluster, as studies and divided searches use it."""

import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any, Protocol, TypeVar

from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._version import VERSION

Outcome = TypeVar("Outcome")


class Signal(Protocol):
    """A flag that is raised here, and that workers see."""

    def set(self) -> object: ...

    def is_set(self) -> bool: ...


class Cluster:
    """A job rides inside its task, which the scheduler keeps, and so survives the loss of any worker."""

    def __init__(self, client: Any, stop: Signal) -> None:
        self.stop, self._client = stop, client
        self._executor = client.get_executor(pure=False)

    def threads(self) -> int | None:
        """Of all workers just now. None if the scheduler has gone."""
        with suppress(OSError, RuntimeError):
            if self._client.status == "running":
                return sum(self._client.nthreads().values())
        return None

    def submit(self, work: Callable[[bytes, str, Signal], Outcome], packed: bytes) -> Future[Outcome]:
        """`work` gets our version too, to `require_version` before it unpacks anything."""
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            return self._executor.submit(work, packed, VERSION, self.stop)


@contextmanager
def connected(address: str) -> Iterator[Cluster]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install mftw-gis with its `cluster` extra.") from None
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: no Dask scheduler answers there ({error}).") from None
    with client:
        cluster = Cluster(client, distributed.Event(client=client))
        try:
            yield cluster
        except BaseException:
            with suppress(OSError, RuntimeError):
                if client.status == "running":
                    cluster.stop.set()
            raise


def require_version(version: str) -> None:
    if version != VERSION:
        raise InputError(f"A worker has mftw-gis {VERSION}: install {version} there, as on this machine.")


class Listener(Monitor):
    """Looks at the signal twice a second at most, since a look may cross the network."""

    def __init__(self, stop: Signal) -> None:
        self._stop, self._looked, self.stopped = stop, time.monotonic(), stop.is_set()

    def should_stop(self) -> bool:
        if not self.stopped and time.monotonic() - self._looked > 0.5:
            self._looked, self.stopped = time.monotonic(), self._stop.is_set()
        return self.stopped
