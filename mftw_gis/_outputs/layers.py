"""A result, or a checked case, as the layers that users see."""

import datetime
from collections.abc import Mapping
from math import inf

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mftw_gis._model.arrays import Floats
from mftw_gis._model.case import Case
from mftw_gis._model.meridians import cut_at_antimeridian
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared, plan_summary
from mftw_gis._model.router import Way
from mftw_gis._outputs.delays.pace import Trial
from mftw_gis._outputs.delays.risk import with_risk
from mftw_gis._outputs.door_notes import door_notes
from mftw_gis._outputs.hour_notes import hour_notes
from mftw_gis._outputs.own_columns import with_own_columns
from mftw_gis._outputs.places import assignments, customers, depots, hubs, unserved
from mftw_gis._outputs.reach import reach_areas
from mftw_gis._outputs.schema import BETWEEN_STREETS, CHECK_LAYERS, PLAN_LAYERS, Layer, table
from mftw_gis._outputs.streets import base_map
from mftw_gis._outputs.summary import summary_rows
from mftw_gis._outputs.timetable import Day, Row, Timetable, named_days, van_color

Layers = dict[str, pd.DataFrame]
Rows = dict[str, list[Row] | pd.DataFrame]
Shapes = dict[str, list[shapely.Geometry]]


def plan_layers(prepared: Prepared, plan: Plan) -> Layers:
    case, day = prepared.case, _day(prepared.case)
    rows, shapes = derive(prepared, plan, list(named_days(prepared.problem, plan)))
    streets = prepared.router.streets()
    # Around the routes and the bases: a stray customer must not widen the map.
    bounds = shapely.total_bounds([*shapes["routes"], *shapes["hubs"], *shapes["depots"]])
    classes, shapes["streets"] = base_map(streets, bounds)
    credit = streets.attrs.get("credit")
    rows["streets"] = [{"highway": name, "credit": credit} for name in classes]
    about = {"format_version": _format_for(prepared.problem, plan), "content": "plan"}
    totals = plan_summary(prepared, plan)
    about |= {"day": day.date(), "credit": credit} | ({"now": plan.now} if plan.now > -inf else {})
    rows["changes"] = []
    notes = (*plan.notes, *door_notes(prepared, plan), *hour_notes(prepared.problem, plan))
    rows["summary"] = summary_rows(case, about, totals, notes, totals["warnings"])
    return with_risk(_assemble(case, PLAN_LAYERS, rows, shapes, day), Trial())


def derive(prepared: Prepared, plan: Plan, days: list[Day]) -> tuple[Rows, Shapes]:
    """All that follows from a plan. The shapes are in the coordinates of the case's tables."""
    problem, points = prepared.problem, _points(prepared.case)
    timetable = Timetable(problem, days)
    ways = [prepared.router.way(row["model"], row["path"]) for row in timetable.routes]
    rows: Rows = {
        "routes": timetable.routes,
        "stops": _with_streets(ways, _with_parking_spots(prepared, timetable.stops)),
        "assignments": list(assignments(prepared, plan, timetable)),
        "unserved": list(unserved(problem, plan, timetable)),
        "hubs": list(hubs(problem, plan, timetable)),
        "depots": list(depots(problem, timetable)),
        "vehicles": timetable.vehicles,
        "charging": timetable.charging,
        "breaks": timetable.breaks,
        "feasibility": _matrix(prepared),
    }
    shapes: Shapes = {
        "routes": [_line(way.line) for way in ways],
        "stops": [points[stop["number"]] for stop in timetable.stops],
        "assignments": [points[place] for place in problem.customers],
        "unserved": [points[left.customer] for left in plan.unserved],
        "hubs": [points[place] for place in problem.hubs],
        "depots": [points[place] for place in problem.depots],
        "breaks": [points[rest["number"]] for rest in timetable.breaks],
    }
    if not prepared.case.planar:
        shapes["routes"] = list(cut_at_antimeridian(shapes["routes"]))
    return rows, shapes


