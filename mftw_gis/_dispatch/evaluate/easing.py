"""A problem in which given routes keep the rules, since those that they break are eased just enough."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Flag, auto
from math import inf

import numpy as np

from mftw_gis._dispatch.evaluate.soonest import battery_needed
from mftw_gis._dispatch.own_types import own_type
from mftw_gis._model.clock import DAY
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.ledger import legs, parcels_of
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Hub, Problem, Waiting

# Minutes or load: the search adds the same legs up in another order.
_LEEWAY = 5e-4
# What a truck beyond the fleet costs, so that one is used only if it must be.
_NO_SUCH_TRUCK = 1e6


class Waived(Flag):
    """Rules of which only a timetable can tell whether they hold."""

    NOTHING = 0
    HOURS = auto()
    BREAK = auto()
    CHARGERS = auto()
    STORAGE = auto()
    WINDOWS = auto()


class Eased:
    """Each of the days has a type of its own. After these come the trucks that are still to be had."""

    def __init__(
        self,
        problem: Problem,
        days: Sequence[Sequence[Route]],
        waiting: Mapping[int, Waiting],
        of_days: Sequence[Waived],
        of_all: Waived,
    ) -> None:
        self._whole, self._days = problem, days
        own = [_eased_type(problem, day, waived) for day, waived in zip(days, of_days, strict=True)]
        spare = list(self._spare_trucks(of_all))
        # The type in the whole problem of each of ours.
        self.types = [*(day[0].type for day in days), *(number for number, _ in spare)]
        self.start = Plan(tuple(replace(r, vehicle=n, type=n) for n, day in enumerate(days) for r in day))
        trucks = [route for route in self.start.routes if route.base in problem.depots]
        by_truck = {call.place for route in trucks for call in route.calls}
        loaded = {
            p: route.base for route in trucks for call in route.calls for p in parcels_of(problem, call)
        }
        self.problem = replace(
            self._with_windows(Waived.WINDOWS in of_all),
            hubs={place: self._hub(place, of_all) for place in problem.hubs},
            vehicles=(*own, *(vehicle for _, vehicle in spare)),
            travel=tuple(problem.travel[number] for number in self.types),
            settings=replace(problem.settings, max_hubs=None),
            needs={},
            depot={customer: loaded.get(customer, depot) for customer, depot in problem.depot.items()},
            waiting=waiting,
        )
        self.feasibility = self._feasibility(by_truck)

    def _hub(self, place: int, waived: Waived) -> Hub:
        hub = self._whole.hubs[place]
        chargers = inf if Waived.CHARGERS in waived and hub.chargers >= 1 else hub.chargers
        storage = inf if Waived.STORAGE in waived else hub.storage
        return replace(hub, capacity=inf, max_evs=inf, chargers=chargers, storage=storage)

    def _with_windows(self, never_close: bool) -> Problem:
        """A window closes when its customer is reached, if that is later. Vehicles know when bases close."""
        problem, routes = self._whole, self.start.routes
        closes, windows = problem.closes.copy(), dict(problem.windows)
        night = (
            max([float(problem.closes[: problem.customers.start].max()), *(r.back for r in routes)])
            + 10 * DAY
        )
        closes[[*problem.hubs, *(route.base for route in routes)]] = night
        for call in (call for route in routes for call in route.calls if call.place in problem.customers):
            closes[call.place] = inf if never_close else max(closes[call.place], call.start + _LEEWAY)
            if spans := windows.get(call.place):
                last = spans[-1][0], float(closes[call.place])
                windows[call.place] = ((spans[0][0], inf),) if never_close else (*spans[:-1], last)
        return replace(problem, closes=closes, windows=windows)

    def _spare_trucks(self, waived: Waived) -> Iterator[tuple[int, VehicleType]]:
        problem = self._whole
        for number in problem.types("cv"):
            truck, used = problem.vehicles[number], sum(day[0].type == number for day in self._days)
            truck = _without(
                replace(truck, tw_end=min(truck.tw_end, problem.closes[problem.depots].max())), waived
            )
            yield number, replace(truck, count=max(0, truck.count - used))
            if truck.count < inf:
                yield number, replace(truck, count=inf, fixed_cost=truck.fixed_cost + _NO_SUCH_TRUCK)

    def _feasibility(self, by_truck: Collection[int]) -> Feasibility:
        problem, first = self._whole, self._whole.customers.start
        servable = np.zeros((len(problem.customers), len(problem.hubs)), bool)
        for route in (route for route in self.start.routes if route.base in problem.hubs):
            servable[[call.place - first for call in route.calls], route.base - len(problem.depots)] = True
        direct = np.isin(problem.customers, list(by_truck))
        return Feasibility(matrix=servable, servable=servable, by_truck=direct, outliers={}, impossible={})


def _eased_type(problem: Problem, day: Sequence[Route], waived: Waived) -> VehicleType:
    vehicle = own_type(problem, day[0].type, day[0].base)
    parcels = ([parcel for call in route.calls for parcel in parcels_of(problem, call)] for route in day)
    vehicle = replace(
        vehicle,
        capacity=max(vehicle.capacity, _LEEWAY + max(leg.load for r in day for leg in legs(problem, r))),
        volume=max(vehicle.volume, _LEEWAY + max(float(problem.volume[own].sum()) for own in parcels)),
        battery=vehicle.reserve + battery_needed(problem, day) * (1 + 1e-9),
        max_trips=max(vehicle.max_trips, len(day)),
        max_stops=inf,
    )
    return _without(vehicle, waived)


def _without(vehicle: VehicleType, waived: Waived) -> VehicleType:
    if Waived.HOURS in waived:
        vehicle = replace(vehicle, max_hours=inf, tw_end=inf)
    return replace(vehicle, break_min=0.0, break_h=inf) if Waived.BREAK in waived else vehicle
