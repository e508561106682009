"""Planning a case, and keeping the plan."""

from contextlib import AbstractContextManager, nullcontext

from mftw_gis._jobs.arguments import FileName, require_case
from mftw_gis._jobs.checkpoint import Checkpoint
from mftw_gis._jobs.destinations import Destinations
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._model.settings.search import is_divided
from mftw_gis._outputs.geopackage import write_plan
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare, solve_checked
from mftw_gis._solvers.cluster import Cluster, connected
from mftw_gis._solvers.compiling import compiling_search, stop_compiling_search
from mftw_gis._solvers.run import Keeper, Run
from mftw_gis._studies.baseline import compare_with_baselines
from mftw_gis._studies.jobs import Job


def plan(
    case: Case,
    *,
    baseline: bool = False,
    output: FileName | None = None,
    report: FileName | None = None,
    overwrite: bool = False,
    scheduler: str | None = None,
    monitor: Monitor | None = None,
) -> Result:
    """Plan a case with its settings.

    Parameters
    ----------
    case
        What `read_case` returned.
    baseline
        Also plan with trucks only, and with the vans working from the depots, in a search each. Those
        plans become the result's `baseline` and `depot_baseline`; see its `saving` and `advice`.
    output, report
        Where to write the plan (`.gpkg`) and its page (`.html`), if at all. Both places are tried before the
        search, and a plan whose place is lost meanwhile is kept in another, which the error names. Meanwhile
        the joint search is saved beside `output` now and then, and the same call resumes one that was killed.
    overwrite
        Replace files there that are not an earlier plan or page.
    scheduler
        The address of a Dask scheduler, on whose workers the regions of a large case are searched.
    monitor
        Receives progress, and can end the search early.

    Returns
    -------
    Result
        It has passed the rule checker.

    Raises
    ------
    InputError
        If the roads or the settings cannot be used, or a file cannot be written. With `fail_on_warning`,
        also if the plan has a warning, once it is written.
    """
    require_case(case)
    monitor = monitor or Monitor()
    destinations = Destinations(case, output, report, overwrite, monitor)
    with _cluster(case, scheduler, monitor) as cluster:
        prepared = _prepare_search(case, monitor)
        problem, feasibility, file = prepared.problem, prepared.feasibility, destinations.file
        keeper = Checkpoint(file, Job(problem, feasibility), monitor) if file else Keeper()
        result = Solved(prepared, solve_checked(problem, feasibility, monitor, run=Run(cluster, keeper)))
    destinations.keep(result)
    keeper.discard()
    # The plan is on disk first, so that nothing that happens to the baseline can lose it.
    if baseline and compare_with_baselines(result, monitor) and destinations.file:
        write_plan(result, destinations.file)
    return destinations.finish(result)


def _cluster(case: Case, scheduler: str | None, monitor: Monitor) -> AbstractContextManager[Cluster | None]:
    if scheduler and is_divided(case.settings, len(case.customers)):
        return connected(scheduler)
    if scheduler:
        monitor.note(
            "The scheduler is not used: only the joint method divides a search, and only for more customers "
            f"than divide_above ({case.settings.divide_above:,})."
        )
    return nullcontext()


def _prepare_search(case: Case, monitor: Monitor) -> Prepared:
    if case.settings.method != "joint":
        stop_compiling_search()
        return prepare(case, monitor, searches=True)
    with compiling_search(monitor):
        return prepare(case, monitor, searches=True)
