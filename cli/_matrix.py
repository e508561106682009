"""mftw-gis matrix"""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from mftw_gis import InputError

from ._options import PATH, case_options, load_case, overwrite_option, progress_option
from ._terminal import print_files, print_list, watching

if TYPE_CHECKING:
    from mftw_gis import Case
    from mftw_gis._model.fleet import VehicleType


@click.command("matrix")
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE", help="A .csv or an .npz file.")
@click.option("--kind", type=click.Choice(["ev", "cv"]), help="Vans or trucks. [default: ev]")
@click.option("--vehicle", metavar="ID", help="The vehicle type, where a kind has several.")
@click.option("--workers", metavar="N", help="Cores to use. [default: all]")
@case_options
@overwrite_option
@progress_option
def command(
    output: Path, kind: str | None, vehicle: str | None, overwrite: bool, progress: str, **options: Any
) -> None:
    """Write the kilometres and minutes between all places.

    A CSV file has the columns from, to, km and minutes; an .npz file has the arrays ids, km and minutes.
    `plan --matrix` reads both.
    """
    import numpy as np

    from mftw_gis._files.atomic import check_destination, replacing
    from mftw_gis._roads.matrices.names import place_names
    from mftw_gis._roads.matrices.writing import writer_for
    from mftw_gis._roads.routers import open_router

    write = writer_for(output)
    with watching(progress) as monitor:
        case = load_case(options, monitor)
        chosen = _vehicle(case, kind, vehicle)
        check_destination(output, overwrite=overwrite, inputs=case.inputs)
        names = place_names(case)
        travel = open_router(case, monitor).table(chosen, np.arange(len(names)))
        with replacing(output) as temporary:
            write(temporary, names, travel, monitor)
    click.echo(f"Travel by {chosen.id} between {len(names):,} places.")
    lines = [f"{names[place]}: {clause}." for place, clause in sorted(travel.off_road.items())]
    print_list(f"Out of reach ({len(lines):,})", lines, most=30, rest="`check -o` lists them all")
    print_files({"matrix": str(output)})


def _vehicle(case: "Case", kind: str | None, wanted: str | None) -> "VehicleType":
    from mftw_gis._roads.rules.profiles import driver_of

    if wanted is None:
        kind = kind or "ev"
        wanted = case.settings.van_type if kind == "ev" else None
    fitting = [each for each in case.vehicles if kind in (None, each.kind) and wanted in (None, each.id)]
    if len({driver_of(each) for each in fitting}) != 1:
        problem = (
            "Several vehicle types fit, and they drive differently" if fitting else "No vehicle type fits"
        )
        choices = ", ".join(f"{each.id} ({each.kind})" for each in case.vehicles)
        raise InputError(f"{problem}: name one of {choices} with --vehicle.")
    return fitting[0]
