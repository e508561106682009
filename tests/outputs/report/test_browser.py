import base64
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import geopandas as gpd
import pytest
import shapely
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.support.wait import WebDriverWait

from mftw_gis import write_plan
from mftw_gis._outputs.report import write_report
from tests.outputs.report.browser import chromium, complaints, painted, requests, settle, visit
from tests.outputs.report.test_page import nobody_served
from tests.outputs.town import MARKUP, read_town, result_for, sql
from tests.studies.valley import study, write_town, write_valley

CSS = "css selector"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    result = result_for(read_town(tmp_path_factory.mktemp("town")))
    street = shapely.LineString(result._prepared.case.customers.geometry[:3].tolist())
    result._prepared.router.streets = lambda: gpd.GeoDataFrame(
        {"highway": ["primary"]}, geometry=[street], crs=4326
    )
    return result


@pytest.fixture(scope="module")
def plan(result, tmp_path_factory):
    return write_plan(result, tmp_path_factory.mktemp("plan") / "plan.gpkg")


@pytest.fixture(scope="module")
def report(plan):
    return write_report(plan, plan.with_suffix(".html"))


@pytest.fixture
def page(browser, report):
    visit(browser, report)
    yield browser
    assert complaints(browser) == []
    assert requests(browser) == []


def texts(browser, selector):
    return [element.get_attribute("textContent") for element in browser.find_elements(CSS, selector)]


def test_the_map_and_the_charts_draw(page):
    assert painted(page, ".leaflet-streets-pane canvas") > 100
    assert painted(page, ".leaflet-plan-pane canvas") > 300
    assert texts(page, "#map .pin") == ["D", "1", "H2"]
    page.execute_script("document.getElementById('hubs').scrollIntoView()")
    WebDriverWait(page, 60).until(
        lambda _: painted(page, "canvas.stock") and painted(page, "canvas.batteries")
    )


def test_selecting_a_van_highlights_its_route(page):
    assert page.find_elements(CSS, ".chosen-route") == []
    page.find_element(CSS, "[data-vehicle='1'] button").click()
    route = page.find_element(CSS, ".chosen-route")
    # Two trips, which together span 4 km by 6 km.
    assert route.get_attribute("d").count("M") == 2
    box = page.execute_script("return arguments[0].getBBox()", route)
    assert box["width"] / box["height"] == pytest.approx(4 / 6, abs=0.01)
    assert page.find_element(CSS, ".leaflet-plan-pane").value_of_css_property("opacity") == "0.16"
    assert texts(page, "#chosen tbody th") == [
        *("Trip 1, load 30", "1.1 1", "1.2 007", "Back at 1", "Charge 5 kWh"),
        *("Trip 2, load 45", "2.1 =1+1", f"2.2 {MARKUP}", "Back at 1"),
    ]
    assert painted(page, "#chosen canvas") > 1000
    ActionChains(page).send_keys(Keys.ESCAPE).perform()
    assert page.find_elements(CSS, ".chosen-route") == []


def test_a_click_on_the_map_selects_the_customers_vehicle(page):
    script = "return map.leaflet.latLngToContainerPoint(toLatLng(data.vehicles[0].stops[2].point))"
    spot, frame = page.execute_script(script), page.find_element(CSS, "#map")
    offset = spot["x"] - frame.rect["width"] / 2, spot["y"] - frame.rect["height"] / 2
    page.execute_script("arguments[0].scrollIntoView()", frame)
    ActionChains(page).move_to_element_with_offset(frame, *offset).click().perform()
    assert texts(page, "[aria-current=true] th") == ["truck-01", "1.2 far"]


@pytest.mark.parametrize(
    ("typed", "where", "shown"),
    [
        (MARKUP, ".leaflet-popup-content", f"{MARKUP}: van-01, stop 2.2, at 09:37"),
        ("HEAVY", ".leaflet-popup-content", "heavy: Impossible, because"),
        ("nobody", "output", "nobody is not on the map."),
    ],
)
def test_finding_a_customer(page, typed, where, shown):
    page.find_element(CSS, "#find input").send_keys(typed, Keys.ENTER)
    assert texts(page, where)[0].startswith(shown)


