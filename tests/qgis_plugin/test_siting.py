"""Trial cases, proposed hubs, studies and comparisons, in a real QGIS with the real engine."""

import csv
import re
from pathlib import Path

import pytest

from tests.conftest import ROOT
from tests.studies.market_town import outline, streets

QUICK = "iterations = 20\nworkers = 1"
VILLAGE = {"DEPOTS": "Warehouse", "CUSTOMERS": "Orders", "STRAIGHT": True, "EV_RANGE": "10km"}
USED = "Hubs, used and not"


@pytest.fixture
def extract(tmp_path):
    osm = streets()
    for x in range(-500, 500, 100):
        osm.node((x, -10), shop="bakery")
    outline(osm, -350, 10, amenity="parking", name="West")
    outline(osm, 350, 10, amenity="parking", name="East")
    return osm.write(tmp_path / "town.osm")


@pytest.fixture
def planner(village, tmp_path):
    """The village with a second hub, on the Study tab. Only a van from there may go to the far customer."""
    village.add_unsaved("Hubs", ["POINT (10.14 0)", "Far"])
    ban = "POLYGON ((10.145 -0.01, 10.16 -0.01, 10.16 0.01, 10.145 0.01, 10.145 -0.01))"
    village.add_layer("Old town", "Polygon?crs=EPSG:4326", [[ban]])
    village.pick("zones", "Old town")
    village.enter("more", QUICK)
    village.enter("folder", tmp_path)
    village.tab("Study")
    village.enter("values_1", "1, 2")
    return village


def hubs_in_use(user):
    return [
        hub for hub, used in zip(*(user.column(USED, name) for name in ("id", "used")), strict=True) if used
    ]


