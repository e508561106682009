"""Compiling the search, here or in a child process while this one does something else."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from mftw_gis._jit import announce_compilation, can_be_kept, needs_compiling
from mftw_gis._model.cores import usable_cores
from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers import joint
from mftw_gis._solvers.joint.strategy.kernel import perform

_STAGE = "Compiling the search"
# The child that was started ahead and that nobody has taken over yet, if any.
_ahead: list[subprocess.Popen[bytes]] = []


def compile_search(monitor: Monitor) -> None:
    if needs_compiling(perform):
        announce_compilation(perform, "the search", monitor)
        monitor.progress(_STAGE)
        joint.compile_kernels()


def start_compiling_search() -> None:
    """Have a child begin, for `compiling_search` to take over. It ends with this process at the latest."""
    if not _ahead and needs_compiling(perform) and (child := _start_child()):
        _ahead.append(child)


def stop_compiling_search() -> None:
    """For a case that turns out to name another method: a child that was started ahead would take a core."""
    if _ahead:
        _end(_ahead.pop())


@contextmanager
def compiling_search(monitor: Monitor) -> Iterator[None]:
    """The search is compiled by the end of the block, and beside it where there is a core to spare."""
    start_compiling_search()
    if _ahead:
        child = _ahead.pop()
        try:
            announce_compilation(perform, "the search", monitor)
            yield
            monitor.progress(_STAGE)
            child.wait()
        finally:
            _end(child)
    else:
        yield
    # Whatever went wrong in the child shows itself here.
    compile_search(monitor)


def _start_child() -> subprocess.Popen[bytes] | None:
    # Inside another program, such as QGIS, `sys.executable` may be that program.
    is_python = Path(sys.executable or "").name.lower().startswith("python")
    if not (is_python and usable_cores() > 1 and can_be_kept(perform)):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


def _end(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    child.communicate()


def _end_with_parent() -> None:
    """The pipe closes even if the parent is killed."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    compile_search(Monitor())
    # The parent is waiting, and tidying up would take a second.
    os._exit(0)
