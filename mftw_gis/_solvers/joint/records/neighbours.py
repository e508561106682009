"""Who and what is near each customer."""

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.problem import Problem

_NEIGHBOURS = 100
_BLOCK = 256


def nearest_customers(problem: Problem, customers: Ints) -> Ints:
    """A row for each place. That of one of these customers lists them in order of distance, itself first."""
    count = max(1, min(_NEIGHBOURS, len(customers)))
    found = np.zeros((len(problem.ids), count), np.int64)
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


def nearest_hubs(problem: Problem, allowed: Bools) -> tuple[Ints, Floats]:
    """Each place's hubs, nearest first and padded with 0, and the km to its nearest base (-1 if none)."""
    places, depots = np.arange(len(problem.ids)), len(problem.depots)
    km = np.where(allowed, np.minimum(_apart(problem, places[: allowed.shape[1]], places).T, 1e9), np.inf)
    # The added column keeps the table from being empty in a case with no hubs.
    to_hubs = np.column_stack([km[:, depots:], np.full(len(places), np.inf)])
    order = to_hubs.argsort(axis=1, kind="stable")
    hubs = np.where(np.isfinite(np.take_along_axis(to_hubs, order, axis=1)), order + depots, 0)
    return np.ascontiguousarray(hubs, np.int64), np.where(allowed.any(axis=1), km.min(axis=1), -1.0).astype(
        float
    )
