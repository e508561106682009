"""Filling in what plans of the first release lack. They had no breaks, pickups, walks or hubs at a depot."""

import geopandas as gpd
import pandas as pd

from mftw_gis._model.cautions import Shift, long_shifts
from mftw_gis._outputs.schema import PLAN_LAYERS, table

ADDED_LAYERS = ("breaks", "changes")
_ADDED_FIELDS: dict[str, dict[str, float | None]] = {
    "routes": {"returns": 0.0},
    "stops": dict.fromkeys(("collected", "park_min", "walk_min", "back_min", "surplus"), 0.0)
    | dict.fromkeys(("windows", "access", "stop_lon", "stop_lat", "via")),
    "assignments": dict.fromkeys(("located", "found_as")),
    "unserved": dict.fromkeys(("supply", "supply_seq")),
    "hubs": {"returns": 0.0, "depot": None},
    "depots": {"returns": 0.0},
}


def is_first_release(summary: pd.DataFrame) -> bool:
    """Its cost is not split. The file lacks the rates to do that with, so this holds for a copy too."""
    about = dict(zip(summary["key"], summary["value"], strict=True))
    return about.get("format_version") == "1" and "hour_cost" not in about


def add_layers_and_fields(layers: dict[str, pd.DataFrame], wanted: list[str]) -> None:
    crs = getattr(layers.get("stops"), "crs", None)
    for name in (name for name in wanted if name not in layers):
        empty = table(PLAN_LAYERS[name], [], pd.Timestamp(0))
        layers[name] = gpd.GeoDataFrame(empty, geometry=[], crs=crs) if PLAN_LAYERS[name].geometry else empty
    for name in _ADDED_FIELDS.keys() & layers.keys():
        for field, value in _ADDED_FIELDS[name].items():
            if field not in layers[name]:
                layers[name][field] = value


def add_totals(layers: dict[str, pd.DataFrame]) -> None:
    """Those that follow from the vehicles' shifts."""
    summary, fleet = layers["summary"], layers.get("vehicles")
    if fleet is None or "hours" in set(summary["key"]):
        return
    minutes = fleet["end_min"] - fleet["start_min"]
    shifts = [Shift(str(name), length, False) for name, length in zip(fleet["type"], minutes, strict=True)]
    is_benchmark = ((summary["key"] == "planar") & (summary["value"] == "true")).any()
    warnings = [] if is_benchmark else long_shifts(shifts)
    totals = {"hours": round(float(minutes.sum()) / 60, 4), "returns": 0.0, "warnings": len(warnings)}
    rows = [
        *((key, str(value), "total") for key, value in totals.items()),
        *((f"warning_{number}", text, "warning") for number, text in enumerate(warnings, 1)),
    ]
    added = pd.DataFrame(rows, columns=list(PLAN_LAYERS["summary"].fields))
    layers["summary"] = pd.concat([summary, added], ignore_index=True)
