import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pandas as pd
import pyogrio
import pytest

import mftw_gis
from mftw_gis import InputError, write_plan
from mftw_gis._model.plan import Plan, Unserved
from mftw_gis._outputs.exports import gpx
from mftw_gis._outputs.exports.spreadsheets import write_csv
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.solved import Solved
from tests.outputs.town import CUSTOMERS, MARKUP, NOTES, sql, with_case
from tests.roads.maps import Notes

FORMATS = ("shp", "geojson", "gpx", "kml", "csv", "xlsx", "html")
OUT = Path("out")


def export(plan, form, path, **options):
    monitor = Notes()
    return mftw_gis.export(plan, path, format=form, monitor=monitor, **options), monitor.notes


def rename_vehicle(plan, old, new):
    layers = ("stops", "routes", "assignments", "vehicles", "charging", "breaks")
    sql(plan, "".join(f"UPDATE {layer} SET vehicle = '{new}' WHERE vehicle = '{old}';" for layer in layers))


def names(folder=OUT):
    return sorted(path.name for path in folder.iterdir())


def table(path, fields):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [",".join(row[field] for field in fields.split()) for row in csv.DictReader(file)]


def test_shapefiles_keep_every_name_and_value(plan):
    export(plan, "shp", OUT)
    for name in ("routes", "stops", "unserved", "hubs", "depots"):
        assert tuple(pyogrio.read_info(OUT / f"{name}.shp")["fields"]) == PLAN_LAYERS[name].fields
    stops = pyogrio.read_dataframe(OUT / "stops.shp")
    assert (stops.place[10], stops.start_at[6], stops.supply_seq[6]) == (MARKUP, "2026-03-17T09:00:00", 1)
    assert stops.crs.equals(pyogrio.read_dataframe(plan, layer="stops").crs)
    assert (OUT / "stops.cpg").read_text() == "UTF-8"
    assert list(pyogrio.read_dataframe(OUT / "charging.dbf").kwh) == [5]


def test_long_names_and_texts_are_shortened_openly(result, folder):
    columns = pd.DataFrame({"delivery note 1": "я" * 200, "delivery note 2": 3e9, "Адрес доставки": range(6)})
    plan = write_plan(with_case(result, customer_columns=columns), "plan.gpkg")
    _, notes = export(plan, "shp", OUT)
    first = pyogrio.read_dataframe(OUT / "assignments.shp").iloc[0]
    assert (first["delivery_n"], first["delivery_1"], first["Адрес"]) == ("я" * 127, 3e9, 0)
    assert table(OUT / "field_names.csv", "field full_name")[1:] == [
        "delivery_1,delivery note 2",
        "Адрес,Адрес доставки",
    ]
    assert "In assignments, `delivery note 1` is cut to 254 bytes in 6 of the rows." in notes


def test_geojson_is_in_degrees(plan):
    export(plan, "geojson", OUT)
    assert list(pyogrio.read_dataframe(OUT / "assignments.geojson")["id"]) == CUSTOMERS
    export(plan, "geojson", Path("all.geojson"))
    features = json.loads(Path("all.geojson").read_text("utf-8"))["features"]
    assert len(features) == 3 + 12 + 6 + 1 + 2 + 1
    assert features[-1]["geometry"] == {"type": "Point", "coordinates": [8.5, 58]}
    assert features[-1]["properties"] == {
        "id": "D",
        "used": 1,
        "cvs": 1,
        "load": 115,
        "returns": 0,
        "layer": "depots",
    }


