"""The plan format. Later releases may add layers and fields to it, but must keep reading these."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

# The newest that we read. A plan states the oldest whose readers would miss nothing that a driver must do.
FORMAT_VERSION = 2
PRODUCT = "mftw-gis"

# A thousandth of the checker's tolerance, so that sums of rounded values stay within it.
DECIMALS = 6
# In a stop's `via`.
BETWEEN_STREETS = "; "


class Layer(NamedTuple):
    # None for a table.
    geometry: str | None
    fields: tuple[str, ...]


def _layer(geometry: str | None, fields: str) -> Layer:
    return Layer(geometry, tuple(fields.split()))


PLAN_LAYERS = {
    "routes": _layer(
        "LineString",
        "route_id vehicle type kind trip base leave_min return_min leave_at return_at stops dist_km load kwh "
        "co2_kg cost color returns",
    ),
    "stops": _layer(
        "Point",
        "route_id vehicle kind trip seq place role arrive_min start_min leave_min arrive_at start_at "
        "leave_at open_min close_min open_at close_at leg_km leg_min load unloaded kwh_left supply "
        "supply_seq color collected windows park_min walk_min back_min access stop_lon stop_lat via surplus",
    ),
    "assignments": _layer(
        "Point",
        "id status hub route_id vehicle seq start_min start_at outlier reason snap_m hubs color located "
        "found_as",
    ),
    "unserved": _layer("Point", "id code reason demand supply supply_seq"),
    "hubs": _layer(
        "Point",
        "id used customers evs chargers peak_load load drops kwh charger_kw storage fixed_cost returns depot",
    ),
    "depots": _layer("Point", "id used cvs load returns"),
    "vehicles": _layer(
        None,
        "vehicle type kind profile base trips start_min end_min start_at end_at dist_km kwh co2_kg cost "
        "capacity battery reserve color",
    ),
    "charging": _layer(None, "vehicle hub start_min end_min start_at end_at kwh kwh_left"),
    "breaks": _layer("Point", "vehicle route_id trip seq place start_min end_min start_at end_at color"),
    "changes": _layer(None, "id change before after"),
    "feasibility": _layer(None, "customer hub"),
    "streets": _layer("MultiLineString", "highway credit"),
    "summary": _layer(None, "key value section"),
}

# The limits that a replay with delays needs, and what it finds. They are blank in a plan that lacks them.
DELAY_FIELDS = {
    "stops": ("slack_min", "on_time", "late_min", "holds_up", "at_risk"),
    "hubs": ("plugs",),
    "vehicles": ("max_hours", "break_h", "until_min", "until_at", "overrun", "over_min", "over_rule"),
}
PLAN_LAYERS |= {
    name: PLAN_LAYERS[name]._replace(fields=PLAN_LAYERS[name].fields + fields)
    for name, fields in DELAY_FIELDS.items()
}

CHECK_LAYERS = {
    "assignments": _layer("Point", "id outlier reason snap_m hubs servable located found_as"),
    "hubs": _layer("Point", "id reachable color"),
    "reach": _layer("MultiPolygon", "id reachable color"),
    "feasibility": PLAN_LAYERS["feasibility"],
    "summary": PLAN_LAYERS["summary"],
}

# The fields of `stops` that come from the roads, besides the legs.
OF_THE_WAY = ("access", "stop_lon", "stop_lat", "via")

# A name has one type in every layer. Names that end in `_at` are date-times, and the rest are reals.
_TEXT = "route_id vehicle type kind base color place role supply id status hub reason code profile customer"
TEXT_FIELDS = frozenset(
    f"{_TEXT} access depot windows highway credit key value section located found_as over_rule via".split()
).union(PLAN_LAYERS["changes"].fields)
_WHOLE = "trip stops seq supply_seq outlier hubs used customers evs cvs chargers drops trips reachable"
WHOLE_FIELDS = frozenset(f"{_WHOLE} servable".split())


def table(layer: Layer, rows: Iterable[Mapping[str, Any]] | pd.DataFrame, day: pd.Timestamp) -> pd.DataFrame:
    """Rows as a layer's fields, typed even if there are none. Each `*_at` follows from its `*_min`."""
    given = pd.DataFrame(rows).reindex(columns=layer.fields)
    columns: dict[str, Any] = {}
    for name in layer.fields:
        values = given[name].to_numpy(object if name in TEXT_FIELDS else float)
        if name in TEXT_FIELDS:
            columns[name] = pd.Series(np.where(pd.isna(values), None, values), dtype=object)
        elif name in WHOLE_FIELDS:
            columns[name] = pd.array(values, dtype="Int32")
        elif name.endswith("_at"):
            columns[name] = _moments(columns[name.removesuffix("_at") + "_min"], day)
        else:
            # Adding zero turns -0.0 into 0.0.
            columns[name] = np.where(np.isfinite(values), values, np.nan).round(DECIMALS) + 0.0
    return pd.DataFrame(columns)


def _moments(minutes: np.ndarray, day: pd.Timestamp) -> np.ndarray:
    # Benchmark files say "never" with a huge number, which no calendar holds.
    seconds = (np.where(np.abs(minutes) < 1e7, minutes, np.nan) * 60).round()
    return np.datetime64(day.date(), "ms") + seconds.astype("timedelta64[s]")
