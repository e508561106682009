"""The working day in the layers, the totals, `verify`, the exports and the report."""

import json
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pyogrio
import pytest
import shapely

import mftw_gis
from mftw_gis import InputError, read_plan, write_plan
from mftw_gis._model.plan import Break, Plan, Unserved
from mftw_gis._outputs.reading import read_layers, summary_of
from tests.outputs.report.browser import chromium, complaints, visit
from tests.outputs.test_exports import names, table
from tests.outputs.test_layers import rows
from tests.outputs.town import ORIGIN, sql
from tests.outputs.working_town import PLAN, YARD_TRIP, result_for, write_case


@pytest.fixture(scope="module")
def case(tmp_path_factory):
    return write_case(tmp_path_factory.mktemp("day") / "case.gpkg")


@pytest.fixture(scope="module")
def day(case):
    return result_for(case)


@pytest.fixture
def stored(day, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_plan(day, "plan.gpkg")


def test_stops_show_pickups_and_the_window_that_is_used(day):
    fields = "place arrive_min start_min open_min close_min windows unloaded collected load supply"
    assert rows(day.stops.query("vehicle == 'van-01'"), fields) == [
        ("Yard", 480, 480, 480, 1080, None, 0, 0, 10, None),
        ("a", 488, 488, 0, None, None, 10, 4, 4, None),
        ("b", 514, 540, 540, 600, "08:00-08:05; 09:00-10:00", 0, 6, 10, None),
        ("Yard", 547, 547, 480, 1080, None, 10, 0, 0, None),
    ]


@pytest.mark.parametrize(
    ("rest", "seq", "place", "point", "arrival"),
    [(Break(1, 490, 510), 1, "a", [0, 3000], 514), (Break(1, 515, 535), 2, "b", [4000, 3000], 494)],
    ids=["before the drive", "in the wait"],
)
def test_a_break_lies_at_its_stop(case, rest, seq, place, point, arrival):
    result = result_for(case, replace(PLAN, breaks=(rest,)))
    assert rows(result.breaks, "vehicle route_id seq place start_min end_min") == [
        ("van-01", "van-01.1", seq, place, rest.start, rest.end)
    ]
    assert (shapely.get_coordinates(result.breaks.geometry).round() - ORIGIN).tolist() == [point]
    assert result.stops.query("place == 'b'").arrive_min.item() == arrival
    assert mftw_gis.verify(case, result) == []


def test_bases_hold_the_returns_and_a_depot_sends_out_what_its_yard_takes(day):
    assert rows(day.routes, "load returns") == [(20, 0), (10, 10), (20, 3)]
    assert rows(day.hubs, "id depot drops load returns peak_load") == [
        ("Yard", "D", 0, 10, 10, 10),
        ("H", None, 1, 20, 3, 20),
    ]
    assert rows(day.depots, "used cvs load returns") == [(1, 1, 30, 0)]


def test_a_depot_is_in_use_with_no_truck(case):
    alone = result_for(
        case, Plan((YARD_TRIP,), breaks=PLAN.breaks, unserved=(Unserved(5, "fleet", "Full."),))
    )
    assert rows(alone.depots, "used cvs load") == [(1, 0, 10)]
    assert mftw_gis.verify(case, alone) == []


def test_totals(day, stored):
    split = {"vehicle_cost": 140, "km_cost": 34, "hour_cost": 8, "hub_cost": 7, "cost": 189}
    wanted = split | {"hours": 1.8, "returns": 13, "fewest_evs": 1, "fewest_cvs": 0}
    assert {key: day.summary[key] for key in wanted} == pytest.approx(wanted, abs=1e-3)
    assert read_plan(stored).summary == day.summary
    page = day._repr_html_()
    assert "<th>Driver hours</th><td>1.8</td>" in page
    assert "2 vans; at least 1 is needed." in page


def test_only_a_plan_that_needs_it_has_the_second_format(stored, written):
    assert [summary_of(read_layers(path))["format_version"] for path in (stored, written)] == ["2", "1"]


def test_a_long_shift_is_warned_of_wherever_totals_are_shown(run):
    case = write_case(Path("long.gpkg"), van={"break_min": None, "break_h": None})
    late = replace(YARD_TRIP, back=900)
    result = result_for(case, replace(PLAN, routes=(PLAN.routes[0], late, PLAN.routes[2]), breaks=()))
    warning = "1 shift lasts over 6 h with no break (up to 7.0 h)."
    (stated,) = read_plan(write_plan(result, "long_plan.gpkg")).summary["warnings"]
    assert stated.startswith(warning)
    assert warning in result._repr_html_()
    assert warning in mftw_gis.report("long_plan.gpkg", "long.html").read_text("utf-8")


def test_the_command_prints_the_hours_the_split_the_bound_and_the_warning(run):
    van = {"break_min": None, "break_h": None, "count": 1}
    write_case(Path("long.gpkg"), van=van, orders={"window": ["08:00-09:00", None, "17:00-17:30"]})
    line = "plan long.gpkg --iterations 50 --workers 1"
    shown = run(line).stdout
    for words in ("Driver hours", "of hours", "1 van; no fewer will do.", "over 6 h with no break"):
        assert words in shown
    totals = json.loads(run(f"{line} --json").stdout)
    assert (totals["hours"] > 8, len(totals["warnings"])) == (True, 1)


TAMPERING = {
    "DELETE FROM breaks": "works 1.12 h with no break",
    "UPDATE breaks SET end_min = 500": "rests 10.0 min, under its 20 min",
    "UPDATE breaks SET start_min = 487": "is not free for a break from 08:07",
    "UPDATE breaks SET start_min = NULL": "`breaks`, row 1: `start_min` is blank",
    "UPDATE breaks SET vehicle = 'van-09'": "`breaks`: no route is driven by van-09",
    "UPDATE breaks SET place = 'b'": "place is stated as b and works out as a",
    "UPDATE breaks SET geom = NULL": "`breaks` van-01 490 is not drawn where it lies",
    "UPDATE stops SET start_min = 520 WHERE place = 'b'": "outside 08:00 to 08:05 and 09:00 to 10:00",
    "UPDATE stops SET collected = 0 WHERE place = 'b'": "collected is stated as 0 and works out as 6",
    "UPDATE hubs SET returns = 0": "`hubs` H: returns is stated as 0 and works out as 3",
    "UPDATE summary SET value = '1' WHERE key = 'hours'": "hours is stated as 1 and works out as 1.8",
    "DELETE FROM summary WHERE key = 'hour_cost'": "hour_cost is stated as blank",
}


@pytest.mark.parametrize(("edit", "fault"), TAMPERING.items())
def test_verify_names_tampering(case, stored, edit, fault):
    sql(stored, edit)
    assert fault in "\n".join(mftw_gis.verify(case, stored))


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"van": {"tw_start": "08:15"}}, "before its hours begin at 08:15"),
        ({"van": {"base": "H"}}, "may only be based at H"),
        ({"van": {"max_stops": 1}}, "serves 2 customers, over its 1"),
        ({"orders": {"needs": ["lorry", None, None]}}, "lacks what a needs: lorry"),
        ({"orders": {"pickup": [30, 30, 3]}}, "carries a load of 60, over its 50"),
        ({"orders": {"release": ["08:30", None, None]}}, "takes the parcel of a, released at 08:30"),
        ({"yard": None}, "no truck brings the parcel of a to Yard"),
    ],
)
def test_verify_holds_a_stored_plan_to_each_rule(stored, change, fault):
    assert fault in "\n".join(mftw_gis.verify(write_case(Path("other.gpkg"), **change), stored))


