"""Changing a plan in the panel and in Processing, in a real QGIS with the real engine."""

import hashlib
from pathlib import Path

import geopandas as gpd
import pytest
import shapely

from tests.qgis_plugin.test_processing import QUICK

# An id that must be quoted.
ODD = "w'\\2"
# Two vans must leave at once, since `e1` and `w1` are far apart and wait at the same time.
ORDERS = {
    "e1": (10.08, 0.0, "10:00-10:05", 10, "Bakery"),
    "e2": (10.08, 0.01, "10:10-14:30", 20, "Flower shop"),
    "w1": (10.02, 0.0, "10:00-10:05", 30, "Chemist"),
    ODD: (10.02, 0.01, "10:10-15:00", 40, "Bookshop"),
}


@pytest.fixture
def town(user, tmp_path):
    """The orders are in a GeoPackage, where QGIS treats a new row in ways of its own."""
    lon, lat, window, demand, name = zip(*ORDERS.values(), strict=True)
    columns = dict(id=list(ORDERS), window=window, demand=demand, trade=name)
    orders = gpd.GeoDataFrame(columns, geometry=gpd.points_from_xy(lon, lat), crs=4326)
    orders.to_file(tmp_path / "town.gpkg", layer="Orders")
    for layer, name, north in (("Warehouse", "D", -0.02), ("Hubs", "H", 0)):
        base = gpd.GeoDataFrame({"id": [name]}, geometry=[shapely.Point(10.05, north)], crs=4326)
        base.to_file(tmp_path / "town.gpkg", layer=layer)
    for role, layer in (("depots", "Warehouse"), ("hubs", "Hubs"), ("customers", "Orders")):
        user.add_file_layer(tmp_path / "town.gpkg", layer)
        user.pick(role, layer)
    user.pick("street_source", "None: straight lines")
    user.enter("more", "iterations = 50\nworkers = 1")
    user.enter("folder", tmp_path / "plans")
    return user


@pytest.fixture
def planned(town):
    town.click("Plan")
    town.view_all("Routes")
    vans = vans_of(town)
    assert vans["e1"] == vans["e2"] != vans["w1"] == vans[ODD]
    return town


def vans_of(user):
    return dict(zip(*(user.column("Customers served", name) for name in ("id", "vehicle")), strict=True))


def cost_of(user):
    return sum(user.column("Routes", "cost"))


def file_of(user):
    return Path(user.describe("Routes")["file"])


def select(user, *customers):
    user.enter("search", "van")
    for number, customer in enumerate(customers):
        user.click_item("Found", f"{customer}:", adding=number > 0)


def test_a_dragged_stop_moves_shows_its_cost_and_can_be_undone(planned):
    before, cost, first = vans_of(planned), cost_of(planned), file_of(planned)
    written, east, west = hashlib.sha256(first.read_bytes()).digest(), before["e1"], before["w1"]
    planned.is_shown("Depots in the plan", False)
    planned.click_item(east, "Trip 1", "1.2 e2")
    scale = planned.scale()
    planned.drop_on(west, "Trip 1")
    assert vans_of(planned) == before | {"e2": west}
    assert planned.text("story") == f"Moved e2 to {west}. Cost {cost_of(planned) - cost:+.2f}."
    assert sorted(planned.open_lines()) == sorted([f"{east}, H", f"{west}, H"])
    assert f"e2: vehicle {east} → {west}" in planned.tree("Changes")
    assert (planned.scale(), planned.is_shown("Depots in the plan")) == (scale, False)

    planned.click("Undo")
    assert (vans_of(planned), file_of(planned), "Undo" in planned.buttons()) == (before, first, False)
    planned.click("Redo")
    assert vans_of(planned)["e2"] == west
    assert hashlib.sha256(first.read_bytes()).digest() == written
    assert [name for name, _ in planned.groups()] == ["Delivery plan"]


def test_a_customer_selected_on_the_map_stays_where_it_is_moved(planned):
    before = vans_of(planned)
    assert "Move" not in planned.buttons()
    planned.click("Select")
    planned.click_map(*ORDERS[ODD][:2])
    assert planned.spotlit("Customers served", "id") == [ODD]
    planned.menu("Move", f"To {before['e1']}, H")
    assert vans_of(planned) == before | {ODD: before["e1"]}
    select(planned, "e2")
    planned.drop_on(before["w1"])
    assert vans_of(planned) == before | {ODD: before["e1"], "e2": before["w1"]}
    planned.filter("Orders", "id <> 'e2'")
    assert planned.staleness()
    planned.click("Fit plan")
    assert vans_of(planned) == {"e1": before["e1"], "w1": before["w1"], ODD: before["e1"]}


