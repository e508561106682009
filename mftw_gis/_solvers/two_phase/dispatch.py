"""Intelligent dispatch (section 3.3.2 of the paper): a hub's customers in groups that leave together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from math import floor, inf
from typing import NamedTuple

import numpy as np

from mftw_gis._solvers.two_phase.encoding import legs_between
from mftw_gis._solvers.two_phase.network import Network, Supplied
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.trips import EPSILON, Fleet, Trip, make_trip

# Among n random points in an area A, a tour's mean hop is about 0.71 √(A/n) and the way to the
# nearest neighbour 0.5 √(A/n).
_HOP_PER_NEAREST = 0.71 / 0.5
_SAMPLE = 200


class Group(NamedTuple):
    """One subproblem: trips that leave no sooner than `dispatch` and are back by `latest_return`."""

    stops: tuple[Stop, ...]
    vans: Supplied
    dispatch: float
    latest_return: float

    @property
    def fleets(self) -> list[Fleet]:
        return [
            replace(_from(van, self.dispatch), closes=min(van.closes, self.latest_return))
            for van in self.vans
        ]

    def freed(self, trip: Trip) -> Trip:
        """The estimated return shapes a trip, which may then wait for a van or for its parcels."""
        van = next(van for van in self.vans if van.type == trip.fleet.type)
        return make_trip(_from(van, self.dispatch), trip.stops) or trip


def interval_minutes(network: Network) -> float:
    return max(network.day_end - network.day_start, EPSILON) / network.problem.settings.intervals


def dispatch_groups(network: Network, hub: int, customers: Iterable[int]) -> list[Group]:
    """Group by earliest service time, then add dispatch times for those whom their group does not suit."""
    length, last = interval_minutes(network), network.problem.settings.intervals - 1
    members = defaultdict(list)
    for customer in sorted(customers):
        stop = network.stop(customer)
        if vans := network.vans_for(hub, customer):
            members[
                min(last, floor(max(0.0, max(stop.opens, stop.release) - network.day_start) / length)), vans
            ].append(stop)
    groups: list[Group] = []
    for (interval, vans), stops in members.items():
        dispatch = network.day_start + interval * length
        groups += network.remember(
            _settled, tuple(stops), vans, dispatch, inf if interval == last else dispatch + length
        )
    return groups


def _settled(stops: tuple[Stop, ...], vans: Supplied, dispatch: float, next_dispatch: float) -> list[Group]:
    return list(_settle(stops, vans, dispatch, next_dispatch))


def _settle(stops: Sequence[Stop], vans: Supplied, dispatch: float, next_dispatch: float) -> Iterator[Group]:
    alone = {stop: _alone(stop, vans, dispatch) for stop in stops}
    # Condition 1: a van that leaves at the dispatch time misses the window.
    if missed := [stop for stop in stops if not alone[stop]]:
        sooner = min(max(trip.latest for trip in _alone(stop, vans, -inf)) for stop in missed)
        yield from _settle(missed, vans, sooner, dispatch)
    back = {stop: min(t.earliest + t.minutes for t in trips) for stop, trips in alone.items() if trips}
    while back:
        latest_return = max(next_dispatch, estimated_return(list(back), vans, dispatch), min(back.values()))
        yield Group(tuple(s for s in back if back[s] <= latest_return), vans, dispatch, latest_return)
        # Condition 2: the van cannot be back by the estimated return.
        back = {stop: time for stop, time in back.items() if time > latest_return}
        dispatch = min((trip.earliest for stop in back for trip in alone[stop]), default=inf)


def _from(van: Fleet, dispatch: float) -> Fleet:
    return replace(van, opens=dispatch) if dispatch > van.opens else van


def _alone(stop: Stop, vans: Supplied, dispatch: float) -> list[Trip]:
    return [trip for van in vans if (trip := make_trip(_from(van, dispatch), [stop]))]


def estimated_return(stops: list[Stop], vans: Supplied, dispatch: float) -> float:
    """When a trip with the expected number of customers is back. docs/paper.md derives the formula."""
    van = _from(max(vans, key=lambda van: van.capacity), dispatch)
    sample = stops[:: -(-len(stops) // _SAMPLE)]
    _, minutes, kwh = legs_between(van, sample, [van.base])
    opens, closes, service, load, volume = np.array([stop[1:6] for stop in sample]).T
    others = ~np.eye(len(sample), dtype=bool)
    thinning = _HOP_PER_NEAREST * np.sqrt(len(sample) / len(stops))

    def hop(matrix: np.ndarray) -> float:
        return thinning * _mean(np.where(others, matrix, inf).min(axis=1))

    starts = np.maximum(opens, van.opens + minutes[-1, :-1])
    follows = (starts[:, None] + minutes[:-1, :-1] <= closes) & others
    per_trip = customers_per_trip(
        len(stops),
        sequencing=_mean((follows | follows.T)[others]),
        room=min(
            _times(van.capacity, _mean(load)),
            _times(van.volume, _mean(volume)),
            1 + _times(van.usable_kwh - _mean(kwh[-1, :-1] + kwh[:-1, -1]), hop(kwh[:-1, :-1])),
        ),
    )
    step = _mean(service) + hop(minutes[:-1, :-1] - service[:, None])
    return _mean(starts) + (per_trip - 1) * step + _mean(minutes[:-1, -1])


def customers_per_trip(customers: int, sequencing: float, room: float) -> float:
    """A trip takes one customer more with the chance `sequencing`, until it is full or all are served."""
    by_windows = customers if sequencing >= 1 else (1 - sequencing**customers) / (1 - sequencing)
    return max(1.0, min(by_windows, room))


def _mean(values: np.ndarray) -> float:
    finite = values[np.isfinite(values)]
    return float(finite.mean()) if finite.size else 0.0


def _times(whole: float, part: float) -> float:
    return whole / part if part > 0 else inf
