import json
import tracemalloc
from dataclasses import replace
from importlib.resources import files

import pytest

import mftw_gis
from mftw_gis import Monitor, _pipeline
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.errors import InvalidPlanError
from mftw_gis._model.ledger import legs, totals
from mftw_gis._model.margin import at_true_pace, with_margin
from mftw_gis._model.narrowing import within_street_hours
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Break, Call, Plan, Route
from mftw_gis._model.reasons import unserved_list
from mftw_gis._model.street_hours import StreetHours
from mftw_gis._outputs.delays.margin import faults_when_slower, margin_faults, timetable_layers
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import final_timetable, prepare, solve_checked
from mftw_gis._studies.runs import Run
from mftw_gis._studies.scenarios import Scenario
from mftw_gis._studies.seeding import adopt_better_plans
from tests.delays.days import solved
from tests.problems import TRUCK, VAN, make_problem, place, random_problem

TRIALS = [
    *((seed, dict(margin=(15, 15, 15, 60)[seed % 4])) for seed in range(36)),
    *((seed, dict(margin=15, method="two-phase", customers=12, iterations=1)) for seed in range(4)),
    *((seed, dict(margin=15, method="exact", customers=4, iterations=1)) for seed in range(3)),
]


@pytest.mark.parametrize(("seed", "settings"), TRIALS)
def test_a_plan_with_a_margin_keeps_every_rule_on_the_true_day_and_on_the_slow_one(seed, settings):
    problem, feasibility, found = solved(seed, **settings)
    plan = final_timetable(problem, found)
    assert broken_rules(problem, feasibility, plan) == []
    assert margin_faults(problem, plan) == []


def test_most_plans_with_no_margin_fail_on_the_slow_day():
    layers = [timetable_layers(problem, plan) for problem, _, plan in map(solved, range(12))]
    assert sum(bool(faults_when_slower(each, 15)) for each in layers) > 6
    assert [fault for each in layers for fault in faults_when_slower(each, 0)] == []


def test_no_margin_changes_nothing():
    problem, _, plan = solved(0)
    assert with_margin(problem) is problem
    assert at_true_pace(problem, plan) is plan


def test_the_slow_day_takes_no_copy_of_the_matrices():
    problem = random_problem(1, 400, margin=15)
    tracemalloc.start()
    with_margin(problem)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < problem.travel[0].minutes.nbytes / 10


def test_the_written_times_costs_and_energy_are_the_true_ones():
    def planned(margin):
        fleet = (replace(TRUCK, cost_hour=60), replace(VAN, cost_hour=60, load_min=2))
        places = [place(0, service=5)], [place(10, service=5)], [place(30, service=4)]
        problem = make_problem(*places, fleet, margin=margin, energy_model="detailed", iterations=10)
        return problem, solve_checked(problem, assess(problem), Monitor())

    problem, plan = planned(50)
    truck, van = sorted(plan.routes, key=lambda route: route.base)
    assert (truck.leave, truck.calls[0].start, truck.back) == pytest.approx((5, 15, 30))
    # The van's shift starts when the truck would have unloaded on the slow day.
    assert (van.leave, van.calls[0].start, van.back) == pytest.approx((32, 52, 76))
    assert totals(problem, plan).cost == pytest.approx(totals(*planned(0)).cost)
    assert [leg.kwh for leg in legs(with_margin(problem), van)] == [leg.kwh for leg in legs(problem, van)]


def test_a_break_is_held_back_if_too_much_of_the_slow_day_would_follow_it():
    truck = replace(TRUCK, break_min=10, break_h=1)
    problem = make_problem([place(0)], [], [place(10, opens=60)], [truck], direct="any", margin=100)
    route = Route(vehicle=0, type=0, base=0, leave=0, calls=(Call(1, 60),), back=80)
    plan = at_true_pace(problem, Plan((route,), breaks=(Break(0, 10, 20),)))
    assert (plan.breaks[0].start, plan.routes[0].back) == pytest.approx((10, 70))
    assert margin_faults(problem, plan) == []
    sooner = replace(plan, breaks=(Break(0, 0, 10),))
    assert broken_rules(problem, assess(problem), sooner) == []
    assert margin_faults(problem, sooner) == [
        "if all takes 100 % longer, truck-01 works 10 min past its break_h"
    ]


