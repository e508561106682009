"""The report of one plan, made from its layers alone."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import fields
from pathlib import Path, PureWindowsPath
from typing import Any

import pandas as pd

from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.investment import InvestmentSettings
from mftw_gis._outputs.contradictions import agreeing_layers
from mftw_gis._outputs.reading import stated_now, summary_of
from mftw_gis._outputs.report.against import ShownPlan, side_by_side
from mftw_gis._outputs.report.changes import changes_section
from mftw_gis._outputs.report.map_data import OSM_TILES, MapData, tile_source
from mftw_gis._outputs.report.nouns import van_of, vans_of
from mftw_gis._outputs.report.page import check_page_destination, write_page
from mftw_gis._outputs.report.plan_advice import plan_advice, stated_figures
from mftw_gis._outputs.report.risk import replayed, risk_section
from mftw_gis._outputs.report.timelines import activities, battery_curve, stock_curve
from mftw_gis._outputs.report.words import fleet_bounds
from mftw_gis._outputs.rows import grouped, in_order, rows_of
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.stored import PlanOrFile
from mftw_gis._outputs.summary import as_text
from mftw_gis._outputs.timetable import Row

Layers = dict[str, pd.DataFrame]

_LAYERS = [name for name in PLAN_LAYERS if name != "feasibility"]
_ON_A_MAP = ("vehicle", "kind", "color", "customers", "lines", "stops")
_STOP_NAMES = ("point", "place", "role", "trip", "seq", "windows")
_STOP_TIMES = ("arrive_min", "start_min", "leave_min", "open_min", "close_min")
_STOP_FIGURES = (
    *_STOP_TIMES,
    "unloaded",
    "collected",
    "load",
    "kwh_left",
    "walk_min",
    "slack_min",
    "on_time",
)


def write_report(
    plan: PlanOrFile,
    output: str | os.PathLike[str],
    *,
    overwrite: bool = False,
    baseline: PlanOrFile | None = None,
    against: PlanOrFile | None = None,
    tiles: str = OSM_TILES,
) -> Path:
    """`baseline` is a trucks-only plan, by default the one recorded in the plan. `against` is any other."""
    path = Path(output)
    inputs = [Path(each) for each in (plan, baseline, against) if isinstance(each, str | os.PathLike)]
    check_page_destination(path, overwrite=overwrite, inputs=inputs)
    source = tile_source(tiles)
    layers, file = agreeing_layers(plan, _LAYERS)
    check_page_destination(path, overwrite=overwrite, inputs=map(Path, summary_of(layers, "input").values()))
    layers, label = replayed(layers), str(file or "the plan")
    about, totals = summary_of(layers, "file"), stated_figures(summary_of(layers, "total"), label)
    advice = plan_advice(layers, label, baseline)
    geometry = MapData(about.get("planar") == "true")
    rows, streets = _drawn_rows(layers, geometry), layers["streets"]
    vehicles, hubs, hours = list(_vehicles(rows)), _hubs(rows), _hours(layers["stops"])
    context: dict[str, Any] = {
        "title": about.get("case", path.stem),
        "day": "" if geometry.planar else about.get("day", ""),
        "file": file.name if file else "",
        "tile_source": source,
        "totals": totals,
        "bounds": fleet_bounds(totals, van_of(layers)),
        "van": van_of(layers),
        "warnings": list(summary_of(layers, "warning").values()),
        "faults": list(summary_of(layers, "fault").values()),
        "changes": changes_section(rows["changes"]),
        "now": stated_now(layers),
        "against": None,
        "by_van": sum(row["status"] == "ev" for row in rows["assignments"]),
        "advice": advice,
        "vans": vans_of(layers),
        "vehicles": vehicles,
        "has_footwork": any(vehicle["activities"]["walking"] for vehicle in vehicles),
        "risk": risk_section(layers),
        "hubs": hubs,
        "hours": hours,
        "unserved": rows["unserved"],
        "outliers": [row for row in rows["assignments"] if row["outlier"] == 1],
        "settings": settings_rows(summary_of(layers, "setting"), skip=InvestmentSettings),
        "notes": list(summary_of(layers, "note").values()),
    }
    data: dict[str, Any] = {
        "map": geometry.base(streets["highway"], streets.geometry, about.get("credit", ""), tiles),
        "hours": hours,
        "stopColumns": (*_STOP_NAMES, *_STOP_FIGURES),
        "vehicles": [{k: v for k, v in vehicle.items() if k != "activities"} for vehicle in vehicles],
        "hubs": hubs,
        "depots": rows["depots"],
        "unserved": rows["unserved"],
    }
    if against is not None:
        other, data["other"] = _other_side(against, geometry, file)
        context["against"] = side_by_side(
            ShownPlan(file.stem if file else "this plan", layers, totals, vehicles), other
        )
    write_page(path, "plan", context, data)
    return path


def _other_side(plan: PlanOrFile, geometry: MapData, rival: Path | None) -> tuple[ShownPlan, Row]:
    """Its figures, and what its map needs."""
    layers, file = agreeing_layers(plan, _LAYERS)
    label = str(file or "The other plan")
    if (summary_of(layers, "file").get("planar") == "true") != geometry.planar:
        raise InputError(f"{label} cannot be shown beside it: only one of the two is for a benchmark file.")
    rows = _drawn_rows(layers, geometry)
    vehicles = list(_vehicles(rows))
    name = file.stem if file and not (rival and rival.stem == file.stem) else "the other plan"
    drawn = [{key: vehicle[key] for key in _ON_A_MAP} for vehicle in vehicles]
    places = {layer: rows[layer] for layer in ("hubs", "depots", "unserved")}
    return ShownPlan(name, layers, stated_figures(summary_of(layers, "total"), label), vehicles), {
        "vehicles": drawn,
        **places,
    }


def settings_rows(used: Mapping[str, str], skip: type | None = None) -> list[dict[str, Any]]:
    """Those that differ from their defaults come first."""
    known = {field.name: field for field in fields(Settings)}
    skipped = {field.name for field in fields(skip)} if skip else set()
    rows = [
        {
            "name": name,
            # A page is passed on, and its readers have no business with the folders of its author.
            "value": PureWindowsPath(value).name if name in known and known[name].metadata["path"] else value,
            "changed": name not in known or value != as_text(known[name].default),
            "meaning": known[name].metadata["meaning"] if name in known else "",
        }
        for name, value in sorted(used.items())
        if name not in skipped
    ]
    return sorted(rows, key=lambda row: not row["changed"])


def _drawn_rows(layers: Layers, geometry: MapData) -> dict[str, list[Row]]:
    rows = {name: rows_of(layers, name) for name in layers}
    for name in ("stops", "hubs", "depots", "unserved", "breaks"):
        for row, point in zip(rows[name], geometry.points(layers[name].geometry), strict=True):
            row["point"] = point
    for row, line in zip(rows["routes"], geometry.lines(layers["routes"].geometry), strict=True):
        row["shape"] = line
    return rows


def _hours(stops: pd.DataFrame) -> list[int]:
    """The marks of the time axis, in minutes: at most 9 of them, on whole hours."""
    if stops[["start_min", "leave_min"]].dropna().empty:
        return [0, 1440]
    first, last = math.floor(stops["start_min"].min() / 60), math.ceil(stops["leave_min"].max() / 60)
    step = max(1, math.ceil((last - first) / 8))
    return [60 * hour for hour in range(first, max(last, first + 1) + step, step)]


def _vehicles(rows: Mapping[str, list[Row]]) -> Iterator[Row]:
    ordered = in_order(rows["stops"])
    tables = [
        grouped(table, "vehicle") for table in (ordered, rows["charging"], rows["breaks"], rows["routes"])
    ]
    for vehicle in rows["vehicles"]:
        stops, charges, breaks, routes = (table[vehicle["vehicle"]] for table in tables)
        yield vehicle | {
            "customers": sum(stop["role"] == "customer" for stop in stops),
            "activities": activities(stops, charges, breaks),
            "departures": [round(stop["leave_min"], 1) for stop in stops if stop["seq"] == 0],
            "level": battery_curve(stops, charges),
            "charges": charges,
            "breaks": breaks,
            "lines": [route["shape"] for route in routes],
            "stops": [
                [*(stop[name] for name in _STOP_NAMES), *(round(stop[name], 2) for name in _STOP_FIGURES)]
                for stop in stops
            ],
        }


def _hubs(rows: Mapping[str, list[Row]]) -> list[Row]:
    stops = grouped((stop for stop in rows["stops"] if stop["role"] == "hub"), "place")
    supplied = grouped((stop for stop in rows["stops"] if stop["supply"]), "route_id")
    taken = {route: sum(stop["unloaded"] for stop in calls) for route, calls in supplied.items()}
    return [hub | {"stock": stock_curve(stops[hub["id"]], taken)} for hub in rows["hubs"]]
