"""Compiling up front."""

from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.compiling import compiling_search, start_compiling_search


def compile_kernels(*, wait: bool = True, monitor: Monitor | None = None) -> None:
    """Compile the router and the search now, side by side, so that no later run has to.

    The code is kept in the user's cache folder, or in ``NUMBA_CACHE_DIR``. If it is there, nothing happens.

    Parameters
    ----------
    wait
        With False, only start on the search, where there is a core to spare, and return at once. `plan`
        waits for what is left.
    monitor
        Receives progress, and a note for each pause.
    """
    if not wait:
        start_compiling_search()
        return
    monitor = monitor or Monitor()
    with compiling_search(monitor):
        from mftw_gis._roads.compiling import compile_router

        compile_router(monitor)
