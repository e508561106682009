"""Who and what is near each customer."""

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.plan import NO_ROAD
from mftw_gis._solvers.joint.records.state import NearHub

_NEIGHBOURS = 100
_BLOCK = 256


def nearest_customers(problem: Problem, customers: Ints) -> Ints:
    """A row for each place. That of one of these customers lists them in order of distance, itself first."""
    count = max(1, min(_NEIGHBOURS, len(customers)))
    found = np.zeros((len(problem.ids), count), np.int32)
    for first in range(0, len(customers), _BLOCK):
        block = customers[first : first + _BLOCK]
        km = _apart(problem, block, customers)
        km[np.arange(len(block)), first + np.arange(len(block))] = -1
        nearest = np.argpartition(km, count - 1, axis=1)[:, :count]
        order = np.take_along_axis(km, nearest, axis=1).argsort(axis=1, kind="stable")
        found[block] = customers[np.take_along_axis(nearest, order, axis=1)]
    return found


def _apart(problem: Problem, sources: Ints, targets: Ints) -> Floats:
    """The shorter of the two directions, for whichever vehicle type does best."""
    km = np.full((len(sources), len(targets)), np.inf, np.float32)
    for travel in dict.fromkeys(problem.travel):
        known = [np.flatnonzero(np.isin(places, travel.places)) for places in (sources, targets)]
        rows, columns = (
            np.searchsorted(travel.places, p[k]) for p, k in zip((sources, targets), known, strict=True)
        )
        either_way = np.minimum(travel.km[rows][:, columns], travel.km[:, rows][columns].T)
        km[np.ix_(*known)] = np.minimum(km[np.ix_(*known)], either_way)
    return km


def remoteness(problem: Problem, allowed: Bools) -> Floats:
    """For each place, the km to the nearest base that may serve it; -1 if none may."""
    places = np.arange(len(problem.ids))
    km = np.minimum(_apart(problem, places[: allowed.shape[1]], places).T, NO_ROAD)
    return np.where(allowed.any(axis=1), km.min(axis=1, where=allowed, initial=NO_ROAD), -1.0)


def nearest_hubs(problem: Problem, servable: Bools) -> Table[NearHub]:
    """For each place in turn, the hubs that may serve it, cheapest first, and then hub 0."""
    hubs, customers = np.fromiter(problem.hubs, int), np.fromiter(problem.customers, int)
    # The added column ends every list.
    least = np.full((len(problem.ids), len(hubs) + 1), np.inf)
    costs = least[problem.customers.start :, :-1]
    for number in problem.types("ev"):
        van, travel = problem.vehicles[number], problem.travel[number]
        km = travel.block(travel.km, hubs, customers).T + travel.block(travel.km, customers, hubs)
        # The small addition orders the hubs where driving is free.
        cost = (van.cost_km + 1e-12) * np.minimum(km, NO_ROAD) + (van.fixed_cost if van.max_trips < 2 else 0)
        np.minimum(costs, cost, out=costs, where=servable)
    order, table = least.argsort(axis=1, kind="stable"), new_table(NearHub, least.size)
    table.least_cost = np.take_along_axis(least, order, axis=1).ravel()
    table.hub = np.where(np.isfinite(table.least_cost), order.ravel() + len(problem.depots), 0)
    return table
