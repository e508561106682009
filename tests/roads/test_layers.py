import shutil

import networkx as nx
import numpy as np
import osmnx
import pytest
import shapely

from mftw_gis import InputError, read_case
from mftw_gis._model.case import RoadFile
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings import Settings
from mftw_gis._pipeline import prepare
from mftw_gis._roads.sources import gis, loading
from mftw_gis._roads.sources.area import area_around
from tests.roads.maps import EAST, PLANE, TRUCK, WEST, block, line_layer

# The block of `maps`, with the short cut second.
LINES = [
    [(-200, 0), (0, 0)],
    [(0, 0), (400, 0)],
    [(400, 0), (600, 0)],
    [(0, 0), (0, 100), (400, 100), (400, 0)],
]
BOTH, FORWARD, BACKWARD, NEITHER = (600, 600), (600, 800), (800, 600), (800, 800)
STATE_PLANE_FEET, UTM = 2223, 32612


def streets(crs=PLANE, **fields):
    """Each field is a pair: its value for the short cut, and for the other lines."""
    return line_layer(LINES, crs, **{name: [rest, cut, rest, rest] for name, (cut, rest) in fields.items()})


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({}, BOTH),
        ({"oneway": ("F", "B")}, FORWARD),
        ({"oneway": ("T", "B")}, BACKWARD),
        ({"ONE_WAY": ("FT", None)}, FORWARD),
        ({"OneWay": (" tf ", "")}, BACKWARD),
        ({"oneway": ("FT", "N")}, FORWARD),
        ({"oneway": ("Y", "N")}, FORWARD),
        ({"oneway": (True, False)}, FORWARD),
        ({"dir": (-1.0, 0.0)}, BACKWARD),
        ({"fclass": ("footway", "residential")}, NEITHER),
        ({"fclass": ("track_grade2", "residential")}, NEITHER),
        ({"ROAD_CLASS": ("Trail", "Local")}, NEITHER),
        ({"TYPE": ("Trail", "Ave")}, BOTH),
        ({"highway": ("['residential', 'steps']", "residential")}, NEITHER),
        ({"osmid": (1, 2), "access": ("['yes', 'no']", "nan")}, NEITHER),
        ({"ACCESS": ("A", "B")}, BOTH),
        ({"highway": ("residential",) * 2, "other_tags": ('"lit"=>"no","oneway"=>"-1"', None)}, BACKWARD),
    ],
)
def test_usual_fields(drive, fields, expected):
    assert drive(streets(**fields)).there_and_back == expected


def test_n_closes_a_street_where_two_way_streets_are_blank(drive):
    layer = line_layer([*LINES, [(600, 0), (700, 0)]], oneway=[None, "N", None, None, "FT"])
    assert drive(layer).there_and_back == NEITHER


def test_limits_in_fields_bind_trucks(drive):
    assert drive(streets(MaxWeight=(3.5, None)), vehicle=TRUCK).there_and_back == NEITHER


def test_odd_fields_are_named_in_settings(drive):
    layer = streets(Richtung=(2, 3), Klasse=("primary", "local"), Tempo=(50, 50))
    names = {"road_oneway_field": "richtung", "road_class_field": "Klasse", "road_speed_field": "Tempo"}
    route = drive(layer, [(100, 0), (300, 0)], road_oneway_values="1,2,3", **names)
    assert (route.there_and_back, route.seconds(1, 0)) == ((800, 200), round(720 / 41, 1))
    assert route.notes == [
        "roads.gpkg: classes from Klasse, one-ways from Richtung, speed limits in km/h from Tempo."
    ]


@pytest.mark.parametrize(
    ("fields", "settings", "message"),
    [
        (
            {"oneway": ("T", "F")},
            {},
            "oneway is 'f', 't' in 4 of the rows, first in row 1, and its direction is not",
        ),
        ({"oneway": (2, 0)}, {}, "oneway is '2' in 1 of the rows, first in row 2.* set road_oneway_values"),
        ({"oneway": (2, 0)}, {"road_oneway_values": "2"}, "give the codes for forward, backward and both"),
        (
            {"kph": (2, 0)},
            {"road_speed_field": "v"},
            "no field 'v': set road_speed_field to one that it has: kph",
        ),
        ({"highway": ("steps", "steps")}, {}, "none of the lines is a road"),
        ({}, {"road_layer": "ways"}, "no layer of lines called 'ways': set road_layer to one of roads"),
    ],
)
def test_doubts_are_questions(drive, fields, settings, message):
    with pytest.raises(InputError, match=message):
        drive(streets(**fields), **settings)


