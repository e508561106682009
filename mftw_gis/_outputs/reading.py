"""Reading a written plan, which its user may have edited since."""

import datetime
import math
import os
import warnings
from collections.abc import Iterable
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj.exceptions import ProjError
from shapely.errors import GEOSException

from mftw_gis._files.gdal import plain_name
from mftw_gis._model.errors import InputError
from mftw_gis._model.meridians import cut_at_antimeridian
from mftw_gis._outputs.migration import ADDED_LAYERS, add_layers_and_fields, add_totals, is_first_release
from mftw_gis._outputs.schema import DELAY_FIELDS, FORMAT_VERSION, PLAN_LAYERS, TEXT_FIELDS, WHOLE_FIELDS

_AGAIN = "Make the plan again with `mftw-gis plan`."


def read_layers(path: str | os.PathLike[str], names: Iterable[str] = PLAN_LAYERS) -> dict[str, pd.DataFrame]:
    """A plan's summary and its other layers, with every field of the format present and of its type."""
    path = Path(path)
    present = _layer_names(path)
    if "summary" not in present:
        raise InputError(
            f"{path} is not a plan: it has no `summary`. Name a file that `mftw-gis plan` wrote."
        )
    layers = {"summary": _read(path, "summary")}
    _check_format(path, layers["summary"])
    names, is_old = list(names), "section" in layers["summary"] and is_first_release(layers["summary"])
    if missing := [name for name in names if name not in present and not (is_old and name in ADDED_LAYERS)]:
        raise InputError(*(f"{path} has no layer `{name}`. {_AGAIN}" for name in missing))
    layers |= {name: _read(path, name) for name in names if name in present - {"summary"}}
    if is_old:
        add_layers_and_fields(layers, names)
    if faults := [fault for name, frame in layers.items() for fault in _conform(frame, name)]:
        raise InputError(*(f"{path}, {fault}. {_AGAIN}" for fault in faults))
    if is_old:
        add_totals(layers)
    return layers


def as_read(layer: pd.DataFrame) -> pd.DataFrame:
    """A copy with the types that GeoPandas gives the layer when it reads it from the file."""
    copy = layer.copy()
    for name, column in layer.items():
        if column.dtype.kind in "biuf" and hasattr(column.dtype, "numpy_dtype"):
            copy[name] = column.astype(float if column.hasnans else column.dtype.numpy_dtype)
        elif column.dtype == object:
            copy[name] = column.infer_objects()
    return copy


def summary_of(layers: dict[str, pd.DataFrame], section: str | None = None) -> dict[str, str]:
    rows = layers["summary"]
    rows = rows if section is None else rows[rows["section"] == section]
    return dict(zip(rows["key"].fillna(""), rows["value"].fillna(""), strict=True))


def planning_day(layers: dict[str, pd.DataFrame]) -> pd.Timestamp:
    return pd.Timestamp(datetime.date.fromisoformat(summary_of(layers)["day"]))


def stated_now(layers: dict[str, pd.DataFrame]) -> float:
    """The time up to which the plan was taken over from an earlier one, or minus infinity."""
    now = float(pd.to_numeric(summary_of(layers, "file").get("now", ""), errors="coerce"))
    return now if math.isfinite(now) else -math.inf


def on_earth(layer: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """In longitude and latitude."""
    try:
        layer = layer.to_crs(4326)
    except (ValueError, ProjError) as error:
        raise InputError(
            "The plan's coordinates are not places on Earth: it is for a benchmark file, or has lost its CRS."
        ) from error
    return layer.set_geometry(cut_at_antimeridian(layer.geometry.to_numpy()), crs=4326)


def _layer_names(path: Path) -> set[str]:
    try:
        with path.open("rb") as file:
            is_database = file.read(15) == b"SQLite format 3"
    except OSError as error:
        raise InputError(f"Cannot read the plan {path}: {error.strerror}. Check its name.") from error
    if not is_database:
        raise InputError(f"{path} is not a plan: name a GeoPackage that `mftw-gis plan` wrote.")
    try:
        with warnings.catch_warnings(action="ignore"), plain_name(path) as file_name:
            return {name for name, _ in pyogrio.list_layers(file_name)}
    except (DataLayerError, DataSourceError, UnicodeError) as error:
        raise InputError(f"{path} is damaged, or is no GeoPackage. {_AGAIN}") from error


def _read(path: Path, name: str) -> pd.DataFrame:
    try:
        with warnings.catch_warnings(action="ignore"), plain_name(path) as file_name:
            return pyogrio.read_dataframe(file_name, layer=name)
    except (RuntimeError, GEOSException, ValueError) as error:
        raise InputError(f"{path}, layer `{name}` is damaged: {error}. {_AGAIN}") from error


def _check_format(path: Path, summary: pd.DataFrame) -> None:
    about = dict(zip(summary.get("key", ()), summary.get("value", ()), strict=False))
    version = str(about.get("format_version"))
    if not version.isdecimal():
        raise InputError(f"{path} is not a plan: its `summary` states no format_version. {_AGAIN}")
    if int(version) > FORMAT_VERSION:
        raise InputError(
            f"{path} has plan format {version} and we read up to {FORMAT_VERSION}: upgrade mftw-gis."
        )
    if about.get("content") == "check":
        raise InputError(
            f"{path} was written by `check` and has no routes. Make a plan with `mftw-gis plan`."
        )
    try:
        pd.Timestamp(datetime.date.fromisoformat(str(about.get("day")))).as_unit("ns")
    except ValueError as error:
        raise InputError(f"{path}, layer `summary`: `day` cannot be {about.get('day')}. {_AGAIN}") from error


def _conforms(field: str, given: pd.Series) -> bool:
    """A quick look, which nearly every field of a plan passes."""
    if field in TEXT_FIELDS:
        return bool(pd.api.types.is_string_dtype(given))
    values = given.to_numpy()
    if field.endswith("_at") or values.dtype.kind not in "if":
        return False
    known = values[~np.isnan(values)]
    return bool((np.abs(known) < 1e15).all() and not (field in WHOLE_FIELDS and (known % 1).any()))


def _conform(frame: pd.DataFrame, name: str) -> list[str]:
    """Give the fields their types, in place, and say where that cannot be done."""
    layer = PLAN_LAYERS[name]
    for field in (field for field in DELAY_FIELDS.get(name, ()) if field not in frame):
        frame[field] = None
    faults = [f"layer `{name}`: field `{field}` is missing" for field in layer.fields if field not in frame]
    if layer.geometry and "geometry" not in frame:
        faults.append(f"layer `{name}`: the geometry is missing")
    for field in (field for field in layer.fields if field in frame):
        given = frame[field]
        if _conforms(field, given):
            continue
        if field in TEXT_FIELDS:
            frame[field] = given.map(str, na_action="ignore")
        elif field.endswith("_at"):
            frame[field] = pd.to_datetime(given, errors="coerce", utc=True, format="ISO8601").dt.tz_localize(
                None
            )
        else:
            frame[field] = numbers = pd.to_numeric(given, errors="coerce")
            wrong = given.notna() & ~(numbers.abs() < 1e15)
            if field in WHOLE_FIELDS:
                wrong |= numbers % 1 > 0
            if wrong.any():
                row = int(wrong.to_numpy().argmax())
                faults.append(f"layer `{name}`, row {row + 1}: `{field}` cannot be {given.iloc[row]}")
    return faults
