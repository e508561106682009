"""`mftw-gis init`"""

from pathlib import Path

import click

import mftw_gis
from mftw_gis import InputError

from ._monitors import printable
from ._options import PATH, json_option, overwrite_option, progress_option
from ._terminal import print_json, watching


@click.command("init", short_help="Start a case: empty, the sample city, or a trial in your own.")
@click.argument("file", type=PATH, metavar="FILE.gpkg", required=False)
@click.option("--example", is_flag=True, help="Write the sample city, which is ready to plan.")
@click.option("--from-osm", type=PATH, metavar="FILE", help="Make a trial from an OpenStreetMap extract.")
@click.option("--town", metavar="NAME", help="The trial's town. [default: where the shops are densest]")
@click.option("--count", type=int, metavar="N", help="The trial's customers. [default: 200]")
@click.option("--seed", type=int, metavar="N", help="Seed of what the trial makes up. [default: 0]")
@click.option("--crs", metavar="CRS", help="The layers' CRS. [default: EPSG:4326; for a trial, its UTM zone]")
@overwrite_option
@json_option
@progress_option
def command(
    file: Path | None,
    example: bool,
    from_osm: Path | None,
    town: str | None,
    count: int | None,
    seed: int | None,
    crs: str | None,
    overwrite: bool,
    as_json: bool,
    progress: str,
) -> None:
    """Write a case with every layer and field, to be filled in with QGIS or another GIS.

    With --from-osm it is ready to plan: the customers are the map's own shops or addresses, and their orders,
    the depot and the fleet are made up. FILE.gpkg is then named after the extract unless you name it.
    """
    if file is None:
        if from_osm is None:
            raise InputError("Name the case to write, as in: mftw-gis init city.gpkg")
        file = Path(f"{from_osm.name.partition('.')[0] or 'trial'}.gpkg")
    with watching(progress) as monitor:
        mftw_gis.init_case(
            file,
            example=example,
            from_osm=from_osm,
            town=town,
            count=count,
            seed=seed,
            crs=crs,
            overwrite=overwrite,
            monitor=monitor,
        )
    if as_json:
        print_json({"case": str(file)})
        return
    before = "Next:" if example or from_osm else "Add depots, hubs and customers to it in QGIS, then:"
    quoted = f'"{file}"' if " " in str(file) else file
    click.echo(printable(f"Wrote {file}. {before} mftw-gis plan {quoted}"))