def test_a_field_that_may_be_a_compass_point_is_left_with_a_word(drive):
    route = drive(streets(DIR=("W", "N")))
    assert route.there_and_back == BOTH
    assert route.notes[1].endswith("Until then the field is not used.")


def test_a_field_can_be_switched_off(drive):
    assert drive(streets(oneway=("F", "B")), road_oneway_field="-").there_and_back == BOTH


@pytest.mark.parametrize(
    ("crs", "field", "settings", "kmh"),
    [
        (UTM, "SPEED", {}, 30),
        (UTM, "speed_mph", {}, 48.28),
        (UTM, "SPEED", {"road_speed_unit": "mph"}, 48.28),
        (STATE_PLANE_FEET, "SPEED_LIMIT", {}, 48.28),
        (STATE_PLANE_FEET, "speed_kph", {}, 30),
    ],
)
def test_units_of_speed(drive, crs, field, settings, kmh):
    assert drive(streets(crs, **{field: (30, 30)}), **settings).seconds() == round(2160 / (0.82 * kmh), 1)


MAIN = [(-200, 0), (600, 0)]
# Along the main street and up a side street, or the long way round by its far end.
SIDE_STOPS, LONG_WAY = [WEST, (200, 150)], [(600, 0), (600, 200), (200, 200)]
JOINED, APART = 450, 1350


@pytest.mark.parametrize(
    ("end", "settings", "expected"),
    [(0, {}, JOINED), (0.6, {}, JOINED), (-0.6, {}, JOINED), (3, {}, APART), (3, {"road_join_m": 5}, JOINED)],
)
def test_a_street_joins_another_mid_line(drive, end, settings, expected):
    layer = line_layer([MAIN, LONG_WAY, [(200, 200), (200, end)]], UTM)
    assert drive(layer, SIDE_STOPS, **settings).metres() == expected


@pytest.mark.parametrize("gap", [(0.5, 0), (0.3, 0.4), (-0.5, 0)])
def test_ends_that_just_miss_are_joined(drive, gap):
    layer = line_layer([[(-200, 0), (0, 0)], [gap, (600, 0)]])
    assert drive(layer).there_and_back == BOTH


def test_a_loop_that_ends_on_itself_is_closed(drive):
    layer = line_layer([[(-200, 0), (600, 0), (600, 200), (200, 200), (200, 0)]])
    assert drive(layer, SIDE_STOPS).metres() == JOINED


CROSSING = [(200, 200), (200, -100)]
THROUGH_A_VERTEX = [[(-200, 0), (200, 0), (600, 0)], LONG_WAY, [(200, 200), (200, 0), (200, -100)]]
SPLIT = [
    [(-200, 0), (200, 0)],
    [(200, 0), (600, 0)],
    LONG_WAY,
    [(200, 200), (200, 0)],
    [(200, 0), (200, -100)],
]


@pytest.mark.parametrize(
    ("lines", "fields", "settings", "expected"),
    [
        ([MAIN, LONG_WAY, CROSSING], {}, {}, APART),
        ([MAIN, LONG_WAY, CROSSING], {}, {"road_crossings": "join"}, JOINED),
        ([MAIN, LONG_WAY, CROSSING], {"layer": [0, 0, 1]}, {"road_crossings": "join"}, APART),
        (THROUGH_A_VERTEX, {}, {}, JOINED),
        (THROUGH_A_VERTEX, {"layer": [0, 0, 1]}, {}, APART),
        (THROUGH_A_VERTEX, {"Ebene": [0, 0, -1]}, {"road_level_field": "Ebene"}, APART),
        (SPLIT, {}, {}, JOINED),
        (SPLIT, {"layer": [0, 0, 0, 1, 1]}, {}, APART),
        (SPLIT, {"layer": [0, 0, 0, 1, 0]}, {}, JOINED),
        (SPLIT, {"F_ZLEV": [0, 0, 0, 0, 1], "T_ZLEV": [0, 0, 0, 1, 0]}, {}, APART),
        ([MAIN, LONG_WAY, [(200, 200), (200, 0)]], {"layer": [1, 0, 0]}, {}, APART),
    ],
)
def test_bridges_cross_without_joining(drive, lines, fields, settings, expected):
    assert drive(line_layer(lines, **fields), SIDE_STOPS, **settings).metres() == expected


