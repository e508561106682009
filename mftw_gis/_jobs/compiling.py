"""Compiling up front."""

from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.compiling import compile_router
from mftw_gis._solvers.compiling import compiling_search


def compile_kernels(*, monitor: Monitor | None = None) -> None:
    """Compile the router and the search now, side by side, so that no later run has to.

    The code is kept in the user's cache folder, or in ``NUMBA_CACHE_DIR``. If it is there, nothing happens.

    Parameters
    ----------
    monitor
        Receives progress, and a note for each pause.
    """
    monitor = monitor or Monitor()
    with compiling_search(monitor):
        compile_router(monitor)
