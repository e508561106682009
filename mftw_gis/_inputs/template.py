"""An empty case, to be filled in with a GIS."""

from pathlib import Path

import geopandas as gpd
import pandas as pd

from mftw_gis._files.gdal import write_layer
from mftw_gis._model.fields import LAYERS

_DTYPES = {"number": float, "whole": int}


def write_template(path: Path, crs: str) -> None:
    for layer in LAYERS.values():
        fields = [field for field in layer.fields if field.in_template]
        table = pd.DataFrame(
            {field.name: pd.Series(dtype=_DTYPES.get(field.type, object)) for field in fields}
        )
        if layer.geometry:
            table = gpd.GeoDataFrame(table, geometry=[], crs=crs)
        # Version 1.2 opens without a warning in the older GDAL of long-term QGIS releases.
        write_layer(
            table,
            path,
            layer=layer.name,
            driver="GPKG",
            geometry_type=layer.geometry,
            dataset_options={"VERSION": "1.2"},
        )
