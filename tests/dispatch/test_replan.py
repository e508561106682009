"""Changes to a street of four customers, whose plan is known to the minute."""

import datetime
import json

import pandas as pd
import pyogrio
import pytest
from click.testing import CliRunner
from mftw_gis_cli import main

import mftw_gis
from mftw_gis import InputError
from tests.dispatch.towns import read, street, trips_of, vehicle_of


@pytest.fixture(scope="module")
def old():
    plan = mftw_gis.plan(read(street()))
    assert sorted(trips_of(plan).values()) == [["a", "b"], ["c", "d"]]
    return plan


def changed(old, customers=None, *, layers=None, **wishes):
    case = read(street(customers, **(layers or {})))
    new = mftw_gis.replan(case, old, **wishes)
    assert mftw_gis.verify(case, new) == []
    return new


def rows(result):
    return result.changes.astype(object).where(result.changes.notna(), None).to_numpy().tolist()


def stop(result, name):
    return result.stops.query("place == @name").iloc[0]


def test_an_unchanged_case_keeps_its_plan(old):
    new = changed(old)
    assert new.changes.empty
    pd.testing.assert_frame_equal(
        new.stops[["route_id", "place", "start_min"]], old.stops[["route_id", "place", "start_min"]]
    )


def test_a_new_order_gets_another_trip_and_the_other_van_keeps_its_times(old):
    new = changed(old, {"e": {"at": (4, 5)}})
    van = vehicle_of(new)["e"]
    assert [row for row in rows(new) if row[1] != "time"] == [["e", "added", None, van]]
    assert new.summary["cost"] == pytest.approx(old.summary["cost"] + 10, abs=0.05)
    [other] = set(vehicle_of(old).values()) - {van}
    times = [plan.stops[plan.stops["vehicle"] == other]["start_min"].tolist() for plan in (old, new)]
    assert times[0] == pytest.approx(times[1])


def test_a_cancelled_order_shortens_its_trip(old):
    new = changed(old, {"b": None})
    assert rows(new) == [["b", "cancelled", vehicle_of(old)["b"], None]]
    assert new.summary["cost"] == pytest.approx(old.summary["cost"] - 20, abs=0.05)


def test_a_cancelled_parcel_that_is_on_board_rides_back(old):
    new = changed(old, {"b": None}, now="08:58")
    trip = new.stops[new.stops["route_id"] == stop(old, "a").route_id]
    assert trip[["load", "surplus"]].to_numpy().tolist() == [[20, 10], [10, 0], [0, 0]]
    assert new.stops.query("kind == 'cv' and role == 'hub'")[["unloaded", "surplus"]].to_numpy().tolist() == [
        [40, 10]
    ]
    assert new.summary["ev_distance"] == pytest.approx(60, abs=0.05)


def test_a_van_on_its_way_to_a_cancelled_order_still_drives_there(old):
    new = changed(old, {"b": None}, now=stop(old, "a").leave_min + 1)
    assert new.summary["ev_distance"] == pytest.approx(80, abs=0.05)


def test_a_broken_van_brings_its_parcels_back_for_another(old):
    broken, now = vehicle_of(old)["a"], stop(old, "a").start_min + 1
    new = changed(old, now=now, without=broken)
    back = new.routes.query("vehicle == @broken")["return_min"].item()
    assert back == pytest.approx(stop(old, "a").leave_min + 10, abs=0.05)
    assert vehicle_of(new)["b"] != broken
    assert stop(new, "b").start_min >= back + 20 - 0.05
    assert any("1 undelivered parcel" in note for note in new.notes)


def test_a_van_stays_out_of_service_until_it_is_restored(old):
    fleet = {"van": {"count": 2}}
    less = changed(old, layers=fleet, without="van-01")
    again = changed(less, layers=fleet)
    assert (again.summary["evs"], len(again.unserved)) == (1, 1)
    assert changed(again, layers=fleet, restore="van-01").unserved.empty


def test_an_unserved_parcel_is_remembered_at_its_hub(old):
    fleet, broken = {"van": {"count": 2}}, vehicle_of(old)["a"]
    less = changed(old, layers=fleet, now="08:07", without=broken)
    [left] = less.unserved.itertuples()
    assert "stays at H" in left.reason or "back to H" in left.reason
    later = changed(less, {left.id: {"window": "13:00-14:00"}}, layers=fleet, now="10:00")
    assert later.unserved.empty
    assert (later.summary["cv_distance"], stop(later, left.id).supply) == (
        old.summary["cv_distance"],
        "truck-01.1",
    )


def test_an_order_that_comes_after_the_truck_has_left_needs_another_truck_trip(old):
    new = changed(old, {"e": {"at": (4, 5)}}, now="08:30")
    assert stop(new, "e").supply == "truck-01.2"
    assert new.stops.query("route_id == 'truck-01.2'")["start_min"].min() >= 510 - 1e-3


