"""The rows of the layers that follow places: customers, hubs and depots."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping

import numpy as np

from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.ledger import charger_changes, peak, stock_changes
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.timetable import Row, Timetable


def customers(prepared: Prepared, driven: Mapping[int, VehicleType] | None = None) -> Iterator[Row]:
    """`snap_m` is for the vehicle that serves the customer, or else for the one that gets nearest."""
    problem, feasibility = prepared.problem, prepared.feasibility
    snaps = {vehicle: prepared.router.snap_metres(vehicle) for vehicle in problem.vehicles}
    nearest = np.fmin.reduce([np.full(len(problem.ids), np.nan), *snaps.values()])
    found = prepared.case.customers.reindex(columns=["located", "found_as"]).astype(object)
    found = found.fillna({"located": "given"})
    rows = zip(problem.customers, feasibility.matrix.sum(axis=1), found.to_numpy(object), strict=True)
    for place, ones, (located, found_as) in rows:
        impossible = feasibility.impossible.get(place)
        yield {
            "id": problem.ids[place],
            "outlier": int(place in feasibility.outliers),
            "reason": impossible.reason if impossible else feasibility.outliers.get(place),
            "snap_m": round(
                float((snaps[driven[place]] if driven and place in driven else nearest)[place]), 1
            ),
            "hubs": ones,
            "servable": int(impossible is None),
            "located": located or None,
            "found_as": found_as or None,
        }


def assignments(prepared: Prepared, plan: Plan, timetable: Timetable) -> Iterator[Row]:
    driven = {place: route["model"] for route in timetable.routes for place in route["path"]}
    fates: dict[int, Row] = {
        left.customer: {"status": "unserved", "reason": left.reason} for left in plan.unserved
    }
    for stop in timetable.stops:
        hub = stop["base"] if stop["kind"] == "ev" else None
        fates[stop["number"]] = {**stop, "status": stop["kind"], "hub": hub}
    for place, row in zip(prepared.problem.customers, customers(prepared, driven), strict=True):
        yield row | fates[place]


def unserved(problem: Problem, plan: Plan, timetable: Timetable) -> Iterator[Row]:
    for left in plan.unserved:
        place = left.customer
        yield {
            "id": problem.ids[place],
            "code": left.code,
            "reason": left.reason,
            "demand": problem.demand[place],
            **timetable.supply.get(place, {}),
        }


def depots(problem: Problem, timetable: Timetable) -> Iterator[Row]:
    """A depot also sends out what vans take from a hub that is part of it."""
    yard_of = {problem.ids[place]: hub.depot for place, hub in problem.hubs.items()}
    fetched = defaultdict(list)
    for stop in timetable.stops:
        by_van = stop["kind"] == "ev" and stop["role"] == "customer"
        if by_van and "supply" not in stop and problem.has_parcel[stop["number"]]:
            fetched[yard_of[stop["base"]]].append(stop["unloaded"])
    for depot in problem.depots:
        row = _base(problem, depot, timetable, "cvs")
        yield row | {
            "used": row["used"] or int(bool(fetched[depot])),
            "load": row["load"] + sum(fetched[depot]),
        }


def hubs(problem: Problem, plan: Plan, timetable: Timetable) -> Iterator[Row]:
    stock, chargers = stock_changes(problem, plan), charger_changes(plan)
    drops = Counter(call.place for route in plan.routes for call in route.calls)
    for place, hub in problem.hubs.items():
        yield _base(problem, place, timetable, "evs") | {
            "chargers": round(peak(chargers.get(place, ()))),
            "peak_load": peak(stock.get(place, ())),
            "drops": drops[place],
            "kwh": sum(charge["kwh"] for charge in timetable.charging if charge["hub"] == problem.ids[place]),
            "plugs": hub.chargers,
            "charger_kw": hub.charger_kw,
            "storage": hub.storage,
            "fixed_cost": hub.fixed_cost,
            "depot": None if hub.depot is None else problem.ids[hub.depot],
        }


def _base(problem: Problem, base: int, timetable: Timetable, fleet: str) -> Row:
    routes = [route for route in timetable.routes if route["path"][0] == base]
    return {
        "id": problem.ids[base],
        "used": int(bool(routes)),
        fleet: len({route["vehicle"] for route in routes}),
        "load": sum(route["load"] for route in routes),
        "returns": sum(route["returns"] for route in routes),
        "customers": sum(route["stops"] for route in routes),
    }
