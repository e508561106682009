"""How few vehicles could do the work. The search tries for no fewer, and the user is told."""

from dataclasses import replace
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem


class Fewest(NamedTuple):
    """For a plan that serves everyone who can be served."""

    vans: int
    trucks: int


def fewest_vehicles(problem: Problem, feasibility: Feasibility) -> Fewest:
    by_van, first = feasibility.servable.any(axis=1), problem.customers.start
    van_only = np.flatnonzero(by_van & ~feasibility.by_truck) + first
    truck_only = np.flatnonzero(feasibility.by_truck & ~by_van) + first
    has_yard = any(hub.depot is not None for hub in problem.hubs.values())
    hauled = truck_only if has_yard else np.flatnonzero(by_van | feasibility.by_truck) + first
    vans, trucks = problem.types("ev"), problem.types("cv")
    for_vans = (
        _by_load(problem, vans, van_only),
        _by_hours(problem, vans, van_only, list(problem.hubs)),
        _by_size(
            len(van_only), [(problem.vehicles[van].max_stops, problem.vehicles[van].count) for van in vans]
        ),
    )
    for_trucks = (
        _by_load(problem, trucks, hauled),
        _by_hours(problem, trucks, truck_only, list(problem.depots)),
    )
    return Fewest(max(for_vans), max(for_trucks))


def fewest_for(problem: Problem, feasibility: Feasibility, plan: Plan) -> Fewest:
    """For any plan that serves the same customers as this one."""
    served = np.ones(len(problem.customers), bool)
    served[[left.customer - problem.customers.start for left in plan.unserved]] = False
    servable, by_truck = feasibility.servable & served[:, None], feasibility.by_truck & served
    return fewest_vehicles(problem, replace(feasibility, servable=servable, by_truck=by_truck))


def _by_size(amount: float, sizes: list[tuple[float, float]]) -> int:
    """How many vehicles it takes, the largest first, given each type's size and count."""
    needed = 0
    for size, count in sorted(sizes, reverse=True):
        if amount > 1e-6 and size > 0:
            taken = int(min(count, max(1, ceil(amount / size - 1e-6))))
            needed, amount = needed + taken, amount - taken * size
    return needed


def _by_load(problem: Problem, types: list[int], customers: Ints) -> int:
    fleet = [problem.vehicles[number] for number in types]
    by_weight = [
        (vehicle.capacity * vehicle.max_trips, vehicle.count) for vehicle in fleet if vehicle.capacity
    ]
    by_volume = [(vehicle.volume * vehicle.max_trips, vehicle.count) for vehicle in fleet if vehicle.volume]
    with_parcel = customers[problem.has_parcel[customers]]
    return max(
        _by_size(problem.demand[customers].sum(), by_weight),
        _by_size(problem.volume[with_parcel].sum(), by_volume),
    )


def _by_hours(problem: Problem, types: list[int], customers: Ints, bases: list[int]) -> int:
    """Each customer takes its service, and half of the shortest legs to it and from it."""
    if not len(customers) or not types:
        return 0
    travels = {problem.travel[number] for number in types}
    driving = np.min([one.shortest_legs[np.searchsorted(one.places, customers)] for one in travels], axis=0)
    opens, closes = problem.opens[bases].min(), problem.closes[bases].max()

    def working_minutes(vehicle: VehicleType) -> float:
        longest = min(min(closes, vehicle.tw_end) - max(opens, vehicle.tw_start), 60 * vehicle.max_hours)
        return max(min(longest, 60 * vehicle.break_h), longest - vehicle.break_min) - vehicle.load_min

    sizes = [(working_minutes(problem.vehicles[number]), problem.vehicles[number].count) for number in types]
    return max(1, _by_size(problem.service[customers].sum() + driving[driving < inf].sum(), sizes))