def test_a_manifest_for_each_vehicle_and_a_list_for_each_drop(plan):
    export(plan, "csv", OUT)
    assert names() == ["drop-01.1-1.csv", "truck-01.csv", "unserved.csv", "van-01.csv", "vehicles.csv"]
    assert table(
        OUT / "van-01.csv", "trip stop action place start leave quantity kwh_left delivery_note"
    ) == [
        "1,0,load,1,08:25,08:30,30,8,",
        "1,1,deliver,1,08:33,08:35,10,6.5,ring twice",
        "1,2,deliver,007,09:00,09:02,20,4.5,'+49 241 1234",
        "1,3,return,1,09:07,,,2,",
        ",,charge,1,09:07,09:17,,7,",
        "2,0,load,1,09:22,09:27,45,7,",
        "2,1,deliver,'=1+1,09:30,09:32,30,5.5,'@home",
        f"2,2,deliver,{MARKUP},09:37,09:39,15,3,{NOTES[3]}",
        "2,3,return,1,09:43,,,1,",
    ]
    assert table(OUT / "drop-01.1-1.csv", "hub unload_at customer quantity van van_trip van_leaves") == [
        "1,08:14,1,10,van-01,1,08:30",
        "1,08:14,007,20,van-01,1,08:30",
        "1,08:14,'=1+1,30,van-01,2,09:27",
        f"1,08:14,{MARKUP},15,van-01,2,09:27",
    ]
    assert table(OUT / "unserved.csv", "id delivery_note") == ["heavy,-5"]


