"""The routes of a plan whose `stops` may have been edited by hand."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import pandas as pd

from mftw_gis._files.tables.sheet import Sheet
from mftw_gis._inputs.routes import RouteRow, route_rows
from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.wording import some
from mftw_gis._outputs.layers import Layers

_FIELDS = ["vehicle", "place", "trip", "seq", "role", "start_min", "route_id", "supply", "supply_seq"]


def rows_of_plan(layers: Layers, label: str) -> tuple[list[RouteRow], list[str]]:
    """The rows, and notes. A stop is moved by changing its `route_id`, or its `vehicle` and `trip`."""
    stops = pd.DataFrame(layers["stops"][_FIELDS]).astype(object)
    stops = stops.where(stops.notna(), None).set_axis(range(1, len(stops) + 1))
    rows, _ = route_rows(Sheet(f"{label}, layer stops", stops))
    routes = layers["routes"].drop_duplicates("route_id").set_index("route_id")
    fleet = layers["routes"].drop_duplicates("vehicle").set_index("vehicle")
    assigned = layers["assignments"].drop_duplicates("id").set_index("id")
    route_of, vehicle_of = assigned["route_id"].to_dict(), assigned["vehicle"].to_dict()

    def settled(row: RouteRow) -> RouteRow:
        if (
            row.role == "customer"
            and row.route_id in routes.index
            and row.route_id != route_of.get(row.customer)
        ):
            route = routes.loc[row.route_id]
            row = replace(row, vehicle=str(route["vehicle"]), trip=str(int(route["trip"])))
        if row.role == "customer" and f"{row.vehicle}.{row.trip}" != route_of.get(row.customer):
            # Its parcel need not stay on the same truck.
            row = replace(row, supply="")
        if row.vehicle not in fleet.index:
            return row
        return replace(row, type=str(fleet.at[row.vehicle, "type"]), base=str(fleet.at[row.vehicle, "base"]))

    trucks = set(routes.index[routes["kind"] == "cv"])
    calls = [settled(r) for r in rows if r.role == "customer" or (r.role == "hub" and r.route_id in trucks)]
    rests = dict(_rests(layers))
    calls = [replace(row, rest=rests.get((row.route_id, row.seq), "")) for row in calls]
    return calls, list(_notes(calls, vehicle_of, label))


def _rests(layers: Layers) -> Iterator[tuple[tuple[object, object], Literal["before", "after", "home"]]]:
    """Each break by the `route_id` and `seq` of a call next to it. One on arrival follows the call before."""
    stops = layers["stops"].dropna(subset=["seq", "start_min"])
    for rest in layers["breaks"].itertuples():
        own = stops[stops["route_id"] == rest.route_id]
        made, last = (own["start_min"] <= rest.start_min + TOLERANCE).sum() - 1, len(own) - 1
        if 0 < made < last:
            yield (rest.route_id, made), "after"
        else:
            yield ((rest.route_id, last - 1), "home") if made > 0 else ((rest.route_id, 1), "before")


def _notes(calls: list[RouteRow], vehicle_of: dict[object, object], label: str) -> Iterator[str]:
    moved = [
        row.customer
        for row in calls
        if row.role == "customer" and vehicle_of.get(row.customer) != row.vehicle
    ]
    if moved:
        yield f"{label}: `stops` counts, where `assignments` names another vehicle: {some(moved)}."
