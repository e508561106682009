"""The linked records stay whole through many hot steps, most of which are undone."""

from collections import Counter

import numpy as np
import pytest

from mftw_gis._model.outliers import assess
from mftw_gis._solvers import joint
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.encode import encode
from tests.problems import random_problem


def started(problem):
    joint.compile_kernels()
    worker = Worker(encode(problem, assess(problem)), 0, 0)
    worker.insert_everyone()
    return worker


def chain(table, at):
    while at:
        yield int(at)
        at = table.next[at]


def check_links(state):
    on_trips = {}
    for base in state.bases:
        for vehicle in chain(state.vehicles, base.first):
            for trip in chain(state.trips, state.vehicles.first[vehicle]):
                nodes = list(chain(state.nodes, state.trips.head[trip]))
                assert (len(nodes) - 2, nodes[-1]) == (state.trips.calls[trip], state.trips.tail[trip])
                assert state.trips.vehicle[trip] == vehicle
                on_trips |= dict.fromkeys(nodes, trip)
    # A free node that named a trip would pass for a place on it, once that trip is used again.
    assert {node: state.nodes.trip[node] for node in np.flatnonzero(state.nodes.trip)} == on_trips
    customers, feeds = state.nodes[: state.sizes.places], state.feeds
    parcels = Counter((trip, drop) for trip, drop in zip(customers.trip, customers.drop, strict=True) if drop)
    assert parcels == {
        (n // FEEDS_PER_TRIP, feeds.drop[n]): feeds.parcels[n] for n in np.flatnonzero(feeds.drop)
    }


@pytest.mark.parametrize("seed", range(24))
def test_links_and_cost_survive_hot_steps(seed):
    worker = started(random_problem(seed, 40, chance=(0.2, 0.6)[seed % 2], day=(0, 0.5, 1)[seed % 3]))
    for _ in range(5):
        worker.run(600, 3 * worker.unit_cost())
        check_links(worker.state)
    cost = worker.cost
    worker.perform(Task.REPRICE)
    assert worker.cost == pytest.approx(cost, abs=1e-4)
