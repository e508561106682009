"""Tiny working days against the enumeration of every plan, which shares no code with the search.

Vans work from a hub in the depot's yard. All times are whole minutes, so trying each minute for the start of
a shift, and each place for its break, finds the shortest shift exactly.
"""

from dataclasses import replace
from functools import cache
from itertools import pairwise, permutations, product
from math import inf

import numpy as np
import pytest

from mftw_gis import Monitor
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._pipeline import solve_checked
from tests.problems import VAN, make_problem, place
from tests.solvers.joint.test_brute_force import cuts

CLOSES = 200


def tiny(seed):
    rng = np.random.default_rng(seed)

    def whole(low, high):
        return int(rng.integers(low, high + 1))

    def customer():
        early, late = whole(10, 70), whole(100, 150)
        windows = [(early, early + 20), (late, late + 20)][whole(0, 1) : None]
        load = dict(demand=whole(0, 2), pickup=whole(1, 2) * (rng.random() < 0.4))
        rules = dict(
            release=whole(0, 1) * whole(0, 60), priority=whole(0, 1), needs=["cold"] * (rng.random() < 0.3)
        )
        return place(whole(-14, 14), windows=windows, service=whole(3, 9), **load, **rules)

    van = replace(VAN, count=1, capacity=3, cost_hour=30, fixed_cost=20, load_min=2)
    # About the proportions of a nine-hour shift with a break by the sixth hour.
    van = replace(van, max_hours=2.25, break_h=1.5, break_min=10)
    fleet = (
        replace(van, id="cold", skills=frozenset({"cold"}), tw_start=whole(0, 30), max_stops=whole(2, 4)),
        replace(van, id="plain", count=whole(0, 1), tw_end=whole(90, CLOSES), fixed_cost=whole(10, 40)),
    )
    yard = place(0, closes=CLOSES, depot=0)
    return make_problem(
        [place(0, closes=CLOSES)], [yard], [customer() for _ in range(4)], fleet, iterations=4000
    )


def shortest_shift(problem, van, trips):
    """A task is its windows, its minutes, and the drive that follows it."""
    km, tasks = problem.travel[0].km, []
    for trip in trips:
        load = sum(problem.demand[c] for c in trip)
        if (
            max([load, *load + np.cumsum([problem.pickup[c] - problem.demand[c] for c in trip])])
            > van.capacity
        ):
            return inf
        release = max(problem.release[c] * problem.has_parcel[c] for c in trip)
        legs = [float(km[a, b]) for a, b in pairwise((1, *trip, 1))]
        tasks.append(([(release, inf)], van.load_min, legs[0]))
        tasks += [
            (problem.windows_of(c), problem.service[c], leg) for c, leg in zip(trip, legs[1:], strict=True)
        ]
    longest, starts, best = 60 * van.break_h, np.arange(van.tw_start, CLOSES, dtype=float), inf
    # The break follows a task or its drive, after any delay. Rows are delays, and columns starts.
    delays = np.arange(50.0)[:, None]
    for pause in [None, *product(range(len(tasks)), (False, True))]:
        time, rested = starts, None
        for number, (windows, minutes, leg) in enumerate(tasks):
            time = np.min([np.where(time <= b, np.maximum(time, a), inf) for a, b in windows], axis=0)
            time = time + minutes
            if pause and pause[0] == number:
                rested, time = time + pause[1] * leg + delays, time + delays + van.break_min
            time = time + leg
        lawful = (time <= min(CLOSES, van.tw_end)) & (time - starts <= 60 * van.max_hours)
        if pause is None:
            if not lawful.any():
                return inf
            lawful &= time - starts <= longest
        else:
            lawful &= (rested <= starts + longest) & (time <= rested + van.break_min + longest)
        best = min(best, (time - starts)[lawful].min(initial=inf))
    return best


def best_rank(problem):
    """The served of each priority, negated and the higher first, and the cost."""
    km = problem.travel[0].km

    @cache
    def day_cost(number, customers):
        van, best = problem.vehicles[number], inf
        lacks_skill = any(not problem.needs.get(c, set()) <= van.skills for c in customers)
        if not customers or not van.count or lacks_skill or len(customers) > van.max_stops:
            return inf if customers else 0
        for trips in (trips for order in permutations(customers) for trips in cuts(order)):
            fixed = van.fixed_cost + sum(km[a, b] for trip in trips for a, b in pairwise((1, *trip, 1)))
            if fixed < best:
                best = min(best, fixed + shortest_shift(problem, van, trips) * van.cost_hour / 60)
        return best

    ranks = []
    for choice in product((0, 1, None), repeat=len(problem.customers)):
        given = dict(zip(problem.customers, choice, strict=True))
        cost = sum(day_cost(van, tuple(c for c in given if given[c] == van)) for van in (0, 1))
        served = [problem.priority[c] for c in given if given[c] is not None]
        ranks += [(-served.count(1), -served.count(0), cost)] * bool(cost < inf)
    return min(ranks)


@pytest.mark.parametrize("seed", range(30))
def test_the_search_finds_the_best_working_day(seed):
    problem = tiny(seed)
    plan = solve_checked(problem, assess(problem), Monitor())
    left = {unserved.customer for unserved in plan.unserved}
    served = [problem.priority[c] for c in problem.customers if c not in left]
    found = (-served.count(1), -served.count(0), totals(problem, plan).cost)
    assert found == pytest.approx(best_rank(problem), abs=1e-3)
