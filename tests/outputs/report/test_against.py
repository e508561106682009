"""Two plans side by side, and what a plan says of its faults and changes."""

from dataclasses import replace
from pathlib import Path

import pytest

import mftw_gis
from mftw_gis import InputError, write_plan
from mftw_gis._model.plan import Unserved
from mftw_gis._outputs.solved import Solved
from tests.outputs.report.browser import chromium, complaints, painted, requests, visit
from tests.outputs.report.test_page import words
from tests.outputs.test_contradictions import A_FAULT
from tests.outputs.town import MARKUP, sql


@pytest.fixture
def shorter(result, folder):
    """The van makes only its first trip: 12 km and 36 minutes fewer."""
    _, truck, first = result._plan.routes
    drop, far = truck.calls
    left = (*result._plan.unserved, *(Unserved(place, "fleet", "No room.") for place in (5, 6)))
    routes = (replace(truck, calls=(replace(drop, parcels=(3, 4)), far)), first)
    plan = replace(result._plan, routes=routes, charges=(), unserved=left)
    return write_plan(Solved(result._prepared, plan), "shorter.gpkg")


def test_the_totals_and_the_drivers_of_both(run, plan, shorter):
    sql(shorter, A_FAULT)
    run("report town_plan.gpkg --against shorter.gpkg")
    shown = words(Path("town_plan.html"))
    for told in (
        "A day costs 15.6 (7.5%) less with shorter than with town_plan.",
        "It takes 0.6 fewer driver hours and 12 fewer km.",
        "not like for like: town_plan serves 2 customers whom shorter does not shorter breaks 1 rule",
        "Customers served 5 3 −2 −40%",
        "Drivers 2 2 0",
        "Driver hours 2.1 1.5 −0.6",
        "van-01 1 08:25–09:43 1.3 4 24",
        "van-01 1 08:25–09:07 0.7 2 12",
        "shorter breaks 1 rule van-01 is late at 007",
    ):
        assert told in shown


def test_a_plan_against_itself(result, folder):
    shown = words(mftw_gis.report(result, "page.html", against=result))
    assert "A day costs the same with the other plan as with this plan." in shown
    assert "like for like" not in shown


def test_a_benchmark_is_not_shown_beside_a_town(plan, shorter):
    sql(shorter, "UPDATE summary SET value = 'true' WHERE key = 'planar'")
    with pytest.raises(InputError, match="only one of the two is for a benchmark file"):
        mftw_gis.report(plan, "page.html", against=shorter)


def test_both_maps_draw_and_move_together(plan, shorter):
    with chromium() as browser:
        visit(browser, mftw_gis.report(plan, "page.html", against=shorter).absolute())
        whole, part = (painted(browser, f"#side-{side} .leaflet-plan-pane canvas") for side in (0, 1))
        assert whole > part > 100
        browser.find_element("css selector", "#side-1 .leaflet-control-zoom-in").click()
        zooms = browser.execute_script("return sides.map((side) => side.leaflet.getZoom() - side.homeZoom)")
        assert zooms == pytest.approx([1, 1], abs=0.11)
        assert (complaints(browser), requests(browser)) == ([], [])


def test_faults_come_first(plan):
    sql(plan, A_FAULT)
    assert "This plan breaks 1 rule van-01 is late at 007 Served 5" in words(
        mftw_gis.report(plan, "page.html")
    )


def test_changes_are_counted_and_listed(plan):
    rows = f"('007', 'time', '08:40', '09:00'), ('{MARKUP}', 'vehicle', 'van-02', 'van-01')"
    assert "Changes" not in words(mftw_gis.report(plan, "page.html"))
    sql(plan, f'INSERT INTO changes (id, change, "before", "after") VALUES {rows}')
    assert (
        "Changes: 1 to another vehicle and 1 at another time Customer Change Before After "
        f"{MARKUP} to another vehicle van-02 van-01 007 at another time 08:40 09:00"
    ) in words(mftw_gis.report(plan, "page.html"))
