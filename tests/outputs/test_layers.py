import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import pyproj
import pytest
import shapely

from mftw_gis import write_plan
from mftw_gis._model.plan import Plan, Unserved
from mftw_gis._outputs import streets
from mftw_gis._outputs.layers import plan_layers
from mftw_gis._outputs.reading import read_layers, summary_of
from mftw_gis._outputs.schema import CHECK_LAYERS, PLAN_LAYERS
from mftw_gis._outputs.solved import Solved
from mftw_gis._outputs.timetable import van_color
from tests.outputs.town import CRS, CUSTOMERS, MARKUP, NOTES, ORIGIN, with_case


@pytest.fixture(scope="module")
def layers(written):
    return read_layers(written)


def rows(frame, fields):
    frame = pd.DataFrame(frame[fields.split()])
    frame = frame.apply(lambda column: column.round(2) if column.dtype.kind == "f" else column)
    return [tuple(row) for row in frame.astype(object).where(frame.notna(), None).to_numpy()]


def test_routes(layers):
    assert rows(layers["routes"], "route_id type base leave_min return_min stops dist_km load kwh cost") == [
        ("truck-01.1", "lorry", "D", 490, 526.77, 2, 24.77, 115, 0, 149.54),
        ("van-01.1", "van", "1", 510, 547, 2, 12, 30, 6, 20 + 12 + 4.2),
        ("van-01.2", "van", "1", 567, 583, 2, 12, 45, 6, 12 + 3.6),
    ]
    drawn = shapely.get_coordinates(layers["routes"].geometry[1]).round() - ORIGIN
    assert drawn.tolist() == [[4000, 0], [4000, 3000], [8000, 3000], [4000, 0]]


def test_stops(layers):
    fields = "seq place role arrive_min start_min leave_min leg_km load unloaded kwh_left supply supply_seq"
    assert rows(layers["stops"], fields) == [
        (0, "D", "depot", 480, 480, 490, 0, 115, 0, None, None, None),
        (1, "1", "hub", 494, 494, 504, 4, 40, 75, None, None, None),
        (2, "far", "customer", 514, 514, 516, 10, 0, 40, None, None, None),
        (3, "D", "depot", 526.77, 526.77, 526.77, 10.77, 0, 0, None, None, None),
        (0, "1", "hub", 505, 505, 510, 0, 30, 0, 8, None, None),
        (1, "1", "customer", 513, 513, 515, 3, 20, 10, 6.5, "truck-01.1", 1),
        (2, "007", "customer", 519, 540, 542, 4, 0, 20, 4.5, "truck-01.1", 1),
        (3, "1", "hub", 547, 547, 547, 5, 0, 0, 2, None, None),
        (0, "1", "hub", 562, 562, 567, 0, 45, 0, 7, None, None),
        (1, "=1+1", "customer", 570, 570, 572, 3, 15, 30, 5.5, "truck-01.1", 1),
        (2, MARKUP, "customer", 577, 577, 579, 5, 0, 15, 3, "truck-01.1", 1),
        (3, "1", "hub", 583, 583, 583, 4, 0, 0, 1, None, None),
    ]
    waiting = layers["stops"].iloc[6]
    assert (str(waiting.arrive_at), str(waiting.close_at)) == ("2026-03-17 08:39:00", "2026-03-17 10:00:00")


def test_customers_keep_their_own_columns(layers):
    assert rows(layers["assignments"], "id status hub route_id outlier hubs delivery_note") == [
        ("1", "ev", "1", "van-01.1", 0, 1, NOTES[0]),
        ("007", "ev", "1", "van-01.1", 0, 1, NOTES[1]),
        ("=1+1", "ev", "1", "van-01.2", 0, 1, NOTES[2]),
        (MARKUP, "ev", "1", "van-01.2", 0, 1, NOTES[3]),
        ("far", "cv", None, "truck-01.1", 1, 0, None),
        ("heavy", "unserved", None, None, 1, 1, NOTES[5]),
    ]
    assert list(layers["assignments"].reason.notna()) == [False] * 4 + [True] * 2
    assert rows(layers["unserved"], "id demand reason") == [("heavy", 900, layers["assignments"].reason[5])]


def test_hubs_vehicles_charges_and_matrix(layers):
    assert rows(layers["hubs"], "id used customers evs chargers peak_load drops kwh") == [
        ("1", 1, 4, 1, 1, 75, 1, 5),
        ("H2", 0, 0, 0, 0, 0, 0, 0),
    ]
    assert rows(layers["vehicles"], "vehicle trips start_min end_min battery reserve") == [
        ("truck-01", 1, 480, 526.77, None, None),
        ("van-01", 2, 505, 583, 8, 1),
    ]
    assert rows(layers["charging"], "vehicle hub start_min end_min kwh kwh_left") == [
        ("van-01", "1", 547, 557, 5, 7)
    ]
    assert rows(layers["feasibility"], "customer hub") == [(name, "1") for name in CUSTOMERS if name != "far"]