def test_a_reason_blames_the_margin_only_where_it_is_to_blame():
    customers = [place(20, closes=21), place(20, closes=19), place(10, 10, closes=21), place(12)]
    found = assess(make_problem([place(0)], [place(10)], customers, margin=15))
    barely, never, by_truck, _ = range(2, 6)
    assert [(left.customer, left.code) for left in found.impossible.values()] == [
        (barely, "margin"),
        (never, "window"),
    ]
    assert found.impossible[barely].reason.startswith("Impossible with a margin of 15 %, because")
    assert found.impossible[barely].reason.endswith("Without the margin it could be served.")
    assert "margin" not in found.impossible[never].reason + found.outliers[never]
    assert found.outliers[by_truck].startswith("No hub can serve it with a margin of 15 %: ")


def test_the_longer_service_must_be_over_before_the_street_closes():
    customers = [place(1, service=20), place(2, service=20)]
    problem = make_problem([place(0)], [], customers, [TRUCK], direct="any", margin=50)
    hours = {1: StreetHours("until 01:40", ((0, 100),)), 2: StreetHours("01:00-01:25", ((60, 85),))}
    problem = within_street_hours(replace(problem, travel=(replace(problem.travel[0], hours=hours),)))
    assert (problem.closes[1], with_margin(problem).closes[1]) == (80, 70)
    assert [(left.customer, left.code) for left in assess(problem).impossible.values()] == [(2, "margin")]


def test_a_plan_that_misses_its_margin_is_withheld(monkeypatch):
    problem = make_problem([place(0)], [], [place(10, closes=20)], [TRUCK], direct="any", margin=15)
    hasty = Plan((Route(vehicle=0, type=0, base=0, leave=10, calls=(Call(1, 20),), back=30),))
    monkeypatch.setattr(_pipeline, "final_timetable", lambda *_: hasty)
    with pytest.raises(InvalidPlanError, match=r"15 % longer, truck-01 is 1\.5 min late at C0"):
        solve_checked(
            replace(problem, settings=replace(problem.settings, iterations=0)), assess(problem), Monitor()
        )


def test_with_a_margin_nobody_in_the_sample_is_late(run):
    city = str(files("mftw_gis_cli._sample") / "city.gpkg")
    late = {}
    for margin in ("0", "15%"):
        run(["plan", city, *f"-o city.gpkg --iterations 500 --workers 1 --set margin={margin}".split()])
        late[margin] = json.loads(run("stress city.gpkg --slower 15 --json").stdout)
    assert late["0"]["late"] > 0
    assert [late["15%"][key] for key in ("served", "late", "overruns", "closed")] == [200, 0, 0, 0]
    assert mftw_gis.verify(city, "city.gpkg") == []


@pytest.mark.parametrize(("margin", "served"), [(200, 5), (230, 0)])
def test_a_scenario_adopts_only_a_plan_that_keeps_its_margin(result, margin, served):
    """At 230 % the town's plan breaks no other rule, but its van comes late to 007."""
    case, router = result._prepared.case, result._prepared.router
    careful = prepare(replace(case, settings=replace(case.settings, margin=margin)), Monitor(), router)
    assert broken_rules(careful.problem, careful.feasibility, result._plan) == []
    idle = Solved(careful, Plan(unserved=unserved_list(careful.problem, careful.feasibility, [])))
    runs = [Run(Scenario({}), result=each) for each in (result, idle)]
    adopt_better_plans(runs)
    assert runs[1].result.summary["served"] == served
