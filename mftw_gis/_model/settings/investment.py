"""Prices behind the investment figures of a study.

The default prices are US dollars, from the introduction of Ding, Li and Hao 2023: the middle of each range
that it quotes, and 108,000 for a diesel truck. The lifetime, interest and calendar are our assumptions.
"""

from dataclasses import dataclass

from mftw_gis._model.settings.field import setting

VEHICLE_PRICE = 108_000.0


@dataclass(frozen=True, kw_only=True)
class InvestmentSettings:
    van_price: float | None = setting(
        None,
        "Van",
        "Price of a van without its battery; by default 108000, or 0 if it has a fixed_cost.",
        unit="money",
        least=0,
    )
    truck_price: float | None = setting(
        None,
        "Truck",
        "Price of a truck; by default 108000, or 0 if it has a fixed_cost.",
        unit="money",
        least=0,
    )
    battery_price_kwh: float = setting(
        500.0, "Battery, a kWh", "Price of a kWh of van battery.", unit="money", least=0
    )
    charger_price_level1: float = setting(
        300.0, "Level 1 charger", "Price of a charger of up to 2 kW.", unit="money", least=0
    )
    charger_price_level2: float = setting(
        4000.0, "Level 2 charger", "Price of a charger of up to 22 kW.", unit="money", least=0
    )
    charger_price_fast: float = setting(
        50_000.0, "Fast charger", "Price of a charger of more than 22 kW.", unit="money", least=0
    )
    hub_price: float = setting(
        0.0, "Hub", "Price of setting up a hub; its rent is its fixed_cost.", unit="money", least=0
    )
    life_years: float = setting(
        10.0, "Lifetime", "Years over which an investment is paid off.", unit="years", least=0.1, most=100
    )
    interest_percent: float = setting(
        5.0, "Interest", "Yearly interest on an investment.", unit="%", least=0, most=100
    )
    working_days: int = setting(250, "Working days", "Delivery days in a year.", least=1, most=366)
    night_hours: float = setting(
        12.0, "Night", "Hours in which vans refill for the next day.", unit="h", least=1, most=24
    )
