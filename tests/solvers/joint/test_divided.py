import gc
from dataclasses import replace

import numpy as np
import pytest

from mftw_gis import Monitor
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.garbage import without_garbage_collection
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._model.travel import Travel
from mftw_gis._pipeline import prepare, solve_checked
from mftw_gis._solvers import joint
from mftw_gis._solvers.joint.divided.atlas import draw_map, split
from tests.large import Notes, scattered_case
from tests.problems import TRUCK, VAN, make_problem, place, random_problem
from tests.solvers.joint.test_search import Listener, solved, with_settings


def roomy_problem(seed, customers=80, **options):
    """With a fleet for so many customers, in regions of 12."""
    problem = random_problem(seed, customers, **{"iterations": 1000, "divide_above": 30} | options)
    fleet = tuple(replace(vehicle, count=4 * vehicle.count) for vehicle in problem.vehicles)
    hubs = {place: replace(hub, max_evs=3 * hub.max_evs) for place, hub in problem.hubs.items()}
    return replace(problem, vehicles=fleet, hubs=hubs)


def scattered(**settings):
    return prepare(scattered_case(**settings), Monitor()).problem


@pytest.mark.parametrize("seed", range(36))
def test_random_plans_keep_every_rule_and_cost_what_the_search_said(seed):
    rules = dict(chance=(0.2, 0.6, 1.0)[seed % 3], day=(0, 0.5, 1)[seed // 3 % 3])
    problem = roomy_problem(seed, workers=1 + seed % 4, **rules)
    feasibility, listener = assess(problem), Listener()
    plan = joint.solve(problem, feasibility, listener)
    assert broken_rules(problem, feasibility, plan) == []
    if len(plan.unserved) == len(feasibility.impossible):
        assert listener.costs[-1] == pytest.approx(totals(problem, plan).cost, abs=1e-3)


@pytest.mark.parametrize("seed", [1001, 1048, 1051, 5043, 5080, 5135, 15049])
def test_nobody_is_lost_or_doubled_where_a_region_moves_the_drop_of_a_shared_truck(seed):
    rules = dict(chance=(0.2, 0.6, 1, 1)[seed // 4 % 4], day=(0, 0.5, 1)[seed // 16 % 3])
    search = dict(workers=2 + seed % 4, divide_above=(20, 30, 50)[seed % 3], iterations=600)
    feasibility = assess(problem := roomy_problem(seed, **rules, **search))
    assert broken_rules(problem, feasibility, joint.solve(problem, feasibility, Monitor())) == []


@pytest.mark.parametrize("settings", [{}, {"max_hubs": 0}, {"margin": 10}, {"direct": "any"}])
def test_it_serves_everyone_for_little_more_than_the_undivided_search(settings):
    case = dict(customers=600, iterations=20_000) | settings
    divided, whole = (solved(scattered(divide_above=n, **case))[1] for n in (599, 600))
    assert divided.served == 600
    assert divided.cost < 1.12 * whole.cost


def test_the_same_seed_iterations_and_workers_give_the_same_plan():
    assert solved(scattered())[0] == solved(scattered())[0] != solved(scattered(seed=1))[0]


def test_a_valid_start_is_taken_over_whole():
    start, before = solved(problem := scattered())
    unsearched = with_settings(problem, iterations=0)
    assert solved(unsearched)[1].cost > before.cost + 1
    taken = joint.solve(unsearched, assess(problem), Monitor(), start)
    assert totals(problem, taken).cost == pytest.approx(before.cost)


def test_a_start_that_breaks_a_rule_is_not_built_on():
    start, _ = solved(problem := scattered())
    truck, van = problem.vehicles
    assert solved(replace(problem, vehicles=(truck, replace(van, capacity=5))), start)[1].served == 240


@pytest.mark.parametrize("looks", [0, 8])
def test_asking_to_stop_still_gives_a_whole_plan(looks):
    class Impatient(Notes):
        def should_stop(self):
            return len(self.done) >= looks

    problem = scattered(iterations=10**12)
    assert totals(problem, solve_checked(problem, assess(problem), Impatient())).served == 240


def test_a_case_where_nobody_can_be_served_has_an_empty_plan():
    customers = [place(50, y, closes=5) for y in range(12)]
    plan, _ = solved(make_problem([place(0)], [place(10)], customers, iterations=50, divide_above=10))
    assert (plan.routes, len(plan.unserved)) == ((), 12)


def test_regions_side_by_side_do_not_both_take_the_last_van():
    customers = [place(x, y) for x in (-20, 20) for y in range(15)]
    fleet = (TRUCK, replace(VAN, capacity=10, max_trips=1, count=1))
    settings = dict(iterations=300, divide_above=25, workers=2, direct="never")
    _, found = solved(make_problem([place(0)], [place(-15), place(15)], customers, fleet, **settings))
    assert (found.evs, found.served) == (1, 10)


def test_a_regions_table_is_freed_without_a_collection():
    def tables():
        return sum(isinstance(each, Travel) for each in gc.get_objects())

    problem = scattered()
    gc.collect()
    with without_garbage_collection():
        before = tables()
        solved(problem)
        assert tables() <= before + 2


def test_the_map_keeps_the_distances_of_a_plane():
    spots = np.random.default_rng(0).uniform(0, 30, (60, 2))
    problem = make_problem([place(0)], [], [place(*spot) for spot in spots], (TRUCK,))
    points = draw_map(problem, np.array(problem.customers))
    assert np.linalg.norm(points[:, None] - points, axis=2) == pytest.approx(problem.travel[0].km, abs=0.01)


def test_parts_are_of_equal_weight_and_their_borders_shift():
    rng = np.random.default_rng(0)
    points, weights = rng.random((900, 2)), rng.uniform(1, 3, 900)
    first, second = (split(points, weights, 5, rng) for _ in range(2))
    assert sorted(np.concatenate(first)) == list(range(900))
    assert [weights[rows].sum() for rows in first] == pytest.approx([weights.sum() / 5] * 5, abs=4)
    assert not {frozenset(rows) for rows in first} & {frozenset(rows) for rows in second}
