"""The zip that QGIS installs."""

import json
import os
import zipfile
from pathlib import Path

from mftw_gis._files import atomic
from mftw_gis._jobs.wheel import engine_wheel, licence, package_files, zipped
from mftw_gis._model.description import describe

# Unlike the library's name, which QGIS would otherwise shadow.
FOLDER = "mftw_gis_qgis"


def write_qgis_plugin(path: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
    """Build the QGIS plugin's zip, which carries this engine.

    Parameters
    ----------
    path
        Where to write it. An earlier plugin there is replaced.
    overwrite
        Replace any other file too.

    Returns
    -------
    pathlib.Path
    """
    output = Path(path).expanduser()
    atomic.check_destination(output, overwrite=overwrite, is_ours=_is_plugin)
    name, wheel = engine_wheel()
    files = {**package_files("mftw_gis_cli._plugin"), "LICENSE": licence().encode(), name: wheel}
    files["catalogue.json"] = json.dumps(describe(), indent=1).encode()
    with atomic.replacing(output) as temporary:
        temporary.write_bytes(zipped({f"{FOLDER}/{name}": content for name, content in files.items()}))
    return output


def _is_plugin(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return f"{FOLDER}/metadata.txt" in archive.namelist()
    except zipfile.BadZipFile:
        return False
