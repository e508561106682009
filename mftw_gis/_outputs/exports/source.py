"""A written plan, as the exports need it."""

import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from mftw_gis._outputs.own_columns import unique_names
from mftw_gis._outputs.reading import on_earth, summary_of
from mftw_gis._outputs.schema import PLAN_LAYERS, WHOLE_FIELDS
from mftw_gis._outputs.stored import PlanOrFile, layers_of

LAYERS = tuple(name for name in PLAN_LAYERS if name != "streets")
DRAWN_LAYERS = tuple(name for name in LAYERS if PLAN_LAYERS[name].geometry)


class Source:
    def __init__(self, plan: PlanOrFile) -> None:
        self.layers, path = layers_of(plan, LAYERS)
        self.summary = summary_of(self.layers)
        self.planar = self.summary.get("planar") == "true"
        # The plan and the files that it was made from, which no export may replace.
        self.inputs = [*filter(None, [path]), *map(Path, summary_of(self.layers, "input").values())]
        # What the user should know about the export.
        self.notes: list[str] = []

    def located(self, name: str) -> gpd.GeoDataFrame:
        """A layer in longitude and latitude, or in the plain coordinates of a benchmark."""
        return self.layers[name] if self.planar else on_earth(self.layers[name])

    def own_columns(self) -> pd.DataFrame:
        """The user's columns, by customer id."""
        customers = self.layers["assignments"].drop_duplicates("id")
        own = pd.DataFrame(customers).drop(columns=[*PLAN_LAYERS["assignments"].fields, "geometry"])
        return plain(own).convert_dtypes().set_axis(customers["id"])

    @cached_property
    def file_names(self) -> dict[str, str]:
        """A safe name for each vehicle's file or sheet, whatever the plan now calls the vehicle."""
        fleet = self.layers["stops"].dropna(subset="vehicle").drop_duplicates("vehicle")
        return dict(zip(fleet["vehicle"], unique_names(_slugs(fleet), most_bytes=31), strict=True))


def _slugs(fleet: pd.DataFrame) -> Iterator[str]:
    for vehicle, kind in zip(fleet["vehicle"], fleet["kind"], strict=True):
        prefix = "van-" if kind == "ev" else "truck-"
        yield prefix + re.sub(r"[^\w-]+", "_", vehicle.removeprefix(prefix))


def plain(frame: pd.DataFrame, ours: tuple[str, ...] = ()) -> pd.DataFrame:
    """Date-times as ISO text, and whole numbers as such although blanks have made floats of them."""
    frame = frame.copy()
    for name, column in frame.items():
        if column.dtype.kind == "M":
            texts = [None if pd.isna(moment) else moment.isoformat() for moment in column]
            frame[name] = pd.Series(texts, frame.index, object)
        elif column.dtype.kind == "f":
            column = column.where(np.isfinite(column))
            may_be_whole = name in WHOLE_FIELDS if name in ours else column.isna().any()
            is_whole = may_be_whole and (column.dropna() % 1 == 0).all() and not column.abs().max() > 2**53
            frame[name] = column.astype("Int64") if is_whole else column
    return frame
