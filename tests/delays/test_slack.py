from dataclasses import replace

import pytest

from mftw_gis._model.cautions import shift_warnings
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Call, Plan, Route
from mftw_gis._model.slack import ENOUGH_SLACK, with_slack
from mftw_gis._outputs.delays.risk import risk_figures
from tests.delays.days import replayed, solved
from tests.problems import TRUCK, VAN, make_problem, place


def times(plan):
    moments = [t for route in plan.routes for t in (route.leave, *(c.start for c in route.calls), route.back)]
    return [*moments, *(spell.start for spell in (*plan.charges, *plan.breaks))]


@pytest.mark.parametrize("seed", range(36))
def test_slack_breaks_no_rule_and_costs_nothing(seed):
    problem, feasibility, before = solved(seed)
    after = with_slack(problem, before)
    assert broken_rules(problem, feasibility, after) == []
    assert totals(problem, after).cost <= totals(problem, before).cost + 1e-6
    assert all(new <= old for new, old in zip(times(after), times(before), strict=True))
    assert len(shift_warnings(problem, after)) <= len(shift_warnings(problem, before))
    for old, new in zip(before.days().values(), map(after.days().get, before.days()), strict=True):
        assert old[0].leave - new[0].leave <= ENOUGH_SLACK + 1e-3


def test_fewer_are_late_with_slack():
    late = [0, 0]
    for problem, _, plan in map(solved, range(12)):
        for which, each in enumerate((plan, with_slack(problem, plan))):
            late[which] += risk_figures(replayed(problem, each, slower=15))["late"]
    assert late[1] < late[0]


@pytest.mark.parametrize("seed", range(12))
def test_the_past_stays_as_it_was(seed):
    problem, feasibility, before = solved(seed)
    after = with_slack(problem, before, now=200)
    assert broken_rules(problem, feasibility, after) == []
    assert [min(time, 200) for time in times(after)] == pytest.approx([min(t, 200) for t in times(before)])


def lone_trip(truck, *customers):
    """It leaves at 500, and reaches customers that lie 20 km apart with no waiting."""
    problem = make_problem([place(0)], [], customers, [truck], direct="any")
    calls = tuple(Call(number, 500 + 20 * number) for number in problem.customers)
    route = Route(vehicle=0, type=0, base=0, leave=500, calls=calls, back=500 + 40 * len(calls))
    assert broken_rules(problem, assess(problem), Plan((route,))) == []
    return with_slack(problem, Plan((route,))).routes[0]


@pytest.mark.parametrize(
    ("truck", "first_window", "leave"),
    [
        (dict(), (520, 520), 494),
        (dict(cost_hour=10), (520, 520), 500),
        (dict(cost_hour=10), (0, 1000), 488),
        (dict(max_hours=80 / 60), (520, 520), 500),
        (dict(tw_start=497), (0, 1000), 497),
    ],
    ids=["waiting is unpaid", "waiting is paid", "the whole day shifts", "a full shift", "its hours"],
)
def test_a_trip_leaves_early_enough_for_a_slow_day_where_that_is_free(truck, first_window, leave):
    first = place(20, windows=[first_window])
    assert lone_trip(replace(TRUCK, **truck), first, place(40, closes=540)).leave == pytest.approx(leave)


def test_nobody_is_sent_out_early_for_nothing():
    assert lone_trip(TRUCK, place(20), place(40, closes=600)).leave == 500


@pytest.mark.parametrize(("storage", "drops"), [(2, [10, 97]), (1, [10, 100])])
def test_a_truck_comes_sooner_for_a_van_that_is_pressed_if_the_hub_has_room(storage, drops):
    customers = [place(20, opens=110), place(20, opens=110, closes=110)]
    problem = make_problem(
        [place(0)], [place(10, storage=storage)], customers, (TRUCK, replace(VAN, cost_hour=9))
    )
    supply = [
        Route(vehicle=n, type=0, base=0, leave=time - 10, calls=(Call(1, time, (2 + n,)),), back=time + 10)
        for n, time in enumerate((10, 100))
    ]
    vans = [
        Route(vehicle=2 + n, type=1, base=1, leave=100, calls=(Call(2 + n, 110),), back=120) for n in (0, 1)
    ]
    plan = with_slack(problem, Plan((*supply, *vans)))
    assert broken_rules(problem, assess(problem), plan) == []
    assert [route.calls[0].start for route in plan.routes[:2]] == pytest.approx(drops)
    assert plan.routes[2:] == tuple(vans)