def test_a_grid_drawn_with_no_junctions_gets_them(drive):
    across = [[(-50, y), (450, y)] for y in range(0, 500, 100)]
    route = drive(line_layer(across + [[(y, x) for x, y in line] for line in across]), [(50, 0), (400, 350)])
    assert route.metres() == 700
    assert "lines cross with no shared vertex at 25 points, taken for junctions" in route.notes[1]


@pytest.mark.filterwarnings("ignore:invalid value")
def test_a_line_with_a_coordinate_missing_is_left_out(drive):
    route = drive(line_layer([LINES[0], [(0, 0), (np.nan, 0), (400, 0)], *LINES[2:]]))
    assert (route.there_and_back, route.notes[0]) == (
        NEITHER,
        "roads.gpkg: rows with no line are left out (1 of 4).",
    )


def test_multi_lines_count_part_by_part_and_other_rows_are_told_of(drive):
    route = drive(
        line_layer([shapely.MultiLineString([LINES[0], LINES[2]]), None, LINES[3], [(9, 9), (9, 9)]])
    )
    assert route.there_and_back == NEITHER
    assert route.notes[0] == "roads.gpkg: rows with no line are left out (1 of 4)."


@pytest.mark.parametrize("name", ["a.shp", "a.shp.zip", "a.geojson", "a.fgb", "a.gdb", "a!b;c/a.gpkg"])
def test_formats(drive, tmp_path, name):
    streets(4326, oneway=("F", "B")).to_file(
        tmp_path / name.split("/")[-1], driver="OpenFileGDB" if "gdb" in name else None
    )
    if "/" in name:
        (tmp_path / name).parent.mkdir()
        shutil.move(tmp_path / "a.gpkg", tmp_path / name)
    assert drive(tmp_path / name).there_and_back == FORWARD


def test_names_in_the_wrong_code_page_do_not_matter(drive, tmp_path):
    streets(UTM, name=("Straße", "Weg")).to_file(tmp_path / "a.shp", encoding="cp1252")
    (tmp_path / "a.cpg").write_text("UTF-8")
    assert drive(tmp_path / "a.shp").there_and_back == BOTH


def test_the_layer_of_roads_is_found_among_others(drive, tmp_path):
    for name in "rivers", "railroads":
        line_layer([MAIN]).to_file(tmp_path / "all.gpkg", layer=name)
    with pytest.raises(
        InputError, match="several layers of lines: set road_layer to one of rivers, railroads"
    ):
        drive(tmp_path / "all.gpkg")
    streets(oneway=("F", "B")).to_file(tmp_path / "all.gpkg", layer="Streets")
    assert drive(tmp_path / "all.gpkg").there_and_back == FORWARD


@pytest.mark.parametrize("many", [0, 100])
def test_a_layer_is_clipped(drive, monkeypatch, many):
    monkeypatch.setattr(gis, "MANY_LINES", many)
    assert len(drive(line_layer([*LINES, [(0, 20_000), (9, 20_000)]], UTM)).router.streets()) == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [("no roads here", "cannot be read as roads"), ("<OGRVRTDataSource/>", "only points to other data")],
)
def test_a_file_with_no_roads_of_its_own_is_refused(drive, tmp_path, content, message):
    (tmp_path / "a.vrt").write_text(content)
    with pytest.raises(InputError, match=message):
        drive(tmp_path / "a.vrt")


def test_a_missing_crs_is_asked_for(drive, tmp_path):
    streets(UTM).to_file(tmp_path / "a.shp")
    (tmp_path / "a.prj").unlink()
    with pytest.raises(InputError, match=r"a\.shp states no CRS, and is not in degrees"):
        drive(tmp_path / "a.shp")
    assert drive(tmp_path / "a.shp", crs=f"EPSG:{UTM}").there_and_back == BOTH


