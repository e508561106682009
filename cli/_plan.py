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
    search_options,
)
from ._terminal import Exit, print_error, print_json, watching
from ._totals import comparison_json, print_totals


@click.command("plan")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The plan. [default: CASE_plan.gpkg]")
@click.option("--report", type=PATH, metavar="FILE.html", help="Also write a page with a map and charts.")
@click.option("--baseline", is_flag=True, help="Compare with trucks only, and with vans from the depot.")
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
        if options["method"] in (None, "joint"):
            # On a first run this is the longest wait, so it begins before anything is read.
            mftw_gis.compile_kernels(wait=False)
        case = load_case(options, monitor)
        source = (options["case"] or options["customers"]).expanduser()
        output = output or source.with_name(f"{source.stem}_plan.gpkg")
        result = mftw_gis.plan(
            case, baseline=baseline, output=output, report=report, overwrite=overwrite, monitor=monitor
        )
    files = {name: str(path) for name, path in (("plan", output), ("report", report)) if path}
    if as_json:
        print_json({**result.summary, **files, **comparison_json(result)})
    else:
        print_totals(case, result, files)
    if strict and (unserved := len(result.summary["unserved"])):
        print_error(f"--strict: {unserved:,} of the customers cannot be served; see `unserved` in {output}.")
        raise click.exceptions.Exit(Exit.RULE_BROKEN)
