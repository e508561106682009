"""Planning a case, and keeping the plan."""

import tempfile
from pathlib import Path

from mftw_gis._files.atomic import free_name
from mftw_gis._jobs.arguments import FileName, as_path, require_case
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.geopackage import check_plan_destination, write_plan
from mftw_gis._outputs.report import check_page_destination, write_report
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
    monitor, file, page = monitor or Monitor(), as_path(output), as_path(report)
    if file:
        check_plan_destination(file, overwrite=overwrite, inputs=case.inputs)
    if page:
        check_page_destination(page, overwrite=overwrite, inputs=[*case.inputs, *filter(None, [file])])
    prepared = _prepare_search(case, monitor)
    result = Solved(prepared, solve_checked(prepared.problem, prepared.feasibility, monitor))
    if file:
        monitor.progress("Writing the plan")
        _save(result, file, overwrite)
    # The plan is on disk first, so that nothing that happens to the baseline can lose it.
    if baseline and compare_with_baselines(result, monitor) and file:
        write_plan(result, file)
    if page:
        monitor.progress("Writing the report")
        _write_page(result, file, page, overwrite)
    if case.settings.fail_on_warning and result.warnings:
        raise InputError(*result.warnings, *[f"The plan is in {file}."] * bool(file))
    return result


def _prepare_search(case: Case, monitor: Monitor) -> Prepared:
    if case.settings.method != "joint":
        stop_compiling_search()
        return prepare(case, monitor, searches=True)
    with compiling_search(monitor):
        return prepare(case, monitor, searches=True)


def _save(result: Result, output: Path, overwrite: bool) -> None:
    try:
        write_plan(result, output, overwrite=overwrite)
    except InputError as error:
        for folder in (output.parent, Path(tempfile.gettempdir()), Path.home()):
            try:
                kept = write_plan(result, free_name(folder / output.name))
            except InputError:
                continue
            raise InputError(*error.faults, f"The new plan is not lost: it is in {kept}.") from error
        raise


def _write_page(result: Result, file: Path | None, page: Path, overwrite: bool) -> None:
    try:
        write_report(file or result, page, overwrite=overwrite)
    except InputError as error:
        kept = [f"The plan is in {file}; `mftw-gis report` makes its page."] if file else []
        raise InputError(*error.faults, *kept) from error
