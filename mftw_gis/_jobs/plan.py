"""Planning a case, and keeping the plan."""

from mftw_gis._jobs.arguments import FileName, require_case
from mftw_gis._jobs.destinations import Destinations
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.geopackage import write_plan
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare, solve_checked
from mftw_gis._solvers.compiling import compiling_search, stop_compiling_search
from mftw_gis._studies.baseline import compare_with_baselines


def plan(
    case: Case,
    *,
    baseline: bool = False,
    output: FileName | None = None,
    report: FileName | None = None,
    overwrite: bool = False,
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
        search, and a plan whose place is lost meanwhile is kept in another, which the error names.
    overwrite
        Replace files there that are not an earlier plan or page.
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
    prepared = _prepare_search(case, monitor)
    result = Solved(prepared, solve_checked(prepared.problem, prepared.feasibility, monitor))
    destinations.keep(result)
    # The plan is on disk first, so that nothing that happens to the baseline can lose it.
    if baseline and compare_with_baselines(result, monitor) and destinations.file:
        write_plan(result, destinations.file)
    return destinations.finish(result)


def _prepare_search(case: Case, monitor: Monitor) -> Prepared:
    if case.settings.method != "joint":
        stop_compiling_search()
        return prepare(case, monitor, searches=True)
    with compiling_search(monitor):
        return prepare(case, monitor, searches=True)
