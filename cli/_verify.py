"""mftw-gis verify"""

from pathlib import Path
from typing import Any

import click

import mftw_gis

from ._options import PATH, case_and_file, input_options, json_option, progress_option
from ._terminal import Exit, print_json, print_list, watching


@click.command("verify")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="[CASE] PLAN")
@input_options
@json_option
@progress_option
def command(files: tuple[Path, ...], as_json: bool, progress: str, **options: Any) -> None:
    """Re-derive every rule for a written plan.

    The plan is judged by the settings that it was made with, unless flags or --config say otherwise. Exits
    with 3 if it breaks a rule or misstates a figure.
    """
    usage = "Give a case and a plan: mftw-gis verify city.gpkg city_plan.gpkg"
    arguments, plan = case_and_file(files, options, usage)
    with watching(progress) as monitor:
        monitor.progress("Reading the plan")
        result = mftw_gis.read_plan(plan)
        faults = mftw_gis.verify(arguments.pop("path"), result, monitor=monitor, **arguments)
    if as_json:
        print_json({"valid": not faults, "faults": faults})
    elif faults:
        title = f"{plan} has {len(faults):,} {'fault' if len(faults) == 1 else 'faults'}"
        print_list(title, faults, most=40, rest="--json lists them all")
    else:
        routes, unserved = len(result.routes), len(result.unserved)
        click.echo(f"{plan} is valid: every rule holds (routes: {routes:,}; unserved: {unserved:,}).")
    if faults:
        raise click.exceptions.Exit(Exit.RULE_BROKEN)
