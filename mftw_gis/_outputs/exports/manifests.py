"""The lists that people work from: what each driver does, and what is unloaded at each drop."""

from collections.abc import Iterator

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.own_columns import unique_names

Lists = Iterator[tuple[str, pd.DataFrame]]

# These columns hold minutes since midnight, which each format shows in its own way.
CLOCKS = ("arrive", "start", "leave", "opens", "closes", "unload_at", "van_leaves", "back")
# The actions at a customer.
CALLS = ("deliver", "collect")
# Columns of a case that the lists show in their own way.
_REPEATED = ["demand", "tw_start", "tw_end", "service"]
# Columns that a manifest has only if its plan fills them, with the case's columns that they then repeat.
_OCCASIONAL: dict[str, list[str]] = {
    "windows": ["tw_start2", "tw_end2"],
    "collect": ["pickup"],
    **{name: [] for name in ("park_min", "walk_min", "access", "stop_lon", "stop_lat", "surplus", "via")},
}
# After a shorter walk nobody needs telling where the vehicle stands.
_NOTABLE_WALK_MINUTES = 1
# What a loading list calls the fields of a van's stop.
_PARCEL = {
    "place": "customer",
    "unloaded": "quantity",
    "vehicle": "van",
    "trip": "van_trip",
    "seq": "van_stop",
}


def manifest(source: Source) -> pd.DataFrame:
    """The tasks, with the customers' own columns."""
    rows = tasks(source)
    return _with_customers(source, rows, rows["place"].where(rows["action"].isin(CALLS)))


def tasks(source: Source) -> pd.DataFrame:
    """A row for each thing that a driver does, by vehicle and in order."""
    calls, pauses = _calls(source), [rows for rows in (_charges(source), _breaks(source)) if len(rows)]
    # Rounding must not put a loading, a charge or a break before the return that it shares its start with.
    calls["turn"] = calls.groupby("vehicle")["start"].cummax()
    for rows in pauses:
        rows["turn"] = rows["start"] + ((rows["leave"] - rows["start"]) / 2).clip(upper=2 * TOLERANCE)
    rows = pd.concat([calls, *pauses]).sort_values(["vehicle", "turn"], kind="stable", ignore_index=True)
    return rows.drop(columns="turn").astype({"trip": "Int64", "stop": "Int64"})


def _calls(source: Source) -> pd.DataFrame:
    stops = source.located("stops").sort_values(["vehicle", "trip", "seq"])
    last = stops["seq"] == stops.groupby("route_id")["seq"].transform("max")
    action = pd.Series("drop", stops.index).mask(stops["role"] == "customer", "deliver")
    action = action.mask(_only_collects(stops), "collect")
    quantity = stops["unloaded"].mask(stops["seq"] == 0, stops["load"])
    rows = pd.DataFrame(
        {
            "vehicle": stops["vehicle"],
            "trip": stops["trip"],
            "stop": stops["seq"],
            "action": action.mask(last, "return").mask(stops["seq"] == 0, "load"),
            "place": stops["place"],
            "arrive": stops["arrive_min"],
            "start": stops["start_min"],
            "leave": stops["leave_min"].mask(last),
            "opens": stops["open_min"].mask((stops["open_min"] == 0) & stops["close_min"].isna()),
            "closes": stops["close_min"],
            "windows": stops["windows"],
            "quantity": quantity.mask((last | (action == "collect")) & (quantity == 0)).round(3),
            "collect": stops["collected"].where(stops["collected"] > 0).round(3),
            "on_board": stops["load"].round(3),
            "km": stops["leg_km"].round(2),
            "kwh_left": stops["kwh_left"].round(2),
            **{
                name: stops[name].round(1).where(lambda minutes: minutes > 0)
                for name in ("park_min", "walk_min")
            },
            "access": stops["access"],
            **stops[["stop_lon", "stop_lat"]].where(stops["walk_min"] >= _NOTABLE_WALK_MINUTES),
            "surplus": stops["surplus"].where(stops["surplus"] > 0).round(3),
            "via": stops["via"],
            **_coordinates(source, stops),
        }
    )
    return rows.drop(columns=[name for name in _OCCASIONAL if rows[name].isna().all()])


def _only_collects(stops: pd.DataFrame) -> pd.Series:
    return (stops["collected"] > 0) & (stops["unloaded"] == 0)


