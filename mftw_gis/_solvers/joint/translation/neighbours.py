"""Who and what is near each customer."""

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.plan import NO_ROAD
from mftw_gis._solvers.joint.records.state import NearHub
from mftw_gis._solvers.joint.translation.kernels import POSITIONS, write_keys
from mftw_gis._solvers.joint.translation.matrices import Matrices, as_pairs

_NEIGHBOURS = 100
_BLOCK = 32


def nearest_customers(matrices: Matrices, customers: Ints) -> Ints:
    """A row for each place. That of one of these customers lists them in order of distance, itself first.

    They are best given in the order of the sweep.
    """
    count = max(1, min(_NEIGHBOURS, len(customers)))
    found, (lines, rows) = np.zeros((len(matrices.rows), count), np.int32), _cells(matrices, customers)
    for first in range(0, len(customers), _BLOCK):
        block = customers[first : first + _BLOCK]
        keys = np.empty((len(block), len(customers)), np.int64)
        write_keys(as_pairs(matrices.legs), lines, rows, first, np.empty(keys.shape, np.float32), keys)
        keys.partition(count - 1, axis=1)
        found[block] = customers[np.sort(keys[:, :count], axis=1) % POSITIONS]
    return found


def remoteness(matrices: Matrices, allowed: Bools) -> Floats:
    """For each place, the km to the nearest base that may serve it; -1 if none may."""
    legs, bases, km = (
        as_pairs(matrices.legs)[:, 0],
        allowed.shape[1],
        np.full(allowed.shape, NO_ROAD, np.float32),
    )
    for line, row in zip(*_cells(matrices, np.arange(len(allowed))), strict=True):
        km = np.minimum(km, np.minimum(legs[line[:, None] + row[:bases]], legs[row[:, None] + line[:bases]]))
    return np.where(allowed.any(axis=1), km.min(axis=1, where=allowed, initial=NO_ROAD), -1.0)


def _cells(matrices: Matrices, places: Ints) -> tuple[Ints, Ints]:
    """For each distinct matrix and place, its line and its row."""
    types = np.unique(matrices.offsets, return_index=True)[1]
    rows = matrices.rows[places][:, types].T.astype(np.int64, order="C")
    offsets, widths = (np.array(column)[types, None] for column in (matrices.offsets, matrices.widths))
    return offsets + rows * widths, rows


def nearest_hubs(problem: Problem, servable: Bools) -> Table[NearHub]:
    """For each place in turn, the hubs that may serve it, cheapest first, and then hub 0."""
    hubs, customers = np.fromiter(problem.hubs, int), np.fromiter(problem.customers, int)
    # The added column ends every list.
    least = np.full((len(problem.ids), len(hubs) + 1), np.inf)
    costs = least[problem.customers.start :, :-1]
    for number in problem.types("ev"):
        van, travel = problem.vehicles[number], problem.travel[number]
        km, known = np.full(costs.shape, np.inf), np.isin(customers, travel.places)
        out, home = (
            travel.block(travel.km, hubs, customers[known]),
            travel.block(travel.km, customers[known], hubs),
        )
        km[known] = out.T + home
        # The small addition orders the hubs where driving is free.
        cost = (van.cost_km + 1e-12) * np.minimum(km, NO_ROAD) + (van.fixed_cost if van.max_trips < 2 else 0)
        np.minimum(costs, cost, out=costs, where=servable)
    order, table = least.argsort(axis=1, kind="stable"), new_table(NearHub, least.size)
    table.least_cost = np.take_along_axis(least, order, axis=1).ravel()
    table.hub = np.where(np.isfinite(table.least_cost), order.ravel() + len(problem.depots), 0)
    return table
