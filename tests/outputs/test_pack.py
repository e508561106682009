"""The pages and the workbook for drivers and hubs."""

import datetime
import html
import re
import shutil
from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import mftw_gis
from mftw_gis import write_plan
from mftw_gis._outputs.exports.customers import describe
from tests.outputs import working_town
from tests.outputs.report.browser import chromium, complaints, requests, visit
from tests.outputs.test_contradictions import A_FAULT, AT_007
from tests.outputs.test_exports import OUT, names, rename_vehicle
from tests.outputs.town import MARKUP, NOTES, sql, with_case
from tests.roads.maps import Notes, Osm, degrees

ORDERS = pd.DataFrame(
    {
        "Name": ["Ali", "Bo", None, None, None, None],
        "Straße": "Markt",
        "Nr.": ["1", "2a", "3", "4", "5", "6"],
        "PLZ": "01067",
        "Ort": "Dresden",
        "Telefon": ["0351 123", None, None, None, None, None],
        "Gewicht (kg)": [10, 20, 30, 15, 40, 900],
        "Latitude": 58.0,
        "Longitude": 8.5,
        "Zeitfenster": "08:00-18:00",
    }
)


def words(page):
    shown = Path(page).read_text("utf-8").split("<body>")[1].replace("Navigate", "").replace("Other app", "")
    return " ".join(
        html.unescape(re.sub(r"<[^>]+>", " ", re.sub(r"</?(bdi|a|span)\b[^>]*>", "", shown))).split()
    )


def pack(plan):
    mftw_gis.export(plan, OUT, format="html", overwrite=True)
    return {page.stem: words(page) for page in OUT.iterdir()}


def columns(sheet):
    return {column[0].value: [cell.value for cell in column[1:]] for column in sheet.columns}


def test_a_drivers_page_tells_the_day_in_order(plan):
    pages = pack(plan)
    assert sorted(pages) == ["hub-1", "index", "truck-01", "van-01"]
    told = [
        "van-01 Tuesday 17 March 2026",
        "Shift 08:25–09:43 From 1 Type van Day 2 trips, 4 stops, 24 km Charging 09:07–09:17",
        "1.0 08:25 leave 08:30 1",
        "Load 30 2 parcels",
        "↓ 4.0 km 1.2 09:00 arrive 08:39 007",
        "09:00–10:00 Deliver 20 delivery_note: +49 241 1234",
        "1.3 09:07 Back at 1",
        "09:07–09:17 Charge to 7 kWh (88 %) at 1 Trip 2 of 2",
        f"2.2 09:37 {MARKUP}",
        NOTES[3],
    ]
    assert re.search(".*".join(map(re.escape, told)), pages["van-01"]), pages["van-01"]
    assert "Load 115 5 parcels" in pages["truck-01"]
    assert f"Drop 75 4 parcels For 1, 007, =1+1, {MARKUP}" in pages["truck-01"]
    assert "1 customer on nobody's list Customer Why heavy Impossible" in pages["index"]
    assert "destination=58.000000%2C8.500000&amp;travelmode=driving" in (OUT / "truck-01.html").read_text(
        "utf-8"
    )


def test_rounding_does_not_shuffle_the_trips(plan):
    sql(plan, "UPDATE charging SET start_min = 546.999")
    assert "Back at 1 09:07–09:17 Charge" in pack(plan)["van-01"]
    sql(plan, "DELETE FROM charging; UPDATE stops SET kwh_left = NULL")
    at_once = "arrive_min = 546.999, start_min = 546.999, (arrive_at, start_at) = (SELECT start_at, start_at"
    sql(plan, f"UPDATE stops SET {at_once} FROM stops WHERE fid = 8) WHERE fid = 9")
    assert re.findall(r"Trip (\d) of", pack(plan)["van-01"]) == ["1", "2"]


def test_a_hubs_page_sorts_each_drop_by_van_trip(plan):
    page = pack(plan)["hub-1"]
    assert "08:14–08:24 truck-01, stop 1.1 4 75 Total 4 75" in page
    assert "09:27 loads 09:22 van-01, trip 2 2 45 09:43" in page
    assert "09:07–09:17 van-01 5.00" in page
    assert "van-01, trip 1 leaves 08:30 1.1 1 10 1.2 007 20 Subtotal, 2 parcels 30 van-01, trip 2" in page


