"""mftw-gis matrix"""

from pathlib import Path
from typing import Any, Literal

import click

import mftw_gis

from ._options import PATH, case_options, load_case, overwrite_option, progress_option
from ._terminal import print_files, print_list, watching


@click.command("matrix")
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE", help="A .csv or an .npz file.")
@click.option("--kind", type=click.Choice(["ev", "cv"]), help="Vans or trucks. [default: ev]")
@click.option("--vehicle", metavar="ID", help="The vehicle type, where a kind has several.")
@click.option("--workers", metavar="N", help="Cores to use. [default: all]")
@case_options
@overwrite_option
@progress_option
def command(
    output: Path,
    kind: Literal["ev", "cv"] | None,
    vehicle: str | None,
    overwrite: bool,
    progress: str,
    **options: Any,
) -> None:
    """Write the kilometres and minutes between all places.

    A CSV file has the columns from, to, km and minutes; an .npz file has the arrays ids, km and minutes.
    `plan --matrix` reads both.
    """
    with watching(progress) as monitor:
        case = load_case(options, monitor)
        travel = mftw_gis.matrix(
            case, kind=kind, vehicle=vehicle, output=output, overwrite=overwrite, monitor=monitor
        )
    click.echo(f"Travel by {travel.vehicle} between {len(travel.km):,} places.")
    lines = [f"{place}: {clause}." for place, clause in travel.out_of_reach.items()]
    print_list(f"Out of reach ({len(lines):,})", lines, most=30, rest="`check -o` lists them all")
    print_files({"matrix": str(output)})
