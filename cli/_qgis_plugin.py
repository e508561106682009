"""`mftw-gis qgis-plugin`: the zip that QGIS installs."""

from pathlib import Path

import click

import mftw_gis

from ._options import PATH, overwrite_option


@click.command("qgis-plugin")
@click.option("-o", "--output", type=PATH, default="mftw_gis_qgis.zip", show_default=True, metavar="FILE.zip")
@overwrite_option
def command(output: Path, overwrite: bool) -> None:
    """Build the QGIS plugin's zip, which carries this engine."""
    mftw_gis.write_qgis_plugin(output, overwrite=overwrite)
    click.echo(f"Wrote {output}. In QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP.")
