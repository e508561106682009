"""Settings that change which plans are valid."""

import re
from dataclasses import dataclass
from typing import Literal

from mftw_gis._model.errors import InputError
from mftw_gis._model.settings.field import setting

# Ding, Li and Hao 2023, Table 1: volts times the most amperes of each level.
CHARGER_LEVELS_KW = {"level1": 1.8, "level2": 19.2, "level3": 120.0, "dc": 96.0}


@dataclass(frozen=True, kw_only=True)
class ScenarioSettings:
    direct: Literal["outliers", "any", "never"] = setting(
        "outliers",
        "Trucks serve",
        "Which customers a truck may serve.",
        labels={"outliers": "Outliers only", "any": "Anyone, if cheaper", "never": "No customers"},
    )
    ev_range: str | None = setting(
        None, "Range of vans", "Usable range of every van: 60km, or 40% of its own.", unset="Their own"
    )
    van_type: str | None = setting(None, "Van type", "Use only the van type with this id.", unset="All")
    max_hubs: int | None = setting(
        None, "Most hubs", "Use at most this many hubs; 0 plans trucks only.", unset="No limit", least=0
    )
    open_hubs: str | None = setting(
        None, "Open hubs", "Close all hubs but those with these ids, as H1+H4.", unset="All"
    )
    charger_kw: str | None = setting(
        None,
        "Charger power",
        "Power at every hub: kW, or level1, level2, level3 or dc.",
        unit="kW",
        unset="Each hub's own",
    )
    chargers: int | None = setting(
        None, "Chargers", "Chargers at every hub.", unset="Each hub's own", least=0
    )
    energy_model: Literal["distance", "detailed"] = setting(
        "distance", "Energy model", "Consumption follows distance alone, or load, speed and climb too."
    )
    energy_load: float = setting(
        0.25, "Energy for load", "Detailed model: extra share used when fully loaded.", least=0
    )
    energy_drag: float = setting(
        0.2, "Energy for drag", "Detailed model: air drag's share at 30 km/h.", least=0, most=1
    )
    energy_climb: float = setting(
        0.03, "Energy for climb", "Detailed model: flat km that 1 m of climb is worth.", unit="km/m", least=0
    )
    cold_factor: float = setting(
        1.0, "Cold factor", "Multiplies every van's consumption.", least=0.1, most=10
    )
    margin: float = setting(
        0.0,
        "Margin for delays",
        "The plan still holds when all driving and service take this much longer.",
        unit="%",
        least=0,
        most=200,
    )


def parse_range(text: str) -> tuple[float, str]:
    """The amount and the unit, `km` or `%`, of an `ev_range`."""
    found = re.fullmatch(r"(\d+(?:\.\d+)?)\s*(km|%)", text.strip().lower())
    if not found or float(found[1]) == 0:
        raise InputError(f"ev_range is {text!r}: give a distance such as 60km, or a share such as 40%.")
    return float(found[1]), found[2]


def parse_power(text: str) -> float:
    """Kilowatts from `11`, `7.4 kW` or a level such as `Level 2`."""
    word = re.sub(r"[\s_-]|kw$|fast(.?charge)?", "", text.strip().lower())
    if word in CHARGER_LEVELS_KW:
        return CHARGER_LEVELS_KW[word]
    if not re.fullmatch(r"\d+(\.\d+)?", word):
        raise InputError(f"charger_kw is {text!r}: give kilowatts, or one of {', '.join(CHARGER_LEVELS_KW)}.")
    return float(word)
