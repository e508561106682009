"""The fewest vehicles that cover some trips: branch and bound, whose first dive is best fit."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import inf
from typing import NamedTuple

from mftw_gis._solvers.two_phase.timing import Day, shortest_shift
from mftw_gis._solvers.two_phase.trips import EPSILON, Trip

# Enough to finish the search for a handful of trips. With many, the first dives matter most.
_NODES = 100
_ORDERS: tuple[Callable[[Trip], tuple[float, float]], ...] = (
    lambda trip: (trip.latest + trip.minutes, trip.earliest),
    lambda trip: (trip.latest - trip.earliest, -trip.minutes),
    lambda trip: (-len(trip.customers) / (1 + trip.minutes), trip.latest),
)


class Allowance(NamedTuple):
    """How many vehicles may be used: of each type, and in all."""

    by_type: Mapping[int, float]
    total: float = inf

    def spare(self, vehicle_type: int, in_use: Iterable[int]) -> float:
        used = Counter(in_use)
        return min(self.by_type.get(vehicle_type, 0) - used[vehicle_type], self.total - used.total())


class _Node(NamedTuple):
    # The worth of those left out, cost, vehicles. None of them falls as more trips are placed.
    rank: tuple[int, float, int]
    placed: int
    days: tuple[tuple[int, ...], ...]


def chain(trips: Sequence[Trip], allowance: Allowance) -> list[Day]:
    """Days for as many of the trips' customers as fit, at the least cost, on the fewest vehicles."""
    search = _Search(trips, allowance)
    has_priorities = any(trip.worth > len(trip.customers) for trip in trips)
    for key in (_worthiest, *_ORDERS) if has_priorities else _ORDERS:
        if search.run(sorted(range(len(trips)), key=lambda number: key(trips[number]))):
            break
    return [tuple(trips[number] for number in day) for day in search.best.days]


def _worthiest(trip: Trip) -> tuple[float, float]:
    return -trip.worth, trip.latest


def positions(day: Sequence[Trip], trip: Trip) -> Iterator[int]:
    """Where in a day the trip might go, judging by its two neighbours alone."""
    fleet, driver = trip.fleet, day[0].fleet
    if (fleet.type, fleet.base) != (driver.type, driver.base) or len(day) + 1 > fleet.vehicle.max_trips:
        return
    if fleet.vehicle.max_stops < inf and sum(t.doors for t in (*day, trip)) > fleet.vehicle.max_stops:
        return
    for at in range(len(day) + 1):
        if (at == 0 or _precedes(day[at - 1], trip)) and (at == len(day) or _precedes(trip, day[at])):
            yield at


def _precedes(first: Trip, second: Trip) -> bool:
    return first.earliest + first.minutes + first.fleet.loading <= second.latest + EPSILON


class _Search:
    def __init__(self, trips: Sequence[Trip], allowance: Allowance) -> None:
        self.trips, self.allowance = trips, allowance
        self.best = _Node((sum(trip.worth for trip in trips) + 1, 0.0, 0), 0, ())
        self.minutes = cache(lambda day: shortest_shift(tuple(trips[number] for number in day)))

    def run(self, order: list[int]) -> bool:
        """True if the whole tree was searched, which proves the best."""
        stack = [_Node((0, 0.0, 0), 0, ())]
        for _ in range(len(order) + _NODES):
            while stack and stack[-1].rank >= self.best.rank:
                stack.pop()
            if not stack:
                return True
            node = stack.pop()
            if node.placed == len(order):
                self.best = node
            else:
                stack += reversed(self._children(node, order[node.placed]))
        return False

    def _children(self, node: _Node, number: int) -> list[_Node]:
        """The cheapest first, and among equals the one that lengthens a shift least."""
        trip, (left_out, cost, vehicles) = self.trips[number], node.rank
        hourly, found = trip.fleet.vehicle.cost_hour / 60, []
        for index, day in enumerate(node.days):
            for at in positions([self.trips[other] for other in day], trip):
                longer = (*day[:at], number, *day[at:])
                if (extra := self.minutes(longer) - self.minutes(day)) < inf:
                    days = (*node.days[:index], longer, *node.days[index + 1 :])
                    found.append(((left_out, round(cost + hourly * extra, 6), vehicles), extra, days))
        if self.allowance.spare(trip.fleet.type, (self.trips[day[0]].fleet.type for day in node.days)) >= 1:
            price = trip.fleet.vehicle.fixed_cost + hourly * (trip.fleet.loading + trip.minutes)
            found.append(((left_out, round(cost + price, 6), vehicles + 1), 0.0, (*node.days, (number,))))
        found.append(((left_out + trip.worth, cost, vehicles), 0.0, node.days))
        return [_Node(rank, node.placed + 1, days) for rank, _, days in sorted(found)]
