"""How kernels are compiled, and where the compiled code is kept."""

import contextlib
import functools
import gc
import hashlib
import inspect
import os
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core.caching import FunctionCache
from numba.core.runtime.nrt import rtsys

from mftw_gis._model.monitor import Monitor
from mftw_gis._version import VERSION

Function = TypeVar("Function", bound=Callable[..., Any])

_CONFIG: Any = numba.config
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_ROOT = Path(__file__).parent


def kernel(**options: Any) -> Callable[[Function], Function]:
    """Compile a function that Python calls: it frees the GIL and is cached on disk."""

    def decorate(function: Function) -> Function:
        compiled: Any = numba.njit(**(_OPTIONS | options), nogil=True)(function)
        folder = _cache_folder(_package_of(Path(inspect.getfile(function))))
        if compiled is function:  # NUMBA_DISABLE_JIT
            return function
        compiled.compile = _collector_paused()(compiled.compile)
        if folder is not None:
            # Numba reads its folder from a global at this moment; other users of it keep theirs.
            theirs, _CONFIG.CACHE_DIR = _CONFIG.CACHE_DIR, str(folder)
            try:
                compiled._cache = _ForgivingCache(function)
            finally:
                _CONFIG.CACHE_DIR = theirs
        return cast(Function, compiled)

    return decorate


def helper(**options: Any) -> Callable[[Function], Function]:
    """Compile a function that only kernels call. Leaving out its wrappers shortens compilation."""
    from numba.extending import register_jitable

    return cast(Callable[[Function], Function], register_jitable(**(_OPTIONS | options)))


def needs_compiling(function: Any) -> bool:
    """Whether a kernel is neither in memory nor whole on disk."""
    if getattr(function, "signatures", True):
        return False
    return not (is_kept(function) and function._cache.holds_code(function.targetctx))


def is_kept(function: Any) -> bool:
    """Whether a kernel has a folder for its code, through which processes can share it."""
    return isinstance(getattr(function, "_cache", None), _ForgivingCache)


def announce_compilation(function: Callable[..., Any], what: str, monitor: Monitor) -> None:
    """Tell the user about the pause, if there will be one."""
    if not needs_compiling(function):
        return
    if is_kept(function):
        monitor.note(f"Compiling {what} for this machine. This happens once and takes under a minute.")
    else:
        monitor.note(
            f"Compiling {what}, which takes under a minute. It cannot be kept for the next run: set "
            "NUMBA_CACHE_DIR to a folder that can be written."
        )


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """The compiler makes millions of lasting objects, which Python would search for cycles in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class _ForgivingCache(FunctionCache):
    """Files that are damaged or cannot be written only cost time."""

    def holds_code(self, context: Any) -> bool:
        try:
            keys = [
                key for key in self._cache_file._load_index() if key[1] == context.codegen().magic_tuple()
            ]
            return any(self._cache_file.load(key) is not None for key in keys)
        except Exception:  # Unpickling half a file fails in any of a dozen ways.
            return False

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Numba would first load its whole compiler, where finished code needs only the runtime.
        rtsys.initialize(target_context)
        try:
            return self._load_overload(sig, target_context)
        except Exception:
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        # The index is read before it is written, and may still be the damaged one.
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)


def _package_of(source: Path) -> Path:
    """The folder that holds all that a kernel calls, such as `_solvers/joint` or `_roads/kernels`."""
    return next((folder for folder in source.parents if folder.parent.parent == _ROOT), source.parent)


@functools.cache
def _cache_folder(package: Path) -> Path | None:
    """A writable folder outside the install, named by all that the compiled code depends on.

    Numba notices a change to a kernel's own file only, and not to the helpers that it calls.
    """
    digest = hashlib.sha256(f"{VERSION} {numba.__version__} {bool(_CONFIG.BOUNDSCHECK)}".encode())
    for source in (Path(__file__), *sorted(package.rglob("*.py"))):
        digest.update(source.read_bytes())
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_path("mftw-gis") / "compiled"
    folder = Path(root) / f"{package.name}-{digest.hexdigest()[:16]}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
