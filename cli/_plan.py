"""mftw-gis plan"""

import tempfile
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import mftw_gis
from mftw_gis import InputError

from ._monitors import TerminalMonitor
from ._options import (
    PATH,
    case_options,
    json_option,
    load_case,
    overwrite_option,
    progress_options,
    search_options,
)
from ._terminal import Exit, print_error, print_json, watching
from ._totals import print_totals

if TYPE_CHECKING:
    from mftw_gis import Case, Result


@click.command("plan")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The plan. [default: CASE_plan.gpkg]")
@click.option("--report", type=PATH, metavar="FILE.html", help="Also write a page with a map and charts.")
@click.option("--baseline", is_flag=True, help="Also plan with trucks only, and compare.")
@search_options
@case_options
@click.option("--strict", is_flag=True, help="Exit with 3 if anyone is unserved.")
@overwrite_option
@json_option
@progress_options
def command(
    output: Path | None,
    report: Path | None,
    baseline: bool,
    strict: bool,
    overwrite: bool,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Plan truck and van routes for a case.

    CASE is a GeoPackage with depots, hubs and customers, or a Schneider or Dellaert benchmark file. Ctrl-C
    ends the search and writes the best plan so far.
    """
    with watching(progress, stop_file) as monitor:
        case = load_case(options, monitor)
        source = (options["case"] or options["customers"]).expanduser()
        output = output or source.with_name(f"{source.stem}_plan.gpkg")
        _check_destinations(case, output, report, overwrite)
        result = mftw_gis.plan(case, monitor=monitor)
        monitor.progress("Writing the plan")
        _save(result, output, overwrite)
        # The plan is on disk first, so that nothing that happens to the baseline can lose it.
        trucks = _trucks_only(result, monitor) if baseline else None
        if trucks is not None:
            mftw_gis.write_plan(result, output, baseline=trucks)
        if report is not None:
            _write_report(output, report, overwrite, trucks, monitor)
    files = {name: str(path) for name, path in (("plan", output), ("report", report)) if path}
    if as_json:
        print_json({**result.summary, **files, **({"baseline": trucks.summary} if trucks else {})})
    else:
        print_totals(result, trucks, files)
    if strict and (unserved := len(result.summary["unserved"])):
        print_error(f"--strict: {unserved:,} of the customers cannot be served; see `unserved` in {output}.")
        raise click.exceptions.Exit(Exit.RULE_BROKEN)


def _check_destinations(case: "Case", output: Path, report: Path | None, overwrite: bool) -> None:
    from mftw_gis._outputs.geopackage import check_plan_destination

    check_plan_destination(output, overwrite=overwrite, inputs=case.inputs)
    if report is not None:
        from mftw_gis._outputs.report import check_page_destination

        check_page_destination(report, overwrite=overwrite, inputs=(*case.inputs, output))


def _save(result: "Result", output: Path, overwrite: bool) -> None:
    """Write the plan; if its place has been lost during the search, keep it somewhere else and say so."""
    from mftw_gis._files.atomic import free_name

    try:
        mftw_gis.write_plan(result, output, overwrite=overwrite)
    except InputError as error:
        for folder in (output.parent, Path(tempfile.gettempdir()), Path.home()):
            try:
                kept = mftw_gis.write_plan(result, free_name(folder / output.name))
            except InputError:
                continue
            raise InputError(*error.faults, f"The new plan is not lost: it is in {kept}.") from error
        raise


def _trucks_only(result: "Result", monitor: TerminalMonitor) -> "Result | None":
    from mftw_gis._studies.baseline import trucks_only

    trucks = None if monitor.stopped else trucks_only(result._prepared, monitor)
    if monitor.stopped:
        monitor.note("The baseline is left out: a search that was cut short would flatter the hubs.")
        return None
    return trucks


def _write_report(
    plan: Path, report: Path, overwrite: bool, trucks: "Result | None", monitor: TerminalMonitor
) -> None:
    from mftw_gis._outputs.report import write_report

    monitor.progress("Writing the report")
    try:
        write_report(plan, report, overwrite=overwrite, baseline=trucks)
    except InputError as error:
        raise InputError(
            *error.faults, f"The plan is in {plan}; `mftw-gis report` makes its page."
        ) from error
