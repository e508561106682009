"""What must be bought to drive a plan, as capital and as a cost per day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import ceil, isfinite
from typing import Literal

from mftw_gis._model.ledger import charger_changes, hubs_used, legs, peak
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.investment import VEHICLE_PRICE, InvestmentSettings


@dataclass(frozen=True)
class Item:
    kind: Literal["van", "battery", "truck", "charger", "hub"]
    # The id of the vehicle type or of the hub.
    name: str
    count: int
    price: float
    detail: str = ""

    @property
    def capital(self) -> float:
        return self.count * self.price


def purchases(problem: Problem, plan: Plan) -> list[Item]:
    hubs = [
        Item("hub", problem.ids[hub], 1, problem.settings.hub_price)
        for hub in sorted(hubs_used(problem, plan))
        # One that is part of a depot is there already.
        if problem.hubs[hub].depot is None
    ]
    return [*_vehicles(problem, plan), *_chargers(problem, plan), *hubs]


def enough_for_all(bills: Iterable[list[Item]]) -> list[Item]:
    """One purchase that covers each of several days."""
    alike = defaultdict(list)
    for item in (item for bill in bills for item in bill):
        alike[item.kind, item.name].append(item)
    return [max(items, key=lambda item: (item.count, item.price)) for items in alike.values()]


def per_day(capital: float, settings: InvestmentSettings) -> float:
    """The equal payment on each working day that pays off the capital with its interest."""
    rate, years = settings.interest_percent / 100, settings.life_years
    yearly = rate / (1 - (1 + rate) ** -years) if rate > 1e-9 else 1 / years
    return capital * yearly / settings.working_days


def _vehicles(problem: Problem, plan: Plan) -> Iterator[Item]:
    settings = problem.settings
    for number, count in sorted(Counter(day[0].type for day in plan.days().values()).items()):
        vehicle = problem.vehicles[number]
        price, detail = settings.van_price if vehicle.is_van else settings.truck_price, ""
        if price is None:
            # A daily fixed cost is usually the lease, and the vehicle must not be paid for twice.
            price, detail = (0.0, "paid by its fixed_cost") if vehicle.fixed_cost else (VEHICLE_PRICE, "")
        yield Item("van" if vehicle.is_van else "truck", vehicle.id, count, price, detail)
        if vehicle.is_van and isfinite(vehicle.battery):
            price = vehicle.battery * settings.battery_price_kwh
            yield Item("battery", vehicle.id, count, price, f"{vehicle.battery:.3g} kWh")


def _chargers(problem: Problem, plan: Plan) -> Iterator[Item]:
    """Enough for the busiest moment of the day, and to have every van full again by morning."""
    missing_kwh: dict[int, float] = defaultdict(float)
    bases = {route.vehicle: route.base for route in plan.routes}
    for route in plan.routes:
        missing_kwh[route.base] += sum(leg.kwh for leg in legs(problem, route))
    for charge in plan.charges:
        missing_kwh[bases[charge.vehicle]] -= charge.kwh
    plugs = charger_changes(plan)
    for place, hub in problem.hubs.items():
        if missing_kwh[place] > 0 and isfinite(hub.minutes_per_kwh):
            overnight = ceil(missing_kwh[place] / (hub.charger_kw * problem.settings.night_hours))
            count = max(1, overnight, round(peak(plugs.get(place, []))))
            level, price = _level(hub.charger_kw, problem.settings)
            yield Item("charger", problem.ids[place], count, price, f"{hub.charger_kw:.3g} kW, {level}")


def _level(kw: float, settings: InvestmentSettings) -> tuple[str, float]:
    if kw <= 2:
        return "level 1", settings.charger_price_level1
    return ("level 2", settings.charger_price_level2) if kw <= 22 else ("fast", settings.charger_price_fast)
