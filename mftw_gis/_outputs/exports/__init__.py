"""A written plan in other formats. A name with the format's suffix is one file; any other is a folder."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from mftw_gis._files import atomic, folders
from mftw_gis._model.errors import InputError
from mftw_gis._outputs.exports import geojson, gpx, kml, shapefiles, spreadsheets
from mftw_gis._outputs.exports.source import DRAWN_LAYERS, LAYERS, Source
from mftw_gis._outputs.stored import PlanOrFile


@dataclass(frozen=True)
class _Format:
    to_file: Callable[[Source, Path], None] | None
    to_folder: Callable[[Source, Path], None]
    # The names that an export in this format can leave in a folder.
    names: str


_VEHICLE = r"(van|truck)-\d+"
_LAYER = f"({'|'.join(LAYERS)})"
_DRAWN = f"({'|'.join(DRAWN_LAYERS)})"

_FORMATS = {
    "shp": _Format(
        None, shapefiles.to_folder, rf"{_LAYER}\.(shp|shx|dbf|prj|cpg|qix|sbn|sbx)|field_names\.csv"
    ),
    "geojson": _Format(geojson.to_file, geojson.to_folder, rf"{_DRAWN}\.geojson"),
    "gpx": _Format(gpx.to_file, gpx.to_folder, rf"{_VEHICLE}\.gpx"),
    "kml": _Format(kml.to_file, kml.to_folder, rf"{_VEHICLE}\.kml"),
    "csv": _Format(
        spreadsheets.to_csv,
        spreadsheets.to_csv_folder,
        rf"({_VEHICLE}|drop-\d+\.\d+-\d+|yard-\d+|vehicles|unserved)\.csv",
    ),
    "xlsx": _Format(spreadsheets.to_xlsx, spreadsheets.to_xlsx_folder, r"manifests\.xlsx"),
}


def export(
    plan: PlanOrFile, form: str, path: Path, *, overwrite: bool = False
) -> tuple[list[Path], list[str]]:
    """Write the plan in a format, whole or not at all. Returns the files, and notes for the user."""
    if form not in _FORMATS:
        raise InputError(f"The format cannot be {form!r}: give one of {', '.join(_FORMATS)}.")
    writer, suffix = _FORMATS[form], path.suffix.lower().removeprefix(".")
    is_file = suffix in {*_FORMATS, "json", "gpkg", "zip"} and not path.is_dir()
    source = Source(plan)
    if not is_file:
        with folders.replacing(path, writer.names, overwrite=overwrite, inputs=source.inputs) as folder:
            writer.to_folder(source, folder)
            files = sorted(path / file.name for file in folder.iterdir())
        return files, source.notes
    if writer.to_file is None:
        raise InputError(
            f"{path}: shapefiles go into a folder, so give a name such as {path.with_suffix('')}."
        )
    if suffix != form and (suffix, form) != ("json", "geojson"):
        raise InputError(f"{path} is no name for {form}: end it in .{form}, or name a folder.")
    atomic.check_destination(path, overwrite=overwrite, inputs=source.inputs)
    with atomic.replacing(path) as temporary:
        writer.to_file(source, temporary)
    return [path], source.notes
