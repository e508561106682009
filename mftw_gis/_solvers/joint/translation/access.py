"""Which base may serve each customer, and when its parcel is there without a drop."""

from math import inf

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.plan import ANY_DEPOT


def depot_of(problem: Problem) -> Ints:
    """For each place, the one depot that holds its parcel, or ANY_DEPOT."""
    depots = np.full(len(problem.ids), ANY_DEPOT)
    depots[list(problem.depot)] = list(problem.depot.values())
    return np.where(problem.has_parcel, depots, ANY_DEPOT)


def releases(problem: Problem) -> Floats:
    """For each place; -inf where the release holds nothing up."""
    binds = problem.has_parcel & (problem.release > problem.opens[problem.depots].min())
    return np.where(binds, problem.release, -inf)


def parcels_at_depots(problem: Problem) -> Floats:
    """For each place and depot, when the parcel can be loaded there; inf if it is not there."""
    depots, own = np.fromiter(problem.depots, int), depot_of(problem)[:, None]
    ready = np.maximum(releases(problem)[:, None], problem.opens[depots])
    return np.where((own == ANY_DEPOT) | (own == depots), ready, inf)


def allowed_bases(problem: Problem, feasibility: Feasibility) -> Bools:
    """For each place and base."""
    allowed = np.zeros((len(problem.ids), problem.customers.start), bool)
    customers, depots = slice(problem.customers.start, None), len(problem.depots)
    allowed[customers, :depots] = feasibility.by_truck[:, None] & np.isfinite(
        parcels_at_depots(problem)[customers]
    )
    allowed[customers, depots:] = feasibility.servable
    return allowed


def parcels_at_hand(problem: Problem, hauled: Floats | None) -> Floats:
    """For each place and base, when the parcel is there with no drop; inf if it takes one.

    `hauled` gives such times for the hubs, where the trucks need no planning.
    """
    at_depots, bases = parcels_at_depots(problem), problem.customers.start
    ready = np.full((len(problem.ids), bases), inf)
    ready[:, : len(problem.depots)] = at_depots
    if hauled is not None:
        ready[:, len(problem.depots) :] = hauled
    for place, hub in problem.hubs.items():
        if hub.depot is not None:
            ready[:, place] = np.minimum(ready[:, place], at_depots[:, hub.depot])
    for customer, parcel in problem.waiting.items():
        ready[customer, parcel.hub] = parcel.ready
    return np.where((ready <= problem.opens[:bases]) | ~problem.has_parcel[:, None], -inf, ready)


def first_stocked(problem: Problem) -> Floats:
    """For each hub, about when its vans can start."""
    depots, hubs = np.fromiter(problem.depots, int), np.fromiter(problem.hubs, int)
    stocked = np.array(
        [inf if hub.depot is None else problem.opens[hub.depot] for hub in problem.hubs.values()]
    )
    for truck in problem.types("cv"):
        travel = problem.travel[truck]
        leaves = problem.opens[depots] + [problem.loading(truck, depot) for depot in problem.depots]
        arrives = (leaves[:, None] + travel.door_to_door(depots, hubs)).min(axis=0)
        stocked = np.minimum(stocked, np.maximum(arrives, problem.opens[hubs]) + problem.service[hubs])
    return np.maximum(np.where(stocked < inf, stocked, 0), problem.opens[hubs])
