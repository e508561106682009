"""The units that a header or a cell may state, each as a multiple of the unit that we keep."""

import re

from mftw_gis._files.cells.text import folded

Units = dict[str, float]

_MILE = 1.609344
_POUND = 0.45359237


def _units(**spellings: float) -> Units:
    return {word: size for words, size in spellings.items() for word in words.split("_")}


MINUTES = _units(m_min_mins_minute_minutes_minuten=1, s_sec_secs_second_seconds=1 / 60)
MINUTES |= _units(h_hr_hrs_hour_hours_std=60)
HOURS = {word: size / 60 for word, size in MINUTES.items()}
KILOGRAMS = _units(
    kg_kgs_kilo_kilos_kilograms=1, g_gram_grams=0.001, t_tonne_tonnes=1000, lb_lbs_pounds=_POUND
)
TONNES = {word: size / 1000 for word, size in KILOGRAMS.items()}
LITRES = _units(l_litre_litres_liter_liters_dm3=1, m3_cbm=1000, cm3_ml=0.001, ft3_cuft=28.316846592)
METRES = _units(m_metres_meters=1, cm=0.01, mm=0.001, ft_feet=0.3048)
KILOMETRES = _units(km=1, m=0.001, mi_mile_miles=_MILE)
KWH = _units(kwh=1, wh=0.001)
KWH_PER_KM = {"kwh": 1, "kwh/km": 1, "wh/km": 0.001, "kwh/100km": 0.01, "kwh/mi": 1 / _MILE}
KG_PER_KM = {"kg": 1.0, "kg/km": 1, "g": 0.001, "g/km": 0.001}
KILOWATTS = _units(kw=1, w=0.001)
CURRENCIES = dict.fromkeys(("$", "€", "£", "¥", "eur", "usd", "gbp", "chf"), 1.0)

KNOWN = frozenset().union(
    MINUTES, KILOGRAMS, LITRES, METRES, KILOMETRES, KWH, KWH_PER_KM, KG_PER_KM, KILOWATTS, CURRENCIES
) | {"%", "hhmm", "hh:mm", "deg", "degrees", "°", "pcs"}


def unit_word(text: str) -> str:
    """`in kWh / 100 km` as `kwh/100km`."""
    return re.sub(r"^in |[ .]", "", folded(text).replace(" per ", "/"))
