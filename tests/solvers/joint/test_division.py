"""Regions of one plan, annealed side by side and joined."""

from dataclasses import replace

import numpy as np
import pytest

from mftw_gis import Monitor
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._solvers import joint
from mftw_gis._solvers.joint.strategy import division
from mftw_gis._solvers.joint.strategy.regions import SHARED, divide, region_of_places
from mftw_gis._solvers.joint.translation.encode import encode
from mftw_gis._solvers.joint.translation.lessons import joined, lessons_of_days
from tests.problems import TRUCK, VAN, make_problem, place, random_problem
from tests.solvers.joint.test_records import check_links, started
from tests.solvers.joint.test_search import Listener


@pytest.fixture
def rounds(monkeypatch):
    """Has even small plans divided, and lists the regions of each round."""
    seen, original = [], division._round
    for name, value in {"_LEAST_VEHICLES": 1, "_LEAST_CUSTOMERS": 5, "_LEAST_STEPS": 40}.items():
        monkeypatch.setattr(division, name, value)
    monkeypatch.setattr(division, "_STEPS_A_CUSTOMER", 1)
    monkeypatch.setattr(division, "_round", lambda *args: (seen.append(args[1]), original(*args)))
    return seen


def two_towns(truck_capacity, **settings):
    rng = np.random.default_rng(0)
    customers = [place(x + dx, dy) for x in (-100, 100) for dx, dy in rng.uniform(-5, 5, (30, 2))]
    truck = replace(TRUCK, capacity=truck_capacity, fixed_cost=500, max_trips=1)
    fleet = (truck, replace(VAN, capacity=10, battery=60))
    hubs = [place(-100), place(100)]
    return make_problem([place(0)], hubs, customers, fleet, direct="never", **settings)


def annealed(problem):
    worker = started(problem)
    worker.search.single_trips = True
    worker.run(3000, worker.unit_cost() / 10)
    return worker


def calls(state, vehicles):
    lessons = lessons_of_days(state, vehicles)
    return [(one.vehicle, one.home, one.place) for one in lessons if one.place >= state.sizes.bases]


@pytest.mark.parametrize(("truck_capacity", "shared"), [(30, 0), (60, 1)])
def test_each_town_is_a_region_with_the_truck_that_serves_it_alone(truck_capacity, shared):
    problem = two_towns(truck_capacity)
    problem.closes[:] = 5000
    worker = annealed(problem)
    region = divide(worker, 2)
    west, east = region_of_places(worker, region)[3:].reshape(2, 30)
    assert sorted([set(west), set(east)], key=min) == [{0}, {1}]
    assert (region == SHARED).sum() == shared


@pytest.mark.parametrize("seed", range(24))
def test_a_region_changes_no_other_vehicles_customers(seed):
    worker = started(random_problem(seed, 60, chance=0.2, day=(0, 0.5)[seed % 2]))
    region = divide(worker, 2)
    number = region.max()
    others = np.flatnonzero((region >= SHARED) & (region != number) & (worker.state.vehicles.stops > 0))
    before, cost = calls(worker.state, others), worker.cost
    division._improved(worker, region, number, lambda one: one.run(1500, 3 * one.unit_cost()))
    check_links(worker.state)
    assert calls(worker.state, others) == before
    assert worker.cost != cost


@pytest.mark.parametrize("seed", range(12))
def test_untouched_regions_join_to_the_same_plan(seed):
    problem = random_problem(seed, 60, chance=0.1)
    worker = started(problem)
    region, service, cost = divide(worker, 3), worker.service, worker.cost
    shared = lessons_of_days(worker.state, np.flatnonzero(region == SHARED))
    days = [division._improved(worker, region, n, lambda _: None) for n in np.unique(region[region >= 0])]
    worker.load(encode(problem, assess(problem)).words[:])
    worker.adopt(joined(shared, days))
    assert (worker.service, worker.cost) == (service, pytest.approx(cost))


@pytest.mark.parametrize("day", [0, 0.5, 1])
def test_divided_plans_keep_every_rule_and_cost_what_the_search_said(rounds, day):
    for seed in range(12):
        chance, workers = (0.2, 0.6, 1.0)[seed % 3], 2 + seed % 2
        problem = random_problem(seed, 60, chance=chance, day=day, iterations=1200, workers=workers)
        feasibility, listener = assess(problem), Listener()
        plan = joint.solve(problem, feasibility, listener)
        assert broken_rules(problem, feasibility, plan) == []
        assert listener.costs[-1] == pytest.approx(totals(problem, plan).cost, abs=1e-3)
    assert len(rounds) > 20


def test_a_divided_search_repeats_exactly(rounds):
    problem = two_towns(60, iterations=2000, workers=3)
    first, second = (joint.solve(problem, assess(problem), Monitor()) for _ in range(2))
    assert rounds
    assert first == second
