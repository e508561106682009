"""A written plan, as the exports need it."""

import re
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd

from mftw_gis._outputs.contradictions import agreeing_layers
from mftw_gis._outputs.exports.customers import Customer, Matcher, describe
from mftw_gis._outputs.own_columns import unique_names
from mftw_gis._outputs.reading import on_earth, planning_day, summary_of
from mftw_gis._outputs.schema import PLAN_LAYERS, WHOLE_FIELDS
from mftw_gis._outputs.stored import PlanOrFile

LAYERS = tuple(name for name in PLAN_LAYERS if name != "streets")
DRAWN_LAYERS = tuple(name for name in LAYERS if PLAN_LAYERS[name].geometry)


class Source:
    def __init__(self, plan: PlanOrFile, matcher: Matcher) -> None:
        self.layers, path = agreeing_layers(plan, LAYERS)
        self._matcher = matcher
        self.summary = summary_of(self.layers)
        self.planar = self.summary.get("planar") == "true"
        day = planning_day(self.layers)
        self.date = "" if self.planar else f"{day.day_name()} {day.day} {day.month_name()} {day.year}"
        # The rules that the plan says it breaks.
        self.faults = list(summary_of(self.layers, "fault").values())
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
    def customers(self) -> dict[str, Customer]:
        own, found = self.own_columns(), self.layers["assignments"].dropna(subset="found_as")
        columns = self._matcher(own, summary_of(self.layers, "setting"))
        return describe(own, columns, dict(zip(found["id"], found["found_as"], strict=True)))

    @cached_property
    def hub_file_names(self) -> dict[str, str]:
        hubs = self.layers["hubs"]["id"].dropna()
        return _file_names(hubs, ["hub-"] * len(hubs))

    @cached_property
    def file_names(self) -> dict[str, str]:
        """A safe name for each vehicle's file or sheet, whatever the plan now calls the vehicle."""
        fleet = self.layers["stops"].dropna(subset="vehicle").drop_duplicates("vehicle")
        return _file_names(fleet["vehicle"], ["van-" if kind == "ev" else "truck-" for kind in fleet["kind"]])


def _file_names(names: Iterable[str], prefixes: list[str]) -> dict[str, str]:
    """The prefix keeps them clear of `index`, `vehicles` and Windows' `con`. A sheet allows 31 letters."""
    named = dict(zip(names, prefixes, strict=True))
    slugs = (prefix + re.sub(r"[^\w-]+", "_", name.removeprefix(prefix)) for name, prefix in named.items())
    return dict(zip(named, unique_names(slugs, most_bytes=31), strict=True))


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
