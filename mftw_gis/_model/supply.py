"""How soon each customer's parcel can be at each hub. Rows are customers, and columns are hubs or depots."""

from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.problem import Problem
from mftw_gis._model.round_trips import RoundTrips, at_most


class Supply(NamedTuple):
    # When a van can start to load: as matrix A reckons it, and under every rule.
    on_paper: Floats
    ready: Floats
    # Where only a truck can bring it, so that it takes up storage.
    is_dropped: Bools


def numbered(problem: Problem) -> tuple[Ints, Ints, Ints]:
    """The depots, the hubs and the customers."""
    depots, hubs, customers = (
        np.fromiter(places, int) for places in (problem.depots, problem.hubs, problem.customers)
    )
    return depots, hubs, customers


def held_at(problem: Problem) -> Bools:
    """The depots at which each customer's parcel can be loaded."""
    held = np.ones((len(problem.customers), len(problem.depots)), bool)
    for customer in problem.depot:
        held[customer - problem.customers.start] = [problem.holds(d, customer) for d in problem.depots]
    return held


def releases(problem: Problem) -> Floats:
    return np.where(problem.has_parcel, problem.release, 0.0)[problem.customers.start :]


def supply(problem: Problem) -> Supply:
    on_paper, by_truck = _by_truck(problem)
    without_truck = _without_truck(problem)
    is_dropped = np.isinf(without_truck)
    storage = np.array([hub.storage for hub in problem.hubs.values()])
    can_be_stored = at_most(problem.demand[problem.customers.start :, None], storage)
    ready = np.where(is_dropped | can_be_stored, np.minimum(by_truck, without_truck), without_truck)
    return Supply(np.minimum(on_paper, without_truck), ready, is_dropped)


def _without_truck(problem: Problem) -> Floats:
    ready = np.full((len(problem.customers), len(problem.hubs)), inf)
    held, released = held_at(problem), releases(problem)
    for column, hub in enumerate(problem.hubs.values()):
        if hub.depot is not None:
            there = held[:, hub.depot]
            ready[there, column] = np.maximum(released[there], problem.opens[hub.depot])
    ready[~problem.has_parcel[problem.customers.start :]] = 0
    return ready


def _by_truck(problem: Problem) -> tuple[Floats, Floats]:
    depots, hubs, customers = numbered(problem)
    on_paper, really = np.full((2, len(customers), len(hubs)), inf)
    held, (times, which) = held_at(problem), np.unique(releases(problem), return_inverse=True)
    released = np.maximum(times[:, None, None], problem.opens[depots])
    for truck in problem.types("cv"):
        trips, vehicle = RoundTrips(problem, truck, depots, hubs), problem.vehicles[truck]
        arrival, start = released + trips.out, trips.soonest_start(released)
        fits = (problem.demand[customers] <= vehicle.capacity) & (problem.volume[customers] <= vehicle.volume)
        for depot in problem.depots:
            there, carried = held[:, depot], held[:, depot] & fits
            on_paper[there] = np.minimum(on_paper[there], arrival[which[there], :, depot])
            really[carried] = np.minimum(really[carried], start[which[carried], :, depot])
    return on_paper + problem.service[hubs], really + problem.service[hubs]
