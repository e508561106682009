"""Drops, the paper's Big-customers: what trucks must bring to a hub, and between which times."""

from collections.abc import Sequence
from functools import reduce
from math import inf
from typing import NamedTuple

from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.periods import crowded
from mftw_gis._solvers.two_phase.roster import Shift
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.timing import returns_of, stock_of
from mftw_gis._solvers.two_phase.trips import EPSILON, Trip, make_trip


class Need(NamedTuple):
    """The drop that one trip would need for itself."""

    drop: Stop
    trip: Trip


def needs_of(network: Network, hub: int, shifts: Sequence[Shift]) -> list[Need]:
    """By deadline. A drop may come as long before its deadline as the store has room."""
    place, storage = network.stop(hub), network.problem.hubs[hub].storage
    timed = [pair for shift in shifts for pair in zip(shift.trips, shift.leaves, strict=True)]
    timed.sort(key=lambda pair: pair[1])
    stock, needs = [stock_of(trip, leave, place.service) for trip, leave in timed], []
    stock += [use for trip, leave in timed for use in returns_of(trip, leave)]
    for number, (trip, leave) in enumerate(timed):
        if not trip.dropped:
            continue
        deadline, opens = stock[number][0], place.opens
        if storage < inf:
            full = crowded(stock[:number] + stock[number + 1 :], storage - trip.load)
            opens = min(deadline, max([opens, *(end for start, end in full if start < deadline - EPSILON)]))
            stock[number] = opens, leave, trip.load
        parcels = reduce(_together, trip.dropped)
        drop = Stop(
            hub,
            opens,
            deadline,
            place.service,
            trip.load,
            parcels.volume,
            parcels.customers,
            trip.worth,
            sources=parcels.sources,
            release=parcels.release,
        )
        needs.append(Need(drop, trip))
    return needs


def group_drops(network: Network, needs: Sequence[Need], within: float) -> list[Stop]:
    """One drop for each dispatch, split where no truck could bring it or its deadlines lie far apart."""
    drops: list[Stop] = []
    growing: dict[tuple[float, frozenset[int] | None], int] = {}
    for drop, trip in needs:
        dispatch = trip.fleet.opens, drop.sources
        index = growing.get(dispatch)
        if index is not None and drop.closes - drops[index].closes <= within:
            both = _together(drops[index], drop)
            if any(make_trip(truck, [both]) for truck in network.trucks):
                drops[index] = both
                continue
        growing[dispatch] = len(drops)
        drops.append(drop)
    return drops


def _together(first: Stop, second: Stop) -> Stop:
    return first._replace(
        opens=max(first.opens, second.opens),
        closes=min(first.closes, second.closes),
        load=first.load + second.load,
        volume=first.volume + second.volume,
        customers=first.customers + second.customers,
        worth=first.worth + second.worth,
        sources=first.sources and second.sources and first.sources & second.sources,
        release=max(first.release, second.release),
    )
