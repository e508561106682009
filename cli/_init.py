"""`mftw-gis init`"""

from pathlib import Path

import click

import mftw_gis

from ._options import PATH, overwrite_option


@click.command("init", short_help="Start a case: empty, or the sample city.")
@click.argument("file", type=PATH, metavar="FILE.gpkg")
@click.option("--example", is_flag=True, help="Write the sample city, which is ready to plan.")
@click.option("--crs", metavar="CRS", help="The CRS of the empty layers. [default: EPSG:4326]")
@overwrite_option
def command(file: Path, example: bool, crs: str | None, overwrite: bool) -> None:
    """Write a case with every layer and field, to be filled in with QGIS or another GIS."""
    mftw_gis.init_case(file, example=example, crs=crs, overwrite=overwrite)
    before = "Next:" if example else "Add depots, hubs and customers to it in QGIS, then:"
    quoted = f'"{file}"' if " " in str(file) else file
    click.echo(f"Wrote {file}. {before} mftw-gis plan {quoted}")
