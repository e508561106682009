"""The working day's rules under both published methods, with no last insertion pass."""

from dataclasses import replace

import pytest

from mftw_gis._model.ledger import totals
from mftw_gis._model.outliers import assess
from mftw_gis._solvers import exact, two_phase
from tests.problems import TRUCK, VAN, make_problem, place, random_problem
from tests.solvers.two_phase.plans import checked, drops, van_routes

both_methods = pytest.mark.parametrize("method", [two_phase, exact], ids=["two-phase", "exact"])


def planned(method, customers, *vans, truck=TRUCK, hub=(), depots=(0,), **settings):
    fleet = (truck, *(replace(VAN, **{"fixed_cost": 100} | van) for van in vans or [{}]))
    bases = [place(x) for x in depots], [place(10, **dict(hub))]
    problem = make_problem(*bases, customers, fleet, iterations=2, intervals=1, **settings)
    return problem, checked(problem, method)


def served(problem, route):
    return [problem.ids[call.place] for call in route.calls]


@pytest.mark.parametrize("seed", range(25))
def test_two_phase_obeys_every_rule(seed):
    checked(random_problem(seed, 16, day=1, iterations=2))


@pytest.mark.parametrize("seed", range(12))
def test_exact_obeys_every_rule(seed):
    checked(random_problem(seed, 4, chance=0.3, day=1, iterations=2), exact)


@pytest.mark.parametrize("seed", range(10))
def test_with_vehicles_to_spare_only_the_impossible_are_left_out(seed):
    problem = random_problem(seed, 16, chance=0, day=1, iterations=2)
    assert {left.customer for left in checked(problem).unserved} == assess(problem).impossible.keys()


@both_methods
def test_a_window_that_cannot_be_met_is_passed_over(method):
    problem, plan = planned(method, [place(14, windows=((0, 13), (50, 55), (70, 80)))])
    assert 70 <= van_routes(problem, plan)[0].calls[0].start <= 80
    assert "a customer with several windows gets the longest one" in plan.notes[0]


def test_a_problem_without_the_rules_has_no_note():
    assert planned(two_phase, [place(14)])[1].notes == ()


@both_methods
def test_one_van_takes_its_break_between_two_trips(method):
    van = dict(capacity=1, break_min=30, break_h=1)
    problem, plan = planned(method, [place(35), place(-15)], van, direct="never")
    first, second = van_routes(problem, plan)
    (rest,) = plan.breaks
    assert (first.vehicle, rest.start, rest.end) == (second.vehicle, first.back, second.leave)
    assert rest.end - rest.start == 30


@both_methods
@pytest.mark.parametrize(("window", "van_hours", "call"), [((0, 60), 1000, 60), ((200, 200), 260, 200)])
def test_a_long_trip_to_one_customer_has_the_break_in_it(method, window, van_hours, call):
    van = dict(break_min=30, break_h=1, tw_end=van_hours)
    problem, plan = planned(method, [place(60, windows=[window], service=5)], van)
    assert van_routes(problem, plan)[0].calls[0].start == call
    assert len(plan.breaks) == 1


@both_methods
def test_hours_skills_and_stops_choose_the_vans(method):
    customers = [place(12, closes=50), place(13, opens=300), place(14, opens=300, needs={"cold"})]
    early, late = dict(id="early", tw_end=100), dict(id="late", tw_start=200, max_stops=1, fixed_cost=10)
    cold = late | dict(id="cold", fixed_cost=20)
    problem, plan = planned(method, customers, early, late, cold)
    driven = {problem.vehicles[route.type].id: served(problem, route) for route in van_routes(problem, plan)}
    assert driven == {"early": ["C0"], "late": ["C1"], "cold": ["C2"]}


@both_methods
def test_a_yard_needs_a_truck_only_for_another_depots_parcel(method):
    own = [place(12, release=40), place(13, depot=0), place(14, demand=0, pickup=1, depot=1)]
    _, plan = planned(method, own, hub=dict(depot=0), depots=(10, 0), truck=replace(TRUCK, count=0))
    assert (len(plan.routes), plan.unserved) == (1, ())
    _, plan = planned(method, [*own, place(15, depot=1)], hub=dict(depot=0), depots=(10, 0))
    assert ([drop.parcels for drop in drops(plan)], plan.unserved) == ([(6,)], ())


@both_methods
def test_a_late_release_does_not_hold_up_an_early_parcel(method):
    problem, plan = planned(method, [place(12, closes=30), place(13, release=100), place(14, release=90)])
    assert [sorted(served(problem, route)) for route in van_routes(problem, plan)] == [["C0"], ["C1", "C2"]]


def test_exact_collects_after_it_has_delivered():
    problem, plan = planned(exact, [place(12, demand=0, pickup=5), place(14, demand=5)], dict(capacity=5))
    assert [served(problem, route) for route in van_routes(problem, plan)] == [["C1", "C0"]]
    assert "Vans of hub H0: cost 108.000, proven optimal." in plan.notes


@both_methods
def test_returns_share_the_store_with_parcels(method):
    customers = [place(12, demand=0, pickup=3, closes=50), place(14, demand=3, opens=200, release=100)]
    _, plan = planned(method, customers, hub=dict(storage=5), direct="never")
    assert len(plan.unserved) == 1
    assert planned(method, customers, hub=dict(storage=6), direct="never")[1].unserved == ()


@both_methods
@pytest.mark.parametrize(
    "scarce", [dict(van=dict(count=1, max_trips=1, capacity=10)), dict(hub=dict(capacity=10))]
)
def test_one_urgent_order_goes_before_two_others(method, scarce):
    customers = [place(11, demand=5), place(12, demand=5), place(30, demand=10, priority=1)]
    problem, plan = planned(method, customers, scarce.get("van", {}), hub=scarce.get("hub", {}))
    assert totals(problem, plan).served_by_priority == (1, 0)


def test_a_priority_for_every_customer_overflows_nothing():
    customers = [place(11 + number / 10, priority=number) for number in range(70)]
    problem, plan = planned(two_phase, customers, dict(count=1, max_trips=1, capacity=5))
    assert sorted(served(problem, van_routes(problem, plan)[0])) == ["C65", "C66", "C67", "C68", "C69"]