def test_summary_holds_the_format_the_totals_and_the_settings(layers):
    summary = summary_of(layers)
    assert layers["summary"].key.is_unique
    wanted = {"format_version": "1", "day": "2026-03-17", "served": "5", "outliers": "2", "unserved": "1"}
    assert summary.items() >= (wanted | {"roads": "straight", "ev_range": "", "method": "joint"}).items()
    assert summary["note_1"] == "Worked out by hand."
    assert float(summary["cost"]) == pytest.approx(layers["routes"].cost.sum() + 7, abs=1e-3)
    assert "overpass_url" not in summary


def test_field_names_survive_a_shapefile():
    names = {
        field for schema in (PLAN_LAYERS, CHECK_LAYERS) for layer in schema.values() for field in layer.fields
    }
    assert [name for name in names if len(name) > 10] == []


def test_a_plan_with_no_routes_has_every_layer_with_the_same_types(result, written, tmp_path):
    nobody = tuple(Unserved(place, "fleet", "No room.") for place in result._prepared.problem.customers)
    empty = write_plan(Solved(result._prepared, Plan(unserved=nobody)), tmp_path / "empty.gpkg")
    assert pyogrio.list_layers(empty).tolist() == pyogrio.list_layers(written).tolist()
    for name in PLAN_LAYERS:
        types = [list(pyogrio.read_info(path, layer=name)["dtypes"]) for path in (empty, written)]
        assert types[0] == types[1], name
    assert [len(read_layers(empty)[name]) for name in ("routes", "stops", "unserved")] == [0, 0, 6]


def test_the_plan_is_in_the_crs_of_the_customers(result, layers):
    assert layers["stops"].crs.equals(pyproj.CRS(CRS), ignore_axis_order=True)
    depot = with_case(result, crs=pyproj.CRS(4326)).depots.geometry[0]
    assert (depot.x, depot.y) == pytest.approx((8.5, 58))


def test_awkward_columns_lose_nothing(result, tmp_path):
    columns = pd.DataFrame(
        {
            "fid": [1] * 6,
            "GEOM": list("abcdef"),
            "Status": ["open"] * 6,
            "status": ["paid"] * 6,
            "ID": range(6),
            'say "x"; --': [1, "two", 3.5, None, pd.Timestamp("2026-03-17"), True],
            "": [None] * 6,
        }
    )
    path = write_plan(with_case(result, customer_columns=columns), tmp_path / "plan.gpkg")
    found = read_layers(path)["assignments"]
    assert list(found.columns[-8:-1]) == [
        "fid_1",
        "GEOM_1",
        "Status_1",
        "status_2",
        "ID_1",
        'say "x"; --',
        "column",
    ]
    assert rows(found, "fid_1 status status_2")[4:] == [(1, "cv", "paid"), (1, "unserved", "paid")]
    assert list(found['say "x"; --'].fillna("")) == ["1", "two", "3.5", "", "2026-03-17 00:00:00", "True"]


@pytest.mark.parametrize("point", [None, shapely.Point(98.5, 0)], ids=["no point", "outside the projection"])
def test_a_customer_who_cannot_be_drawn_is_still_listed(result, tmp_path, point):
    customers = result._prepared.case.customers.copy()
    customers.loc[5, "geometry"] = point
    path = write_plan(with_case(result, customers=customers), tmp_path / "plan.gpkg")
    assert rows(read_layers(path)["unserved"], "id geometry") == [("heavy", None)]


def test_the_streets_carry_their_credit(result, monkeypatch):
    roads = gpd.GeoDataFrame({"highway": ["primary"]}, geometry=[shapely.LineString([(8.5, 58), (8.6, 58)])])
    roads.attrs["credit"] = "© Surveyors"
    monkeypatch.setattr(result._prepared.router, "streets", lambda: roads)
    layers = plan_layers(result._prepared, result._plan)
    assert rows(layers["streets"], "highway credit") == [("primary", "© Surveyors")]
    assert summary_of(layers)["credit"] == "© Surveyors"


def test_every_van_has_its_own_colour():
    assert len({van_color(index) for index in range(500)}) == 500


def test_the_base_map_is_clipped_merged_and_keeps_main_roads_first(monkeypatch):
    lines = [[(0, 0), (0.5, 0)], [(0.5, 0), (9, 0)], [(0, 1), (1, 1)], [(0, 0), (0, 1)], [(5, 5), (6, 6)]]
    classes = ["primary", "primary_link", "residential", None, "trunk"]
    roads = gpd.GeoDataFrame({"highway": classes}, geometry=shapely.linestrings(lines))
    names, shapes = streets.base_map(roads, np.array([0.0, 0.0, 1.0, 1.0]))
    assert names == ["primary", "residential", "road"]
    assert shapes[0].wkt == "MULTILINESTRING ((0 0, 1.15 0))"
    monkeypatch.setattr(streets, "_MOST_VERTICES", 5)
    assert streets.base_map(roads, np.array([0.0, 0.0, 1.0, 1.0]))[0] == ["primary", "residential"]
