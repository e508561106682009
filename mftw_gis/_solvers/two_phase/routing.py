"""Turns stops into trips, and solves again only what has changed since the last time."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from math import ceil, inf

import numpy as np

from mftw_gis._solvers.two_phase.budget import Budget
from mftw_gis._solvers.two_phase.encoding import encode
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.trips import EPSILON, Fleet, Trip, make_trip
from mftw_gis._solvers.two_phase.workers import Workers

# OR-Tools' local search slows with the cube of the size, so larger problems are solved in parts.
LARGEST_PART = 80
# A change is solved together with this many stops of the trips around it.
_NEIGHBOURHOOD = 20
# The most departure times for which one fleet is offered to OR-Tools.
_DEPARTURES = 4


class Routing:
    def __init__(self, workers: Workers, budget: Budget, customers: int) -> None:
        self.workers, self.budget = workers, budget
        # The first plan may take about half of the time, shared out by size.
        self._seconds_per_stop = 0.5 * budget.seconds * workers.count / max(customers, 1)

    def route(
        self, stops: Sequence[Stop], fleets: Sequence[Fleet], before: Sequence[Trip] = ()
    ) -> list[Trip]:
        """Trips for as many of the stops as the fleets allow, starting from those of an earlier plan."""
        intact, changed = _carry_over(before, stops, fleets)
        placed = {stop for trip in intact for stop in trip.stops}
        pending = [stop for stop in stops if stop not in placed]
        if not pending:
            return intact
        intact.sort(key=lambda trip: _distance(pending, trip), reverse=True)
        while intact and len(pending) + len(intact[-1].stops) <= LARGEST_PART:
            if len(stops) - len(placed) + _NEIGHBOURHOOD <= len(pending):
                break
            changed.append(intact.pop())
            pending += changed[-1].stops
        fleets = _spare(fleets, intact)
        parts = split(pending, fleets[0])
        solved = self.workers.map(lambda part: self._solve(part, fleets, changed), parts)
        return intact + [trip for trips in solved for trip in trips]

    def _solve(self, stops: list[Stop], fleets: Sequence[Fleet], start: Sequence[Trip]) -> list[Trip]:
        trips: list[Trip] = []
        # The first round is hopeful about the energy and the number of vehicles; the others mend that.
        laden, stops = 0.5, [stop for stop in stops if any(make_trip(fleet, [stop]) for fleet in fleets)]
        while stops:
            spare = [fleet for fleet in _spare(fleets, trips) if fleet.trips >= 1]
            found = self._ask_engine(stops, spare, start, laden) if spare and len(stops) > 1 else []
            if not found and laden == 1:
                break
            trips += found
            placed = {stop for trip in found for stop in trip.stops}
            laden, start, stops = 1, (), [stop for stop in stops if stop not in placed]
        for stop in stops:
            alone = (make_trip(fleet, [stop]) for fleet in _spare(fleets, trips) if fleet.trips >= 1)
            trips += sorted(filter(None, alone), key=lambda t: t.cost + t.fleet.vehicle.fixed_cost)[:1]
        return [later_way_round(trip) for trip in trips]

    def _ask_engine(
        self, stops: list[Stop], fleets: list[Fleet], start: Sequence[Trip], laden: float
    ) -> list[Trip]:
        number = {stop: i for i, stop in enumerate(stops)}
        kinds = [(fleet, later) for fleet in fleets for later in _after_releases(fleet, stops)]
        tours, copies, unused = [], [], list(start)
        for fleet, later in kinds:
            ours = [t for t in unused if _key(t.fleet) == _key(fleet) and _released(t, later)]
            unused = [trip for trip in unused if trip not in ours]
            known = [tour for t in ours if (tour := [number[s] for s in t.stops if s in number])]
            wanted = len(known) + 3 if known else _likely_trips(stops, fleet)
            copies.append(int(min(fleet.trips, len(stops), wanted)))
            tours += (known + [[]] * copies[-1])[: copies[-1]]
        seconds = min(self.budget.seconds_left, self._seconds_per_stop * len(stops))
        model = encode(stops, [later for _, later in kinds], copies, laden)._replace(
            start=tours, seconds=seconds
        )
        found = zip(model.vehicles, self.workers.solve(model), strict=True)
        return [trip for kind, tour in found if (trip := make_trip(kinds[kind][0], [stops[i] for i in tour]))]


def _after_releases(fleet: Fleet, stops: Sequence[Stop]) -> list[Fleet]:
    """OR-Tools cannot let a trip's start follow its stops, so it chooses among a few departures."""
    times = sorted({fleet.soonest_leave(stop) for stop in stops if fleet.admits(stop)}) or [fleet.opens]
    chosen = dict.fromkeys(np.linspace(0, len(times) - 1, _DEPARTURES).round().astype(int).tolist())
    return [replace(fleet, opens=times[number]) for number in chosen]


def _released(trip: Trip, fleet: Fleet) -> bool:
    return all(fleet.soonest_leave(stop) <= fleet.opens for stop in trip.stops)


def later_way_round(trip: Trip) -> Trip:
    """Of two directions that cost the same, the one that lets the parcels come later."""
    back = make_trip(trip.fleet, trip.stops[::-1])
    as_good = back and back.cost <= trip.cost + EPSILON and back.km <= trip.km + EPSILON
    return back if back and as_good and back.latest > trip.latest else trip


def split(stops: list[Stop], fleet: Fleet) -> list[list[Stop]]:
    """Halve the stops between two far-apart ones until the parts are small enough."""
    if len(stops) <= LARGEST_PART:
        return [stops]
    places, travel = np.array([stop.place for stop in stops]), fleet.travel

    def km_from(row: int) -> np.ndarray:
        return np.nan_to_num(travel.block(travel.km, places[[row]], places)[0], posinf=0)

    from_pole = km_from(int(km_from(0).argmax()))
    order = np.argsort(from_pole - km_from(int(from_pole.argmax())), kind="stable")
    return [part for half in np.array_split(order, 2) for part in split([stops[i] for i in half], fleet)]


def _carry_over(
    before: Sequence[Trip], stops: Sequence[Stop], fleets: Sequence[Fleet]
) -> tuple[list[Trip], list[Trip]]:
    """The earlier trips that still hold as they are, and what remains of the others."""
    wanted, by_key = set(stops), {_key(fleet): fleet for fleet in fleets}
    intact: list[Trip] = []
    changed: list[Trip] = []
    for old in before:
        fleet = by_key.get(_key(old.fleet))
        if fleet and (trip := make_trip(fleet, [stop for stop in old.stops if stop in wanted])):
            (intact if len(trip.stops) == len(old.stops) else changed).append(trip)
    return intact, changed


def _key(fleet: Fleet) -> tuple[int, int, float]:
    return fleet.type, fleet.base, fleet.last_drop


def _spare(fleets: Sequence[Fleet], trips: Sequence[Trip]) -> list[Fleet]:
    used = Counter(_key(trip.fleet) for trip in trips)
    return [f if f.trips == inf else replace(f, trips=f.trips - used[_key(f)]) for f in fleets]


def _distance(stops: list[Stop], trip: Trip) -> float:
    travel = trip.fleet.travel
    sources, targets = (np.array([stop.place for stop in some]) for some in (stops, trip.stops))
    return float(travel.block(travel.km, sources, targets).min())


def _likely_trips(stops: list[Stop], fleet: Fleet) -> int:
    """Idle vehicles slow the search, and too few cost only another round."""
    return ceil(sum(stop.load for stop in stops) / max(fleet.capacity, EPSILON)) + 3 + len(stops) // 4
