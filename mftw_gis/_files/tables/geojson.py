"""GeoJSON. GDAL would retype its properties, and knows only UTF-8."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

import geopandas as gpd
import pandas as pd
import shapely

from mftw_gis._files import limits
from mftw_gis._files.decoding import decode
from mftw_gis._files.tables.sheet import Request, Sheet, unique_names
from mftw_gis._model.errors import InputError


def load_json(text: str, label: str) -> Any:
    try:
        return json.loads(text, parse_constant=str)
    except json.JSONDecodeError as error:
        raise InputError(f"{label}, line {error.lineno}: it is not valid JSON ({error.msg}).") from None


def read_geojson(path: Path, label: str, request: Request) -> Sheet:
    text, notes = decode(path.read_bytes(), label, request.encoding)
    document = load_json(text, label)
    match document:
        case {"type": "Feature"}:
            features = [document]
        case {"type": "FeatureCollection", "features": list(features)} if all(map(_is_feature, features)):
            limits.check_count(label, len(features), limits.ROWS, "rows")
        case _:
            raise InputError(f"{label}: it is not a GeoJSON FeatureCollection. Export it as GeoJSON or CSV.")
    rows = pd.RangeIndex(1, len(features) + 1)
    cells = pd.DataFrame([_properties(feature) for feature in features], index=rows, dtype=object)
    if "id" not in cells and any(isinstance(feature.get("id"), str) for feature in features):
        cells.insert(0, "id", [feature.get("id") for feature in features])
    elif "id" not in cells and any("id" in feature for feature in features):
        # Writers number their features unasked, so a number yields to any column that names the row.
        cells.insert(0, "feature_id", [feature.get("id") for feature in features])
    cells.columns = unique_names(cells.columns)
    shapes = shapely.from_geojson(
        [json.dumps(_flat(f.get("geometry"))) for f in features], on_invalid="ignore"
    )
    return Sheet(label, cells, gpd.GeoSeries(shapes, index=rows, crs=_crs(document)), notes=notes)


def _is_feature(feature: object) -> bool:
    return isinstance(feature, dict) and isinstance(feature.get("properties") or {}, dict)


def _properties(feature: dict[str, Any]) -> dict[str, object]:
    given = feature.get("properties") or {}
    return {
        key: json.dumps(value) if isinstance(value, list | dict) else value for key, value in given.items()
    }


def _flat(geometry: object) -> object:
    """A point without its height, and with numbers where an exporter has written text."""
    match geometry:
        case {"type": "Point", "coordinates": [x, y, *_]}:
            with suppress(TypeError, ValueError):
                return {"type": "Point", "coordinates": [float(x), float(y)]}
    return geometry


def _crs(document: object) -> str | None:
    match document:
        case {"crs": {"properties": {"name": str(name)}}}:
            return "EPSG:4326" if name.endswith("CRS84") else name
    return None
