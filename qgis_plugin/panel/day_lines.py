"""The lines for the vehicles' days: trips, stops and breaks, with their loads and windows."""

from __future__ import annotations

from collections import defaultdict
from functools import partial
from pathlib import Path

from ..core.geopackage import Row
from ..core.stored import among, rows
from .lines import Line, clock, stop_number

HEADERS = ("Vehicle, trip, stop", "Time (window)", "Load", "km")
DAY = 24 * 60


def vehicle_lines(path: Path) -> list[Line]:
    trips = defaultdict(list)
    for trip in rows(path, "routes"):
        trips[trip["vehicle"]].append(trip)
    capacities = {vehicle["vehicle"]: vehicle["capacity"] for vehicle in rows(path, "vehicles")}
    return [_vehicle(path, its_trips, capacities.get(name)) for name, its_trips in trips.items()]


def _vehicle(path: Path, trips: list[Row], capacity: float | None) -> Line:
    first = trips[0]
    return _driven(f"{first['vehicle']}, {first['base']}", trips, capacity)._replace(
        expression=among("vehicle", [first["vehicle"]]),
        children=lambda: [_trip(path, trip, capacity) for trip in trips],
        color=first["color"],
    )


def _trip(path: Path, trip: Row, capacity: float | None) -> Line:
    where = among("route_id", [trip["route_id"]])
    return _driven(f"Trip {trip['trip']}", [trip], capacity)._replace(
        expression=where, children=partial(_calls, path, where), trip=trip["route_id"]
    )


def _driven(name: str, trips: list[Row], capacity: float | None) -> Line:
    """The load is that of the fullest trip, as it leaves."""
    load, ends = max(trip["load"] for trip in trips), trips[-1]["return_min"]
    cells = (
        name,
        f"{clock(trips[0]['leave_min'])}–{clock(ends)}",
        f"{load / capacity:.0%}" if capacity else _amount(load),
        f"{sum(trip['dist_km'] for trip in trips):.1f}",
    )
    tip = f"Leaves with {'up to ' * (len(trips) > 1)}{load:g}{f' of {capacity:g}' if capacity else ''}."
    return Line(cells, "routes", tip=tip, vehicle=trips[0]["vehicle"], ends=ends)


def _calls(path: Path, where: str) -> list[Line]:
    """A trip's stops, with its break before or after the one where it is taken."""
    timed = [(stop["start_min"], _stop(stop)) for stop in rows(path, "stops", where)]
    for rest in rows(path, "breaks", where):
        cells = (f"Break at {rest['place']}", f"{clock(rest['start_min'])}–{clock(rest['end_min'])}", "", "")
        line = Line(cells, "breaks", where, vehicle=rest["vehicle"], ends=rest["end_min"])
        timed.append((rest["start_min"], line))
    return [line for _, line in sorted(timed, key=lambda pair: pair[0])]


def _stop(stop: Row) -> Line:
    is_customer = stop["role"] == "customer"
    name = f"{stop_number(stop) if is_customer else stop['role'].title()} {stop['place']}"
    if stop.get("collected"):
        name += f", collect {stop['collected']:g}"
    time = clock(stop["start_min"] if stop["seq"] else stop["leave_min"])
    if is_customer and (window := _window(stop)):
        time += f" ({window})"
    unloaded = _amount(stop["unloaded"]) if stop["unloaded"] else ""
    windows = f" Windows: {stop['windows']}." if stop.get("windows") else ""
    slack = "" if stop.get("slack_min") is None else f" Slack: {stop['slack_min']:.0f} min."
    return Line(
        (name, time, unloaded, f"{stop['leg_km']:.1f}" if stop["seq"] else ""),
        "stops",
        f"{among('route_id', [stop['route_id']])} AND seq = {stop['seq']}",
        tip=f"On board afterwards: {stop['load']:g}.{windows}{slack}",
        vehicle=stop["vehicle"],
        customer=stop["place"] if is_customer else "",
        ends=stop["start_min"],
    )


def _window(stop: Row) -> str:
    """As short as it can be, such as `9–12:30`, and empty if it is the whole day."""
    opens, closes = stop["open_min"] or 0, stop["close_min"]
    if not opens and (closes is None or closes >= DAY):
        return ""
    return f"{_hour(opens) if opens else ''}–{'' if closes is None else _hour(closes)}"


def _hour(minutes: float) -> str:
    return clock(minutes).removesuffix(":00").removeprefix("0")


def _amount(load: float) -> str:
    return f"{load:.0f}" if load >= 100 else f"{load:.3g}"