def test_printing_redraws_for_paper_and_back(page):
    page.execute_script("""
        addEventListener("beforeprint", () => (window.printed = [map.leaflet.getSize().x, undrawn.size]));
    """)
    width = page.find_element(CSS, "#map").rect["width"]
    assert base64.b64decode(page.execute_cdp_cmd("Page.printToPDF", {})["data"]).startswith(b"%PDF")
    assert page.execute_script("return printed") == [pytest.approx(184 / 25.4 * 96, abs=3), 0]
    assert page.find_element(CSS, "#map").rect["width"] == width


def test_markup_in_any_field_stays_text(browser, result, tmp_path):
    plan, markup = write_plan(result, tmp_path / "plan.gpkg"), '"></script><img src=x>'
    cells = {
        "summary": ("value", "key IN ('case', 'credit', 'note_1')"),
        "hubs": ("id", "id = 'H2'"),
        "unserved": ("reason", "true"),
        "vehicles": ("color", "true"),
        "stops": ("place", "place = '007'"),
        "assignments": ("id", "id = '007'"),
    }
    for layer, (field, rows) in cells.items():
        sql(plan, f"UPDATE {layer} SET {field} = '{markup}' WHERE {rows}")
    visit(browser, write_report(plan, tmp_path / "plan.html"))
    browser.find_element(CSS, "[data-vehicle='1'] button").click()
    assert texts(browser, "h1") == texts(browser, ".leaflet-control-attribution") == [markup]
    assert (browser.find_elements(CSS, "img"), complaints(browser)) == ([], [])


def test_a_plan_with_no_routes(browser, result, tmp_path):
    visit(
        browser,
        write_report(write_plan(nobody_served(result), tmp_path / "plan.gpkg"), tmp_path / "plan.html"),
    )
    assert texts(browser, ".timelines td") == ["No vehicle is used."]
    assert complaints(browser) == []


def test_tiles_are_asked_for_only_when_switched_on(browser, plan, tmp_path):
    asked = []

    class NoTiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with ThreadingHTTPServer(("127.0.0.1", 0), NoTiles) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        tiles = f"http://127.0.0.1:{server.server_port}/tiles/{{z}}/{{x}}/{{y}}.png"
        visit(browser, write_report(plan, tmp_path / "plan.html", tiles=tiles))
        assert asked == []
        browser.find_element(CSS, ".tiles-switch input").click()
        WebDriverWait(browser, 60).until(
            lambda _: texts(browser, ".tiles-switch") == [" No tiles could be had"]
        )
        browser.get("about:blank")
        server.shutdown()
    assert asked[0].startswith("/tiles/")


def test_the_page_of_a_study(browser, tmp_path):
    visit(browser, study(write_valley(tmp_path / "valley.gpkg"), "max-hubs=2,1").folder.page)
    assert texts(browser, "#advice h2") == [
        "Open 1 hub (East), with 1 van (20 km range) and 1 truck (lorry)."
    ]
    assert texts(browser, "#map .unused") == ["West"]
    browser.find_element(CSS, "[data-scenario='0'] button").click()
    settle(browser)
    assert (texts(browser, "#map .unused"), texts(browser, "#shown")) == ([], ["max-hubs 2"])
    assert painted(browser, ".leaflet-plan-pane canvas") > 50
    browser.execute_cdp_cmd("Page.printToPDF", {})
    script = "return Chart.getChart(document.querySelector('[data-figure=evs]')).data.datasets[0].data"
    assert browser.execute_script(script) == [2, 1]
    assert (complaints(browser), requests(browser)) == ([], [])


def test_a_study_fits_a_phone_and_leads_to_its_reports(browser, tmp_path):
    page = study(write_town(tmp_path / "town.gpkg"), "max-hubs=2,1", plans=True).folder.page
    phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
    too_wide = """
        const boxes = document.querySelectorAll("html, .verdict, .sideways");
        return [...boxes].filter((box) => box.scrollWidth > box.clientWidth).length;
    """
    try:
        visit(browser, page)
        assert browser.execute_script(too_wide) == 0
        browser.find_element("link text", "max-hubs 1").click()
        assert browser.current_url.endswith("/max-hubs-1.html")
        assert texts(browser, "#baseline h2")[0].startswith("The hubs do not pay")
    finally:
        browser.execute_cdp_cmd("Emulation.clearDeviceMetricsOverride", {})
