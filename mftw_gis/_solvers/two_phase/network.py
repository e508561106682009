"""A problem as the two-phase method sees it: fleets at their bases, and customers as stops."""

import operator
from dataclasses import replace
from functools import cache, lru_cache
from math import inf

import numpy as np

from mftw_gis._model.clock import DAY
from mftw_gis._model.energy import load_gain
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.two_phase.stops import Stop, worth_by_priority
from mftw_gis._solvers.two_phase.trips import Fleet, Trip, make_trip

# The van types of one hub, with the limits that one way of getting parcels there puts on their trips.
Supplied = tuple[Fleet, ...]


class Network:
    def __init__(self, problem: Problem, feasibility: Feasibility) -> None:
        self.problem, self.feasibility = problem, feasibility
        times = np.append(problem.opens, problem.closes)
        last_time = float(times[np.isfinite(times)].max(initial=0))
        # Stands in for a closing time that is not set.
        self.horizon = last_time + 7 * DAY
        self.day_start = float(problem.opens[problem.depots].min())
        closing = float(problem.closes[problem.depots].max())
        self.day_end = closing if closing < inf else max(last_time, self.day_start + DAY / 2)
        self._worths, self._all_depots = worth_by_priority(problem), frozenset(problem.depots)
        self.trucks = tuple(
            self._fleet(truck, depot, depot)
            for truck in problem.types("cv")
            for depot in problem.depots
            if problem.may_base(truck, depot)
        )
        self.vans = {hub: self._supplies(hub) for hub in problem.hubs}
        self.stop = cache(self._stop)
        self.vans_for = cache(self._vans_for)
        # Calls a pure function, or recalls its answer: a move leaves most of the work as it was.
        self.remember = lru_cache(4096)(operator.call)

    def _stop(self, place: int) -> Stop:
        """Of several windows, a customer gets the longest that some vehicle can meet."""
        problem = self.problem
        service, load, volume = (
            float(column[place]) for column in (problem.service, problem.demand, problem.volume)
        )
        stops = [
            Stop(place, opens, min(closes, self.horizon), service, load, volume, (place,))
            for opens, closes in problem.windows_of(place)
        ]
        if place not in problem.customers:
            return stops[0]
        stops = sorted(map(self._with_order, stops), key=lambda stop: stop.opens - stop.closes)
        return next(filter(self._can_be_met, stops), stops[0]) if len(stops) > 1 else stops[0]

    def _with_order(self, stop: Stop) -> Stop:
        problem, place = self.problem, stop.place
        stop = stop._replace(
            worth=self._worths[problem.priority[place]],
            pickup=float(problem.pickup[place]),
            unskilled=frozenset(t for t in range(len(problem.vehicles)) if not problem.has_skills(t, place)),
        )
        if not problem.has_parcel[place]:
            return stop
        sources = frozenset({problem.depot[place]}) if place in problem.depot else self._all_depots
        return stop._replace(sources=sources, release=float(problem.release[place]))

    def _can_be_met(self, stop: Stop) -> bool:
        row = stop.place - self.problem.customers.start
        hubs = (
            hub for hub, can in zip(self.problem.hubs, self.feasibility.servable[row], strict=True) if can
        )
        by_truck = self.feasibility.by_truck[row] and any(make_trip(truck, [stop]) for truck in self.trucks)
        return by_truck or any(self._vans_to(hub, stop) for hub in hubs)

    def _vans_for(self, hub: int, customer: int) -> Supplied:
        """The vans behind the best supply that has this parcel there in time; none if no supply does."""
        return self._vans_to(hub, self.stop(customer))

    def _vans_to(self, hub: int, stop: Stop) -> Supplied:
        return next((vans for vans in self.vans[hub] if any(make_trip(van, [stop]) for van in vans)), ())

    def _fleet(self, vehicle_type: int, base: int, source: int | None) -> Fleet:
        """Vehicles that load with no truck's help."""
        problem = self.problem
        vehicle, loading = problem.vehicles[vehicle_type], problem.loading(vehicle_type, base)
        opens = max(problem.opens[base], vehicle.tw_start, problem.opens[base if source is None else source])
        fleet = Fleet(
            type=vehicle_type,
            base=base,
            vehicle=vehicle,
            travel=problem.travel[vehicle_type],
            loading=loading,
            opens=float(opens) + loading,
            closes=min(float(problem.closes[base]), vehicle.tw_end, self.horizon),
            capacity=vehicle.capacity,
            volume=vehicle.volume,
            source=source,
            lag=loading,
        )
        if not vehicle.is_van:
            return fleet
        return replace(
            fleet,
            usable_kwh=vehicle.usable_kwh,
            kwh_per_km=vehicle.kwh_per_km,
            load_gain=load_gain(vehicle, problem.settings),
            minutes_per_kwh=problem.hubs[base].minutes_per_kwh,
        )

    def _supplies(self, hub: int) -> list[Supplied]:
        """Best first: the hub's own depot, a truck type that cannot run out, a large one, an early one.

        Last come vans with no supply at all, which can only collect.
        """
        problem, yard_of = self.problem, self.problem.hubs[hub].depot
        types = [van for van in problem.types("ev") if problem.may_base(van, hub)]
        unsupplied = tuple(self._fleet(van, hub, None) for van in types)
        visit = self._stop(hub)._replace(load=0.0, volume=0.0, customers=())
        hauls = [haul for truck in self.trucks if (haul := make_trip(truck, [visit]))]
        hauls.sort(key=lambda h: (h.fleet.vehicle.count < inf, -h.fleet.capacity, _drop_time(h, h.earliest)))
        supplies = [tuple(self._fleet(van, hub, yard_of) for van in types)] if yard_of is not None else []
        supplies += [tuple(self._behind(haul, van) for van in unsupplied) for haul in hauls]
        return supplies if problem.has_parcel.all() else [*supplies, unsupplied]

    def _behind(self, haul: Trip, van: Fleet) -> Fleet:
        truck, unloading = haul.fleet, float(self.problem.service[van.base])
        return replace(
            van,
            opens=max(van.opens, _drop_time(haul, haul.earliest) + unloading + van.loading),
            capacity=min(van.capacity, truck.capacity, self.problem.hubs[van.base].storage),
            volume=min(van.volume, truck.volume),
            source=truck.base,
            lag=truck.loading
            + haul.delay
            + truck.travel.leg(truck.base, van.base)[1]
            + unloading
            + van.loading,
            last_release=haul.latest - truck.loading,
            last_drop=_drop_time(haul, haul.latest),
        )


def _drop_time(haul: Trip, leave: float) -> float:
    return haul.calls(leave)[0].start
