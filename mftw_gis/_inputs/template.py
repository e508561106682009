"""Writing the layers of a case, and an empty case to be filled in with a GIS."""

from collections.abc import Mapping
from pathlib import Path

import geopandas as gpd
import pandas as pd

from mftw_gis._files.gdal import write_layer
from mftw_gis._model.fields import LAYERS
from mftw_gis._model.fields.field import Layer

_DTYPES = {"number": float, "whole": int}


def write_template(path: Path, crs: str) -> None:
    write_layers({name: _empty(layer, crs) for name, layer in LAYERS.items()}, path)


def write_layers(layers: Mapping[str, pd.DataFrame], path: Path, description: str = "") -> None:
    for name, table in layers.items():
        # Version 1.2 opens without a warning in the older GDAL of long-term QGIS releases.
        write_layer(
            table,
            path,
            layer=name,
            driver="GPKG",
            geometry_type=LAYERS[name].geometry,
            dataset_options={"VERSION": "1.2"},
            layer_options={"DESCRIPTION": description},
        )


def _empty(layer: Layer, crs: str) -> pd.DataFrame:
    fields = [field for field in layer.fields if field.in_template]
    table = pd.DataFrame({field.name: pd.Series(dtype=_DTYPES.get(field.type, object)) for field in fields})
    return gpd.GeoDataFrame(table, geometry=[], crs=crs) if layer.geometry else table