def _coordinates(source: Source, layer: gpd.GeoDataFrame) -> dict[str, np.ndarray]:
    x, y = ("x", "y") if source.planar else ("lon", "lat")
    corners = shapely.bounds(layer.geometry.to_numpy()).reshape(-1, 4).round(6)
    return {x: corners[:, 0], y: corners[:, 1]}


def _breaks(source: Source) -> pd.DataFrame:
    breaks = source.located("breaks")
    names = {"vehicle": "vehicle", "trip": "trip", "place": "place", "start_min": "start", "end_min": "leave"}
    rows = pd.DataFrame(breaks[list(names)]).rename(columns=names)
    return rows.assign(action="break", **_coordinates(source, breaks))


def _charges(source: Source) -> pd.DataFrame:
    charging = source.layers["charging"]
    return pd.DataFrame(
        {
            "vehicle": charging["vehicle"],
            "action": "charge",
            "place": charging["hub"],
            "start": charging["start_min"],
            "leave": charging["end_min"],
            # Rounded up: this is the least that the later trips need.
            "kwh_left": np.ceil(charging["kwh_left"].round(4) * 100) / 100,
        }
    )


def loading_lists(source: Source) -> Lists:
    """A name and its parcels for each drop, and for each hub that is part of a depot. Sorted by van trip."""
    stops = pd.DataFrame(source.layers["stops"]).dropna(subset=["route_id", "trip", "seq"])
    starts = stops[stops["seq"] == 0].drop_duplicates("route_id").set_index("route_id")
    parcels = stops[(stops["role"] == "customer") & (stops["kind"] == "ev") & ~_only_collects(stops)]
    parcels = parcels.assign(van_leaves=parcels["route_id"].map(starts["leave_min"]))
    parcels = parcels.sort_values(["van_leaves", "route_id", "seq"]).rename(columns=_PARCEL)
    yield from _drop_lists(source, stops, parcels.dropna(subset=["supply", "supply_seq"]))
    undropped = parcels[parcels["supply"].isna()]
    yield from _yard_lists(source, undropped.assign(hub=undropped["route_id"].map(starts["place"])))


def _drop_lists(source: Source, stops: pd.DataFrame, parcels: pd.DataFrame) -> Lists:
    columns = ["truck", "truck_trip", "hub", "unload_at"]
    drops = stops[["route_id", "seq", "vehicle", "trip", "place", "start_min"]].set_axis(
        ["supply", "supply_seq", *columns], axis="columns"
    )
    parcels = parcels.merge(drops, on=["supply", "supply_seq"])
    rows = _with_customers(source, parcels[[*columns, *_PARCEL.values(), "van_leaves"]], parcels["customer"])
    for (truck, trip, seq), part in rows.groupby(
        [parcels["truck"], parcels["truck_trip"], parcels["supply_seq"]]
    ):
        yield f"drop-{source.file_names[truck].removeprefix('truck-')[:14]}.{trip:.0f}-{seq:.0f}", part


def _yard_lists(source: Source, parcels: pd.DataFrame) -> Lists:
    rows = _with_customers(source, parcels[["hub", *_PARCEL.values(), "van_leaves"]], parcels["customer"])
    return ((f"yard-{number}", part) for number, (_, part) in enumerate(rows.groupby("hub"), 1))


def fleet(source: Source) -> pd.DataFrame:
    names = {"start_min": "start", "end_min": "back", "dist_km": "km"}
    columns = ["vehicle", "type", "base", "trips", "start", "back", "km", "kwh", "cost"]
    return source.layers["vehicles"].rename(columns=names)[columns].round({"km": 2, "kwh": 2, "cost": 2})


def unserved(source: Source) -> pd.DataFrame:
    rows = pd.DataFrame(source.layers["unserved"][["id", "code", "reason"]])
    return _with_customers(source, rows, rows["id"])


def _with_customers(source: Source, rows: pd.DataFrame, ids: pd.Series) -> pd.DataFrame:
    repeated = [*_REPEATED, *(own for name in _OCCASIONAL if name in rows for own in _OCCASIONAL[name])]
    own = source.own_columns().drop(columns=repeated, errors="ignore")
    own = own[own.index.notna()].reindex(ids.astype(object))
    own.columns = unique_names(own.columns, taken=[*rows.columns, *CLOCKS])
    return pd.concat([rows, own.set_axis(rows.index)], axis="columns")
