"""A valley whose best plans can be worked out by hand. Places are in kilometres.

    W1 (-20, 3)                               E1 (20, 3)    E2 (24, 3)
    hub West (-20, 0)      depot D (0, 0)     hub East (20, 0)    E3 (24, 0)

A truck costs 100 and 2 a km. A van costs 5 and 0.25 a km, and has 20 km of range.
"""

from contextlib import nullcontext
from math import hypot
from unittest.mock import patch

import geopandas as gpd
import pandas as pd
import pyogrio
import shapely

from mftw_gis import Monitor, read_case
from mftw_gis._studies.folder import Folder
from mftw_gis._studies.scenarios import parse_scenarios
from mftw_gis._studies.study import run_study

# True to scale, with the depot at 100 km east and north.
CRS = "+proj=tmerc +lat_0=50 +lon_0=6 +x_0=100000 +y_0=100000 +ellps=WGS84 +units=m"
CUSTOMERS = {"E1": (20, 3), "E2": (24, 3), "E3": (24, 0), "W1": (-20, 3)}

TRUCKS_KM = 24 + 3 + 4 + 40 + hypot(20, 3)
TRUCKS_COST = 100 + 2 * TRUCKS_KM
ONE_HUB_COST = 100 + 2 * (20 + hypot(40, 3) + hypot(20, 3)) + 5 + 0.25 * 14
TWO_HUBS_COST = 100 + 2 * 80 + 2 * 5 + 0.25 * (14 + 6)
# In the town, a round from the depot is 18 km, and one from hub East 14.
TOWN_TRUCKS_COST = 100 + 2 * 18
TOWN_DEPOT_COST = 5 + 0.25 * 18
TOWN_HUB_COST = 100 + 2 * 6 + 5 + 0.25 * 14

_SETTINGS = {"roads": "straight", "straight_kmh": "60", "iterations": "300"}


def points(places, **columns):
    shapes = [shapely.Point(1000 * (100 + x), 1000 * (100 + y)) for x, y in places.values()]
    return gpd.GeoDataFrame({"id": list(places), **columns}, geometry=shapes, crs=CRS)


def write_valley(path, truck=(), van=(), **layers):
    truck = {"id": "lorry", "kind": "cv", "fixed_cost": 100, "cost_km": 2, "co2_per_km": 0.5, **dict(truck)}
    van = {
        "id": "van",
        "kind": "ev",
        "fixed_cost": 5,
        "cost_km": 0.25,
        "battery": 10,
        "kwh_per_km": 0.5,
        **dict(van),
    }
    layers = {
        "depots": points({"D": (0, 0)}, tw_start="08:00", tw_end="18:00"),
        "hubs": points({"East": (20, 0), "West": (-20, 0)}, service=10, charger_kw=11),
        "customers": points(CUSTOMERS, demand=10, service=2),
        "vehicles": pd.DataFrame([truck, van]),
        "settings": pd.DataFrame(_SETTINGS.items(), columns=["key", "value"]),
    } | layers
    for name, frame in layers.items():
        if frame is not None:
            pyogrio.write_dataframe(frame, path, layer=name)
    return path


def write_town(path, truck=(), van=(), **layers):
    """The valley's east alone, with the depot 3 km from hub East, so that a cargo bike needs no hub."""
    layers = {
        "depots": points({"D": (20, -3)}, tw_start="08:00", tw_end="18:00"),
        "hubs": points({"East": (20, 0), "North": (20, 9)}, service=10, charger_kw=7.4),
        "customers": points({name: CUSTOMERS[name] for name in ("E1", "E2", "E3")}, demand=10, service=2),
    } | layers
    return write_valley(path, truck, {"id": "bike", "profile": "cargo_bike", **dict(van)}, **layers)


class Listener(Monitor):
    def __init__(self):
        self.notes = []

    def note(self, text):
        self.notes.append(text)


def study(case, *variations, monitor=None, scheduler=None, plans=False, **settings):
    """In the folder `study` beside the case. Writing the plans takes longer than finding them."""

    def read(changes):
        return read_case(case, **{"workers": 1, **settings, **changes})

    scenarios = parse_scenarios(variations)
    with nullcontext() if plans else patch.object(Folder, "write_plans"):
        return run_study(read, scenarios, case.parent / "study", monitor or Monitor(), scheduler=scheduler)
