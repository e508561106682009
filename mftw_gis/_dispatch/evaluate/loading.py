"""Which of the given trucks' drops brings each parcel. A table of routes does not say."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import Any, NamedTuple, TypeVar

from mftw_gis._dispatch.evaluate.given import GivenDay, Hints, Position
from mftw_gis._dispatch.evaluate.soonest import soonest_day, spare_minutes
from mftw_gis._model.errors import InputError
from mftw_gis._model.ledger import TOLERANCE, loading_starts
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP

# Costs beside a minute for which a van waits: a minute late, a truck's whole capacity too much,
# the wrong depot, a drop that brings nothing, and one more drop for a van's trip.
_LATE, _OVERLOAD, _WRONG_DEPOT, _EMPTY, _FEED = 100.0, 1e7, 1e5, 500.0, 0.01
_SECONDS = 30

Key = TypeVar("Key")


class _Option(NamedTuple):
    customer: int
    # The van's day and trip.
    trip: tuple[int, int]
    drop: Position


def with_parcels(problem: Problem, days: Sequence[GivenDay], hints: Hints) -> list[GivenDay]:
    """A parcel keeps the drop that the rows give it, if that is at its hub."""
    options = list(_options(problem, days, hints))
    if len({option.customer for option in options}) < len(options):
        options = _Program(problem, days, hints, options).cheapest()
    parcels: dict[tuple[int, int], dict[int, tuple[int, ...]]] = defaultdict(dict)
    for customer, _, (day, trip, call) in options:
        parcels[day, trip][call] = (*parcels[day, trip].get(call, ()), customer)
    return [
        replace(day, trips=[replace(trip, parcels=parcels[number, n]) for n, trip in enumerate(day.trips)])
        for number, day in enumerate(days)
    ]


def _options(problem: Problem, days: Sequence[GivenDay], hints: Hints) -> Iterator[_Option]:
    trips = {(n, m): trip.calls for n, day in enumerate(days) for m, trip in enumerate(day.trips)}
    calls_at = defaultdict(list)
    for trip, calls in trips.items():
        for at, place in enumerate(calls):
            calls_at[place].append(Position(*trip, at))
    for trip, calls in trips.items():
        hub = days[trip[0]].base
        wanted = [c for c in calls if hub in problem.hubs and problem.ready_without_drop(c, hub) == inf]
        stated = {c: hints.drops[c] for c in wanted if hints.drops.get(c) in calls_at[hub]}
        stated = stated if len({*stated.values()}) <= FEEDS_PER_TRIP else {}
        for customer in wanted:
            drops = [stated[customer]] if customer in stated else calls_at[hub]
            yield from (_Option(customer, trip, drop) for drop in drops)


def _grouped(options: list[_Option], key: Callable[[_Option], Key]) -> dict[Key, list[_Option]]:
    groups = defaultdict(list)
    for option in options:
        groups[key(option)].append(option)
    return groups


class _Program:
    """Vans wait as little as can be. Every limit can be passed at a price, so there is always an answer."""

    def __init__(
        self, problem: Problem, days: Sequence[GivenDay], hints: Hints, options: list[_Option]
    ) -> None:
        # Slow to load, and most tables of routes have no trucks.
        from ortools.linear_solver import pywraplp

        self._problem, self._solver = problem, pywraplp.Solver.CreateSolver("SCIP")
        self._timed = [soonest_day(problem, day, n, {}, hints.starts) for n, day in enumerate(days)]
        self._taken = {option: self._solver.BoolVar("") for option in options}
        # The minutes by which parcels that are released late hold up each truck's trip.
        self._held_up = {
            trip: self._amount(0.0) for trip in _grouped(options, lambda option: option.drop[:2])
        }
        self._longest = float(max(problem.release.max(), *(day[-1].back for day in self._timed))) * 2
        for customer in _grouped(options, lambda option: option.customer).values():
            self._solver.Add(sum(self._taken[option] for option in customer) == 1)
        for drop in _grouped(options, lambda option: option.drop).values():
            self._solver.Add(sum(self._taken[option] for option in drop) + self._amount(_EMPTY) >= 1)
        for (day, trip), own in _grouped(options, lambda option: option.drop[:2]).items():
            self._add_truck_trip(day, trip, own)
        for (day, trip), own in _grouped(options, lambda option: option.trip).items():
            self._add_van_trip(day, trip, own, spare_minutes(problem, days[day], trip, hints.starts))

    def cheapest(self) -> list[_Option]:
        solver = self._solver
        solver.SetTimeLimit(1000 * _SECONDS)
        if solver.Solve() not in (solver.OPTIMAL, solver.FEASIBLE):
            raise InputError("The parcels could not be shared among the given trucks: leave their rows out.")
        return [option for option, taken in self._taken.items() if taken.solution_value() > 0.5]

    def _amount(self, cost: float, most: float = inf, *, whole: bool = False) -> Any:
        variable = self._solver.Var(0, most, whole, "")
        self._solver.Objective().SetCoefficient(variable, cost)
        return variable

    def _add_truck_trip(self, day: int, trip: int, options: list[_Option]) -> None:
        problem, route, held_up = self._problem, self._timed[day][trip], self._held_up[day, trip]
        self._solver.Add(held_up >= self._held_up.get((day, trip - 1), 0))
        for option in options:
            if (minutes := float(problem.release[option.customer]) - loading_starts(problem, route)) > 0:
                self._solver.Add(held_up >= minutes * self._taken[option])
            if not problem.holds(route.base, option.customer):
                self._solver.Objective().SetCoefficient(self._taken[option], _WRONG_DEPOT)
        truck, direct = problem.vehicles[route.type], [call.place for call in route.calls]
        for sizes, most in ((problem.demand, truck.capacity), (problem.volume, truck.volume)):
            if 0 < most < inf:
                load = sum(float(sizes[option.customer]) * self._taken[option] for option in options)
                room = most - float(sizes[direct].sum()) + TOLERANCE / 2
                self._solver.Add(load - self._amount(_OVERLOAD / most) <= room)

    def _add_van_trip(self, day: int, trip: int, options: list[_Option], spare: float) -> None:
        problem, route, feeds = self._problem, self._timed[day][trip], []
        waits = self._amount(1.0)
        self._solver.Add(waits - self._amount(_LATE) <= spare)
        for drop, own in _grouped(options, lambda option: option.drop).items():
            feeds.append(feed := self._amount(_FEED, 1, whole=True))
            for option in own:
                self._solver.Add(self._taken[option] <= feed)
            dropped = self._timed[drop.day][drop.trip].calls[drop.call].start
            late = dropped + float(problem.service[route.base]) - loading_starts(problem, route)
            self._solver.Add(waits >= late + self._held_up[drop[:2]] - self._longest * (1 - feed))
        self._solver.Add(sum(feeds) <= FEEDS_PER_TRIP)