def test_a_move_that_breaks_a_rule_is_refused_with_it(planned):
    before, first = vans_of(planned), file_of(planned)
    # Or the engine would make room by giving `e1` away.
    planned.click_item(before["e1"], "Trip 1")
    planned.click("Lock")
    select(planned, "w1")
    planned.drop_on(before["e1"])
    assert planned.text("story").startswith(f"Not changed. Moving w1 to {before['e1']} cannot be")
    assert "10:05" in planned.text("story")
    assert (vans_of(planned), list(first.parent.glob("*.gpkg"))) == (before, [first])


def test_locks_and_the_past_hold_and_come_back_with_the_project(planned, tmp_path):
    before = vans_of(planned)
    east, west = before["e1"], before["w1"]
    planned.click_item(west)
    planned.click("Lock")
    planned.save_project(tmp_path / "town.qgz")
    planned.new_project()
    planned.open_project(tmp_path / "town.qgz")
    planned.tab("Results")
    assert [planned.state_of(van) for van in (east, west)] == ["", "locked"]
    assert planned.staleness() == ""
    select(planned, "e2")
    planned.drop_on(west)
    assert "lock" in planned.text("story")
    planned.click("Undo")
    assert planned.state_of(west) == ""

    planned.enter("now", "10:06")
    assert [planned.state_of(east, "Trip 1", stop) for stop in ("1.1 e1", "1.2 e2")] == ["past", ""]
    select(planned, "e1")
    planned.drop_on(west)
    assert "has served it already" in planned.text("story")
    assert vans_of(planned) == before


def test_a_van_that_is_taken_out_stays_out(town):
    town.tab("Fleet")
    for kind in ("Truck", "Van"):
        town.menu("Add", kind)
    town.fleet("How many", 1, "2")
    town.click("Plan")
    broken = vans_of(town)["w1"]
    town.click_item(broken)
    town.click("Lock")
    town.click("Take out")
    (left,) = town.column("Unserved", "id")
    assert town.text("story").endswith(f"{left} cannot be served.")
    assert broken not in town.column("Routes", "vehicle")
    town.edit("Orders", "id = 'e2'", "demand", 21)
    assert town.staleness()
    town.click("Fit plan")
    assert len(town.column("Unserved", "id")) == 1
    town.click_item("Out of service", broken)
    town.click("Put back")
    assert town.column("Unserved", "id") == []
    assert "It takes van-" in town.text("story")


def test_an_order_is_placed_on_the_map_and_undoing_leaves_it_in_the_layer(planned):
    before = vans_of(planned)
    planned.click("Add order")
    planned.click_map(10.075, 0.008)
    planned.fill_form(id="late", demand=5, window="10:10-15:00")
    assert vans_of(planned) == before | {"late": before["e2"]}, planned.text("story")
    assert planned.staleness() == ""
    assert planned.end_editing("Orders", save=True)
    assert planned.staleness() == ""
    planned.click("Undo")
    assert (vans_of(planned), planned.column("Orders", "id")) == (before, [*ORDERS, "late"])
    assert planned.staleness() == "Stale: the customers have changed."


def test_an_unsaved_order_does_not_renumber_those_that_have_no_id(village):
    village.add_layer("Plain", "Point?crs=EPSG:4326&field=kg:integer", [["POINT (10.06 0)", 1]])
    village.pick("customers", "Plain")
    for weight in (2, 3):
        village.add_unsaved("Plain", [f"POINT (10.06 0.0{weight})", weight])
    village.click("Check")
    shown = "Customers by hubs in reach"
    assert (village.column(shown, "id"), village.column(shown, "kg")) == (["C1", "C2", "C3"], [1, 2, 3])


def test_a_plan_is_stale_while_its_inputs_differ(planned):
    assert planned.staleness() == ""
    planned.edit("Orders", "id = 'e2'", "demand", 25)
    assert planned.staleness() == "Stale: the customers have changed."
    planned.end_editing("Orders", save=False)
    planned.enter("time_limit", 3600)
    assert planned.staleness() == ""
    planned.filter("Orders", "id <> 'e2'")
    planned.enter("ev_range", 50)
    assert planned.staleness() == "Stale: the customers, options have changed."
    planned.click("Fit plan")
    assert (planned.staleness(), list(vans_of(planned))) == ("", ["e1", "w1", ODD])


