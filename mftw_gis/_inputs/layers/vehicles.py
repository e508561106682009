"""The vehicle types, and the ones that stand in where a case has none."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

from mftw_gis._files.cells.answers import is_unknown
from mftw_gis._files.cells.text import folded, is_blank
from mftw_gis._inputs.layers.amounts import amount_fields, read_amounts
from mftw_gis._inputs.layers.fleet_rows import read_counts
from mftw_gis._inputs.layers.ids import read_ids
from mftw_gis._inputs.layers.kinds import read_roles
from mftw_gis._inputs.layers.loads import spell_out
from mftw_gis._inputs.layers.references import parse_skills
from mftw_gis._inputs.layers.shifts import checked_breaks, remark_on_short_day
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.default_day import DEFAULT_FLEET
from mftw_gis._model.fields.vehicles import TRUCK, VAN
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.wording import some

_KWH_PER_KM = {"truck": 0.9, "van": VAN.kwh_per_km, "cargo_bike": 0.02}

_COSTS = [field.name for field in amount_fields("vehicles") if field.unit == "money"]


class Fleet(NamedTuple):
    vehicles: list[VehicleType]
    # Whether each row is one vehicle.
    is_list: bool


def read_vehicles(table: Table) -> Fleet:
    ids = read_ids(table, "V")
    roles = read_roles(table, ids)
    spell_out(table, "capacity")
    columns: dict[str, dict[int, Any]] = {
        "skills": table.parse("skills", parse_skills),
        **{
            field.name: read_amounts(table, field.name)
            for field in amount_fields("vehicles")
            if field.name != "reserve"
        },
    }
    batteries = dict.fromkeys(table.rows, 0.0) | {
        r: kwh for r, kwh in columns["battery"].items() if kwh < math.inf
    }
    columns["reserve"] = read_amounts(table, "reserve", percent_of=batteries)
    columns["break_min"], columns["break_h"] = checked_breaks(table, columns["break_min"], columns["break_h"])
    columns["count"], is_list = read_counts(table, columns["count"], ids)
    is_priced = any(columns[field] for field in _COSTS)
    vehicles = []
    for row in table.rows:
        given = {field: values[row] for field, values in columns.items() if row in values}
        range_km = given.pop("range_km", math.inf)
        given["kind"], given["profile"] = roles[row]
        vehicle = VehicleType(id=ids[row], **given)
        vehicle = _with_battery(table, row, vehicle, range_km, has_consumption="kwh_per_km" in given)
        remark_on_short_day(table, vehicle)
        vehicles.append(_with_costs(table, vehicle, is_priced=is_priced))
    if "capacity" not in table.columns:
        table.defaults.append("no limit on loads")
    _warn_of_unknown_limits(table, dict(zip(table.rows, vehicles, strict=True)), is_list=is_list)
    return Fleet(vehicles, is_list)


def _warn_of_unknown_limits(table: Table, vehicles: dict[int, VehicleType], *, is_list: bool) -> None:
    """No real vehicle is without these, so `n/a` means that somebody did not know."""
    for field in filter(table.has, ("capacity", "count", "battery", "range_km")):
        cells = table.cells(field)
        is_unstated = is_blank if is_list and field == "capacity" else is_unknown
        unknown = [
            vehicle.id
            for row, vehicle in vehicles.items()
            if (is_unknown(cells[row]) or is_unstated(cells[row]))
            and folded(cells[row]) != "none"
            and (field in ("capacity", "count") or (vehicle.is_van and vehicle.battery == math.inf))
        ]
        if unknown:
            table.warn(
                f"{table.columns[field].name} is not known for {some(unknown)}, and is taken as no limit. "
                "Give a number, or write `unlimited`."
            )


def _with_battery(
    table: Table, row: int, van: VehicleType, range_km: float, *, has_consumption: bool
) -> VehicleType:
    if not van.is_van:
        if min(van.battery, range_km) < math.inf and van.battery > 0:
            table.default_for(van.id, "is a truck (cv), so its battery or range sets no limit")
        return replace(van, battery=math.inf, reserve=0.0, kwh_per_km=0.0)
    if van.usable_kwh <= 0 or range_km == 0:
        table.refuse(
            row, "battery", f"it has no range: battery {van.battery:g}, reserve {van.reserve:g}. Correct it."
        )
    elif not has_consumption and max(van.battery, range_km) < math.inf:
        return replace(van, kwh_per_km=van.usable_kwh / range_km)
    elif not has_consumption:
        van = replace(van, kwh_per_km=_KWH_PER_KM[van.profile])
        table.default_for(van.id, f"uses {van.kwh_per_km:g} kWh a km")
    if range_km < math.inf and van.kwh_per_km:
        return replace(van, battery=min(van.battery, van.reserve + range_km * van.kwh_per_km))
    if van.battery == math.inf:
        table.default_for(van.id, "has no limit on its battery")
    return van


def _with_costs(table: Table, vehicle: VehicleType, *, is_priced: bool) -> VehicleType:
    """With no price on distance or time, any detour would be as good as the direct way."""
    usual = VAN if vehicle.is_van else TRUCK
    if not is_priced:
        table.default_for(vehicle.id, _prices(usual))
        return replace(vehicle, fixed_cost=usual.fixed_cost, cost_km=usual.cost_km)
    if "cost_km" not in table.columns and not vehicle.cost_hour:
        table.default_for(vehicle.id, f"costs {usual.cost_km:g} a km")
        return replace(vehicle, cost_km=usual.cost_km)
    if not (vehicle.cost_km or vehicle.cost_hour):
        table.remarks.append(f"{vehicle.id} has no cost_km or cost_hour, so nothing keeps its routes short.")
    return vehicle


def complete_fleet(
    vehicles: list[VehicleType], *, needs_vans: bool, has_yard: bool, kilograms: float
) -> tuple[tuple[VehicleType, ...], list[str]]:
    """The fleet with a default for each kind that it lacks, and a note on those.

    Where a hub is part of a depot, a fleet of vans alone is meant as it stands. Only a case with no
    fleet at all gets wages and shifts: beside a user's own types, those would tilt the choice between them.
    `kilograms` is the size of the case's unit of load.
    """
    if has_yard and needs_vans and vehicles and all(vehicle.is_van for vehicle in vehicles):
        return tuple(vehicles), [
            "The fleet has no truck, so parcels leave only from hubs that are part of a depot."
        ]
    defaults = (TRUCK, VAN) if vehicles else DEFAULT_FLEET
    added = [usual for usual in defaults if all(vehicle.kind != usual.kind for vehicle in vehicles)]
    added = [replace(usual, capacity=usual.capacity / kilograms) for usual in added]
    names = {vehicle.id for vehicle in vehicles}
    added = [replace(usual, id=f"default {usual.id}") if usual.id in names else usual for usual in added]
    shown = [_described(usual) for usual in added if needs_vans or not usual.is_van]
    return (*vehicles, *added), [f"Default vehicles, as many as needed: {'; '.join(shown)}."] if shown else []


def _prices(vehicle: VehicleType) -> str:
    wage = f", {vehicle.cost_hour:g} an hour" if vehicle.cost_hour else ""
    return f"costs {vehicle.fixed_cost:g} a day{wage} and {vehicle.cost_km:g} a km"


def _described(vehicle: VehicleType) -> str:
    text = f"a {vehicle.profile} carries {vehicle.capacity:g} and {_prices(vehicle)}"
    if vehicle.is_van:
        text += f", with {vehicle.usable_kwh / vehicle.kwh_per_km:g} km of range"
    if vehicle.break_min:
        text += f", for up to {vehicle.max_hours:g} h with {vehicle.break_min:g} min of break"
    return text
