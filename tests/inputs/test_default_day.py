"""The working day of a case with no `vehicles` table."""

import shutil

import pandas as pd
import pytest

import mftw_gis
from mftw_gis import Monitor, read_case, read_plan, write_plan
from mftw_gis._pipeline import prepare
from tests.conftest import ROOT

OLD = ROOT / "tests/outputs/format_1/default_fleet"
OLD_CASE = {name: OLD / f"{name}.csv" for name in ("depots", "hubs", "customers")}


def case_with(windows, depot="06:00-20:00", **given):
    return read_case(
        depots=pd.DataFrame({"lon": [10.0], "lat": 0.0, "window": depot}),
        hubs=pd.DataFrame({"lon": [10.05], "lat": 0.0}),
        customers=pd.DataFrame({"lon": 10.06, "lat": 0.01, "window": windows}),
        roads="straight",
        iterations=50,
        workers=1,
        **given,
    )


def opening_hours(case):
    problem = prepare(case, Monitor()).problem
    return [problem.opens[customer] / 60 for customer in problem.customers]


@pytest.mark.parametrize("method", ["joint", "two-phase"])
def test_drivers_are_paid_rest_go_home_and_ring_no_early_bell(method):
    result = mftw_gis.plan(case_with([None, "06:30-07:00", "13:00-13:30", "18:30-19:00"], method=method))
    assert (result.summary["served"], result.summary["warnings"]) == (4, [])
    assert result.summary["hour_cost"] > 0
    assert (result.vehicles.end_min - result.vehicles.start_min).max() <= 9 * 60
    assert result.assignments.start_min[0] >= 8 * 60


def test_only_a_customer_who_names_no_early_time_is_left_to_sleep():
    case = case_with([None, "before 12", "before 9", "06:30-12:00", "00:00-07:00; 15:00-17:00"])
    assert opening_hours(case) == [8, 8, 0, 6.5, 0]
    assert "before 08:00 only if its window says so" in case.notes[-1]
    assert "25 an hour" in case.notes[-2]


@pytest.mark.parametrize("depot", ["03:00-09:00", "22:00-06:00"])
def test_a_depot_that_works_at_night_means_calls_at_night(depot):
    assert opening_hours(case_with([None], depot)) == [0]


def test_a_table_of_ones_own_keeps_its_meaning():
    case = case_with([None], vehicles=pd.DataFrame({"id": ["van"], "capacity": 100}))
    assert [(v.id, v.cost_hour, v.break_min, v.max_hours > 24) for v in case.vehicles] == [
        ("van", 0, 0, True),
        ("truck", 0, 0, True),
    ]
    assert opening_hours(case) == [0]


def test_a_plan_of_the_first_release_is_judged_by_its_default_fleet(tmp_path):
    old = shutil.copy(OLD / "plan.gpkg", tmp_path)
    copy = write_plan(read_plan(old), tmp_path / "copy.gpkg")
    for plan in (old, copy):
        assert mftw_gis.verify(None, plan, **OLD_CASE) == []
        assert mftw_gis.verify(read_case(**OLD_CASE, roads="straight"), plan) == []
        result = read_plan(plan)
        assert (len(result.breaks), result.stops.collected.sum()) == (0, 0)
        assert result.summary["hours"] == pytest.approx(11.03, abs=0.01)
        assert [text[:23] for text in result.summary["warnings"]] == [
            "1 shift lasts over 10 h",
            "1 shift lasts over 6 h ",
        ]
        assert "hour_cost" not in result.summary
        assert "Driver hours" in result._repr_html_()
