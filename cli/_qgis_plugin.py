"""`mftw-gis qgis-plugin`: the zip that QGIS installs."""

import json
import zipfile
from pathlib import Path

import click

import mftw_gis

from ._options import PATH, overwrite_option

# Unlike the library's name, which QGIS would otherwise shadow.
FOLDER = "mftw_gis_qgis"


@click.command("qgis-plugin")
@click.option("-o", "--output", type=PATH, default=f"{FOLDER}.zip", show_default=True, metavar="FILE.zip")
@overwrite_option
def command(output: Path, overwrite: bool) -> None:
    """Build the QGIS plugin's zip, which carries this engine."""
    from mftw_gis._files import atomic

    from ._wheel import engine_wheel, licence, package_files, zipped

    atomic.check_destination(output, overwrite=overwrite, is_ours=_is_plugin)
    name, wheel = engine_wheel()
    files = {**package_files("mftw_gis_cli._plugin"), "LICENSE": licence().encode(), name: wheel}
    files["catalogue.json"] = json.dumps(mftw_gis.describe(), indent=1).encode()
    with atomic.replacing(output) as temporary:
        temporary.write_bytes(zipped({f"{FOLDER}/{name}": content for name, content in files.items()}))
    click.echo(f"Wrote {output}. In QGIS, choose Plugins > Manage and Install Plugins > Install from ZIP.")


def _is_plugin(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return f"{FOLDER}/metadata.txt" in archive.namelist()
    except zipfile.BadZipFile:
        return False
