"""mftw-gis plan"""

from pathlib import Path
from typing import Any

import click

import mftw_gis

from ._options import (
    PATH,
    case_options,
    json_option,
    load_case,
    overwrite_option,
    progress_options,
    report_option,
    search_options,
    strict_option,
)
from ._terminal import print_json, watching
from ._totals import comparison_json, exit_if_unserved, print_totals


@click.command("plan")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The plan. [default: CASE_plan.gpkg]")
@report_option
@click.option("--baseline", is_flag=True, help="Compare with trucks only, and with vans from the depot.")
@click.option("--scheduler", metavar="ADDRESS", help="Search a large case's regions on this Dask cluster.")
@search_options
@case_options
@strict_option
@overwrite_option
@json_option
@progress_options
def command(
    output: Path | None,
    report: Path | None,
    baseline: bool,
    scheduler: str | None,
    strict: bool,
    overwrite: bool,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Plan truck and van routes for a case.

    CASE is a GeoPackage with depots, hubs and customers, or a Schneider or Dellaert benchmark file. Ctrl-C
    ends the search and writes the best plan so far. Run a killed search again to resume it.
    """
    with watching(progress, stop_file) as monitor:
        if options["method"] in (None, "joint"):
            # On a first run this is the longest wait, so it begins before anything is read.
            mftw_gis.compile_kernels(wait=False)
        case = load_case(options, monitor)
        source = (options["case"] or options["customers"]).expanduser()
        output = output or source.with_name(f"{source.stem}_plan.gpkg")
        result = mftw_gis.plan(
            case,
            baseline=baseline,
            output=output,
            report=report,
            overwrite=overwrite,
            scheduler=scheduler,
            monitor=monitor,
        )
    files = {name: str(path) for name, path in (("plan", output), ("report", report)) if path}
    if as_json:
        print_json({**result.summary, **files, **comparison_json(result)})
    else:
        print_totals(case.name, result, files, case.notes)
    exit_if_unserved(result, output, strict)
