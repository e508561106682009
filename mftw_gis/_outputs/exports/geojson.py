"""GeoJSON, for web maps."""

import json
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from mftw_gis._outputs.exports.source import DRAWN_LAYERS, Source, plain
from mftw_gis._outputs.own_columns import unique_names
from mftw_gis._outputs.schema import PLAN_LAYERS

# About a centimetre.
_DECIMALS = 7


def to_folder(source: Source, folder: Path) -> None:
    for name in DRAWN_LAYERS:
        _write(source, _features(source, name), folder / f"{name}.geojson")


def to_file(source: Source, path: Path) -> None:
    """All layers in one collection, told apart by the property `layer`."""
    features = []
    for name in DRAWN_LAYERS:
        for feature in _features(source, name):
            properties = feature["properties"]
            if "layer" in properties:
                properties[unique_names(["layer"], taken=properties)[0]] = properties["layer"]
            features.append(feature | {"properties": properties | {"layer": name}})
    _write(source, features, path)


def _features(source: Source, name: str) -> list[dict[str, Any]]:
    frame = plain(source.located(name), PLAN_LAYERS[name].fields)
    frame["geometry"] = shapely.transform(frame.geometry.to_numpy(), lambda xy: np.round(xy, _DECIMALS))
    return list(frame.iterfeatures(drop_id=True))


def _write(source: Source, features: list[dict[str, Any]], path: Path) -> None:
    credit = {"attribution": source.summary["credit"]} if source.summary.get("credit") else {}
    faults = {"faults": source.faults} if source.faults else {}
    collection = {"type": "FeatureCollection", **credit, **faults, "features": features}
    path.write_text(json.dumps(collection, ensure_ascii=False, default=str), encoding="utf-8")