def test_a_mislabelled_crs_is_found_by_extents_that_do_not_meet(drive):
    with pytest.raises(InputError, match=r"lies at longitude -105.9\d.* do not meet.* WGS 84 / UTM zone 13N"):
        drive(streets(UTM).set_crs(32613, allow_override=True))


def test_one_case_in_any_crs_gives_the_same_matrices_and_outliers(tmp_path):
    points = shapely.points([WEST, (0, 0), EAST, (230, 108), (400, 0), (395, 40), (590, -20)])
    found = []
    systems = [4326, 3857, UTM, STATE_PLANE_FEET]
    for number, crss in enumerate([*([crs] * 4 for crs in systems), systems]):
        layers = {
            "depots": line_layer(points[:1], crss[0], id=["D"]),
            "hubs": line_layer(points[1:2], crss[1], id=["H"]),
            "customers": line_layer(points[2:], crss[2], id=list("abcde")),
            "roads": line_layer([MAIN, LINES[3]], crss[3], oneway=["B", "F"]),
        }
        for name, layer in layers.items():
            layer.to_file(tmp_path / f"{number}.gpkg", layer=name)
        prepared = prepare(read_case(tmp_path / f"{number}.gpkg", ev_range="1.1km"), Monitor())
        assert [prepared.problem.ids[place] for place in prepared.feasibility.outliers] == ["e"]
        found.append(prepared.router.table(TRUCK, np.arange(len(points))))
    assert found[0].km[0, 2] == pytest.approx(0.6, abs=1e-4)
    for other in found[1:]:
        np.testing.assert_allclose([other.km, other.minutes], [found[0].km, found[0].minutes], rtol=1e-3)


def test_z_in_feet_gives_climb_in_metres(drive):
    line = line_layer([[(-200, 0), (600, 0)]], STATE_PLANE_FEET).geometry[0]
    layer = streets(STATE_PLANE_FEET)[:1].set_geometry(
        [shapely.LineString(np.c_[line.coords, [0, 400]])], crs=STATE_PLANE_FEET
    )
    assert drive(layer, energy_model="detailed").travel.climb.tolist() == [[0, 91.5], [0, 0]]


@pytest.mark.parametrize("projected", [False, True])
def test_osmnx_graphml(drive, tmp_path, projected):
    osm = block(oneway="-1")
    graph = osmnx.graph_from_xml(osm.write(tmp_path / "graph.osm"))
    nx.set_node_attributes(graph, {osm.node((x, 0)): x / 10 for x in (-200, 0, 400, 600)}, "elevation")
    osmnx.save_graphml(osmnx.project_graph(graph) if projected else graph, tmp_path / "a.graphml")
    route = drive(tmp_path / "a.graphml", energy_model="detailed")
    assert (route.there_and_back, route.travel.climb.tolist()) == (BACKWARD, [[0, 60], [0, 0]])
    assert len(route.router.streets()) == 4


@pytest.mark.parametrize("directed", [False, True])
def test_osmnx_geopackage(drive, tmp_path, directed):
    graph = osmnx.graph_from_xml(block(oneway="-1").write(tmp_path / "graph.osm"))
    osmnx.save_graph_geopackage(graph, tmp_path / "a.gpkg", directed=directed)
    assert drive(tmp_path / "a.gpkg").there_and_back == BACKWARD


def test_damaged_graphml_is_refused(drive, tmp_path):
    (tmp_path / "a.graphml").write_text("<graphml><graph>")
    with pytest.raises(InputError, match="cannot be read as a street graph"):
        drive(tmp_path / "a.graphml")


def test_a_line_file_is_read_once_and_its_notes_come_again(tmp_path, monkeypatch):
    class Listener(Monitor):
        def __init__(self):
            self.notes = []

        def note(self, text):
            self.notes.append(text)

    layer, path = streets(), tmp_path / "streets.gpkg"
    layer.to_file(path)
    area = area_around(layer.to_crs(4326).get_coordinates().to_numpy(), 1)
    first, second = Listener(), Listener()
    fresh = loading.read_roads(RoadFile(path), area, Settings(), first)
    monkeypatch.delattr(loading, "_read_lines")
    kept = loading.read_roads(RoadFile(path), area, Settings(), second)
    assert np.array_equal(kept.points, fresh.points)
    assert second.notes == first.notes != []