@pytest.mark.parametrize("key", ["hours", "returns", "km_cost"])
def test_the_report_names_a_total_that_is_missing(stored, key):
    sql(stored, f"DELETE FROM summary WHERE key = '{key}'")
    with pytest.raises(InputError, match=f"`{key}` is no number"):
        mftw_gis.report(stored, "page.html")


def test_vans_alone_are_planned_and_told_that_they_have_no_baseline(case, run):
    Path("vans.csv").write_text("id,kind\nvan,ev\n")
    outcome = run(f"plan '{case}' --vehicles vans.csv --baseline --iterations 20 --workers 1 -o p.gpkg")
    assert "The fleet has no truck, so trucks alone are not planned" in outcome.stderr
    assert "Trucks only" not in outcome.stdout
    assert summary_of(read_layers("p.gpkg"), "baseline") == {}
    assert rows(read_plan("p.gpkg").depots, "used cvs load") == [(1, 0, 30)]


def test_manifests_and_loading_lists(stored):
    mftw_gis.export(stored, "out", format="csv")
    assert table(Path("out/van-01.csv"), "action place start leave quantity collect on_board windows") == [
        "load,Yard,08:00,08:05,10,,10,",
        "deliver,a,08:08,08:10,10,4,4,",
        "break,a,08:10,08:30,,,,",
        "collect,b,09:00,09:02,,6,10,08:00-08:05; 09:00-10:00",
        "return,Yard,09:07,,10,,0,",
    ]
    assert table(Path("out/yard-1.csv"), "hub customer quantity van van_leaves") == ["Yard,a,10,van-01,08:05"]
    assert table(Path("out/drop-01.1-1.csv"), "hub customer quantity van") == ["H,c,20,van-02"]
    (book,) = mftw_gis.export(stored, "day.xlsx")
    actions = [row[1] for row in openpyxl.load_workbook(book)["van-01"].values]
    assert actions == ["action", "load", "deliver", "break", "collect", "return"]


