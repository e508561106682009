"""The panel in a real QGIS, with the real engine."""

import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from mftw_gis import write_plan
from tests.addresses.county import county
from tests.conftest import ROOT
from tests.outputs.working_town import result_for, write_case

PLAN_LAYERS = ["Unserved", "Hubs, used and not", "Depots in the plan", "Stops", "Customers served", "Routes"]
CHECK_LAYERS = ["Hubs checked", "Customers by hubs in reach", "Reach of each hub"]


def test_the_example_from_check_to_export(user, tmp_path):
    user.click("Load example")
    (example,) = user.groups()
    customers = user.column("Customers", "id")
    user.enter("more", user.text("more") + "\niterations = 200\nworkers = 1")

    user.click("Check")
    assert user.groups() == [["Delivery check", CHECK_LAYERS], example]
    flags = user.column("Customers by hubs in reach", "outlier")
    outliers = [name for name, flag in zip(customers, flags, strict=True) if flag]
    assert outliers
    assert [line.split(":")[0] for line in user.tree("Outliers")] == outliers
    hub, reach = (user.column("Hubs checked", name)[0] for name in ("id", "reachable"))
    user.click_item(f"Hub {hub} can reach {reach}")
    assert len(user.spotlit("Customers by hubs in reach", "id")) == reach

    user.click("Plan")
    assert user.groups() == [["Delivery plan", [*PLAN_LAYERS[:3], "Breaks", *PLAN_LAYERS[3:]]], example]
    assert user.column("Customers served", "id") == customers
    assert f"{len(customers)} of {len(customers)}" in user.text("totals")
    routes, stops = user.describe("Routes"), user.describe("Stops")
    vans = {vehicle for vehicle in user.column("Routes", "vehicle") if vehicle.startswith("van")}
    assert {"Trucks", *vans} <= {label.split()[0] for label in routes["legend"]}
    assert (routes["temporal"], stops["temporal"], stops["labelled"]) == (True, True, True)

    user.click_item("van-01", "Trip 1")
    assert user.spotlit("Routes", "route_id") == ["van-01.1"]
    user.click_item("van-01", "Trip 1", "1.1 ")
    first_stop = next(line for line in user.tree("van-01", "Trip 1") if line.startswith("1.1 "))
    assert user.spotlit("Customers served", "id") == [first_stop.removeprefix("1.1 ").partition(",")[0]]
    assert user.spotlit("Routes", "route_id") == []
    assert user.scale() == 5000

    first = int(min(user.column("Routes", "leave_min")) // 5 * 5)
    assert user.clock() == {"begins": f"{first // 60:02d}:{first % 60:02d}", "filtering": False}
    user.click("Play")
    assert user.clock()["filtering"]
    user.click("play")
    assert not user.clock()["filtering"]

    user.will_browse_to(tmp_path)
    user.menu("Export", "Shapefiles…")
    assert len(list(tmp_path.glob("plan_*_shp_1/routes.shp"))) == 1
    user.click("Report")
    assert "van-01" in Path(user.page_opened()).read_text("utf-8")


def test_the_engine_sees_unsaved_edits_filters_selections_and_chosen_fields(village):
    village.filter("Orders", "id <> 'a'")
    village.add_unsaved("Orders", ["POINT (10.05 -0.01)", "new", "50", 1, 5])
    village.select("Orders", "id <> 'c'")
    village.click("Selected only", within="customers")
    village.pick("customers/demand", "crates")
    village.add_layer(
        "Streets", "LineString?crs=EPSG:4326", [["LINESTRING (10.05 -0.01, 10.05 0, 10.05 0.01)"]]
    )
    village.add_unsaved("Streets", ["LINESTRING (10 0, 10.025 0.02, 10.05 0, 10.15 0)"])
    village.pick("street_source", "A line layer")
    village.click("Plan")
    served = zip(*(village.column("Customers served", name) for name in ("id", "status")), strict=True)
    assert dict(served) == {"b'<i>": "ev", "new": "ev", "far": "cv"}
    assert village.column("Depots in the plan", "load") == [8 + 5 + 6]
    # Out and back: two legs of the bend, and a tenth of a degree.
    assert max(village.column("Routes", "dist_km")) == pytest.approx(2 * (2 * 3.5547 + 11.132), abs=0.01)


def test_planning_again_replaces_the_group_but_no_file(village):
    village.click("Plan")
    first, count = village.describe("Routes")["file"], village.layer_count()
    village.tab("Fleet")
    village.menu("Add", "Van")
    village.fleet("Capacity", 0, "15")
    village.pick("method", "Two-phase, as published")
    village.click("Plan")
    assert village.groups() == [["Delivery plan", PLAN_LAYERS]]
    assert village.layer_count() == count
    assert village.column("Customers served", "status") == ["ev", "cv", "cv", "cv"]
    village.click_item("Outliers", "b'<i>")
    assert village.spotlit("Customers served", "id") == ["b'<i>"]
    with closing(sqlite3.connect(first)) as earlier:
        assert earlier.execute("SELECT count(*) FROM assignments WHERE status = 'ev'").fetchone() == (3,)


def test_a_plan_opens_again_beside_a_renamed_group_and_styled_without_the_plugin(village):
    village.click("Plan")
    routes = village.describe("Routes")
    village.will_browse_to(routes["file"])
    village.rename_group("Delivery plan", "Monday")
    village.click("Open…")
    assert village.groups() == [["Delivery plan", PLAN_LAYERS], ["Monday", PLAN_LAYERS]]
    village.unload()
    village.add_file_layer(routes["file"], "routes")
    assert village.describe("routes") == {**routes, "temporal": True}


def test_breaks_pickups_and_the_cost_of_the_day_are_shown(user, tmp_path):
    user.will_browse_to(write_plan(result_for(write_case(tmp_path / "case.gpkg")), tmp_path / "plan.gpkg"))
    user.click("Open…")
    assert user.describe("Breaks")["temporal"]
    stops = ["Hub Yard", "1.1 a, collect 4", "Break at a", "1.2 b, collect 6", "Hub Yard"]
    assert user.tree("van-01", "Trip 1") == stops
    user.click_item("van-01", "Trip 1", "Break")
    assert user.spotlit("Breaks", "place") == ["a"]
    for words in ("Driver hours", "vehicles 140, km 34, hours 8, hubs 7.", "2 vans; at least 1 is needed."):
        assert words in user.text("totals")


def test_a_long_shift_is_warned_of(village):
    windows = [["POINT (10.06 0)", "a", "08:00-09:00"], ["POINT (10.04 0)", "b", "17:00-18:00"]]
    village.add_layer("Far apart", "Point?crs=EPSG:4326&field=id:string&field=window:string", windows)
    village.pick("customers", "Far apart")
    village.tab("Fleet")
    village.menu("Add", "Van")
    for label in village.fleet_labels():
        if label.startswith(("Cost per hour", "Shift", "Break")):
            village.fleet(label, 0, "")
    village.click("Plan")
    assert "1 shift lasts over 6 h with no break" in village.text("totals")
    assert any("1 shift lasts over 6 h with no break" in text for text in village.messages())


def test_a_doubt_about_the_orders_is_a_warning_in_the_panel_and_in_processing(village):
    village.add_layer(
        "Vague", "None?field=lon:double&field=lat:double&field=window:string", [["", 10.06, 0, "2-4"]]
    )
    village.pick("customers", "Vague")
    village.click("Check")
    (message,) = village.messages()
    assert message.startswith("MFTW-GIS: Vague") and "write hours as 02:00 or 14:00" in message
    assert "<b>Warning:</b> Customers" in village.text("totals")
    layers = {"DEPOTS": "Warehouse", "HUBS": "Hubs", "CUSTOMERS": "Vague", "STRAIGHT": True}
    warnings = village.warnings_of_algorithm("mftw:check", **layers, OUTPUT="TEMPORARY_OUTPUT")
    assert warnings == [message.removeprefix("MFTW-GIS: ")]


def test_a_report_bears_the_name_of_the_project(village, tmp_path):
    def title():
        village.click("Plan")
        village.click("Report")
        return re.search("<h1>(.*?)</h1>", Path(village.page_opened()).read_text("utf-8"))[1]

    assert title() == "Orders"
    village.save_project(tmp_path / "North 2.0.qgz")
    assert title() == "North 2.0"
    village.name_project("Köln: Monday")
    assert title() == "Köln Monday"


def test_a_plan_of_the_first_release_opens(village, tmp_path):
    village.will_browse_to(shutil.copy(ROOT / "tests/outputs/format_1/plan.gpkg", tmp_path))
    village.click("Open…")
    assert village.groups() == [["Delivery plan", PLAN_LAYERS]]
    assert village.tree("van-01", "Trip 1") == ["Hub 1", "1.1 1", "1.2 007", "Hub 1"]


def test_bad_input_is_shown_in_the_engines_words(village):
    village.add_unsaved("Orders", ["POINT (10.05 -0.01)", "odd", "<b>heavy</b>", 1, 5])
    village.click("Plan")
    (message,) = village.messages()
    assert message.startswith("MFTW-GIS: Orders")
    assert "odd" in message
    assert "<b>heavy</b>" in message
    assert "skip_bad_rows = true" in village.text("notes")
    assert (village.groups(), "Plan" in village.buttons()) == ([], True)


def test_what_the_panel_lacks_is_said_before_the_engine_runs(village):
    def complaint():
        village.click("Plan")
        (message,) = village.messages()
        return message

    village.enter("more", "ev-range = 5km")
    assert "ev-range is set twice" in complaint()
    village.enter("more", "")
    village.pick("street_source", "A line layer")
    assert "choose the layer with the streets" in complaint()
    village.click("Selected only", within="customers")
    assert 'Nothing is selected in "Orders"' in complaint()
    village.remove_layer("Hubs")
    assert "choose a layer of hubs, or plan with trucks only" in complaint()


def test_choices_and_results_come_back_with_the_project(user, tmp_path):
    controls = ("customers", "customers/demand", "street_source", "ev_range", "method", "more", "totals")
    blank = [user.text(name) for name in controls]
    user.click("Load example")
    user.pick("customers/demand", "None")
    user.pick("street_source", "None: straight lines")
    user.pick("method", "Two-phase, as published")
    user.enter("ev_range", 12.5)
    user.enter("more", "seed = 3")
    user.fleet("How many", 0, "9")
    user.save_project(tmp_path / "city.qgz")
    user.click("Check")
    assert Path(user.describe("Hubs checked")["file"]) == tmp_path / "mftw_plans" / "check_1.gpkg"
    chosen = [user.text(name) for name in controls], user.fleet("How many")
    user.save_project(tmp_path / "city.qgz")

    user.new_project()
    assert ([user.text(name) for name in controls], user.fleet("How many")) == (blank, [])
    user.open_project(tmp_path / "city.qgz")
    assert ([user.text(name) for name in controls], user.fleet("How many")) == chosen
    assert not user.is_dirty()


def test_tables_of_addresses_are_planned_on_an_osm_file(user, tmp_path):
    table = "None?field=id:string&field=Straße:string&field=Nr:integer&field=Ort:string"
    user.add_layer("Warehouse", table, [["", "D", "Einödhof", 4, None]])
    user.add_layer("Hubs", table, [["", "H", "Jülicher Str.", 3, None]])
    orders = [["a", 5, "Altdorf"], ["b", 7, "Altdorf"], ["c", 5, None]]
    user.add_layer("Orders", table, [["", name, "Hauptstr.", *rest] for name, *rest in orders])
    user.pick("street_source", "An OSM or other file")
    user.enter("street_file", str(county().write(tmp_path / "county.osm")))
    user.enter("more", "iterations = 50\nworkers = 1")
    user.click("Plan")
    assert user.column("Customers served", "located")[:2] == ["house", "street"]
    assert user.column("Unserved", "code") == ["no_address"]
    assert "2 of 3" in user.text("totals")
    user.click_item("Unserved", "c")
