"""Whether the layers agree on who serves whom: customers, trips, vehicles and drops."""

from collections import Counter

import pandas as pd

from mftw_gis._outputs.contradictions.account import SLACK, Account, Found, mismatches, named
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.rows import grouped, rows_of
from mftw_gis._outputs.timetable import Row

_AS_ASSIGNED = ("vehicle", "route_id", "seq", "start_min")
_AS_ITS_ROUTE = ("vehicle", "trip", "kind")


def contradictions(account: Account) -> Found:
    for check in (_customers, _hubs, _unserved, _trips, _vehicles, _drops, _totals):
        yield from check(account)


def _customers(account: Account) -> Found:
    calls = grouped((stop for stop in account.stops if stop["role"] == "customer"), "place")
    for customer in account.customers:
        name, own = customer["id"], calls.pop(customer["id"], [])
        if own[1:] and account.claims_validity:
            yield f"{named(own[0])} is one of {len(own)} calls at that customer"
        elif own:
            assigned = {field: customer[field] for field in _AS_ASSIGNED}
            found = [list(mismatches(named(stop), stop, "`assignments` has", assigned)) for stop in own]
            yield from min(found, key=len)
            if customer["status"] == "unserved":
                yield f"{named(own[0])} is at a customer whom `assignments` has as unserved"
        elif customer["status"] != "unserved":
            yield f"`assignments`: {name} is served by {customer['vehicle'] or 'nobody'}, but has no stop"
    yield from (f"{named(own[0])} is at no customer of `assignments`" for own in calls.values())


def _hubs(account: Account) -> Found:
    bases = {route["route_id"]: route["base"] for route in account.routes if route["kind"] == "ev"}
    for customer in account.customers:
        if base := bases.get(customer["route_id"]):
            yield from mismatches(
                f"`assignments`: {customer['id']}", customer, "its trip starts at", {"hub": base}
            )


def _unserved(account: Account) -> Found:
    listed = set(account.layers["unserved"]["id"].dropna())
    marked = {customer["id"] for customer in account.customers if customer["status"] == "unserved"}
    for name in sorted(listed - marked):
        yield f"`unserved` lists {name}, but `assignments` does not say so"
    for name in sorted(marked - listed):
        yield f"`assignments`: {name} is unserved, but not in `unserved`"


def _trips(account: Account) -> Found:
    routes = grouped(account.routes, "route_id")
    for name, (route, *copies) in routes.items():
        if copies:
            yield f"`routes`: {name} is there {len(copies) + 1} times"
        elif stops := account.trips.get(name):
            yield from _trip(route, stops)
        else:
            yield f"`routes`: {name} has no stops"
    for name, stops in account.trips.items():
        if name not in routes:
            yield f"{named(stops[0])} is on route {name}, which `routes` lacks"


def _trip(route: Row, stops: list[Row]) -> Found:
    name, first, last = route["route_id"], stops[0], stops[-1]
    driver = {field: route[field] for field in _AS_ITS_ROUTE}
    for stop in stops:
        if any(stop[field] != value for field, value in driver.items()):
            yield from mismatches(named(stop), stop, f"its route {name} has", driver)
    # A wrong first number is told with the base, below.
    if odd := next((place for place, stop in enumerate(stops) if stop["seq"] != place), None):
        yield f"{named(stops[odd])} follows seq {stops[odd - 1]['seq']:g} of route {name}"
    ends = {(stop["place"], stop["role"] == "customer") for stop in (first, last)}
    if first["seq"] or first is last or ends != {(route["base"], False)}:
        yield f"`stops`: route {name} does not begin (with seq 0) and end at its base, {route['base']}"
        return
    summed = {"stops": len(stops) - 2, "leave_min": first["leave_min"], "return_min": last["start_min"]}
    summed |= {"dist_km": sum(stop["leg_km"] for stop in stops), "load": first["load"]}
    yield from mismatches(f"`routes`: {name}", route, "its stops give", summed)


def _vehicles(account: Account) -> Found:
    routes = grouped(account.routes, "vehicle")
    for vehicle in rows_of(account.layers, "vehicles"):
        who, own = f"`vehicles`: {vehicle['vehicle']}", routes.pop(vehicle["vehicle"], [])
        if {route["trip"] for route in own} != set(range(1, len(own) + 1)):
            yield f"`routes`: the trips of {vehicle['vehicle']} are not numbered from 1 to {len(own)}"
        yield from mismatches(who, vehicle, "`routes` has", {"trips": len(own)})
        for route in own:
            yield from mismatches(
                who, vehicle, "`routes` has", {"base": route["base"], "kind": route["kind"]}
            )
    for name, own in routes.items():
        yield f"`routes`: {own[0]['route_id']} is driven by {name}, which `vehicles` lacks"


def _drops(account: Account) -> Found:
    """A drop may hold more than its customers' parcels, once some of those have been cancelled."""
    stops = {(stop["route_id"], stop["seq"]): stop for stop in account.stops}
    supplied = (stop for stop in account.stops if stop["supply"] and stop["role"] == "customer")
    for key, parcels in grouped(supplied, "supply", "supply_seq").items():
        drop, load = stops.get(key), sum(parcel["unloaded"] for parcel in parcels)
        if drop is None or drop["role"] != "hub":
            yield f"{named(parcels[0])} has its parcel from seq {key[1]:g} of {key[0]}, which is no drop"
        elif load > drop["unloaded"] + SLACK:
            yield f"{named(drop)} unloads {drop['unloaded']:g}, but its parcels come to {load:g}"


def _totals(account: Account) -> Found:
    """They notice rows that have been deleted from every layer."""
    stated = summary_of(account.layers, "total")
    statuses = Counter(customer["status"] == "unserved" for customer in account.customers)
    for key, count in (("customers", statuses.total()), ("unserved", statuses[True])):
        if abs(pd.to_numeric(stated.get(key, ""), errors="coerce") - count) > 0:
            yield f"`summary` has {key} {stated[key]}, but `assignments` has {count}"
