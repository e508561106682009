"""The peer: what a skilled user would build from PyVRP, which cannot tie a van to a truck's arrival.

Multi-depot PyVRP plans the vans, and then PyVRP plans the trucks to each trip's deadline. The glue is the
two-phase method's: it times the trips, chains them onto few vehicles, charges, and mends what PyVRP
cannot express. Each worker runs the whole pipeline with its own variant, and the best plan wins.
"""

import time
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from math import ceil, inf
from typing import NamedTuple

import numpy as np

from benchmarks.peer_model import Echelon, build
from benchmarks.peer_search import search
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import totals
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.two_phase.assembly import assemble
from mftw_gis._solvers.two_phase.budget import Budget
from mftw_gis._solvers.two_phase.clustering import BY_TRUCK, Choices
from mftw_gis._solvers.two_phase.drops import needs_of
from mftw_gis._solvers.two_phase.leftovers import fit_leftovers
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.roster import Shift, rank
from mftw_gis._solvers.two_phase.routing import Routing, later_way_round
from mftw_gis._solvers.two_phase.second_phase import hand_over, whole_allowance
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.timing import Day
from mftw_gis._solvers.two_phase.trips import Fleet, Trip, make_trip
from mftw_gis._solvers.two_phase.trucks import TruckPlan, truck_roster
from mftw_gis._solvers.two_phase.vans import HubPlan, held_back, late_roster
from mftw_gis._solvers.two_phase.workers import Workers


class Variant(NamedTuple):
    # The share of the day by which vans start later than they could, to spare trucks.
    lead: float
    # Ranges that a van may drive in a day, charging between trips.
    range_factor: float


# Where vans cost money they reload, and PyVRP plans their whole days. Elsewhere it plans single trips.
_FOR_DAYS = (Variant(1 / 16, 1.5), Variant(1 / 8, 1.5), Variant(1 / 16, 1.25), Variant(1 / 16, 1.0))
_FOR_TRIPS = (Variant(0, 1.0),)
_BREAKS_A_DAY = 4


def solve(problem: Problem, feasibility: Feasibility, seconds: float, workers: int, seed: int) -> Plan:
    limits = [problem.vehicles[van].count for van in problem.types("ev")]
    if (
        min(*limits, *(h.capacity for h in problem.hubs.values())) < inf
        or problem.settings.max_hubs is not None
    ):
        raise ValueError("The peer cannot limit the number of vans or hubs, or a hub's throughput.")
    run = partial(_run, problem, feasibility, time.time() + seconds, workers * seed)
    with ProcessPoolExecutor(workers) as pool:
        return min(pool.map(run, range(workers)), key=lambda plan: totals(problem, plan).rank)


def _run(problem: Problem, feasibility: Feasibility, deadline: float, seed: int, worker: int) -> Plan:
    reloads = any(van.fixed_cost and van.max_trips > 1 for van in problem.vehicles if van.is_van)
    variants = _FOR_DAYS if reloads else _FOR_TRIPS
    pipeline = Pipeline(
        Network(problem, feasibility), variants[worker % len(variants)], reloads, seed + worker
    )
    return pipeline.plan(deadline)


