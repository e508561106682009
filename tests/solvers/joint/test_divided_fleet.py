"""How many vans, trucks and hubs a divided search ends with."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest

from mftw_gis import Monitor
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._solvers import joint
from mftw_gis._solvers.joint.divided import tries
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.choices import Choices
from mftw_gis._solvers.run import Keeper, Run
from tests.problems import TRUCK, VAN, make_problem, place
from tests.solvers.joint.test_divided import roomy_problem
from tests.solvers.joint.test_records import started
from tests.solvers.joint.test_search import solved


def street(customers, van=None, **settings):
    """A van's day holds 21 of them."""
    homes = [place(number / 1000, service=5) for number in range(customers)]
    fleet = (TRUCK, replace(VAN, fixed_cost=100, **van or {}))
    return make_problem([place(0)], [place(0, closes=109.9)], homes, fleet, direct="never", **settings)


@pytest.fixture(scope="module")
def roomy_plan():
    """21 vans with up to 20 stops. One can go, but only if nearly all the others share its work."""
    plan, found = solved(street(417, {"max_stops": 20}, iterations=5000))
    assert (found.evs, found.served) == (21, 417)
    return plan


def halved(**settings):
    return street(417, **{"divide_above": 416, "workers": 2, "iterations": 100_000} | settings)


def test_a_van_goes_whose_work_fits_no_single_region(roomy_plan):
    """Mostly. Its very last customers need the luck to fall in the region that still has room."""
    found = [solved(halved(seed=seed), roomy_plan)[1] for seed in range(3)]
    assert [each.served for each in found] == [417] * 3
    assert sum(each.evs == 20 for each in found) >= 2


def test_that_van_stays_if_no_try_lingers(roomy_plan, monkeypatch):
    monkeypatch.setattr(tries, "MOST_WAITING", 0)
    assert solved(halved(), roomy_plan)[1].evs == 21


def test_a_search_that_is_stopped_or_resumed_while_a_try_lingers_serves_everyone(roomy_plan):
    class Saver(Keeper, Monitor):
        snapshot = None

        def is_due(self):
            return self.snapshot is None

        def keep(self, snapshot):
            self.snapshot = snapshot if snapshot.plan.unserved else None

        def recall(self):
            return self.snapshot

        def should_stop(self):
            return self.snapshot is not None

    problem, saver = halved(), Saver()
    feasibility = assess(problem)
    stopped = joint.solve(problem, feasibility, saver, roomy_plan, Run(keeper=saver))
    assert broken_rules(problem, feasibility, saver.snapshot.plan) == []
    resumed = joint.solve(problem, feasibility, Monitor(), saver.snapshot.plan, Run(done=0.9))
    for plan in stopped, resumed:
        assert (broken_rules(problem, feasibility, plan), plan.unserved) == ([], ())


@pytest.mark.parametrize("seed", range(8))
def test_random_plans_with_dear_vehicles_keep_every_rule(seed):
    rules = dict(chance=(0.2, 0.4)[seed % 2], day=(0, 0.4)[seed // 2 % 2])
    problem = roomy_problem(seed, 120, workers=2, divide_above=110, iterations=10_000, **rules)
    fleet = (replace(each, fixed_cost=each.fixed_cost + 300, count=inf) for each in problem.vehicles)
    feasibility = assess(problem := replace(problem, vehicles=tuple(fleet)))
    assert broken_rules(problem, feasibility, joint.solve(problem, feasibility, Monitor())) == []


@pytest.mark.parametrize("levels", [False, True])
def test_levelling_evens_out_the_days(levels):
    worker = started(street(45))
    worker.steer(True)
    for _ in range(10):
        if levels:
            worker.level()
        worker.run(300, 1e-9)
    vans = worker.state.vehicles[worker.state.vehicles.fullness > 0]
    assert (vans.stops[vans.trips > 0].tolist() == [15, 15, 15]) == levels


@pytest.mark.parametrize(("trucks", "hubs"), [(0, 1), (2, 2), (3, 3)])
def test_hubs_are_opened_freely_only_for_trucks_that_are_paid_for(trucks, hubs):
    towns = (-10, 0, 10)
    homes = [place(x, y / 100) for x in towns for y in range(20)]
    fleet = (replace(TRUCK, fixed_cost=2000, capacity=60), replace(VAN, fixed_cost=1, capacity=2))
    yards = [place(x) for x in towns]
    problem = make_problem([place(0, 50)], yards, homes, fleet, direct="never", divide_above=10)
    choices = Choices(problem, assess(problem), np.array(problem.customers))
    assert len(choices.likeliest_hubs(Budget(inf, 1000), True, trucks)) == hubs


def test_a_truck_goes_though_vans_must_wait_for_it():
    homes = [place(x, y / 10, service=10) for x in (-10, 10) for y in range(40)]
    fleet = (replace(TRUCK, fixed_cost=500, capacity=20), replace(VAN, fixed_cost=50, capacity=5))
    settings = dict(direct="never", divide_above=79, workers=2, iterations=20_000)
    problem = make_problem(
        [place(0)], [place(-10, closes=300), place(10, closes=300)], homes, fleet, **settings
    )
    found = totals(problem, solved(problem)[0])
    assert (found.cvs, found.served) == (1, 80)
