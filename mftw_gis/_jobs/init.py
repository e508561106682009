"""A new case: empty, the sample city, or a trial in the user's own."""

import shutil
from importlib import resources
from pathlib import Path

from mftw_gis._files import atomic, limits
from mftw_gis._inputs.settings import apply_settings
from mftw_gis._inputs.template import write_template
from mftw_gis._jobs.arguments import FileName, as_path
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings import Settings

_TRIAL_CUSTOMERS = 200


def init_case(
    path: FileName,
    *,
    example: bool = False,
    from_osm: FileName | None = None,
    town: str | None = None,
    count: int | None = None,
    seed: int | None = None,
    crs: str | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
) -> Path:
    """Write a case with every layer and field, to be filled in with a GIS, or one that is ready to plan.

    Parameters
    ----------
    path
        A name ending in `.gpkg`.
    example
        Write the sample city.
    from_osm
        Write a trial on the shops or addresses of this OpenStreetMap file, which stays its road file. The
        orders, the depot and the fleet are made up, and every result of the case warns of that.
    town
        The name of the trial's town. By default it lies where the shops are densest.
    count
        The trial's customers; by default 200.
    seed
        Of the trial's random choices; by default 0.
    crs
        The CRS of the layers; by default EPSG:4326, or for a trial its UTM zone.
    overwrite
        Replace a file that is there.
    monitor
        Receives progress and notes while a trial is made.

    Returns
    -------
    pathlib.Path
    """
    file, osm = Path(path).expanduser(), as_path(from_osm)
    if file.suffix.lower() != ".gpkg":
        raise InputError(f"{file}: a case is a GeoPackage. Give it a name that ends in .gpkg.")
    if example and (crs or osm):
        raise InputError(
            f"The sample city is as it is: give --example or {'--from-osm' if osm else '--crs'}, not both."
        )
    if not osm and (town, count, seed) != (None, None, None):
        raise InputError("--town, --count and --seed are for a trial: give --from-osm FILE too.")
    if count is not None and count not in range(1, limits.CUSTOMERS + 1):
        raise InputError(f"count is {count!r}: give a whole number from 1 to {limits.CUSTOMERS:,}.")
    checked = apply_settings(Settings(), {"crs": crs, "seed": seed}, "Options")
    atomic.check_destination(file, overwrite=overwrite, inputs=[osm] if osm else [])
    # SQLite would apply the old file's pending edits to the new one.
    if any(file.with_name(file.name + end).exists() for end in ("-wal", "-journal")):
        raise InputError(f"{file} is open in another program: close it there, or choose another name.")
    if osm:
        _write_trial(file, osm, town, int(count or _TRIAL_CUSTOMERS), checked, monitor or Monitor())
        return file
    with atomic.replacing(file) as temporary:
        if example:
            with resources.as_file(resources.files("mftw_gis_cli._sample") / "city.gpkg") as sample:
                shutil.copyfile(sample, temporary)
        else:
            write_template(temporary, checked.crs or "EPSG:4326")
    return file


def _write_trial(
    file: Path, osm: Path, town: str | None, count: int, settings: Settings, monitor: Monitor
) -> None:
    # The router is slow to load, and the other cases need none.
    from mftw_gis._jobs.read import read_case
    from mftw_gis._studies.trial.making import make_trial, write_trial

    layers = make_trial(osm, town, count, settings.seed, read_case, monitor)
    # An extract in the case's folder can move with it.
    roads, folder = osm.parent.resolve() / osm.name, file.parent.resolve()
    roads = roads.relative_to(folder) if roads.is_relative_to(folder) else roads
    with atomic.replacing(file) as temporary:
        write_trial(layers, roads.as_posix(), settings.crs, temporary)
