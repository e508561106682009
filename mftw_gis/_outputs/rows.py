"""A plan's layers as plain rows, for what is made from the file alone."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from mftw_gis._outputs.schema import PLAN_LAYERS, TEXT_FIELDS
from mftw_gis._outputs.timetable import Row


def rows_of(layers: Mapping[str, pd.DataFrame], name: str) -> list[Row]:
    """The format's own fields, and none of the user's. Blank text is empty, and a blank number is NaN."""
    layer, names = layers[name], [field for field in PLAN_LAYERS[name].fields if not field.endswith("_at")]
    columns = ((layer[f].fillna("") if f in TEXT_FIELDS else layer[f].astype(float)).tolist() for f in names)
    return [dict(zip(names, values, strict=True)) for values in zip(*columns, strict=True)]


def grouped(rows: Iterable[Row], *fields: str) -> dict[Any, list[Row]]:
    """By the value of one field, or by the tuple of several. A key that no row has gives an empty list."""
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(row[field] for field in fields) if fields[1:] else row[fields[0]]].append(row)
    return groups


def in_order(stops: Iterable[Row]) -> list[Row]:
    """Each vehicle's stops as it makes them."""
    return sorted(stops, key=lambda stop: (stop["trip"], stop["seq"]))


def stop_number(trip: float, seq: float) -> str:
    """`3.31` is stop 31 of the vehicle's third trip: on maps, pages, sheets and phones alike."""
    return f"{trip:.0f}.{seq:.0f}"


def has_parcel(stop: Row) -> bool:
    """Whether it is a delivery, be it of no weight, and not a pickup alone."""
    return stop["role"] == "customer" and bool(stop["unloaded"] or not stop["collected"])
