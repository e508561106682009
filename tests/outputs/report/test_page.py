import html
import re
from dataclasses import replace

import pytest

from mftw_gis import InputError, write_plan
from mftw_gis._model.plan import Plan
from mftw_gis._model.reasons import unserved_list
from mftw_gis._outputs.reading import read_layers
from mftw_gis._outputs.report import write_report
from mftw_gis._outputs.report.timelines import activities, battery_curve, stock_curve
from mftw_gis._outputs.report.words import number, signed
from mftw_gis._outputs.rows import rows_of
from mftw_gis._outputs.solved import Solved
from tests.outputs.town import read_town, result_for, sql


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return result_for(read_town(tmp_path_factory.mktemp("town")))


@pytest.fixture
def plan(result, tmp_path):
    return write_plan(result, tmp_path / "plan.gpkg")


def words(page):
    shown = page.read_text("utf-8").split("<main>")[1].split("</main>")[0]
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", shown)).split())


def nobody_served(result):
    prepared = result._prepared
    return Solved(prepared, Plan(unserved=unserved_list(prepared.problem, prepared.feasibility, [])))


def test_the_course_of_a_vans_day(plan):
    layers = read_layers(plan)
    stops, charges = rows_of(layers, "stops"), rows_of(layers, "charging")
    van = [stop for stop in stops if stop["vehicle"] == "van-01"]
    assert activities(van, charges, []) == {
        "driving": [(510, 513), (515, 519), (542, 547), (567, 570), (572, 577), (579, 583)],
        "delivering": [(513, 515), (540, 542), (570, 572), (577, 579)],
        "walking": [],
        "handing": [(505, 510), (562, 567)],
        "resting": [],
        "charging": [(547, 557)],
    }
    level = dict(battery_curve(van, charges))
    assert [level[minute] for minute in (510, 519, 542, 547, 557, 567, 583)] == [8, 4.5, 4.5, 2, 7, 7, 1]
    at_hub = [stop for stop in stops if stop["role"] == "hub"]
    assert stock_curve(at_hub, {"van-01.1": 30, "van-01.2": 45}) == [(494, 75), (510, 45), (567, 0)]


def test_totals_reasons_and_settings_are_shown(plan):
    shown = words(write_report(plan, plan.with_suffix(".html")))
    assert "Served 5 1 of 6 unserved" in shown
    assert "Vans 1 24 km, 4 customers Trucks 1 24.8 km, 1 customer Van kWh 12 12.4 kg of CO₂" in shown
    assert "heavy Impossible, because" in shown
    assert "far truck-01 No hub can serve it" in shown
    assert "straight_kmh 60.0" in shown
    assert "Worked out by hand." in shown


@pytest.mark.parametrize("given_as", ["result", "file", "part of the plan"])
def test_a_baseline(result, plan, given_as):
    baseline = nobody_served(result)
    if given_as == "file":
        baseline = write_plan(baseline, plan.with_name("trucks.gpkg"))
    elif given_as == "part of the plan":
        plan, baseline = write_plan(result, plan, baseline=baseline), None
    page = write_report(plan, plan.with_suffix(".html"), baseline=baseline)
    assert "Trucks alone leave 5 more customers unserved" in words(page)


def test_a_baseline_has_no_hubs_and_the_same_customers(result, plan):
    with pytest.raises(InputError, match="uses hubs and so is no baseline"):
        write_report(plan, plan.with_suffix(".html"), baseline=plan)
    other = write_plan(nobody_served(result), plan.with_name("trucks.gpkg"))
    sql(other, "UPDATE assignments SET id = 'stranger' WHERE id = 'far'")
    with pytest.raises(InputError, match="has other customers"):
        write_report(plan, plan.with_suffix(".html"), baseline=other)


def test_figures():
    assert [number(n) for n in (3.0, 3.14, 99.97, 1234.6, -0.01, float("nan"))] == [
        "3",
        "3.1",
        "100",
        "1,235",
        "0",
        "–",
    ]
    assert [signed(n) for n in (2, -2, 0.01)] == ["+2", "−2", "0"]


def test_only_our_own_page_is_replaced_unasked(plan):
    page = write_report(plan, plan.with_suffix(".html"))
    write_report(plan, page)
    page.write_text("mine")
    with pytest.raises(InputError, match="--overwrite"):
        write_report(plan, page)
    with pytest.raises(InputError, match="is an input"):
        write_report(plan, plan, overwrite=True)
    assert page.read_text() == "mine"
    assert "Served 5" in words(write_report(plan, page, overwrite=True))


@pytest.mark.parametrize(
    "tiles", ["tiles.example/{z}/{x}/{y}", "https://tiles.example/a.png", "https://a;b/{z}{x}{y}"]
)
def test_a_bad_tile_address(plan, tiles):
    with pytest.raises(InputError, match="--tiles"):
        write_report(plan, plan.with_suffix(".html"), tiles=tiles)


def test_an_edited_total_is_named(plan):
    sql(plan, "UPDATE summary SET value = 'a lot' WHERE key = 'cost'")
    with pytest.raises(InputError, match="`cost` is no number"):
        write_report(plan, plan.with_suffix(".html"))


def test_the_authors_folders_are_not_shown(result, tmp_path):
    case = result._prepared.case
    case = replace(case, settings=replace(case.settings, roads="C:\\Users\\secret\\city.pbf"))
    plan = write_plan(Solved(replace(result._prepared, case=case), result._plan), tmp_path / "plan.gpkg")
    assert "roads city.pbf" in words(write_report(plan, tmp_path / "plan.html"))
