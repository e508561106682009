import json
import shutil
from pathlib import Path

import pytest

import mftw_gis
from mftw_gis import InputError
from mftw_gis._model.plan import Plan, Unserved
from mftw_gis._outputs.solved import Solved
from tests.outputs.town import sql

FIRST_RELEASE = Path(__file__).parents[1] / "outputs/format_1"


def test_a_late_truck_makes_a_vans_customer_late(result):
    """At a quarter of the pace the truck has unloaded at 09:36, and the van reaches 007 at 10:32."""
    outcome = mftw_gis.stress(result, slower=300).summary
    assert [outcome[key] for key in ("served", "days", "late", "overruns", "closed")] == [5, None, 1, 0, 0]
    assert [(stop["place"], stop["late_min"]) for stop in outcome["late_customers"]] == [("007", 32)]
    drop = dict(place="1", vehicle="truck-01", stop="1.1", start_min=494, customers=4, vans=1)
    assert outcome["hand_overs"] == [drop | dict(spare_min=1, slack_min=82, holds_up=1, at_risk=1)]


def test_every_plan_has_the_outcome_of_the_default_days(result):
    assert result.stops.query("route_id == 'van-01.1'")["slack_min"].tolist()[:3] == [81, 81, 60]
    assert result.stops["on_time"].notna().tolist() == (result.stops["seq"] > 0).tolist()
    assert 0.2 < result.stops["holds_up"].max() < 0.5
    assert mftw_gis.stress(result).stops.equals(result.stops)


def test_the_seed_decides_the_days(run):
    first, again, other = (
        json.loads(run(f"stress town_plan.gpkg --slower 150% --days 200 --seed {seed} --json").stdout)
        for seed in (1, 1, 2)
    )
    assert first == again != other | {"seed": 1}
    assert 0 < first["late"] < 1


def test_a_copy_holds_the_outcome_and_is_still_the_plan(run, plan):
    before = plan.read_bytes()
    shown = run("stress town_plan.gpkg --slower 300 -o slow.gpkg").stdout
    assert "007 (van-01, stop 1.2): 32.0 min late" in shown and "slow.gpkg" in shown
    assert plan.read_bytes() == before
    assert mftw_gis.read_plan("slow.gpkg").stops.query("on_time == 0")["place"].tolist() == ["007"]
    run("verify town.gpkg slow.gpkg")
    page = mftw_gis.report("slow.gpkg", "slow.html").read_text("utf-8")
    assert "With delays: 1 customer late" in page and "Hand-overs that put most at risk" in page
    assert "town.gpkg" in run("stress town_plan.gpkg -o town.gpkg", 2).stderr


def test_a_plan_of_the_first_release(run):
    shutil.copy(FIRST_RELEASE / "plan.gpkg", "old.gpkg")
    done = run("stress old.gpkg --slower 300 -o copy.gpkg --json")
    assert json.loads(done.stdout)["late"] == 1 and "first release" in done.stderr
    assert mftw_gis.verify(FIRST_RELEASE / "town.gpkg", "copy.gpkg") == []
    assert "500 random days" in mftw_gis.report("old.gpkg", "old.html").read_text("utf-8")


def test_a_plan_that_contradicts_itself_is_refused(run, plan):
    sql(plan, "UPDATE stops SET start_min = 500 WHERE place = '007'")
    assert "contradicts itself" in run("stress town_plan.gpkg", 2).stderr


def test_a_plan_that_serves_nobody(result):
    left = tuple(Unserved(place, "fleet", "No room.") for place in result._prepared.problem.customers)
    outcome = mftw_gis.stress(Solved(result._prepared, Plan(unserved=left))).summary
    assert (outcome["served"], outcome["late"], outcome["hand_overs"]) == (0, 0, [])


@pytest.mark.parametrize(
    "wrong", [dict(slower=-5), dict(slower=float("nan")), dict(slower="15"), dict(days=0), dict(seed=1.5)]
)
def test_bad_numbers_are_named(result, wrong):
    with pytest.raises(InputError, match=f"{next(iter(wrong))} is .*: give a"):
        mftw_gis.stress(result, **wrong)