def test_an_order_that_has_grown_since_it_was_loaded_is_sent_anew(old):
    new = changed(old, {"b": {"demand": 15}}, now="08:58")
    assert (stop(new, "b").supply, stop(new, "b").unloaded) == ("truck-01.2", 15)
    assert any("Sent anew" in note for note in new.notes)


def test_a_changed_window_is_met_on_the_trip_under_way(old):
    new = changed(old, {"b": {"window": "10:00-11:00"}}, now="08:58")
    assert (stop(new, "b").route_id, stop(new, "b").start_min) == (stop(old, "b").route_id, 600)


def test_a_van_on_the_road_makes_a_new_pickup_in_passing(old):
    new = changed(old, {"e": {"at": (4, 15), "demand": 0, "pickup": 5}}, now="08:58")
    assert stop(new, "e").route_id == stop(old, "a").route_id
    assert new.summary["cost"] == pytest.approx(old.summary["cost"], abs=0.05)


def test_the_battery_holds_what_it_held():
    layers = {"van": {"battery": 4.5}, "hubs": {"charger_kw": 3}}
    old = mftw_gis.plan(read(street(**layers)))
    new = changed(old, {"e": {"at": (4, 10), "demand": 0, "pickup": 5}}, layers=layers, now="10:30")
    # Of the 2 kWh that the trip takes, 0.5 are left; nothing was plugged in before now.
    assert new.charging[["start_min", "kwh"]].to_numpy().tolist() == [pytest.approx([630, 1.5], abs=0.02)]


def test_a_move_is_made(old):
    other = vehicle_of(old)["c"]
    assert vehicle_of(changed(old, move={"b": other})) == vehicle_of(old) | {"b": other}


def test_a_move_pushes_others_to_another_van_if_it_must(old):
    vans = vehicle_of(old)
    after = vehicle_of(changed(old, move={"a": vans["c"]}))
    assert (after["a"], len(after)) == (vans["c"], 4)
    assert after["c"] != vans["c"]


@pytest.mark.parametrize(
    ("customers", "layers", "wishes", "words"),
    [
        ({}, {"van": {"count": 2}}, {"move": {"a": "c", "c": "c"}}, "outside 09:00 to 09:05"),
        ({}, {"van": {"count": 2, "max_trips": 1}}, {"move": {"e": "c"}}, "no such customer"),
        (
            {"e": {"at": (4, -5)}},
            {"van": {"count": 2, "max_trips": 1}},
            {"move": {"e": "c"}},
            "a load of 30, over its 20",
        ),
        ({"a": {"needs": "cold"}}, {}, {"move": {"a": "c"}}, "skill cold"),
        ({}, {}, {"move": {"a": "c"}, "now": "09:10"}, "has served it already"),
        ({}, {}, {"move": {"a": "c"}, "lock": "c"}, "is locked"),
        ({"b": {"demand": 15}}, {}, {"lock": "a"}, "a load of 25, over its 20"),
        ({"a": None}, {}, {"now": "09:10"}, "was at a at 09:0"),
        ({}, {}, {"now": "half past"}, "such as 11:30"),
    ],
)
def test_what_cannot_be_is_refused_with_its_rule(old, customers, layers, wishes, words):
    """A customer stands for its van."""
    vans = vehicle_of(old)
    wishes = wishes | {"move": {name: vans[van] for name, van in wishes.get("move", {}).items()}}
    if "lock" in wishes:
        wishes["lock"] = vans[wishes["lock"]]
    with pytest.raises(InputError, match=words):
        changed(old, customers, layers=layers, **wishes)


def test_the_past_cannot_be_opened_again(old):
    with pytest.raises(InputError, match="already fixed up to 09:00"):
        changed(changed(old, now=datetime.time(9)), now="08:30")


def test_the_command_keeps_the_plan_s_settings_and_lists_the_changes(tmp_path):
    def run(*words):
        result = CliRunner().invoke(main, [str(word) for word in words])
        assert result.exit_code == 0, result.output
        return result

    case, plan = tmp_path / "case.gpkg", tmp_path / "plan.gpkg"
    for name, layer in street().items():
        pyogrio.write_dataframe(layer, case, layer=name)
    run("plan", case, "-o", plan, "--roads", "straight", "--set", "straight_kmh=60", "--iterations", 200)
    street({"d": None})["customers"].to_file(case, layer="customers")
    said = json.loads(run("replan", case, plan, "--now", "08:30", "--iterations", 50, "--json").stdout)
    assert [(row["id"], row["change"]) for row in said["changes"]] == [("d", "cancelled")]
    assert said["cost_before"] > said["cost"]
    assert mftw_gis.read_plan(said["plan"]).changes["id"].tolist() == ["d"]
    run("verify", case, said["plan"])
    run("export", said["plan"], "--format", "html", "-o", tmp_path / "pack")
    assert "1 cancelled" in run("replan", case, plan, "-o", plan, "--report", tmp_path / "page.html").stdout
