"""Who carries what in a plan."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property
from math import inf

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Hub, Problem


def has_storage_limit(hub: Hub) -> bool:
    return hub.storage < inf


def may_queue(hub: Hub) -> bool:
    return 1 <= hub.chargers < hub.max_evs


def is_contended(hub: Hub) -> bool:
    """Whether the timetable of one van there can hold up another."""
    return has_storage_limit(hub) or may_queue(hub)


class Survey:
    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan, self.days = problem, plan, dict(sorted(plan.days().items()))
        self.vans = [number for number, day in self.days.items() if day[0].base in problem.hubs]
        self.trucks = [number for number, day in self.days.items() if day[0].base not in problem.hubs]
        # For each customer, the position of its route in the plan, and the truck that drops its parcel.
        self.route, self.supplier = np.full((2, len(problem.ids)), -1)
        own, first = defaultdict[int, list[int]](list), problem.customers.start
        for position, route in enumerate(plan.routes):
            places = [call.place for call in route.calls]
            if route.base not in problem.hubs:
                places = [place for place in places if place >= first]
                self.supplier[[parcel for call in route.calls for parcel in call.parcels]] = route.vehicle
            self.route[places] = position
            own[route.vehicle] += places
        self.customers = {number: np.array(places, int) for number, places in own.items()}

    def customers_of(self, vehicles: Iterable[int]) -> Ints:
        return np.concatenate([np.zeros(0, int), *(self.customers[number] for number in vehicles)])

    def suppliers_of(self, vans: Iterable[int]) -> set[int]:
        return set(np.unique(self.supplier[self.customers_of(vans)]).tolist()) - {-1}

    def minutes_of(self, vehicles: Collection[int]) -> float:
        """On trips and on chargers."""
        trips = sum(route.back - route.leave for number in vehicles for route in self.days[number])
        return trips + sum(
            charge.end - charge.start for charge in self.plan.charges if charge.vehicle in vehicles
        )

    def base_of(self, vehicle: int) -> int:
        return self.days[vehicle][0].base

    @cached_property
    def stock_trucks(self) -> set[int]:
        """Those that call at a hub with limited storage, and so depend on one another's times."""
        limited = {place for place, hub in self.problem.hubs.items() if has_storage_limit(hub)}
        return {
            truck
            for truck in (self.trucks if limited else ())
            if any(call.place in limited for route in self.days[truck] for call in route.calls)
        }

    def service(self) -> tuple[int, ...]:
        """The served of each priority, negated and the highest first."""
        customers = slice(self.problem.customers.start, None)
        levels, level = np.unique(self.problem.priority[customers], return_inverse=True)
        return tuple((-np.bincount(level[self.route[customers] >= 0], minlength=len(levels))[::-1]).tolist())
