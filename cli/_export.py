"""mftw-gis export"""

from pathlib import Path

import click

import mftw_gis

from ._options import PATH, json_option, overwrite_option, progress_option
from ._terminal import print_files, print_json, watching

FORMATS = ("shp", "geojson", "gpx", "kml", "csv", "xlsx", "html")


@click.command("export")
@click.argument("plan", type=PATH)
@click.option("--format", "form", type=click.Choice(FORMATS, case_sensitive=False), help="[default: by -o]")
@click.option("-o", "--output", type=PATH, help="A folder, or one file with the format's suffix.")
@overwrite_option
@json_option
@progress_option
def command(
    plan: Path, form: str | None, output: Path | None, overwrite: bool, as_json: bool, progress: str
) -> None:
    """Write a plan for other programs, drivers and loaders.

    \b
    html          a page for each driver and each hub, for phones and for paper
    xlsx          a sheet for each driver and each hub
    gpx, kml      a file for each vehicle, for the driver's phone
    csv           every column, for each vehicle and each drop
    shp, geojson  a file for each layer
    """
    form = form or (output.suffix.lower().removeprefix(".") if output else None)
    if form not in FORMATS:
        raise click.UsageError(f"Give --format: one of {', '.join(FORMATS)}.")
    output = output or plan.parent / (f"{plan.stem}.xlsx" if form == "xlsx" else f"{plan.stem}_{form}")
    with watching(progress) as monitor:
        files = mftw_gis.export(plan, output, format=form, overwrite=overwrite, monitor=monitor)
    if as_json:
        print_json({"files": [str(file) for file in files]})
    else:
        print_files({"export" if files == [output] else f"export of {len(files):,} files": str(output)})