class Pipeline:
    def __init__(self, network: Network, variant: Variant, reloads: bool, seed: int) -> None:
        self.network, self.variant, self.reloads, self.seed = network, variant, reloads, seed
        self.lead = variant.lead * (network.day_end - network.day_start)
        problem = network.problem
        self.mender = Routing(Workers(1), Budget(problem, Monitor()), len(problem.customers))

    def plan(self, deadline: float) -> Plan:
        network, homes = self.network, Choices(self.network).nearest()
        by_van = {customer: hub for customer, hub in homes.items() if hub != BY_TRUCK}
        # Trucks have few stops where vans carry many parcels.
        hubs = self._vans(by_van, (0.92 if self.reloads else 0.6) * (deadline - time.time()))
        stops = [need.drop for hub in hubs for need in hub.needs]
        stops += [network.stop(customer) for customer in homes if customer not in by_van]
        trucks = self._trucks(stops, 0.95 * (deadline - time.time()))
        found = hand_over(network, homes, self.lead, hubs, TruckPlan(stops, trucks))
        return assemble(network, [*trucks, *found.vans])

    def _vans(self, homes: dict[int, int], seconds: float) -> list[HubPlan]:
        network = self.network
        fleets = [van for supplies in network.vans.values() for vans in supplies[:1] for van in vans]
        delayed = [replace(van, opens=van.opens + self.lead) for van in fleets]
        stops = [network.stop(customer) for customer in homes]
        # The most urgent customers cannot wait for the lead, and are mended in afterwards.
        patient = [stop for stop in stops if any(make_trip(van, [stop]) for van in delayed)]
        extra = self.variant.range_factor - 1
        pause = max(extra * v.usable_kwh * v.minutes_per_kwh / _BREAKS_A_DAY for v in fleets) if extra else 0
        pause, factor = (pause, 1 + extra) if pause < inf else (0, 1)
        counts = _tight_counts(network, fleets, homes) if self.reloads else _ample_counts(patient, fleets)
        days = self._days(Echelon(patient, delayed, counts, self.reloads, pause, factor), fleets, seconds)
        booked = {stop for day in days for trip in day for stop in trip.stops}
        missing = _on_few_hubs(network, [stop for stop in stops if stop not in booked])
        return [self._hub(hub, days, missing.get(hub, [])) for hub in network.problem.hubs]

    def _hub(self, hub: int, days: list[Day], missing: list[Stop]) -> HubPlan:
        network, allowance = self.network, whole_allowance(self.network, hub)
        days = [day for day in days if day[0].fleet.base == hub]
        trips = [trip for day in days for trip in day]
        for vans in network.vans[hub]:
            trips += self.mender.route([s for s in missing if network.vans_for(hub, s.place) == vans], vans)
        as_found, chained = (late_roster(network, hub, allowance, inf) for _ in range(2))
        as_found.book(days, trips)
        chained.cover([held_back(network, trip, self.lead if self.reloads else inf) for trip in trips])
        shifts = min(chained.shifts, as_found.shifts, key=lambda shifts: rank(shifts)[:2])
        customers = frozenset(customer for trip in trips for customer in trip.customers)
        return HubPlan(hub, customers, allowance, {}, shifts, needs_of(network, hub, shifts))

    def _trucks(self, stops: list[Stop], seconds: float) -> list[Shift]:
        fleets = self.network.trucks
        reloads = any(truck.vehicle.fixed_cost or truck.vehicle.count < inf for truck in fleets)
        days = self._days(Echelon(stops, fleets, _ample_counts(stops, fleets), reloads), fleets, seconds)
        trips = [trip for day in days for trip in day]
        as_found, chained = truck_roster(self.network), truck_roster(self.network)
        as_found.book(days, trips)
        chained.cover(trips)
        best = min(as_found, chained, key=lambda roster: rank(roster.shifts))
        fit_leftovers(best, stops, fleets, self.mender)
        return best.shifts

    def _days(self, echelon: Echelon, fleets: Sequence[Fleet], seconds: float) -> list[Day]:
        started, days = time.monotonic(), []
        data = build(echelon) if echelon.stops else None
        seconds -= time.monotonic() - started
        for fleet, tours in search(data, seconds, self.seed, shrink=echelon.reloads) if data else ():
            mended = (self._trips(fleets[fleet], [echelon.stops[i] for i in tour]) for tour in tours)
            day = [trip for trips in mended for trip in trips if self._allowed(trip)]
            days.append(tuple(day if echelon.reloads else map(later_way_round, day)))
        return [day for day in days if day]

    def _trips(self, fleet: Fleet, stops: list[Stop]) -> list[Trip]:
        """A trip that breaks a rule, as one beyond the van's range does, is routed again."""
        trip = make_trip(fleet, stops)
        return [trip] if trip else sorted(self.mender.route(stops, [fleet]), key=lambda trip: trip.latest)

    def _allowed(self, trip: Trip) -> bool:
        problem, hub = self.network.problem, trip.fleet.base
        rows = np.array(trip.customers) - problem.customers.start
        return hub in problem.depots or bool(
            self.network.feasibility.matrix[rows, hub - len(problem.depots)].all()
        )


def _on_few_hubs(network: Network, stops: list[Stop]) -> dict[int, list[Stop]]:
    """Each hub with an urgent customer takes a truck of its own."""
    chosen = {}
    for _ in network.vans:
        reach = {hub: [stop for stop in stops if network.vans_for(hub, stop.place)] for hub in network.vans}
        hub = max(reach, key=lambda hub: len(reach[hub]))
        if reach[hub]:
            chosen[hub], stops = reach[hub], [stop for stop in stops if stop not in reach[hub]]
    return chosen


def _ample_counts(stops: Sequence[Stop], fleets: Sequence[Fleet]) -> list[int]:
    """Enough, yet not so many that idle vehicles slow the search."""
    load, share = sum(stop.load for stop in stops), min(1, 3 / len(fleets))
    trips = (share * (load / fleet.capacity + len(stops) / 3) for fleet in fleets)
    return [int(min(fleet.vehicle.count, 2 + ceil(n))) for fleet, n in zip(fleets, trips, strict=True)]


def _tight_counts(network: Network, fleets: Sequence[Fleet], homes: dict[int, int]) -> list[int]:
    """A first guess, from the customers nearest to each hub: serving them fills a third of a van's day."""
    counts = []
    for van in fleets:
        service = sum(network.stop(customer).service for customer, hub in homes.items() if hub == van.base)
        day = min(van.max_minutes, network.day_end - van.opens)
        counts.append(max(2, round(3 * service / day)))
    return counts