def test_an_old_yard_list_does_not_stay_among_new_files(stored, written):
    mftw_gis.export(stored, "out", format="csv")
    mftw_gis.export(written, "out", format="csv", overwrite=True)
    assert "yard-1.csv" not in names()


@pytest.mark.parametrize("form", ["shp", "geojson"])
def test_gis_exports(stored, form):
    mftw_gis.export(stored, "out", format=form)
    assert rows(pyogrio.read_dataframe(f"out/breaks.{form}"), "vehicle end_min") == [("van-01", 510)]
    assert pyogrio.read_dataframe(f"out/stops.{form}").collected.sum() == 13


def test_a_phone_shows_the_break_and_the_pickups(stored):
    mftw_gis.export(stored, "out", format="gpx")
    root = ElementTree.parse("out/van-01.gpx")
    assert [text.text.split("\n")[0] for text in root.findall("{*}wpt/{*}desc")] == [
        "Load 10, leave at 08:05",
        "Deliver 10, collect 4, leave at 08:10",
        "Break at a, 08:10 to 08:30",
        "Collect 6, leave at 09:02",
    ]
    assert len(root.findall("{*}rte/{*}rtept")) == 4
    (file,) = mftw_gis.export(stored, "all.kml")
    assert "<name>Break (08:10)</name>" in file.read_text("utf-8")


def test_the_report(stored):
    with chromium() as browser:
        visit(browser, mftw_gis.report(stored, "page.html").absolute())
        assert browser.find_element("css selector", ".track .resting").get_attribute("d") == "M490.0 0H510.0"
        assert browser.find_element("id", "split").text.splitlines() == [
            "Cost of vehicles 140, of km 34, of hours 8 and of hubs 7. Load collected: 13.",
            "2 vans; at least 1 is needed.",
        ]
        stock = browser.execute_script("return data.hubs.map((hub) => hub.stock)")
        assert stock == [[[547, 10]], [[494, 20], [509, 0], [517, 3]]]
        browser.find_element("css selector", "[data-vehicle='1']").click()
        lines = [row.text.split() for row in browser.find_elements("css selector", "#chosen tbody tr")]
        # The last three words of a call tell its slack and its chance of being on time.
        calls = [words[:-3] if words[-1] == "%" else words for words in lines[1:]]
        assert calls[0] + ["86", "100", "%"] == lines[1]
        assert [" ".join(words) for words in calls] == [
            "1.1 a 08:08 08:08 08:10 10 4",
            "Break at a 08:10 08:30",
            "1.2 b 09:00–10:00 or 08:00–08:05 08:34 09:00 09:02 0 6",
            "Back at Yard 09:07 10",
        ]
        assert complaints(browser) == []
