"""Who can be served under the working day's rules, against the checker's verdict on every lone trip."""

from dataclasses import replace
from itertools import product
from math import isfinite

import numpy as np
import pytest

from mftw_gis._model.checker import broken_rules
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Break, Call, Plan, Route, Unserved
from tests.problems import TRUCK, VAN, make_problem, place, random_problem


def lone_days(problem, number, base, target, ready, parcels=()):
    """A trip with no waiting for each window and each place of the break, whether valid or not."""
    vehicle, loading = problem.vehicles[number], problem.loading(number, base)
    out, home = (problem.travel[number].leg(*ends)[1] for ends in ((base, target), (target, base)))
    soonest = max(ready, problem.opens[base], vehicle.tw_start) + loading + out
    rest = vehicle.break_min
    if not isfinite(soonest + home):
        return
    for (opens, _), spot in product(problem.windows_of(target), range(4 if rest else 1)):
        before = rest * (spot in (1, 2))
        start = max(soonest + before, opens)
        leave, done = start - before - out, start + problem.service[target]
        calls, back = (Call(target, start, parcels),), done + home + rest * (spot == 3)
        begins = [None, leave, start - rest, done][spot]
        breaks = (Break(number, begins, begins + rest),) if spot else ()
        yield Route(vehicle=number, type=number, base=base, leave=leave, calls=calls, back=back), breaks


def lone_plans(problem, customer, hub):
    supplies = [((), (), problem.ready_without_drop(customer, hub))]
    for truck, depot in product(problem.types("cv"), problem.depots):
        for haul, breaks in lone_days(problem, truck, depot, hub, problem.release[customer], (customer,)):
            supplies.append(((haul,), breaks, haul.calls[0].start + problem.service[hub]))
    for (hauls, rests, ready), van in product(supplies, problem.types("ev")):
        for trip, breaks in lone_days(problem, van, hub, customer, ready):
            yield Plan((*hauls, trip), breaks=rests + breaks)


def direct_plans(problem, customer):
    ready = problem.release[customer] * problem.has_parcel[customer]
    for truck, depot in product(problem.types("cv"), problem.depots):
        for trip, breaks in lone_days(problem, truck, depot, customer, ready):
            yield Plan((trip,), breaks=breaks)


@pytest.mark.parametrize("seed", range(15))
def test_servable_is_true_exactly_where_some_lone_plan_passes_the_checker(seed):
    problem = random_problem(seed, 6, day=0.8, direct="any")
    # Short stretches and early closing make the place of the break matter even on one trip.
    fleet = tuple(replace(v, break_h=v.break_h / 3, tw_end=v.tw_end - 100) for v in problem.vehicles)
    hubs = {number: replace(hub, storage=hub.storage / 5) for number, hub in problem.hubs.items()}
    problem = replace(problem, vehicles=fleet, hubs=hubs)
    found = assess(problem)
    lenient = replace(found, matrix=np.ones_like(found.matrix))

    def any_passes(customer, plans):
        others = tuple(Unserved(c, "fleet", "Left out.") for c in problem.customers if c != customer)
        return any(not broken_rules(problem, lenient, replace(plan, unserved=others)) for plan in plans)

    for row, customer in enumerate(problem.customers):
        expected = [any_passes(customer, lone_plans(problem, customer, hub)) for hub in problem.hubs]
        assert found.servable[row].tolist() == expected
        assert found.by_truck[row] == any_passes(customer, direct_plans(problem, customer))
        assert (customer in found.impossible) == (not any(expected) and not found.by_truck[row])


def assessed(customer=(), van=(), truck=(), hub=(), **settings):
    hubs = [place(10, service=5, **dict(hub)), place(40)]
    fleet = (replace(TRUCK, **dict(truck)), replace(VAN, **{"battery": 10} | dict(van)))
    return assess(
        make_problem([place(0), place(-20)], hubs, [place(14, **dict(customer))], fleet, **settings)
    )


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (dict(customer=dict(needs={"truck"})), "no van has the skill truck"),
        (dict(van=dict(base=frozenset({"H1"}))), "has 10.0 km (10.00 kWh) (van may only be based at H1)"),
        (dict(van=dict(max_stops=0)), "van has a max_stops of 0"),
        (dict(van=dict(tw_end=20)), "van would be back at H0 at 00:23, after its hours end at 00:20"),
        (dict(van=dict(tw_start=60), customer=dict(closes=50)), "ends at 00:50 (van starts work at 01:00)"),
        (dict(van=dict(break_min=5, break_h=0.05)), "no stop on it lets van take its break"),
        (
            dict(van=dict(break_min=30, break_h=0.1, max_hours=0.5)),
            "takes 0.63 h and a shift of van lasts 0.5",
        ),
        (dict(van=dict(capacity=2), customer=dict(pickup=3)), "its pickup is 3 and van carries 2"),
        (dict(hub=dict(storage=2), customer=dict(pickup=3)), "its pickup is 3 and H0 stores 2"),
        (dict(customer=dict(windows=((0, 5), (10, 15)))), "is at 00:19 and its last window ends at 00:15"),
        (dict(customer=dict(windows=((0, 15), (60, 70))), van=dict(tw_end=60)), "back at H0 at 01:04"),
        (dict(customer=dict(release=30, closes=45)), "ends at 00:45 (its parcel is released at 00:30)"),
        (
            dict(customer=dict(depot=1, closes=35)),
            "at 00:39 and its window ends at 00:35 (its parcel is at D1)",
        ),
    ],
)
def test_an_outlier_has_a_true_reason(changes, words):
    found = assessed(**changes)
    assert words in found.outliers[4]
    assert not found.impossible


def test_a_missing_skill_is_named():
    def unserved(**changes):
        left = assessed(customer=dict(needs={"cold", "lift"}), **changes).impossible[4]
        return left.code, left.reason.removeprefix("Impossible, because ")

    lift, cold = dict(skills=frozenset({"lift"})), dict(skills=frozenset({"cold"}))
    assert unserved(van=lift) == ("skills", "no vehicle has the skill cold.")
    assert unserved(van=lift, truck=cold) == ("skills", "no vehicle has all of the skills cold, lift.")
    code, reason = unserved(van=dict(skills=frozenset({"cold", "lift"}), battery=1))
    assert code == "range" and reason.endswith("by truck, no truck has the skills cold, lift.")


def test_a_parcel_at_a_depot_with_no_truck_is_impossible():
    left = assessed(customer=dict(depot=1), truck=dict(base=frozenset({"D0"}))).impossible[4]
    assert left.code == "base"
    assert "no truck can bring its parcel from D1" in left.reason
    assert "its parcel is at D1 (truck may only be based at D0)" in left.reason


@pytest.mark.parametrize(
    "changes",
    [dict(hub=dict(depot=0), customer=dict(closes=4)), dict(customer=dict(closes=4, demand=0, pickup=1))],
)
def test_matrix_a_counts_no_truck_where_none_is_needed(changes):
    found = assessed(truck=dict(count=0), **changes)
    assert found.matrix.tolist() == found.servable.tolist() == [[True, False]]
