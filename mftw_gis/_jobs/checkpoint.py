"""A search in progress, saved beside its plan so that a killed run can be resumed.

The file has four lines: a mark, a checksum of the search's key and the rest, the share done, and the plan.
"""

import hashlib
import os
import time
from contextlib import suppress
from pathlib import Path

from mftw_gis._files.atomic import replacing
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.run import Keeper, Snapshot
from mftw_gis._studies.jobs import Job
from mftw_gis._studies.journal import plan_from_text, plan_text

_MARK = b"mftw-gis: a search in progress\n"
_SECONDS_BETWEEN = 20.0


class Checkpoint(Keeper):
    """Trouble with the file is noted, and never ends a search."""

    def __init__(self, plan_file: Path, job: Job, monitor: Monitor) -> None:
        self._file, self._job, self._monitor = plan_file.with_name(f"{plan_file.name}.resume"), job, monitor
        self._saved, self._has_warned = time.monotonic(), False

    def recall(self) -> Snapshot | None:
        self._saved = time.monotonic()
        if not self._is_ours():
            return None
        with suppress(OSError, ValueError, KeyError, TypeError):
            checksum, _, body = self._file.read_bytes().removeprefix(_MARK).partition(b"\n")
            if checksum == self._checksum(body):
                done, _, plan = body.partition(b"\n")
                return Snapshot(plan_from_text(plan.decode()), float(done))
        self._monitor.note(
            f"{self._file} is of another case, other settings or another version, or it is damaged, so the "
            "search begins anew."
        )
        return None

    def is_due(self) -> bool:
        return time.monotonic() - self._saved >= _SECONDS_BETWEEN

    def keep(self, snapshot: Snapshot) -> None:
        body = f"{float(snapshot.done)}\n{plan_text(snapshot.plan)}".encode()
        try:
            if os.path.lexists(self._file) and not self._is_ours():
                raise InputError(f"{self._file} is some other file: move it away.")
            with replacing(self._file) as temporary:
                temporary.write_bytes(_MARK + self._checksum(body) + b"\n" + body)
        except InputError as error:
            if not self._has_warned:
                self._monitor.note(f"The search cannot be saved for resuming. {error}")
            self._has_warned = True
        self._saved = time.monotonic()

    def discard(self) -> None:
        with suppress(OSError):
            if self._is_ours():
                self._file.unlink()

    def _checksum(self, body: bytes) -> bytes:
        return hashlib.sha256(self._job.key.encode() + body).hexdigest().encode()

    def _is_ours(self) -> bool:
        with suppress(OSError):
            if self._file.is_file():
                with self._file.open("rb") as file:
                    return file.read(len(_MARK)) == _MARK
        return False
