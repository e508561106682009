"""What hubs are likely to cost, before any route is known."""

from math import ceil, inf

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.plan import NO_ROAD
from mftw_gis._solvers.joint.translation.access import first_stocked

# However light their parcels, a trip is taken to serve no more customers than this.
_MOST_CALLS = 30
# The share of `idle_cost` that is left in a large case.
_IDLE_AT_SCALE = 0.3
# Those that a truck can make while the vans still have the time to deliver.
_TRUCK_TRIPS = 3


def _minute_prices(problem: Problem, vehicle_type: int, opens: Floats, closes: Floats) -> Floats:
    """At each base, the wage; and for a vehicle that may make several trips, its fixed cost by the minute."""
    vehicle = problem.vehicles[vehicle_type]
    day = np.minimum(closes, vehicle.tw_end) - np.maximum(opens, vehicle.tw_start)
    day = np.clip(day, 1, max(1, vehicle.max_hours * 60))
    return vehicle.cost_hour / 60 + (vehicle.max_trips > 1) * vehicle.fixed_cost / day


def _round_trips(problem: Problem, vehicle_type: int, bases: list[int], places: list[int]) -> list[Floats]:
    """The km and the minutes, with a row for each place."""
    travel, here, there = problem.travel[vehicle_type], np.array(bases), np.array(places)
    return [
        np.minimum(travel.block(matrix, here, there).T + travel.block(matrix, there, here), NO_ROAD)
        for matrix in (travel.km, travel.minutes)
    ]


def _trip_shares(problem: Problem, van: int) -> Floats:
    """A column with each customer's share of a trip."""
    load = np.maximum(problem.demand, problem.pickup)[problem.customers]
    share = load / max(problem.vehicles[van].capacity, 1e-9)
    return np.minimum(1, share + max(0, 1 / _MOST_CALLS - share.mean()))[:, None]


def serving_minutes(problem: Problem, van: int) -> Floats:
    """For each customer and hub: its service, and its share of the way out and back, with charging."""
    km, minutes = _round_trips(problem, van, list(problem.hubs), list(problem.customers))
    return (
        _with_charging(problem, van, km, minutes) * _trip_shares(problem, van)
        + problem.service[problem.customers, None]
    )


def _with_charging(problem: Problem, van: int, km: Floats, minutes: Floats) -> Floats:
    vehicle, minutes_per_kwh = (
        problem.vehicles[van],
        np.array([hub.minutes_per_kwh for hub in problem.hubs.values()]),
    )
    if vehicle.battery == inf:
        return minutes
    # The first battery of the day is free of charge.
    return minutes + km * vehicle.kwh_per_km * np.where(minutes_per_kwh < inf, minutes_per_kwh, 0) / 2


def _serving_costs(problem: Problem) -> Floats:
    """For each customer and hub: its service, and its share of the way out and back."""
    hubs, customers, stocked = list(problem.hubs), list(problem.customers), first_stocked(problem)
    costs = []
    for number in problem.types("ev"):
        van, (km, minutes) = problem.vehicles[number], _round_trips(problem, number, hubs, customers)
        share, minutes = _trip_shares(problem, number), _with_charging(problem, number, km, minutes)
        price = _minute_prices(problem, number, stocked, problem.closes[hubs])
        costs.append(van.cost_km * km * share + price * (minutes * share + problem.service[customers, None]))
    return np.min(costs, axis=0)


def _opening_costs(problem: Problem) -> Floats:
    """A hub's rent, its drop, and half of a truck's way there and back, since trucks call at several."""
    hubs, depots, hauls = list(problem.hubs), list(problem.depots), []
    for number in problem.types("cv"):
        truck, (km, minutes) = problem.vehicles[number], _round_trips(problem, number, depots, hubs)
        paid = minutes / 2 + problem.service[hubs, None]
        hauls.append((truck.cost_km * km / 2 + truck.cost_hour / 60 * paid).min(axis=1))
    needs_truck = np.array([hub.depot is None for hub in problem.hubs.values()])
    rents = np.array([hub.fixed_cost for hub in problem.hubs.values()])
    return rents + needs_truck * (np.min(hauls, axis=0) if hauls else 0)


def costs_of_few(problem: Problem) -> tuple[Floats, Floats]:
    """Of serving each customer from each hub, and of opening each hub."""
    return _serving_costs(problem), _opening_costs(problem) + idle_cost(problem)


def costs_at_scale(problem: Problem) -> tuple[Floats, Floats]:
    """The same, where it takes many truckloads and vans.

    A hub then costs a truck only a detour, and each parcel pays for its share of the way. Few vans are idle,
    since the hubs' areas can shift until their vans are full.
    """
    hubs, depots = list(problem.hubs), list(problem.depots)
    detour, haul = np.full((2, len(hubs)), inf if problem.types("cv") else 0.0)
    for number in problem.types("cv"):
        truck, (km, minutes) = problem.vehicles[number], _round_trips(problem, number, [*depots, *hubs], hubs)
        costs = truck.cost_km * km + truck.cost_hour / 60 * (minutes + problem.service[hubs, None])
        haul = np.minimum(haul, costs[:, : len(depots)].min(axis=1) / max(truck.capacity, 1e-9))
        np.fill_diagonal(costs[:, len(depots) :], inf)
        detour = np.minimum(detour, costs.min(axis=1) / 2)
    needs_truck = np.array([hub.depot is None for hub in problem.hubs.values()])
    rents = np.array([hub.fixed_cost for hub in problem.hubs.values()])
    serving = _serving_costs(problem) + problem.demand[problem.customers, None] * haul * needs_truck
    return serving, rents + needs_truck * detour + _IDLE_AT_SCALE * idle_cost(problem)


def idle_cost(problem: Problem) -> float:
    """Each hub has one van that is half idle, on average."""
    return min(problem.vehicles[van].fixed_cost for van in problem.types("ev")) / 2


def morning_cost(problem: Problem) -> float:
    """What a hub adds to the trucks' fixed costs, if each can stock two before the vans have waited long."""
    return min((problem.vehicles[truck].fixed_cost for truck in problem.types("cv")), default=0.0) / 2


def busy_trucks(problem: Problem) -> int:
    """About how many the load alone keeps busy."""
    trucks = [problem.vehicles[truck] for truck in problem.types("cv")]
    most = max((truck.capacity * min(truck.max_trips, _TRUCK_TRIPS) for truck in trucks), default=inf)
    return ceil(problem.demand.sum() / max(most, 1e-9))


def capacities(problem: Problem) -> Floats:
    """What each hub's vans can take out in a day; -1 where it takes none."""
    vans = [problem.vehicles[van] for van in problem.types("ev")]
    most = max(max(van.capacity, 1e-9) * van.max_trips for van in vans)
    hubs = problem.hubs.values()
    return np.array([min(hub.capacity, hub.max_evs * most) if hub.max_evs >= 1 else -1 for hub in hubs])
