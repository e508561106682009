"""Writing a plan, or a check, as one GeoPackage."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from mftw_gis._files import atomic
from mftw_gis._files.gdal import write_layer
from mftw_gis._model.errors import InputError
from mftw_gis._model.result import Prepared
from mftw_gis._outputs import database
from mftw_gis._outputs.baselines import with_baselines
from mftw_gis._outputs.layers import Layers, check_layers
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.schema import CHECK_LAYERS, PLAN_LAYERS, Layer
from mftw_gis._outputs.styles import STYLES, style_table

# GDAL before 3.7, and so many a QGIS in use, warns about anything newer.
_GEOPACKAGE_VERSION = "1.2"


def write_plan(
    result: Result, path: str | os.PathLike[str], *, overwrite: bool = False, baseline: Result | None = None
) -> Path:
    """Write a plan as a styled GeoPackage, whole or not at all, and return its path.

    Parameters
    ----------
    result
        What `plan` or `read_plan` returned.
    path
        A name ending in `.gpkg`. An earlier plan there is replaced; an input of the case never is.
    overwrite
        Replace any other file too.
    baseline
        A plan to compare with, such as one made with `max_hubs=0`. Its totals join the summary.

    Raises
    ------
    InputError
        If the file may not or cannot be written. What was there stays as it was.
    """
    path, layers = Path(path).expanduser(), result._layers
    check_plan_destination(path, overwrite=overwrite, inputs=result._sources())
    if baseline is not None:
        layers = with_baselines(layers, {"baseline": baseline.summary})
    write_plan_layers(layers, path)
    return path


def write_plan_layers(layers: Layers, path: Path) -> None:
    """To a destination that has been checked."""
    _write(layers, PLAN_LAYERS, path)


def write_check(prepared: Prepared, path: Path, *, overwrite: bool = False) -> None:
    check_plan_destination(path, overwrite=overwrite, inputs=prepared.case.inputs, content="check")
    _write(check_layers(prepared), CHECK_LAYERS, path)


def check_plan_destination(
    path: Path, *, overwrite: bool = False, inputs: Iterable[Path] = (), content: str = "plan"
) -> None:
    """A plan replaces an earlier plan, and a check an earlier check, unless the user has added to it."""
    atomic.check_destination(
        path, overwrite=overwrite, inputs=inputs, is_ours=lambda old: database.content(old) == content
    )
    if path.suffix.lower() != ".gpkg":
        raise InputError(f"{path}: a {content} is a GeoPackage, so end its name in .gpkg.")
    if not path.exists():
        return
    ours = CHECK_LAYERS if content == "check" else PLAN_LAYERS
    if not overwrite and (added := database.tables(path) - {*ours, STYLES}):
        raise InputError(
            f"{path} holds more than a {content} ({', '.join(sorted(added))}): "
            "choose another name, or pass --overwrite to lose that."
        )
    if database.is_locked(path):
        raise InputError(f"{path} is locked by another program: close it there, or choose another name.")


def _write(layers: Layers, schema: Mapping[str, Layer], path: Path) -> None:
    with atomic.replacing(path, database.move) as temporary:
        for name, frame in {**layers, STYLES: style_table(layers)}.items():
            geometry = schema[name].geometry if name in schema else None
            # A route across the antimeridian has several parts.
            is_cut = geometry == "LineString" and (frame.geom_type == "MultiLineString").any()
            write_layer(
                frame,
                temporary,
                layer=name,
                driver="GPKG",
                geometry_type="MultiLineString" if is_cut else geometry,
                promote_to_multi=bool(is_cut),
                dataset_options={"VERSION": _GEOPACKAGE_VERSION},
            )