def test_breaks_pickups_windows_and_a_hub_at_the_depot(folder):
    pages = pack(working_town.result_for(working_town.write_case(Path("day.gpkg"))))
    for told in ("Deliver 10, collect 4", "08:10–08:30 Break at a", "08:00–08:05 or 09:00–10:00 Collect 6"):
        assert told in pages["van-01"]
    assert "Back at Yard Unload 10" in pages["van-01"]
    assert "From the stock of D 1 10" in pages["hub-Yard"]
    assert "09:07 with 10" in pages["hub-Yard"]


def test_the_address_is_put_together_and_what_the_plan_repeats_is_left_out(result, folder):
    plan = write_plan(with_case(result, customer_columns=ORDERS), "plan.gpkg")
    assert (
        "Markt 1, 01067 Dresden Deliver 10 Name: Ali Telefon: 0351 123 Gewicht (kg): 10 ↓"
        in pack(plan)["van-01"]
    )
    (book,) = mftw_gis.export(plan, "day.xlsx")
    assert columns(openpyxl.load_workbook(book)["hub-1"])["address"][1] == "Markt 2a, 01067 Dresden"


@pytest.mark.parametrize(
    ("cells", "address"),
    [
        (
            {"house_no": "12", "street": "Oak Row", "town": "Leeds", "postcode": "LS1"},
            "12 Oak Row, Leeds LS1",
        ),
        ({"address": "12 Oak Row", "street": "OAK ROW", "house_no": "12"}, "12 Oak Row"),
        ({"street": "Via 4 Novembre", "house_no": 4.0, "address2": "Scala B"}, "Via 4 Novembre 4, Scala B"),
        ({"address": None}, "as the map has it"),
    ],
)
def test_no_part_of_an_address_is_said_twice(cells, address):
    own = pd.DataFrame(cells, index=["C1"])
    assert describe(own, {name: name for name in cells}, {"C1": "as the map has it"}) == {"C1": (address, ())}


def test_the_column_that_the_user_chose_is_the_address(result, folder):
    own = pd.DataFrame({"Address": ["Billing Road 9"] * 6, "Goes to": "5 Oak Row"})
    plan = with_case(result, customer_columns=own, field_choices={"fields.customers.address": "Goes to"})
    assert "007 5 Oak Row 09:00–10:00 Deliver 20 Address: Billing Road 9" in pack(plan)["van-01"]


def test_the_streets_to_take_go_from_the_map_to_the_page(folder):
    osm = Osm()
    for number, name in enumerate(["Yard Road", "High <Street>", "Door Lane"]):
        osm.way((300 * number, 0), (300 * number + 300, 0), name=name)
    depots, door = (pd.DataFrame(degrees([(x, 5)]), columns=["lon", "lat"]) for x in (100, 800))
    door.assign(id="007", address="Door Lane 2", zip="01067", phone="0351").to_csv("orders.csv", index=False)
    roads = osm.write(Path("roads.osm"))
    case = mftw_gis.read_case(
        depots=depots, customers="orders.csv", roads=roads, max_hubs=0, iterations=1, workers=1
    )
    result = mftw_gis.plan(case, output="plan.gpkg")
    assert result.stops["via"].fillna("")[:2].tolist() == ["", "High <Street>; Door Lane"]
    page = pack("plan.gpkg")["truck-01"]
    assert "↓ 0.7 km: High <Street> › Door Lane 1.1" in page
    assert "007 Door Lane 2, 01067 from 08:00 Deliver 1 phone: 0351" in page


def test_a_plan_of_the_first_release_has_distances_and_no_streets(folder):
    page = pack(shutil.copy(Path(__file__).parent / "format_1/streets/plan.gpkg", "old.gpkg"))["van-01"]
    assert re.search(r"↓ 0\.4 km 1\.\d \d\d:\d\d lane", page)