def _with_parking_spots(prepared: Prepared, stops: list[Row]) -> list[Row]:
    spots = {vehicle.id: prepared.router.stop_points(vehicle) for vehicle in prepared.problem.vehicles}
    return [
        stop | dict(zip(("stop_lon", "stop_lat"), spots[stop["type"]][stop["number"]], strict=True))
        if stop["walk_min"]
        else stop
        for stop in stops
    ]


def _with_streets(ways: list[Way], stops: list[Row]) -> list[Row]:
    """No leg leads to a trip's first stop."""
    legs = (streets for way in ways for streets in ([], *way.streets))
    return [stop | {"via": BETWEEN_STREETS.join(leg) or None} for stop, leg in zip(stops, legs, strict=True)]


def check_layers(prepared: Prepared) -> Layers:
    """Matrix A and the outliers, before any plan."""
    case, problem, feasibility = prepared.case, prepared.problem, prepared.feasibility
    points = _points(case)
    totals = {"outliers": len(feasibility.outliers), "impossible": len(feasibility.impossible)}
    counts: list[Row] = [
        {"id": problem.ids[hub], "reachable": feasibility.matrix[:, column].sum(), "color": van_color(column)}
        for column, hub in enumerate(problem.hubs)
    ]
    rows: Rows = {
        "assignments": list(customers(prepared)),
        "hubs": counts,
        "reach": [hub for hub in counts if hub["reachable"]],
        "feasibility": _matrix(prepared),
        "summary": summary_rows(case, {"content": "check"}, totals, warnings=case.warnings),
    }
    shapes = {"assignments": points[problem.customers.start :], "hubs": [points[hub] for hub in problem.hubs]}
    layers = _assemble(case, CHECK_LAYERS, rows, shapes, _day(case))
    areas = reach_areas(layers["hubs"].geometry, layers["assignments"].geometry, feasibility.matrix)
    return layers | {"reach": gpd.GeoDataFrame(layers["reach"], geometry=areas)}


def _format_for(problem: Problem, plan: Plan) -> int:
    """Readers of format 1 know no breaks, pickups or past, and no van whose parcels need no truck."""
    served = [call.place for route in plan.routes for call in route.calls]
    by_van = sum(len(route.calls) for route in plan.routes if route.base in problem.hubs)
    dropped = sum(len(call.parcels) for route in plan.routes for call in route.calls)
    return 2 if plan.breaks or plan.now > -inf or problem.pickup[served].any() or dropped < by_van else 1


def _assemble(
    case: Case, schema: Mapping[str, Layer], rows: Rows, shapes: Shapes, day: pd.Timestamp
) -> Layers:
    layers = {name: table(layer, rows[name], day) for name, layer in schema.items()}
    layers["assignments"] = with_own_columns(layers["assignments"], case.customer_columns)
    for name, geometry in shapes.items():
        layers[name] = gpd.GeoDataFrame(layers[name], geometry=_projected(case, geometry))
    return layers


def _projected(case: Case, shapes: list[shapely.Geometry]) -> gpd.GeoSeries:
    if case.planar:
        return gpd.GeoSeries(shapes, crs=case.crs)
    projected = gpd.GeoSeries(shapes, crs=4326).to_crs(case.crs)
    # A stray point on the far side of the world has no place in a local projection.
    return projected.where(np.isfinite(projected.bounds).all(axis="columns"), None)


def _day(case: Case) -> pd.Timestamp:
    return pd.Timestamp(case.day or datetime.date.today())


def _points(case: Case) -> list[shapely.Point]:
    return [*case.depots.geometry, *case.hubs.geometry, *case.customers.geometry]


def _line(vertices: Floats) -> shapely.LineString:
    # A van whose only customer is next door does not move.
    return shapely.LineString(vertices if len(vertices) > 1 else np.repeat(vertices, 2, axis=0))


def _matrix(prepared: Prepared) -> pd.DataFrame:
    problem, ids = prepared.problem, np.array(prepared.problem.ids, dtype=object)
    rows, columns = np.nonzero(prepared.feasibility.matrix)
    return pd.DataFrame(
        {"customer": ids[rows + problem.customers.start], "hub": ids[columns + len(problem.depots)]}
    )
