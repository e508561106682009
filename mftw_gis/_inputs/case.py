"""From the user's files to a Case."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from mftw_gis._files.tables.sources import split_layer
from mftw_gis._inputs import config as stated
from mftw_gis._inputs.assembly import assemble
from mftw_gis._inputs.benchmarks import read_benchmark
from mftw_gis._inputs.catalogue import Catalogue, FileName
from mftw_gis._inputs.layers.table import Reading
from mftw_gis._inputs.matching import Choices
from mftw_gis._model.case import Case, RoadFile
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.roads import STRAIGHT_LINES


def read_case(
    path: FileName | None = None,
    *,
    depots: FileName | None = None,
    hubs: FileName | None = None,
    customers: FileName | None = None,
    vehicles: FileName | None = None,
    zones: FileName | None = None,
    config: FileName | None = None,
    fields: Mapping[str, str] | None = None,
    **settings: object,
) -> Case:
    """Read a planning case. No file is changed.

    Parameters
    ----------
    path
        A GeoPackage, workbook or zip archive that holds the layers, or a Schneider or Dellaert benchmark
        file. It may be left out if the layers come from files of their own.
    depots, hubs, customers, vehicles, zones
        A file that replaces that layer of the case: GeoPackage, shapefile, GeoJSON, FlatGeobuf, CSV, XLSX,
        XLS or ODS. ``"book.xlsx|layername=Monday"`` names one of its layers or sheets.
    config
        A TOML file of settings. It overrides the case's `settings` table.
    fields
        The column that holds a field, where its name does not tell: ``{"demand": "Gross"}``, or for one
        layer and with a unit, ``{"customers.service": "Dwell (s)"}``. An empty name means no column.
    **settings
        Any setting, as text or as a value, such as ``roads="city.osm.pbf"`` or ``time_limit=10``. These
        override `config`. None means not given.

    Returns
    -------
    Case
        Its `notes` tell which column was taken for what, and every default that was applied.

    Raises
    ------
    InputError
        With a line for each fault, naming the file, the row, the value and the fix.

    Examples
    --------
    >>> case = read_case("city.gpkg", customers="orders.xlsx", date="2026-03-17")  # doctest: +SKIP
    """
    given = {"depots": depots, "hubs": hubs, "customers": customers, "vehicles": vehicles, "zones": zones}
    own_files = {layer: file for layer, file in given.items() if file is not None}
    case_file = None if path is None else Path(path).expanduser()
    config_files = [] if config is None else [Path(config).expanduser()]
    options = [*map(stated.from_toml, config_files), stated.from_caller(settings, fields or {})]
    if case_file and (benchmark := read_benchmark(case_file)):
        case = _with_options(benchmark, options, own_files)
    else:
        case = _read_city(case_file, own_files, options)
    named = [*own_files.values(), *filter(None, [case.settings.matrix, case.settings.cv_matrix])]
    files = [
        case_file,
        *(split_layer(file)[0] for file in named),
        case.roads and case.roads.path,
        *config_files,
    ]
    return replace(case, inputs=tuple(dict.fromkeys(file.absolute() for file in files if file)))


def _with_options(case: Case, options: list[stated.Stated], own_files: dict[str, FileName]) -> Case:
    settings, fields = stated.combine(case.settings, options)
    extras = [
        *own_files,
        *["field"] * bool(fields),
        *["roads"] * (settings.roads not in (None, STRAIGHT_LINES)),
    ]
    if extras:
        raise InputError(
            f"{case.name} is a benchmark file, complete in itself: leave out --{', --'.join(extras)}."
        )
    return replace(case, settings=settings)


def _read_city(path: Path | None, own_files: dict[str, FileName], options: list[stated.Stated]) -> Case:
    settings, fields = stated.combine(Settings(), options)
    with ExitStack() as stack:
        catalogue = Catalogue(path, own_files, stack)
        if path and (sheet := catalogue.read("settings", settings.encoding, ())):
            settings, fields = stated.combine(Settings(), [stated.from_table(sheet, path.parent), *options])
        name = (path or split_layer(own_files.get("customers", ""))[0]).stem
        case = assemble(name, catalogue, Reading(settings, Choices(fields)))
        return replace(case, roads=_road_file(settings.roads) if settings.roads else catalogue.roads())


def _road_file(setting: str) -> RoadFile | None:
    if setting == STRAIGHT_LINES:
        return None
    file, layer = split_layer(setting)
    if not file.exists():
        raise InputError(f"roads: there is no file {file}. Name one with --roads, or give --roads straight.")
    return RoadFile(file, layer)
