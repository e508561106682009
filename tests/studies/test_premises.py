import json
import re

import geopandas as gpd
import pyogrio
import pytest
import shapely
from click.testing import CliRunner
from mftw_gis_cli import main

import mftw_gis
from mftw_gis import InputError
from tests.roads.maps import PLANE, Notes, line_layer
from tests.roads.mock_overpass import mock_overpass
from tests.studies.market_town import case_in, outline, streets


def with_filling_station():
    """It is so far out that any premises in the middle would be preferred."""
    osm = streets()
    osm.node((900, 25), amenity="fuel", brand="Octane")
    return osm


def best(folder, osm, **options):
    notes = Notes()
    hubs = mftw_gis.suggest_hubs(case_in(folder, osm, **options), count=1, from_osm=True, monitor=notes)
    return hubs.iloc[0], " ".join(notes.notes)


def test_a_hub_stands_on_the_premises_and_names_them(tmp_path):
    osm = with_filling_station()
    osm_id = outline(osm, 50, 10, amenity="parking", name="Market")
    hub, notes = best(tmp_path, osm)
    assert hub[["id", "osm_id", "osm_kind", "name", "customers"]].tolist() == [
        *("H1", osm_id, "parking", "Market", 3)
    ]
    assert shapely.box(30, 10, 70, 40).contains(gpd.GeoSeries([hub.geometry], crs=4326).to_crs(PLANE)[0])
    assert "Of the 2 premises in town.osm (© OpenStreetMap contributors, ODbL), 2 could" in notes


@pytest.mark.parametrize(
    ("tags", "drawback"),
    [
        ({"access": "customers", "barrier": "fence"}, None),
        ({"access": "private", "hgv": "delivery", "goods": "yes"}, None),
        ({"parking": "multi-storey", "maxheight": "4"}, None),
        ({"amenity": None, "building": "warehouse", "access": "private"}, None),
        ({"parking": "street_side"}, "at the side of a street"),
        ({"parking": "underground"}, "under or on a roof"),
        ({"parking": "rooftop", "maxheight": "4"}, "under or on a roof"),
        ({"building": "parking"}, "under or on a roof"),
        ({"layer": "-1"}, "under or on a roof"),
        ({"access": "private"}, "private"),
        ({"hgv": "no"}, "private"),
        ({"maxheight": "2.1"}, "private"),
        ({"parking": "underground", "maxheight": "6'8\""}, "private"),
        ({"maxweight": "3.5"}, "private"),
        ({"width": 15, "depth": 20}, "too small"),
        ({"width": 200, "depth": 5}, "too small"),
        ({"y": 60}, "with no way in"),
    ],
)
def test_car_parks_that_will_do_and_that_will_not(tmp_path, tags, drawback):
    osm = with_filling_station()
    osm_id = outline(osm, **{"x": 50, "y": 10, "amenity": "parking"} | tags)
    hub, notes = best(tmp_path, osm)
    if drawback:
        assert (hub["name"], f"Left out: 1 {drawback}" in notes) == ("Octane", True)
    else:
        assert hub.osm_id == osm_id


@pytest.mark.parametrize(("height", "kind"), [(2.8, "parking"), (3.4, "fuel")])
def test_a_height_barrier_at_the_gate_counts_though_the_street_is_near(tmp_path, height, kind):
    osm = with_filling_station()
    outline(osm, 100, 10, amenity="parking")
    osm.way((100, 0), (100, 12), (100, 35), (115, 35), highway="service")
    osm.node((100, 12), barrier="height_restrictor", maxheight=3)
    assert best(tmp_path, osm, truck={"height_m": height})[0].osm_kind == kind


@pytest.mark.parametrize(
    ("tags", "car_park", "is_taken"),
    [
        ({"capacity": 8}, None, True),
        ({"capacity": 2}, None, False),
        ({"capacity": 8, "bicycle": "yes"}, None, False),
        ({"capacity": 2}, "surface", True),
        ({"capacity": 8}, "underground", False),
    ],
)
def test_charging_stations(tmp_path, tags, car_park, is_taken):
    osm = with_filling_station()
    osm.node((50, 15), amenity="charging_station", **tags)
    if car_park:
        outline(osm, 140, 10, width=200, amenity="parking", parking=car_park)
    assert (best(tmp_path, osm)[0].osm_kind == "charging_station") == is_taken