def test_saved_streets_make_a_plan_stale_but_not_other_layers_of_their_file(town, tmp_path):
    corners = [(10.05, -0.02), (10.05, 0), (10.08, 0), (10.08, 0.01), (10.02, 0.01), (10.02, 0), (10.05, 0)]
    streets = gpd.GeoDataFrame({"name": ["Ring"]}, geometry=[shapely.LineString(corners)], crs=4326)
    for name in ("Streets", "Other"):
        streets.to_file(tmp_path / "map.gpkg", layer=name)
    for name in ("Streets", "Other"):
        town.add_file_layer(tmp_path / "map.gpkg", name)
    town.pick("street_source", "A line layer")
    town.pick("roads", "Streets")
    town.click("Plan")
    for name, verdict in (("Other", ""), ("Streets", "Stale: the streets have changed.")):
        town.edit(name, "TRUE", "name", "Loop")
        assert town.end_editing(name, save=True)
        town.tab("Notes")
        town.tab("Results")
        assert town.staleness() == verdict


def test_a_choice_that_is_withdrawn_no_longer_holds(town):
    town.enter("ev_range", 1)
    town.pick("customers/demand", "None")
    town.click("Plan")
    assert set(town.column("Customers served", "outlier")) == {1}
    town.enter("ev_range", 0)
    town.pick("customers/demand", "Automatic")
    assert town.staleness() == "Stale: the fields, options have changed."
    town.click("Fit plan")
    assert set(town.column("Customers served", "outlier")) == {0}
    assert town.column("Depots in the plan", "load") == [100]


def test_the_tree_has_loads_windows_and_search_and_dims_other_trips(planned):
    east = vans_of(planned)["e1"]
    name, time, load, _ = planned.cells(east, "Trip 1", "1.2 e2")
    assert (name, time[5:], load) == ("1.2 e2", " (10:10–14:30)", "20")
    assert planned.cells(east, "Trip 1")[2] == f"{30 / 800:.0%}"
    planned.enter("search", "SHOP")
    assert [line.split(":")[0] for line in planned.tree("Found (2)")] == ["e2", ODD]
    planned.enter("search", "")
    assert not any(line.startswith("Found") for line in planned.tree())

    planned.click_item(east, "Trip 1")
    own, dimmed = planned.darkness(10.08, 0.005), planned.darkness(10.05, -0.003)
    planned.tab("Notes")
    assert own > 100 and 0 < dimmed < planned.darkness(10.05, -0.003) / 2


def test_a_stress_test_and_the_drivers_pack(planned, tmp_path):
    planned.menu("Stress", "All 25 % slower")
    late = [
        place
        for place, share in zip(*(planned.column("Stops", f) for f in ("place", "on_time")), strict=True)
        if share == 0
    ]
    assert planned.text("story") == f"Late customers if all is 25 % slower: {len(late)}."
    assert sorted(line.split(":")[0] for line in planned.tree("May be late")) == sorted(late) == ["e1", "w1"]
    planned.will_browse_to(tmp_path)
    planned.menu("Export", "Drivers' pack…")
    (page,) = tmp_path.glob(f"plan_*_html_1/**/{vans_of(planned)['e2']}.html")
    assert "e2" in page.read_text("utf-8")


def test_the_algorithms_change_judge_and_stress_a_plan(planned, tmp_path):
    case = {"DEPOTS": "Warehouse", "HUBS": "Hubs", "CUSTOMERS": "Orders", "STRAIGHT": True, **QUICK}
    before, plan = vans_of(planned), file_of(planned)
    assert "is not a move" in planned.run_algorithm("mftw:replan", **case, PLAN=plan, MOVE="e2")
    moved = planned.run_algorithm("mftw:replan", **case, PLAN=plan, MOVE=f"e2 = {before['w1']}")
    assert vans_of(planned) == before | {"e2": before["w1"]}
    assert moved["COST"] > moved["COST_BEFORE"] and moved["CHANGE_COUNT"] > 0

    stressed = planned.run_algorithm("mftw:stress", PLAN=plan, SLOWER=0, OUTPUT="TEMPORARY_OUTPUT")
    assert (stressed["LATE"], file_of(planned)) == (0, Path(stressed["OUTPUT"]))

    table = [["", "Ann", name] for name in ORDERS]
    planned.add_layer("Mine", "None?field=vehicle:string&field=customer:string", table)
    page = tmp_path / "mine.html"
    judged = planned.run_algorithm("mftw:evaluate", **case, OWN_ROUTES="Mine", AGAINST=plan, REPORT=page)
    assert judged["FAULT_COUNT"] == len(planned.tree("Broken rules")) > 0
    assert "cannot be driven" in planned.text("totals")
    assert "Ann" in page.read_text("utf-8")
    planned.click("Undo")
    assert file_of(planned) == Path(stressed["OUTPUT"])
