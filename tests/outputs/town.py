"""A town of six customers and a plan for it, worked out by hand.

Places lie on a grid of kilometres in a projection with no scale error, and all drive at 60 km/h.

    depot D (0, 0)      hub 1 (4, 0)      hub H2 (0, 30), not used
    the van delivers to 1 (4, 3) and 007 (8, 3), charges, and delivers to =1+1 (4, -3) and <b>Zoë</b> (8, 0)
    the truck drops at hub 1 and goes on to the outlier `far` (4, -10); `heavy` fits in no vehicle
"""

import sqlite3
from contextlib import closing
from dataclasses import replace

import geopandas as gpd
import pandas as pd
import pyogrio
import shapely

from mftw_gis import Monitor, read_case
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.plan import Call, Charge, Plan, Route
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare

# Its origin is at 8.5° E, 58° N.
CRS, ORIGIN = "EPSG:5108", (100_000, 1_000_000)
MARKUP = "<b>Zoë</b>"
CUSTOMERS = ["1", "007", "=1+1", MARKUP, "far", "heavy"]
NOTES = ["ring twice", "+49 241 1234", "@home", "<script>x()</script> & co", None, "-5"]

TRUCK = {"id": "lorry", "kind": "cv", "capacity": 500, "fixed_cost": 100, "cost_km": 2, "co2_per_km": 0.5}
VAN = {"id": "van", "kind": "ev", "capacity": 50, "fixed_cost": 20, "cost_km": 1, "cost_hour": 6}
_BATTERY = {"load_min": 5, "battery": 8, "reserve": 1, "kwh_per_km": 0.5}
SETTINGS = {"roads": "straight", "straight_kmh": "60", "date": "2026-03-17"}


def points(kilometres, **columns):
    points = [shapely.Point(ORIGIN[0] + 1000 * x, ORIGIN[1] + 1000 * y) for x, y in kilometres]
    return gpd.GeoDataFrame(columns, geometry=points, crs=CRS)


def write_case(path):
    hours = {"tw_start": "08:00", "tw_end": "18:00"}
    layers = {
        "depots": points([(0, 0)], id=["D"], service=10, **hours),
        "hubs": points([(4, 0), (0, 30)], id=["1", "H2"], service=10, charger_kw=30, fixed_cost=7, **hours),
        "customers": points(
            [(4, 3), (8, 3), (4, -3), (8, 0), (4, -10), (5, 0)],
            id=CUSTOMERS,
            demand=[10, 20, 30, 15, 40, 900],
            tw_start=[None, "09:00", None, None, None, None],
            tw_end=[None, "10:00", None, None, None, None],
            service=2,
            delivery_note=NOTES,
        ),
        "vehicles": pd.DataFrame([TRUCK, VAN | _BATTERY]),
        "settings": pd.DataFrame(SETTINGS.items(), columns=["key", "value"]),
    }
    for name, frame in layers.items():
        options = {"SPATIAL_INDEX": "NO"}
        pyogrio.write_dataframe(frame, path, layer=name, VERSION="1.2", layer_options=options)
    return path


def result_for(case):
    prepared = prepare(case, Monitor())
    drop = Call(1, 494, parcels=(3, 4, 5, 6))
    plan = Plan(
        routes=(
            Route(vehicle=5, type=1, base=1, leave=567, calls=(Call(5, 570), Call(6, 577)), back=583),
            Route(vehicle=9, type=0, base=0, leave=490, calls=(drop, Call(7, 514)), back=526.771),
            Route(vehicle=5, type=1, base=1, leave=510, calls=(Call(3, 513), Call(4, 540)), back=547),
        ),
        charges=(Charge(5, 547, 557, 5),),
        unserved=tuple(prepared.feasibility.impossible.values()),
        notes=("Worked out by hand.",),
    )
    assert broken_rules(prepared.problem, prepared.feasibility, plan) == []
    return Solved(prepared, plan)


def with_case(result, **changes):
    """The same plan for a case that differs in ways that do not affect it."""
    prepared = result._prepared
    return Solved(replace(prepared, case=replace(prepared.case, **changes)), result._plan)


def sql(path, script):
    """Edit a GeoPackage's attributes behind GDAL's back."""
    with closing(sqlite3.connect(path)) as database:
        # The triggers of the spatial index name these, though an edit of attributes never calls them.
        for name in ("ST_IsEmpty", "ST_MinX", "ST_MinY", "ST_MaxX", "ST_MaxY"):
            database.create_function(name, 1, lambda _: 1)
        database.executescript(script)


def read_town(folder, **settings):
    return read_case(write_case(folder / "town.gpkg"), **settings)
