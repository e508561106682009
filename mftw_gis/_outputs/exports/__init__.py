"""A written plan in other formats. A name with the format's suffix is one file; any other is a folder."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from mftw_gis._files import atomic, folders
from mftw_gis._model.errors import InputError
from mftw_gis._outputs.exports import geojson, gpx, kml, pack, shapefiles, spreadsheets, workbook
from mftw_gis._outputs.exports.customers import Matcher
from mftw_gis._outputs.exports.source import DRAWN_LAYERS, LAYERS, Source
from mftw_gis._outputs.report.words import counted
from mftw_gis._outputs.stored import PlanOrFile


@dataclass(frozen=True)
class _Format:
    to_file: Callable[[Source, Path], None] | None
    to_folder: Callable[[Source, Path], None]
    # The names that an export in this format can leave in a folder.
    names: str
    # A pattern for the start of a file that is named after a user's vehicle or hub, and is ours all the same.
    mark: bytes = b""


_VEHICLE = r"(van|truck)-\d+"
_USERS_NAME = r"(van|truck|hub|drop)-[\w.-]+"
_MARK_BYTES = 300
_FAULTS_NOTED = 10
_LAYER = f"({'|'.join(LAYERS)})"
_DRAWN = f"({'|'.join(DRAWN_LAYERS)})"

_FORMATS = {
    "shp": _Format(
        None, shapefiles.to_folder, rf"{_LAYER}\.(shp|shx|dbf|prj|cpg|qix|sbn|sbx)|field_names\.csv"
    ),
    "geojson": _Format(geojson.to_file, geojson.to_folder, rf"{_DRAWN}\.geojson"),
    "gpx": _Format(gpx.to_file, gpx.to_folder, rf"{_VEHICLE}\.gpx", b'creator="mftw-gis"'),
    "kml": _Format(kml.to_file, kml.to_folder, rf"{_VEHICLE}\.kml", b'<Document id="mftw-gis"'),
    "csv": _Format(
        spreadsheets.to_csv,
        spreadsheets.to_csv_folder,
        rf"({_VEHICLE}|drop-\d+\.\d+-\d+|yard-\d+|vehicles|unserved|faults)\.csv",
        b"vehicle,trip,stop,action,place,|truck,truck_trip,hub,unload_at,",
    ),
    "xlsx": _Format(workbook.to_file, workbook.to_folder, r"manifests\.xlsx"),
    "html": _Format(pack.to_file, pack.to_folder, r"index\.html", rb'content="mftw-gis \S+ pack"'),
}


def export(
    plan: PlanOrFile, form: str, path: Path, matcher: Matcher, *, overwrite: bool = False
) -> tuple[list[Path], list[str]]:
    """Write the plan in a format, whole or not at all. Returns the files, and notes for the user."""
    if form not in _FORMATS:
        raise InputError(f"The format cannot be {form!r}: give one of {', '.join(_FORMATS)}.")
    writer, suffix = _FORMATS[form], path.suffix.lower().removeprefix(".")
    is_file = suffix in {*_FORMATS, "json", "gpkg", "zip"} and not path.is_dir()
    source = Source(plan, matcher)
    if source.faults:
        first = f", of which the first {_FAULTS_NOTED} are" if source.faults[_FAULTS_NOTED:] else ""
        source.notes.append(f"The plan breaks {counted(len(source.faults), 'rule')}{first}:")
        source.notes += source.faults[:_FAULTS_NOTED]
    if not is_file:
        names = "|".join([writer.names, *map(re.escape, _marked(path, form))])
        with folders.replacing(path, names, overwrite=overwrite, inputs=source.inputs) as folder:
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


def _marked(folder: Path, form: str) -> Iterator[str]:
    """Yesterday's `van-Anna.gpx` must go with the rest, but somebody's own `van-notes.gpx` must stay."""
    mark = _FORMATS[form].mark
    for file in folder.glob(f"*.{form}") if mark else ():
        if re.fullmatch(_USERS_NAME, file.stem) and file.is_file():
            with suppress(OSError), file.open("rb") as opened:
                if re.search(mark, opened.read(_MARK_BYTES)):
                    yield file.name