@pytest.mark.parametrize(
    ("text", "written_as"),
    [
        (" =1", "' =1"),
        ("-1+1", "'-1+1"),
        ("\t1", "'\t1"),
        ("a;=1", "a;'=1"),
        ("a=1", "a=1"),
        ("-6.1", "-6.1"),
    ],
)
def test_no_formula_in_a_csv_cell_or_header(tmp_path, text, written_as):
    write_csv(pd.DataFrame({text: [text]}), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text("utf-8-sig").splitlines() == [written_as] * 2


def test_gpx_has_stops_and_tracks_and_no_markup(plan):
    export(plan, "gpx", OUT)
    assert names() == ["truck-01.gpx", "van-01.gpx"]
    pins = pyogrio.read_dataframe(OUT / "van-01.gpx", layer="waypoints")
    assert list(pins.name[-3:]) == ["2.0 1 (09:22)", "2.1 =1+1 (09:30)", f"2.2 {MARKUP} (09:37)"]
    assert pins.desc[3] == "First charge to 7 kWh (88 %), 09:07 to 09:17\nLoad 45, leave at 09:27"
    assert pins.desc[5] == "Deliver 15, leave at 09:39\ndelivery_note: ‹script›x()‹/script› & co"
    [track] = pyogrio.read_dataframe(OUT / "truck-01.gpx", layer="tracks").geometry[0].geoms
    assert (len(track.coords), track.coords[0]) == (4, (8.5, 58))


def test_kml_descriptions_are_escaped_for_html_too(plan):
    export(plan, "kml", Path("all.kml"))
    root = ElementTree.parse("all.kml")
    folders = [folder.findtext("{*}name") for folder in root.iterfind(".//{*}Folder")]
    assert folders == ["truck-01.1, 08:10 to 08:47", "van-01.1, 08:30 to 09:07", "van-01.2, 09:27 to 09:43"]
    assert root.findall(".//{*}description")[-1].text.split("<br/>") == [
        "2.2 &lt;b&gt;Zoë&lt;/b&gt; (09:37)",
        "Deliver 15, leave at 09:39",
        "delivery_note: &lt;script&gt;x()&lt;/script&gt; &amp; co",
    ]
    assert root.findall(".//{*}LineStyle/{*}color")[1].text == "ffb4771f"
    assert root.find(".//{*}Point/{*}coordinates").text == "8.500000,58.000000"


@pytest.mark.parametrize("form", FORMATS)
def test_odd_names_give_no_path_and_no_broken_file(plan, form):
    for vehicle in ("truck-01", "van-01"):
        rename_vehicle(plan, vehicle, f"../{vehicle}:*")
    hub = {"hubs": "id", "routes": "base", "vehicles": "base", "assignments": "hub", "charging": "hub"}
    for layer, field in hub.items():
        sql(plan, f"UPDATE {layer} SET {field} = '/a' || char(1) WHERE {field} = '1'")
    sql(plan, "UPDATE stops SET place = '/a' || char(1) WHERE role = 'hub'")
    files, _ = export(plan, form, OUT)
    assert names(Path()) == ["out", "town.gpkg", "town_plan.gpkg"]
    assert files == sorted(OUT.iterdir())
    if form in ("gpx", "kml"):
        assert names() == [f"truck-_truck-01_.{form}", f"van-_van-01_.{form}"]
        assert "1.0 /a\ufffd (08:25)" in [
            name.text for name in ElementTree.parse(files[1]).iterfind(".//{*}name")
        ]


def test_a_plan_with_no_routes_exports(result, folder):
    nobody = tuple(Unserved(place, "fleet", "No room.") for place in result._prepared.problem.customers)
    plan = write_plan(Solved(result._prepared, Plan(unserved=nobody)), "empty.gpkg")
    counts = {form: len(export(plan, form, Path(form))[0]) for form in FORMATS}
    assert counts == {"shp": 46, "geojson": 7, "gpx": 0, "kml": 0, "csv": 2, "xlsx": 1, "html": 1}


@pytest.mark.parametrize("others", [[], ["notes.txt"]], ids=["our folder", "shared folder"])
def test_an_older_export_goes_whole_and_only_with_overwrite(plan, others):
    OUT.mkdir()
    for name in ("van-09.gpx", *others):
        (OUT / name).write_text("old")
    with pytest.raises(InputError, match=r"out already holds van-09.gpx: .*--overwrite"):
        export(plan, "gpx", OUT)
    assert names() == [*others, "van-09.gpx"]
    export(plan, "gpx", OUT, overwrite=True)
    assert names() == [*others, "truck-01.gpx", "van-01.gpx"]


def test_a_file_that_the_plan_was_made_from_is_never_replaced(result, folder):
    Path("vehicles.csv").write_text("mine")
    plan = write_plan(with_case(result, inputs=(Path("vehicles.csv").absolute(),)), "plan.gpkg")
    for path in (Path(), Path("vehicles.csv")):
        with pytest.raises(InputError, match=r"vehicles.csv is an input"):
            export(plan, "csv", path, overwrite=True)
    assert Path("vehicles.csv").read_text() == "mine"


def test_exporting_into_the_working_folder(plan):
    export(plan, "gpx", Path())
    assert names(Path()) == ["town.gpkg", "town_plan.gpkg", "truck-01.gpx", "van-01.gpx"]


@pytest.mark.parametrize(("owner", "step"), [(gpx, "write_xml"), (Path, "rename")])
@pytest.mark.parametrize("others", [[], ["notes.txt"]], ids=["our folder", "shared folder"])
def test_a_failure_half_way_leaves_the_older_export(plan, monkeypatch, owner, step, others):
    OUT.mkdir()
    for name in ("van-01.gpx", *others):
        (OUT / name).write_text("old")
    real, calls = getattr(owner, step), []

    def fail_second(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise OSError(28, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(owner, step, fail_second)
    with pytest.raises(InputError, match="Cannot write out: No space left on device"):
        export(plan, "gpx", OUT, overwrite=True)
    assert {path.name: path.read_text() for path in OUT.iterdir()} == dict.fromkeys(
        ["van-01.gpx", *others], "old"
    )


@pytest.mark.parametrize(
    ("form", "name", "fault"),
    [
        ("shp", "routes.shp", "go into a folder"),
        ("kml", "a.gpx", "end it in .kml"),
        ("csv", "town.gpkg", "end it in"),
    ],
)
def test_names_that_do_not_suit_the_format(plan, form, name, fault):
    with pytest.raises(InputError, match=fault):
        export(plan, form, Path(name), overwrite=True)
