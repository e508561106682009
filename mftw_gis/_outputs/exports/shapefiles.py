"""Shapefiles, within their limits: ten bytes for a name, 254 for a text, and no date-times."""

import operator
import re
import warnings
from pathlib import Path

import pandas as pd

from mftw_gis._files.gdal import write_layer
from mftw_gis._outputs.exports.source import Source, plain
from mftw_gis._outputs.exports.spreadsheets import write_csv
from mftw_gis._outputs.own_columns import unique_names
from mftw_gis._outputs.schema import PLAN_LAYERS

_NAME_BYTES = 10
_TEXT_BYTES = 254


def to_folder(source: Source, folder: Path) -> None:
    """A shapefile for each layer with a geometry, and a .dbf for each table."""
    renamed = []
    for name, frame in source.layers.items():
        layer = PLAN_LAYERS[name]
        own = [column for column in frame.columns if column not in (*layer.fields, "geometry")]
        wanted = [re.sub(r"\W", "_", column) for column in own]
        short = dict(zip(own, unique_names(wanted, taken=layer.fields, most_bytes=_NAME_BYTES), strict=True))
        renamed += [(name, new, old) for old, new in short.items() if new != old]
        fitted = _fit_text(plain(frame, layer.fields), name, source.notes).rename(columns=short)
        with warnings.catch_warnings():
            # GDAL says this of a large number when it has merely dropped some of fifteen decimals.
            warnings.filterwarnings("ignore", "Value .* not successfully written")
            write_layer(
                fitted,
                folder / f"{name}.{'shp' if layer.geometry else 'dbf'}",
                driver="ESRI Shapefile",
                geometry_type=layer.geometry,
                encoding="UTF-8",
                layer_options={"RESIZE": "YES"},
            )
    if renamed:
        write_csv(pd.DataFrame(renamed, columns=["layer", "field", "full_name"]), folder / "field_names.csv")
        source.notes.append("Some of your columns have shorter names in the shapefiles: see field_names.csv.")


def _fit_text(frame: pd.DataFrame, layer: str, notes: list[str]) -> pd.DataFrame:
    for name, column in frame.items():
        if name == "geometry" or column.dtype.kind != "O":
            continue
        whole = [
            None if blank else str(value) for value, blank in zip(column.tolist(), column.isna(), strict=True)
        ]
        cut = [text and _cut(text) for text in whole]
        frame[name] = pd.Series(cut, frame.index, object)
        if count := sum(map(operator.ne, cut, whole)):
            notes.append(f"In {layer}, `{name}` is cut to {_TEXT_BYTES} bytes in {count:,} of the rows.")
    return frame


def _cut(text: str) -> str:
    return text.encode()[:_TEXT_BYTES].decode(errors="ignore")
