"""Holding what a plan states against what follows from its routes and times."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely

from mftw_gis._dispatch.verify.rebuild import Rebuilt
from mftw_gis._model.arrays import Bools
from mftw_gis._model.result import COSTS, Prepared, plan_totals
from mftw_gis._outputs.layers import Layers, derive
from mftw_gis._outputs.migration import is_first_release
from mftw_gis._outputs.reading import on_earth, planning_day, summary_of
from mftw_gis._outputs.schema import DECIMALS, DELAY_FIELDS, OF_THE_WAY, PLAN_LAYERS, TEXT_FIELDS, table
from mftw_gis._outputs.summary import as_text

Faults = Iterator[str]

# The fields that tell a layer's rows apart.
_KEYS = {
    "routes": ["route_id"],
    "stops": ["route_id", "seq"],
    "assignments": ["id"],
    "unserved": ["id"],
    "hubs": ["id"],
    "depots": ["id"],
    "vehicles": ["vehicle"],
    "charging": ["vehicle", "start_min"],
    "breaks": ["vehicle", "start_min"],
    "feasibility": ["customer", "hub"],
}

# Looks, wording, and limits that a plan only repeats: it still holds if a limit is eased.
_WINDOWS = ("open_min", "close_min", "open_at", "close_at", "windows")
_FREE = {"color", "reason", "located", "found_as", "via", "snap_m", "storage", "capacity", *_WINDOWS}
# So are the limits that a replay reads, and its outcome is only an estimate.
_FREE.update(*DELAY_FIELDS.values())

# About a metre, in degrees.
_NEAR = 1e-5


def misstatements(prepared: Prepared, rebuilt: Rebuilt, layers: Layers) -> Faults:
    summary = summary_of(layers)
    rows, shapes = derive(prepared, rebuilt.plan, rebuilt.days())
    for name, keys in _KEYS.items():
        derived = table(PLAN_LAYERS[name], rows[name], planning_day(layers))
        stated = pd.DataFrame(layers[name][list(derived.columns)])
        if name in shapes:
            derived["shape"] = pd.Series(shapes[name], dtype=object)
            stated["shape"] = (
                layers[name] if prepared.case.planar else on_earth(layers[name])
            ).geometry.astype(object)
            if name in ("assignments", "unserved"):
                _forget_strays(stated, derived, set(layers["unserved"]["id"]))
        if name in ("routes", "stops"):
            _forget_the_way(stated, derived, [key for key, route in rebuilt.routes.items() if route.driven])
        yield from _compare(name, keys, stated, derived)
    totals, unstated = (
        plan_totals(prepared, rebuilt.plan),
        COSTS if is_first_release(layers["summary"]) else (),
    )
    for key in (key for key in totals if key not in unstated):
        said, found = summary.get(key) or None, float(as_text(totals[key]))
        if not np.isclose(pd.to_numeric(said or "", errors="coerce"), found, rtol=1e-6, atol=0.01):
            yield _differs("`summary`", key, said, found)


def _forget_strays(stated: pd.DataFrame, derived: pd.DataFrame, unserved: set[str]) -> None:
    """An unserved customer may lie where the plan's CRS cannot draw it."""
    for frame in (stated, derived):
        frame.loc[frame["id"].isin(unserved), "shape"] = None


def _forget_the_way(stated: pd.DataFrame, derived: pd.DataFrame, begun: list[str]) -> None:
    """Trips that had begun were drawn on the roads as they were measured then."""
    for frame in (stated, derived):
        fields = [field for field in (*OF_THE_WAY, "shape") if field in frame]
        frame.loc[frame["route_id"].isin(begun), fields] = None


def _compare(name: str, keys: list[str], stated: pd.DataFrame, derived: pd.DataFrame) -> Faults:
    for frame in (stated, derived):
        for key in keys:
            frame[key] = (
                frame[key].astype(object) if key in TEXT_FIELDS else frame[key].astype(float).round(DECIMALS)
            )
    both = stated.merge(derived, on=keys, how="outer", suffixes=("", "_derived"), indicator="found")

    def label(row: int) -> str:
        return f"`{name}` " + " ".join(_show(both.at[row, key]) for key in keys)

    yield from (f"{label(row)} is missing" for row in both.index[both["found"] == "right_only"])
    yield from (f"{label(row)} does not belong there" for row in both.index[both["found"] == "left_only"])
    yield from (f"{label(row)} is there twice" for row in both.index[both.duplicated(keys)])
    both = both[both["found"] == "both"]
    for field in (field for field in derived.columns if field not in {*keys, *_FREE}):
        ours, theirs = both[f"{field}_derived"], both[field]
        for row in both.index[~(_agree(field, theirs, ours) | (theirs.isna() & ours.isna()))]:
            if field == "shape":
                yield f"{label(row)} is not drawn where it {'is driven' if name == 'routes' else 'lies'}"
            else:
                yield _differs(label(row), field, theirs[row], ours[row])


def _agree(field: str, stated: pd.Series, derived: pd.Series) -> Bools:
    if field == "shape":
        return _same_shapes(stated.to_numpy(), derived.to_numpy())
    if field in TEXT_FIELDS:
        return (stated.fillna("").astype(object) == derived.fillna("").astype(object)).to_numpy()
    if field.endswith("_at"):
        return ((stated - derived).abs() <= pd.Timedelta(seconds=2)).to_numpy()
    if field in ("stop_lon", "stop_lat"):
        return np.isclose(stated.astype(float), derived.astype(float), rtol=0, atol=_NEAR)
    return np.isclose(stated.astype(float), derived.astype(float), rtol=1e-5, atol=0.01)


def _same_shapes(stated: np.ndarray, derived: np.ndarray) -> Bools:
    """Equal in length and extent, which allows for another way that is as short."""
    with np.errstate(invalid="ignore"):
        lengths = np.isclose(shapely.length(stated), shapely.length(derived), rtol=1e-3, atol=_NEAR)
        extents = np.isclose(shapely.bounds(stated), shapely.bounds(derived), rtol=0, atol=_NEAR).all(axis=1)
    return lengths & extents


def _differs(where: str, field: str, stated: object, derived: object) -> str:
    return f"{where}: {field} is stated as {_show(stated)} and works out as {_show(derived)}"


def _show(value: object) -> str:
    if pd.isna(value):
        return "blank"
    return f"{value:.3f}".rstrip("0").rstrip(".") if isinstance(value, float) else str(value)
