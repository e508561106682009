"""Cases for changing and evaluating plans: random ones with every rule, and a street worked out by hand."""

import numpy as np
import pandas as pd

import mftw_gis
from mftw_gis._model.clock import clock
from tests.outputs.town import points

QUICK = {"roads": "straight", "date": "2026-03-17", "workers": 1}


def read(layers, **settings):
    return mftw_gis.read_case(**layers, **QUICK | {"iterations": 300, "straight_kmh": 60} | settings)


def street(customers=None, *, hubs=None, van=None, truck=None):
    """All drive a km a minute. The truck drops at H by 08:14, and a van carries two of the four parcels.

    D (0, 0)      H (4, 0)      a (4, 10) and b (4, 20) to the north, c (4, -10) and d (4, -20) to the south
    """
    hours = {"tw_start": "08:00", "tw_end": "18:00", "service": 5}
    fleet = [
        {"id": "lorry", "kind": "cv", "capacity": 100, "fixed_cost": 50, "cost_km": 1} | (truck or {}),
        {
            "id": "van",
            "kind": "ev",
            "capacity": 20,
            "fixed_cost": 20,
            "cost_km": 1,
            "kwh_per_km": 0.1,
            "battery": 50,
        }
        | (van or {}),
    ]
    return {
        "depots": points([(0, 0)], id=["D"], **hours),
        "hubs": points([(4, 0)], id=["H"], **hours | (hubs or {})),
        "customers": orders(**(customers or {})),
        "vehicles": pd.DataFrame(fleet),
    }


def orders(**changes):
    """Each keyword changes or adds an order, or with None cancels it."""
    rows = {
        "a": {"at": (4, 10), "window": "09:00-09:05"},
        "b": {"at": (4, 20), "window": "09:00-12:00"},
        "c": {"at": (4, -10), "window": "09:00-09:05"},
        "d": {"at": (4, -20), "window": "09:00-12:00"},
    }
    for name, change in changes.items():
        rows[name] = None if change is None else rows.get(name, {}) | change
    table = pd.DataFrame(
        [{"id": name, "demand": 10, "service": 5} | row for name, row in rows.items() if row]
    )
    return points(table.pop("at"), **table.to_dict("list"))


def random_orders(rng, names, depots, rules):
    rows = []
    for name in names:
        opens = 480 + 30 * int(rng.integers(1, 14))
        window = f"{clock(opens)}-{clock(opens + int(rng.choice([60, 120, 240])))}"
        if "windows" in rules and opens < 660 and rng.random() < 0.3:
            window += "; 16:00-17:00"
        row = {"id": name, "demand": int(rng.integers(1, 10)), "service": int(rng.integers(3, 15))}
        row |= {"window": window if rng.random() < 0.7 else None, "pickup": 0}
        if "pickups" in rules and rng.random() < 0.3:
            row |= {"pickup": int(rng.integers(1, 8)), "demand": row["demand"] * int(rng.integers(2))}
        if "releases" in rules and rng.random() < 0.2:
            row["release"] = clock(480 + int(rng.integers(10, 120)))
        if len(depots) > 1 and rng.random() < 0.3:
            row["depot"] = str(rng.choice(depots))
        rows.append(row)
    return points(rng.uniform(0, 14, (len(rows), 2)), **pd.DataFrame(rows).to_dict("list"))


RULES = ("windows", "pickups", "releases", "depots", "yard", "storage", "chargers", "wages", "breaks")
RULES += ("count", "direct", "energy", "hours")


def random_town(seed, customers=24, rules=None):
    """The layers and the settings. Each rule is in about half of the towns."""
    rng = np.random.default_rng(seed)
    rules = {rule for rule in RULES if rng.random() < 0.45} if rules is None else rules
    hours = {"tw_start": "08:00", "tw_end": "19:00", "service": 8}
    depots = ["D1", "D2"][: 1 + ("depots" in rules)]
    hubs = {"id": ["H1", "H2"], "charger_kw": [3, 7], "fixed_cost": 3}
    hubs |= {"storage": [45, 70]} if "storage" in rules else {}
    hubs |= {"chargers": 1} if "chargers" in rules else {}
    hubs |= {"depot": [None, "D1"]} if "yard" in rules else {}
    shared = {"cost_hour": 12} if "wages" in rules else {}
    shared |= {"break_min": 30, "break_h": 4} if "breaks" in rules else {}
    shared |= {"max_hours": 7} if "hours" in rules else {}
    van = {"id": "van", "kind": "ev", "capacity": 25, "fixed_cost": 30, "cost_km": 0.2, "load_min": 6}
    van |= {"battery": 8, "reserve": 1, "kwh_per_km": 0.2} | ({"count": 3} if "count" in rules else {})
    truck = {"id": "lorry", "kind": "cv", "capacity": 80, "fixed_cost": 60, "cost_km": 0.8}
    layers = {
        "depots": points(rng.uniform(0, 14, (len(depots), 2)), id=depots, **hours),
        "hubs": points(rng.uniform(3, 11, (2, 2)), **hubs | hours),
        "customers": random_orders(rng, [f"C{number}" for number in range(customers)], depots, rules),
        "vehicles": pd.DataFrame([truck | shared, van | shared]),
    }
    settings = {"straight_kmh": 25, "direct": "any" if "direct" in rules else "outliers", "seed": seed}
    return layers, settings | ({"energy_model": "detailed"} if "energy" in rules else {}), rules


def trips_of(result):
    """Each trip's customers, in order."""
    stops = result.stops.query("role == 'customer'").sort_values("seq")
    return stops.groupby("route_id")["place"].agg(list).to_dict()


def vehicle_of(result):
    return result.assignments.set_index("id")["vehicle"].dropna().to_dict()
