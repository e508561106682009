"""Layers of GeoPackages, shapefiles, FlatGeobuf files and file geodatabases, through GDAL."""

import warnings
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pyogrio
import shapely

from mftw_gis._files import limits
from mftw_gis._files.decoding import choose_encoding
from mftw_gis._files.tables.sheet import Request, Sheet, unique_names
from mftw_gis._model.errors import InputError

# A .dbf's language byte when its writer stated nothing, or just "the system's code page".
_UNSTATED_LANGUAGE = (b"\x00", b"\x57")
_QGIS_TABLES = ("layer_styles", "qgis_projects")


def layer_names(path: Path) -> list[str]:
    with warnings.catch_warnings(action="ignore"):
        return [name for name, _ in pyogrio.list_layers(path) if name not in _QGIS_TABLES]


def has_features(path: Path, layer: str | None) -> bool:
    return len(pyogrio.raw.read(path, layer=layer, columns=[], max_features=1, return_fids=True)[1]) > 0


def read_layer(path: Path, layer: str | None, label: str, request: Request) -> Sheet:
    is_shapefile = path.suffix.lower() == ".shp"
    unstated = is_shapefile and not _states_encoding(path, label)
    # Latin-1 keeps every byte, so that the text can be decoded once all of it has been seen.
    encoding = "ISO-8859-1" if unstated else None
    # GDAL remarks on M values and on lax date-times, neither of which changes what we take.
    with warnings.catch_warnings(action="ignore"):
        info = pyogrio.read_info(path, layer=layer, encoding=encoding, force_feature_count=True)
        limits.check_count(label, info["features"], limits.ROWS, "rows")
        meta, fids, shapes, values = pyogrio.raw.read(
            path, layer=layer, encoding=encoding, force_2d=True, return_fids=True, datetime_as_string=True
        )
    rows = pd.Index(fids + (0 in fids))
    cells = pd.DataFrame(dict(zip(unique_names(meta["fields"]), values, strict=True)), index=rows)
    if info["fid_column"].lower() == "id" and "id" not in cells:
        cells.insert(0, "id", fids)
    notes: tuple[str, ...] = ()
    if unstated:
        cells, notes = _decoded(cells, label, request.encoding)
    if shapes is None:
        return Sheet(label, cells, notes=notes)
    geometry = gpd.GeoSeries(shapely.from_wkb(shapes, on_invalid="ignore"), index=rows, crs=meta["crs"])
    return Sheet(label, cells, geometry, notes=notes)


def _part(path: Path, suffix: str) -> Path | None:
    return next((part for end in (suffix, suffix.upper()) if (part := path.with_suffix(end)).exists()), None)


def _states_encoding(path: Path, label: str) -> bool:
    table = _part(path, ".dbf")
    if table is None:
        raise InputError(
            f"{label}: its .dbf file, which holds the columns, is missing. Keep a shapefile's parts together."
        )
    with table.open("rb") as file:
        return _part(path, ".cpg") is not None or file.read(30)[29:] not in _UNSTATED_LANGUAGE


def _decoded(cells: pd.DataFrame, label: str, stated: str | None) -> tuple[pd.DataFrame, tuple[str, ...]]:
    texts = [text for text in (*cells.columns, *cells.to_numpy(object).flat) if isinstance(text, str)]
    encoding, notes = choose_encoding("\n".join(texts).encode("latin-1"), label, stated)

    def recode(cell: object) -> object:
        return cell.encode("latin-1").decode(encoding, "replace") if isinstance(cell, str) else cell

    return cells.map(recode).rename(columns=recode), notes
