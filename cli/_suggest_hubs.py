"""mftw-gis suggest-hubs"""

from pathlib import Path
from typing import Any

import click

import mftw_gis
from mftw_gis import InputError

from ._monitors import printable
from ._options import PATH, case_options, load_case, overwrite_option, progress_options
from ._terminal import print_table, watching


@click.command("suggest-hubs")
@click.option("--count", type=click.IntRange(1, 100), default=8, metavar="N", help="How many. [default: 8]")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The hubs. [default: CASE_hubs.gpkg]")
@case_options
@overwrite_option
@progress_options
def command(
    count: int, output: Path | None, overwrite: bool, progress: str, stop_file: Path | None, **options: Any
) -> None:
    """Propose candidate hubs near the demand.

    They lie on streets that a truck can reach, and the case needs no hubs of its own. Pass the result as
    --hubs to plan, or to a study that varies max-hubs.
    """
    if options["max_hubs"] is not None:
        raise InputError("--max-hubs limits a plan. Say how many hubs to propose with --count.")
    with watching(progress, stop_file) as monitor:
        # With this limit the reader asks for no hubs.
        case = load_case({**options, "max_hubs": "0"}, monitor)
        source = options["case"] or options["customers"]
        output = output or source.with_name(f"{source.stem}_hubs.gpkg")
        hubs = mftw_gis.suggest_hubs(case, count=count, output=output, overwrite=overwrite, monitor=monitor)
    click.echo()
    print_table(
        ["Hub", "Customers", "Mean km to them", "Truck minutes"],
        [(h.id, f"{h.customers:,}", f"{h.van_km:.2f}", f"{h.truck_min:.0f}") for h in hubs.itertuples()],
    )
    click.echo()
    if len(hubs) < count:
        click.echo("No further hub would bring any customer nearer.")
    if out_of_reach := hubs.attrs["out_of_reach"]:
        click.echo(f"Customers that none of these hubs can serve: {out_of_reach:,}.")
    click.echo(f"The hubs are in {click.style(printable(str(output)), bold=True)}. Use them with --hubs.")