def test_the_workbook_has_what_a_driver_needs_and_text_as_text(plan):
    book = openpyxl.load_workbook(*mftw_gis.export(plan, "day.xlsx"))
    assert book.sheetnames == ["vehicles", "truck-01", "van-01", "hub-1", "unserved"]
    van, hub = columns(book["van-01"]), columns(book["hub-1"])
    assert list(van) == [
        "stop",
        "action",
        "place",
        "start",
        "leave",
        "window",
        "quantity",
        "notes",
        "signature",
    ]
    assert van["stop"] == ["1.0", "1.1", "1.2", "1.3", None, "2.0", "2.1", "2.2", "2.3"]
    assert van["place"][2:7] == ["007", "1", "1", "1", "=1+1"]
    assert (van["start"][2], van["quantity"][2]) == (datetime.timedelta(hours=9), 20)
    assert van["notes"][4] == "Charge to 7 kWh (88 %)"
    assert [*zip(hub["van_stop"], hub["customer"], hub["quantity"], strict=True)][-4:] == [
        ("2.1", "=1+1", 30),
        ("2.2", MARKUP, 15),
        (None, "Subtotal, 2 parcels", 45),
        (None, "Total, 4 parcels", 75),
    ]
    assert "f" not in {cell.data_type for sheet in book for row in sheet.rows for cell in row}
    assert book["van-01"].oddHeader.right.text == "Tuesday 17 March 2026"


def test_a_changed_plan_tells_each_driver_what_is_new_and_what_has_gone(plan):
    case = Path("town.gpkg")
    sql(case, "DELETE FROM customers WHERE id = '007'")
    sql(case, "UPDATE customers SET id = 'late', demand = 1 WHERE id = 'heavy'")
    pages = pack(mftw_gis.replan(case, plan, now="08:34", workers=1, iterations=50))
    assert "Changed at 08:34" in pages["van-01"]
    assert "No longer yours Cancelled: 007" in pages["van-01"]
    assert "Of this load, 20 is no longer yours to deliver: bring it back." in pages["van-01"]
    assert "Of this load, 20 is no longer to be delivered, and stays at the hub." in pages["hub-1"]
    assert sum("late New" in page for page in pages.values()) == 1
    assert (OUT / "van-01.html").read_text("utf-8").count(' past">') == 1


def test_broken_rules_are_told_in_every_format(plan):
    sql(plan, f"UPDATE stops SET close_min = 530 {AT_007}; {A_FAULT}")
    pages, fault = pack(plan), "van-01 is late at 007"
    assert all("This plan breaks 1 rule" in page for page in pages.values())
    assert sorted(name for name, page in pages.items() if fault in page) == ["index", "van-01"]
    assert "Late Deliver 20" in pages["van-01"]
    for form, name in {"gpx": "van-01", "kml": "van-01", "csv": "faults", "geojson": "stops"}.items():
        mftw_gis.export(plan, form, format=form, monitor=(monitor := Notes()))
        assert fault in Path(form, f"{name}.{form}").read_text("utf-8")
        assert monitor.notes == ["The plan breaks 1 rule:", fault]
    assert columns(openpyxl.load_workbook(*mftw_gis.export(plan, "day.xlsx")).active) == {"fault": [fault]}


@pytest.mark.parametrize("form", ["html", "gpx", "kml", "csv"])
def test_yesterdays_driver_goes_whatever_the_name_and_other_files_stay(plan, written, form):
    rename_vehicle(plan, "van-01", "Zoë & Co/2")
    mftw_gis.export(plan, OUT, format=form)
    assert f"van-Zoë_Co_2.{form}" in names()
    (OUT / f"van-notes.{form}").write_text('<meta name="generator" content="mftw-gis 0.1.0">')
    mftw_gis.export(written, OUT, format=form, overwrite=True)
    assert [name for name in names() if name.startswith("van-")] == [f"van-01.{form}", f"van-notes.{form}"]


def test_in_a_browser_the_pages_fit_a_phone_and_print_with_a_box_to_sign(plan):
    name = '"><img src=x> ' + "W" * 60
    rename_vehicle(plan, "van-01", name)
    mftw_gis.export(plan, OUT, format="html")
    (whole,) = mftw_gis.export(plan, "all.html")

    def shown(selector):
        return sum(each.is_displayed() for each in browser.find_elements("css selector", selector))

    with chromium() as browser:
        phone = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", phone)
        for page in (whole, *OUT.iterdir()):
            visit(browser, page.absolute())
            assert browser.execute_script("return document.documentElement.scrollWidth") <= 390, page
            assert (shown("img, script"), complaints(browser), requests(browser)) == (0, [], [])
        visit(browser, (OUT / "index.html").absolute())
        browser.find_element("partial link text", "img src").click()
        assert browser.find_element("css selector", "h1 bdi").text == name
        assert (shown(".deliver .go"), shown(".box, .columns")) == (4, 0)
        browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        assert (shown(".go"), shown(".deliver .box")) == (0, 4)
