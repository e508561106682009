from dataclasses import replace

import pytest

from mftw_gis import Monitor
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._pipeline import solve_checked
from mftw_gis._solvers import joint
from tests.problems import TRUCK, VAN, make_problem, place, random_problem


class Listener(Monitor):
    def __init__(self):
        self.costs = []

    def progress(self, stage, done=None, best_cost=None):
        if best_cost is not None:
            self.costs.append(best_cost)


def solved(problem, start=None):
    plan = solve_checked(problem, assess(problem), Monitor(), start)
    return plan, totals(problem, plan)


def with_settings(problem, **settings):
    return replace(problem, settings=replace(problem.settings, **settings))


@pytest.mark.parametrize("day", [0, 0.5, 1])
@pytest.mark.parametrize("seed", range(60))
def test_random_plans_keep_every_rule_and_cost_what_the_search_said(seed, day):
    problem = random_problem(seed, chance=(0.2, 0.6, 1.0)[seed % 3], day=day, iterations=1500)
    feasibility, listener = assess(problem), Listener()
    plan = joint.solve(problem, feasibility, listener)
    assert broken_rules(problem, feasibility, plan) == []
    assert listener.costs[-1] == pytest.approx(totals(problem, plan).cost, abs=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_a_plan_from_another_scenario_is_mended(seed):
    roomy = random_problem(seed, day=seed % 2, iterations=300)
    fleet = tuple(replace(v, capacity=v.capacity * 0.7, battery=v.battery * 0.7) for v in roomy.vehicles)
    tight = replace(roomy, vehicles=fleet)
    feasibility, (start, _) = assess(tight), solved(roomy)
    assert broken_rules(tight, feasibility, joint.solve(tight, feasibility, Monitor(), start)) == []


def test_a_valid_start_is_taken_over_whole():
    problem = random_problem(3, chance=0.2, iterations=3000)
    start, before = solved(problem)
    unsearched = with_settings(problem, iterations=0)
    assert solved(unsearched)[1].cost > before.cost + 1
    taken = joint.solve(unsearched, assess(problem), Monitor(), start)
    assert totals(problem, taken).rank == before.rank


def test_the_same_seed_iterations_and_workers_give_the_same_plan():
    problem = random_problem(1, 60, iterations=2000, workers=2)
    assert solved(problem)[0] == solved(problem)[0] != solved(with_settings(problem, seed=1))[0]


def test_asking_to_stop_gives_the_best_plan_so_far():
    class Impatient(Listener):
        def should_stop(self):
            return len(self.costs) > 2

    problem, listener = random_problem(2, chance=0, direct="any", time_limit=36000), Impatient()
    found = totals(problem, solve_checked(problem, assess(problem), listener))
    assert found.served == 25
    assert found.cost == pytest.approx(min(listener.costs), abs=1e-3)


def test_the_hub_that_is_dearer_for_the_van_wins_when_it_spares_the_truck():
    fleet = (replace(TRUCK, cost_km=5), VAN)
    plan, found = solved(make_problem([place(0)], [place(10), place(20)], [place(19)], fleet, iterations=200))
    assert (found.cost, plan.routes[-1].base) == (5 * 20 + 18, 1)


def test_one_van_charges_between_trips_rather_than_pay_for_a_second():
    van = replace(VAN, battery=10, fixed_cost=100)
    customers = [place(14), place(6), place(10, 4)]
    plan, found = solved(make_problem([place(0)], [place(10)], customers, (TRUCK, van), iterations=200))
    assert (found.evs, found.cost) == (1, 20 + 24 + 100)
    assert [charge.kwh for charge in plan.charges] == pytest.approx([6, 8])


def test_a_trip_draws_on_several_drops():
    fleet = (replace(TRUCK, capacity=1, max_trips=1), VAN)
    plan, found = solved(make_problem([place(0)], [place(1)], [place(30), place(31)], fleet, iterations=200))
    assert (found.cvs, found.ev_distance, len(plan.routes)) == (2, 60, 3)


def test_free_vans_are_as_few_as_can_be():
    customers = [place(10 + side, opens=100 * n, closes=100 * n + 20) for n in (1, 2, 3) for side in (-5, 5)]
    fleet = (TRUCK, replace(VAN, capacity=1))
    _, found = solved(make_problem([place(0)], [place(10)], customers, fleet, iterations=3000))
    assert (found.cost, found.evs, found.cvs) == (80, 1, 1)


def test_a_small_hub_is_filled_just_in_time():
    hub = place(10, service=5, storage=1)
    plan, found = solved(make_problem([place(0)], [hub], [place(20), place(21), place(22)], iterations=500))
    assert (found.served, found.cv_distance, len(plan.routes[0].calls)) == (3, 20, 3)


@pytest.mark.parametrize(("chargers", "vans"), [(2, 2), (1, 3)])
def test_vans_that_cannot_share_a_charger_need_a_third(chargers, vans):
    early = [place(10, side, closes=20) for side in (-10, 10)]
    late = [place(10 + side, opens=60, closes=60) for side in (-10, 10)]
    hub, van = place(10, chargers=chargers, charger_kw=60), replace(VAN, battery=20, fixed_cost=100)
    _, found = solved(make_problem([place(0)], [hub], early + late, (TRUCK, van), iterations=500))
    assert (found.served, found.evs) == (4, vans)


def test_a_fleet_too_small_serves_the_most_and_says_why():
    van = replace(VAN, capacity=4, count=1, max_trips=1)
    customers = [place(11, demand=4), place(30, demand=2), place(40, demand=2)]
    plan, _ = solved(make_problem([place(0)], [place(10)], customers, (TRUCK, van), iterations=500))
    [unserved] = plan.unserved
    assert (unserved.customer, unserved.code) == (2, "fleet")
    assert "all 1 of type van are in use" in unserved.reason


def test_the_last_insertion_pass_wakes_an_idle_type():
    fleet = (TRUCK, replace(VAN, capacity=1), replace(VAN, id="large", capacity=9, fixed_cost=50))
    customers = [place(11), place(12, demand=5)]
    problem = make_problem([place(0)], [place(10)], customers, fleet, direct="never", iterations=50)
    partial, _ = solved(replace(problem, vehicles=(*fleet[:2], replace(fleet[2], count=0))))
    fuller = joint.insert_unserved(problem, assess(problem), Monitor(), partial)
    assert (len(partial.unserved), len(fuller.unserved)) == (1, 0)
    assert broken_rules(problem, assess(problem), fuller) == []


def test_a_case_where_nobody_can_be_served_has_an_empty_plan():
    plan, found = solved(make_problem([place(0)], [place(10)], [place(50, closes=5)], iterations=50))
    assert (plan.routes, found.cost, len(plan.unserved)) == ((), 0, 1)


@pytest.mark.parametrize("seed", range(5))
def test_one_hub_of_several_is_the_one_that_reaches_most(seed):
    hubs, van = [place(0, 10), place(0, -30), place(40)], replace(VAN, battery=30)
    customers = [place(x, y) for x, y in [(1, 12), (2, 12), (1, -32), (2, -32), (41, 1), (42, 1), (43, 1)]]
    settings = dict(max_hubs=1, direct="never", iterations=0, seed=seed)
    plan, found = solved(make_problem([place(0)], hubs, customers, (TRUCK, van), **settings))
    assert (found.served, plan.routes[-1].base) == (3, 3)


def test_a_dear_hub_opens_when_its_customers_together_pay_for_it():
    hubs = [place(0, fixed_cost=100), place(30, fixed_cost=100)]
    customers = [place(x) for x in (1, 31) for _ in range(5)]
    fleet = (replace(TRUCK, cost_km=0.1), replace(VAN, capacity=1))
    _, found = solved(make_problem([place(0)], hubs, customers, fleet, iterations=0))
    assert (found.hubs, found.cost) == (2, pytest.approx(200 + 6 + 20))
