"""All the figures that a trial makes up. They are round assumptions, with loads in kg."""

import numpy as np
import pandas as pd

from mftw_gis._inputs.layers.made_up import MADE_UP

DEPOT = {"id": "Depot", "tw_start": "06:00", "tw_end": "20:00", "service": 15.0, MADE_UP: "site and hours"}
HUB = {"service": 10.0, "chargers": 4, "charger_kw": 11.0, "fixed_cost": 20.0, MADE_UP: "rent and chargers"}
STREET_HUB = {MADE_UP: "site, rent and chargers"}

_WINDOWS = {("09:00", "18:00"): 0.6, ("09:00", "12:00"): 0.2, ("13:00", "17:00"): 0.2}
_MEDIAN_KG, _MOST_KG = 8, 60
_TRUCK = {"id": "truck", "kind": "cv", "profile": "truck", "capacity": 2500, "park_min": 4}
_TRUCK |= {"fixed_cost": 120, "cost_km": 0.9, "cost_hour": 25, "co2_per_km": 0.5}
_VAN = {"id": "van", "kind": "ev", "profile": "van", "capacity": 800, "park_min": 2}
_VAN |= {"fixed_cost": 45, "cost_km": 0.15, "cost_hour": 20, "battery": 40, "reserve": 4, "kwh_per_km": 0.2}
_BIKE = {"id": "cargo bike", "kind": "ev", "profile": "cargo_bike", "capacity": 150, "park_min": 0.5}
_BIKE |= {"fixed_cost": 15, "cost_km": 0.05, "cost_hour": 18}
_BIKE |= {"battery": 1, "reserve": 0.1, "kwh_per_km": 0.02}


def fleet() -> pd.DataFrame:
    day = {"max_hours": 9, "break_min": [45, 30, 30], "break_h": [4.5, 6, 6], "load_min": [0, 10, 5]}
    return pd.DataFrame([_TRUCK, _VAN, _BIKE]).assign(**day, **{MADE_UP: "all figures"})


def orders(count: int, random: np.random.Generator) -> dict[str, object]:
    windows = random.choice(list(_WINDOWS), count, p=list(_WINDOWS.values()))
    kg = np.clip(random.lognormal(np.log(_MEDIAN_KG), 0.7, count).round(), 1, _MOST_KG)
    return {
        "demand": kg,
        "tw_start": windows[:, 0],
        "tw_end": windows[:, 1],
        "service": 2 + (kg / 10).round(),
        MADE_UP: "orders, loads and times",
    }