def rows_in(folder):
    with (folder / "study.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def test_from_an_extract_to_advice_as_the_tutorial_says(user, extract, tmp_path):
    steps = (ROOT / "docs/tutorial.md").read_text("utf-8").partition("## No order data")[2]
    named = set(re.findall(r"\*\*(.+?)\*\*", steps))
    assert len(named) > 10 and named - set(user.captions()) == set()

    user.enter("folder", tmp_path)
    user.click("Trial…")
    user.click("Make trial case")
    assert "Choose an OpenStreetMap extract" in user.messages()[0]
    user.enter("trial_extract", extract)
    user.enter("trial_town", "Atlantis")
    user.click("Make trial case")
    assert "no town called 'Atlantis'" in user.messages()[0] and "--" not in user.messages()[0]
    user.enter("trial_town", "")
    user.enter("trial_customers", 8)
    user.click("Make trial case")
    assert user.groups() == [["town_1", ["Depots", "Hubs", "Customers"]]]
    assert len(user.column("Customers", "made_up")) == 8
    assert [Path(user.text(name)) for name in ("street_file", "folder")] == [extract, tmp_path]

    user.tab("Study")
    user.click("Propose hubs")
    assert sorted(user.column("Candidates in hubs_1", "name")) == ["East", "West"]
    assert user.text("hubs") == "Candidates in hubs_1"
    user.click("Check")
    assert user.column("Reach of each hub", "id") == ["H1", "H2"]
    assert user.describe("Reach of each hub")["legend"] == ["H1", "H2"]

    user.tab("Study")
    user.enter("more", QUICK)
    user.enter("values_1", "1")
    user.click("Run study")
    assert user.advice().startswith("Open ") and "made-up data" in user.advice()
    assert user.shown_groups() == ["Delivery plan", "town_1"]


def test_proposals_need_no_hubs_keep_a_rent_and_replace_nothing(planner):
    planner.pick("zones", "")
    planner.pick("hubs/fixed_cost", "Same for all")
    planner.type("hubs/fixed_cost_constant", "35")
    planner.enter("max_hubs", 1)
    planner.enter("open_hubs", "H")
    planner.enter("hub_count", 2)
    planner.click("Propose hubs")
    assert planner.column("Candidates in hubs_1", "customers") == [3, 1]
    assert [planner.text(name) for name in ("hubs", "hubs/fixed_cost_constant")] == [
        "Candidates in hubs_1",
        "35",
    ]

    planner.pick("hubs", "")
    planner.enter("hub_count", 1)
    planner.click("Propose hubs")
    assert planner.groups() == [["Proposed hubs", [f"Candidates in hubs_{n}"]] for n in (2, 1)]
    assert sorted(planner.column("Hubs", "id")) == ["Far", "H"]
    assert "none of these hubs can serve: 1" in planner.messages()[0]

    planner.click("At real premises")
    planner.click("Propose hubs")
    (message,) = planner.messages()
    assert 'untick "At real premises"' in message


def test_a_study_is_read_opened_compared_and_kept_with_the_project(planner, tmp_path):
    planner.enter("max_hubs", 1)
    planner.enter("hub_price", 5000)
    planner.click("Run study")
    assert "varies max_hubs, so the value 1 is set aside" in planner.text("notes")
    assert planner.advice().startswith("Open "), planner.text("notes")
    one, two = rows_in(tmp_path / "study_1")
    table = planner.table("scenarios")
    (best,) = [name for name in table if name.startswith("★")]
    assert planner.selected_rows("scenarios") == [best]
    assert "Far" in hubs_in_use(planner) and "Far" in planner.advice().splitlines()[0]
    shown = {name.lstrip("★≈ "): row for name, row in table.items()}
    for name, total in (("Most hubs 2", two["total_day"]), ("Trucks only", one["baseline_total_day"])):
        assert shown[name]["A day"] == f"{float(total):,.1f}"
    assert [shown[name]["Unserved"] for name in ("Most hubs 2", "Trucks only")] == ["0", "1"]
    planner.click("Page")
    assert "5,000" in Path(planner.page_opened()).read_text("utf-8")

    planner.click_row("scenarios", "Trucks only")
    assert (planner.column("Unserved", "id"), planner.tab()) == (["far"], "Study")

    planner.click("Two plans side by side")
    planner.pick("plan_A", "Trucks only")
    planner.pick("plan_B", "Most hubs 2")
    planner.click("Compare")
    figures = planner.table("compared")
    assert figures["Operating cost"]["B"] == f"{float(two['cost']):,.2f}"
    assert figures["Hubs"] == {"A": "0", "B": two["hubs"], "B less A": f"+{two['hubs']}"}
    assert "not like for like" in planner.text("compared_remarks")
    assert planner.shown_groups() == ["Plans compared"]
    assert planner.drawn("Hubs of B", "id") == two["hub_ids"].split("+")
    assert set(planner.column("A: Trucks only", "kind")) == {"cv"}
    planner.click("Page of both")
    assert Path(planner.page_opened()) == tmp_path / "comparison_1.html"

    planner.save_project(tmp_path / "village.qgz")
    planner.new_project()
    assert (planner.advice(), planner.text("values_1")) == (
        "Press Run study to see its advice here.",
        "1, 2, 3",
    )
    planner.open_project(tmp_path / "village.qgz")
    assert (planner.table("scenarios"), planner.text("values_1")) == (table, "1, 2")
    assert not planner.is_dirty()


def test_a_stopped_study_gives_no_advice_and_the_next_reuses_what_it_can(planner, tmp_path):
    planner.enter("more", "workers = 1")
    planner.pick("vary_2", "Time limit, s")
    planner.enter("values_1", "2")
    planner.enter("values_2", "0, 3600")
    planner.click("Run study", wait=False)
    planner.wait_for_file(tmp_path / "study_1/.searches")
    planner.click("Stop and keep best")
    assert planner.text("status").endswith("Run it again to resume.") or "before any" in planner.text(
        "status"
    )
    assert planner.groups() == []
    written = {path: path.read_bytes() for path in (tmp_path / "study_1").glob("*.*") if path.is_file()}

    planner.enter("values_2", "0")
    planner.click("Run study")
    assert "already done" in planner.text("notes")
    assert written and all(path.read_bytes() == content for path, content in written.items())
    assert planner.shown_groups() == ["Delivery plan"]


def test_bad_lists_and_plans_are_named_and_one_failure_spares_the_rest(planner, tmp_path):
    def complaint(button="Run study"):
        planner.click(button)
        return planner.messages()[0]

    planner.enter("values_1", "2, 2")
    assert "The study's max-hubs lists 2 twice" in complaint()
    planner.pick("vary_2", "Most hubs")
    assert 'Type the values of "Most hubs"' in complaint()
    planner.enter("values_2", "3")
    assert '"Most hubs" is varied twice' in complaint()

    planner.pick("vary_1", "Open hubs")
    planner.enter("values_1", "Far, Nowhere")
    planner.pick("vary_2", "Vary…")
    assert '"Open hubs Nowhere" failed' in complaint()
    assert planner.table("scenarios")["Open hubs Nowhere"]["A day"] == "failed"
    assert planner.shown_groups() == ["Delivery plan"]

    planner.click("Two plans side by side")
    planner.pick("plan_B", planner.text("plan_A"))
    assert "Choose two different plans" in complaint("Compare")
    (tmp_path / "mine.gpkg").write_text("mine")
    planner.will_browse_to(str(tmp_path / "mine.gpkg"))
    planner.click("browse_B")
    assert "mine.gpkg is not a plan" in complaint("Compare")


def test_processing_makes_a_trial_and_proposes_premises(user, extract, tmp_path):
    case = user.run_algorithm("mftw:trialcase", EXTRACT=extract, COUNT=6, OUTPUT=tmp_path / "trial.gpkg")
    assert len(user.column("Customers", "id")) == 6
    given = {name: case[name] for name in ("DEPOTS", "CUSTOMERS", "VEHICLES")} | {"ROAD_FILE": extract}
    found = user.run_algorithm(
        "mftw:suggesthubs", **given, FROM_OSM=True, COUNT=1, OUTPUT=tmp_path / "h.gpkg"
    )
    assert (found["HUB_COUNT"], found["OUT_OF_REACH"]) == (1, 0)
    assert user.column("Candidates in h", "osm_kind") == ["parking"]


def test_a_study_from_processing_reaches_the_panel_and_its_plans_open(planner, tmp_path):
    given = {**VILLAGE, "HUBS": "Hubs", "ZONES": "Old town", "SETTINGS": QUICK, "OUTPUT": tmp_path / "s"}
    assert '"max_hubs" is not a list' in planner.run_algorithm("mftw:study", **given, VARY="max_hubs")
    study = planner.run_algorithm("mftw:study", **given, VARY="max hubs = 2", HUB_PRICE=10**6)
    (row,) = rows_in(tmp_path / "s")
    assert float(row["capital"]) > 10**6
    assert Path(study["PLAN"]) == tmp_path / "s" / row["plan"]
    assert planner.advice().splitlines()[0] == study["ADVICE"].splitlines()[0]

    trucks = tmp_path / "s/trucks-only.gpkg"
    planner.run_algorithm("mftw:openplan", PLAN=trucks)
    assert (hubs_in_use(planner), planner.selected_rows("scenarios")) == ([], ["Trucks only"])
    both = planner.run_algorithm(
        "mftw:compare", PLAN=study["PLAN"], AGAINST=trucks, OUTPUT=tmp_path / "c.html"
    )
    assert both["COST_CHANGE"] == pytest.approx(float(row["baseline_cost"]) - float(row["cost"]), abs=0.01)
    assert (both["SERVED_CHANGE"], planner.shown_groups()) == (-1, ["Plans compared"])
    assert planner.drawn("Hubs of A", "id") == row["hub_ids"].split("+")
    assert planner.describe("Depots of A")["labelled"]


def test_cancel_in_processing_stops_a_study_and_keeps_its_plans(planner, tmp_path):
    given = {**VILLAGE, "HUBS": "Hubs", "TIME_LIMIT": 3600, "WORKERS": 1, "OUTPUT": tmp_path / "s"}
    assert planner.cancel_once_planning("mftw:study", **given)["PLAN"] == ""
    assert (tmp_path / "s/trucks-only.gpkg").is_file()