def with_car_park_of_two_ways():
    osm = with_filling_station()
    halves = [((30, 10), (70, 10), (70, 40)), ((70, 40), (30, 40), (30, 10))]
    members = [("way", osm.way(*half, highway=None), "outer") for half in halves]
    osm.relations.append((members, {"type": "multipolygon", "amenity": "parking"}))
    outline(osm, -50, 10, amenity="parking")
    return osm


def test_a_download_gives_what_the_file_gives(tmp_path, monkeypatch):
    osm = with_car_park_of_two_ways()
    elements = osm.elements()
    nodes = {e["id"]: {"lon": e["lon"], "lat": e["lat"]} for e in elements if e["type"] == "node"}
    lines = {e["id"]: [nodes[n] for n in e["nodes"]] for e in elements if e["type"] == "way"}

    def with_geometry(element):
        if element["type"] == "relation":
            return element | {"members": [m | {"geometry": lines[m["ref"]]} for m in element["members"]]}
        return element | {"geometry": lines[element["id"]]} if element["type"] == "way" else element

    def answer(query):
        if not query.endswith("out geom;"):
            return elements
        asked = re.findall(r'nwr\["(\w+)"~"(.*?)"\]', query)
        return [
            with_geometry(e) for e in elements if any(re.search(v, e["tags"].get(k, "")) for k, v in asked)
        ]

    monkeypatch.setenv("MFTW_GIS_CACHE", str(tmp_path))
    from_file = mftw_gis.suggest_hubs(case_in(tmp_path, osm), from_osm=True)
    with mock_overpass(answer, monkeypatch) as server:
        case = case_in(tmp_path, osm, roads=None, overpass_url=server.url)
        downloaded = mftw_gis.suggest_hubs(case, from_osm=True)
    assert list(from_file.osm_id) == ["relation/1", "way/46"]
    assert downloaded.equals(from_file)


def test_roads_that_are_a_layer_take_their_premises_from_the_map_of_addresses(tmp_path):
    line_layer([[(-2000, 0), (2000, 0)]], highway=["primary"]).to_file(roads := tmp_path / "roads.gpkg")
    with pytest.raises(InputError, match=r"are no OpenStreetMap file.*addresses=FILE"):
        best(tmp_path, with_filling_station(), roads=roads)
    for travel in (roads, "straight"):
        hub, _ = best(tmp_path, with_filling_station(), roads=travel, addresses=tmp_path / "town.osm")
        assert hub["name"] == "Octane"


def test_a_map_with_no_premises_that_would_do_is_an_error(tmp_path):
    osm = streets()
    with pytest.raises(InputError, match=r"town.osm has no car parks.*only roads.*leave out --from-osm"):
        best(tmp_path, osm)
    osm.node((0, 20), amenity="parking")
    with pytest.raises(InputError, match=r"None of the .* \(1 with no outline or capacity on the map\)"):
        best(tmp_path, osm)


def test_the_command_writes_hubs_that_are_read_with_no_warning(tmp_path):
    case = case_in(tmp_path, with_car_park_of_two_ways())
    for name in ("depots", "customers"):
        getattr(case, name)[["id", "geometry"]].to_file(path := tmp_path / "town.gpkg", layer=name)
    arguments = ["suggest-hubs", str(path), "--from-osm", "--roads", str(tmp_path / "town.osm")]
    assert "H1: parking, relation/1" in " ".join(CliRunner().invoke(main, arguments).stdout.split())
    answer = json.loads(CliRunner().invoke(main, [*arguments, "--json", "--overwrite"]).stdout)
    assert [hub["osm_id"] for hub in answer["candidates"]] == ["relation/1", "way/46"]
    assert "OpenStreetMap" in pyogrio.read_info(answer["hubs"])["layer_metadata"]["DESCRIPTION"]
    assert gpd.read_file(answer["hubs"]).to_crs(PLANE).within(shapely.box(-70, 10, 70, 40)).all()
    again = mftw_gis.read_case(path, hubs=answer["hubs"], roads="straight")
    assert (list(again.hubs.id), again.warnings) == (["H1", "H2"], ())
