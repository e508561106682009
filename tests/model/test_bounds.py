from dataclasses import replace

import pytest

from mftw_gis import Monitor
from mftw_gis._model.bounds import fewest_for, fewest_vehicles
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._pipeline import solve_checked
from tests.problems import TRUCK, VAN, make_problem, place, random_problem


@pytest.mark.parametrize("seed", range(90))
def test_no_valid_plan_has_fewer_vehicles(seed):
    problem = random_problem(seed, chance=(0.2, 0.6, 1.0)[seed % 3], day=(1.0, 0.5)[seed % 2], iterations=300)
    # Dear vehicles, so that the search presses on the bound.
    problem = replace(problem, vehicles=tuple(replace(v, fixed_cost=1000) for v in problem.vehicles))
    feasibility = assess(problem)
    plan = solve_checked(problem, feasibility, Monitor())
    fewest, used = fewest_for(problem, feasibility, plan), totals(problem, plan)
    assert fewest.vans <= used.evs
    assert fewest.trucks <= used.cvs


def test_the_bound_is_for_the_customers_that_are_served():
    van = replace(VAN, capacity=10, max_trips=1, count=3)
    orders = [place(6, demand=10), *(place(6, demand=3) for _ in range(3)), place(6, demand=10)]
    problem = make_problem([place(0)], [place(5, capacity=19)], orders, (TRUCK, van), iterations=200)
    feasibility = assess(problem)
    plan = solve_checked(problem, feasibility, Monitor())
    assert (len(plan.unserved), totals(problem, plan).evs) == (1, 2)
    assert (fewest_vehicles(problem, feasibility), fewest_for(problem, feasibility, plan)) == ((3, 1), (2, 1))
