"""`mftw-gis init`"""

import shutil
from importlib import resources
from pathlib import Path

import click

from mftw_gis import InputError

from ._options import PATH, overwrite_option


@click.command("init", short_help="Start a case: empty, or the sample city.")
@click.argument("file", type=PATH, metavar="FILE.gpkg")
@click.option("--example", is_flag=True, help="Write the sample city, which is ready to plan.")
@click.option("--crs", metavar="CRS", help="The CRS of the empty layers. [default: EPSG:4326]")
@overwrite_option
def command(file: Path, example: bool, crs: str | None, overwrite: bool) -> None:
    """Write a case with every layer and field, to be filled in with QGIS or another GIS."""
    from mftw_gis._files import atomic

    if file.suffix.lower() != ".gpkg":
        raise InputError(f"{file}: a case is a GeoPackage. Give it a name that ends in .gpkg.")
    if example and crs:
        raise InputError("The sample city has its own CRS: give --example or --crs, not both.")
    atomic.check_destination(file, overwrite=overwrite)
    # SQLite would apply the old file's pending edits to the new one.
    if any(file.with_name(file.name + end).exists() for end in ("-wal", "-journal")):
        raise InputError(f"{file} is open in another program: close it there, or choose another name.")
    with atomic.replacing(file) as temporary:
        if example:
            _write_sample(temporary)
        else:
            _write_empty(temporary, crs)
    before = "Next:" if example else "Add depots, hubs and customers to it in QGIS, then:"
    quoted = f'"{file}"' if " " in str(file) else file
    click.echo(f"Wrote {file}. {before} mftw-gis plan {quoted}")


def _write_sample(path: Path) -> None:
    with resources.as_file(resources.files("mftw_gis_cli._sample") / "city.gpkg") as sample:
        shutil.copyfile(sample, path)


def _write_empty(path: Path, crs: str | None) -> None:
    from mftw_gis._inputs.settings import apply_settings
    from mftw_gis._inputs.template import write_template
    from mftw_gis._model.settings import Settings

    write_template(path, apply_settings(Settings(), {"crs": crs}, "Options").crs or "EPSG:4326")
