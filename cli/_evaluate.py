"""mftw-gis evaluate"""

from pathlib import Path
from typing import Any

import click

import mftw_gis

from ._options import (
    PATH,
    case_and_file,
    input_options,
    json_option,
    overwrite_option,
    progress_options,
    search_options,
)
from ._terminal import Exit, print_json, print_list, watching
from ._totals import print_totals


@click.command("evaluate")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="[CASE] ROUTES")
@click.option(
    "-o", "--output", type=PATH, metavar="FILE.gpkg", help="The plan. [default: ROUTES_evaluated.gpkg]"
)
@click.option("--report", type=PATH, metavar="FILE.html", help="Also write a page with our plan beside them.")
@click.option("--against", type=PATH, metavar="PLAN", help="Compare with this plan, instead of making one.")
@search_options
@input_options
@overwrite_option
@json_option
@progress_options
def command(
    files: tuple[Path, ...],
    output: Path | None,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Time and cost your own routes, and list the rules that they break.

    ROUTES is a table of vehicle and customer, and optionally type, base, trip and seq; or a plan whose stops
    were edited by hand. Trucks are planned unless one of the table's calls at a hub. Exits with 3 if a rule
    is broken.
    """
    own = {name: options.pop(name) for name in ("report", "against", "overwrite")}
    usage = "Give a case and a table of routes: mftw-gis evaluate city.gpkg routes.csv -o theirs.gpkg"
    arguments, routes = case_and_file(files, options, usage)
    source = Path(str(routes).partition("|")[0])
    output = output or source.with_name(f"{source.stem}_evaluated.gpkg")
    with watching(progress, stop_file) as monitor:
        mftw_gis.compile_kernels(wait=False)
        result = mftw_gis.evaluate(
            arguments.pop("path"), routes, output=output, **own, monitor=monitor, **arguments
        )
    written = {name: str(path) for name, path in (("plan", output), ("report", own["report"])) if path}
    if as_json:
        print_json({**result.summary, **written, "faults": list(result.faults)})
    else:
        title = f"Broken rules: {len(result.faults):,}"
        print_list(title, result.faults, most=40, rest="see the plan's `summary` table")
        if not result.faults:
            click.echo("\nThe routes keep every rule.")
        print_totals(source.stem, result, written, monitor.told)
    if result.faults:
        raise click.exceptions.Exit(Exit.RULE_BROKEN)
