"""A new case: empty, or the sample city."""

import shutil
from importlib import resources
from pathlib import Path

from mftw_gis._files import atomic
from mftw_gis._inputs.settings import apply_settings
from mftw_gis._inputs.template import write_template
from mftw_gis._jobs.arguments import FileName
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings


def init_case(
    path: FileName, *, example: bool = False, crs: str | None = None, overwrite: bool = False
) -> Path:
    """Write a case with every layer and field, to be filled in with a GIS.

    Parameters
    ----------
    path
        A name ending in `.gpkg`.
    example
        Write the sample city instead, which is ready to plan.
    crs
        The CRS of the empty layers; by default EPSG:4326.
    overwrite
        Replace a file that is there.

    Returns
    -------
    pathlib.Path
    """
    file = Path(path).expanduser()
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
            with resources.as_file(resources.files("mftw_gis_cli._sample") / "city.gpkg") as sample:
                shutil.copyfile(sample, temporary)
        else:
            write_template(temporary, apply_settings(Settings(), {"crs": crs}, "Options").crs or "EPSG:4326")
    return file
