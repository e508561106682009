import copy
import datetime

import geopandas as gpd
import networkx as nx
import numpy as np
import osmnx as ox
import pandas as pd
import pytest
import shapely

import mftw_gis
from mftw_gis import InputError, read_case


def points(*xs, **options):
    return gpd.GeoDataFrame(geometry=[shapely.Point(6 + x / 1000, 50) for x in xs], crs=4326, **options)


def read(customers, **options):
    return read_case(customers=customers, depots=points(0), hubs=points(1), **{"roads": "straight"} | options)


def test_frames_in_any_crs_give_the_case_of_the_file_and_stay_as_they_were(folder):
    layers = {
        name: gpd.read_file("town.gpkg", layer=name) for name in ("depots", "hubs", "customers", "vehicles")
    }
    layers["hubs"] = layers["hubs"].to_crs(3857).rename_geometry("site")
    before = copy.deepcopy(layers)
    ours, theirs = read_case(**layers, roads="straight"), read_case("town.gpkg")
    assert (ours.vehicles, ours.crs, ours.inputs) == (theirs.vehicles, theirs.crs, ())
    for name in ("depots", "hubs", "customers"):
        tables = [getattr(case, name) for case in (ours, theirs)]
        pd.testing.assert_frame_equal(*(table.drop(columns="geometry") for table in tables))
        assert tables[0].geom_equals_exact(tables[1], 1e-7).all()
    for name, frame in layers.items():
        pd.testing.assert_frame_equal(frame, before[name])


def test_a_frame_replaces_one_layer_of_a_file(folder):
    case = read_case("town.gpkg", customers=gpd.read_file("town.gpkg", layer="customers").iloc[[3, 1]])
    assert (case.name, list(case.customers["demand"])) == ("town", [15, 20])


@pytest.mark.parametrize(
    ("index", "columns", "ids"),
    [
        (pd.RangeIndex(2), {}, ["C0", "C1"]),
        (pd.Index(["a", "b"]), {}, ["a", "b"]),
        (pd.Index([70, 30]), {}, ["70", "30"]),
        (pd.Index([70, 30]), {"name": ["x", "y"]}, ["x", "y"]),
        (pd.Index([70, 30], name="barcode"), {"name": ["x", "y"]}, ["70", "30"]),
        (pd.Index(["a", "b"], name="id"), {}, ["a", "b"]),
        (pd.Index(["a", "b"], name="id"), {"id": ["a", "b"]}, ["a", "b"]),
        (pd.Index(["a", "b"]), {"order_id": ["x", "y"]}, ["x", "y"]),
        (pd.Index([0, 0]), {}, ["C0", "C1"]),
        (pd.MultiIndex.from_tuples([("n", 1), ("w", 1)]), {}, ["n/1", "w/1"]),
        (pd.MultiIndex.from_tuples([("node", 5), ("way", 6)], names=["element", "id"]), {}, ["5", "6"]),
    ],
)
def test_the_index_gives_the_ids_unless_a_column_does(index, columns, ids):
    assert list(read(points(2, 3).assign(**columns).set_axis(index)).customers["id"]) == ids


@pytest.mark.parametrize(
    "starts",
    [
        pd.to_datetime(["2026-03-17 09:30", None]),
        pd.to_datetime(["2026-03-17 09:30", None]).tz_localize("Europe/Berlin"),
        pd.to_timedelta(["9h30min", None]),
        [datetime.time(9, 30), None],
        pd.Categorical(["09:30", None]),
        pd.array(["09:30", None], "string"),
    ],
)
def test_columns_of_any_type(starts):
    orders = points(2, 3).assign(
        id=pd.array([7, 2**60], "Int64"),
        demand=pd.Categorical([4, 5]),
        volume=pd.array([0.5, None], "Float64"),
        service=pd.to_timedelta([90, 600], "s"),
        tw_start=starts,
        tags=[["a", "b"], np.arange(2)],
    )
    found = read(orders).customers
    assert found[["id", "demand", "volume", "service"]].to_numpy().tolist() == [
        ["7", 4, 0.5, 1.5],
        [str(2**60), 5, 0, 10],
    ]
    assert found["tw_start"][0] == 570 > found["tw_start"][1]


@pytest.mark.parametrize("pair", [tuple, list, np.array])
def test_several_windows_as_a_list_of_pairs(pair):
    windows = [pair(["09:00", "10:00"]), pair(["12:00", "13:00"])]
    assert list(read(points(2).assign(window=[windows])).customers["windows"][0]) == [(540, 600), (720, 780)]


def test_own_columns_of_odd_types_reach_the_plan_and_its_file_alike(tmp_path):
    orders = points(2).assign(
        score=np.float16(0.5),
        ordered=pd.Timestamp("2026-03-17 09:30:00.123456789"),
        boxed=pd.Series([np.array(7)], dtype=object),
        labels=[frozenset("cab")],
    )
    case = read(orders, method="two-phase", iterations=1, workers=1)
    found = mftw_gis.plan(case, output=tmp_path / "plan.gpkg").assignments
    pd.testing.assert_frame_equal(found, gpd.read_file(tmp_path / "plan.gpkg", layer="assignments"))
    assert (found["score"][0], int(found["boxed"][0]), found["labels"][0]) == (0.5, 7, "a; b; c")


@pytest.mark.parametrize(
    "orders",
    [
        pd.DataFrame({"lon": [6.002], "lat": [50.0]}),
        pd.DataFrame({"geometry": [shapely.Point(6.002, 50)]}),
        gpd.GeoDataFrame({"lon": [6.002], "lat": [50.0]}),
        points(2).geometry.force_3d(),
    ],
)
def test_other_shapes_of_table(orders):
    assert list(read(orders).customers.geometry) == [shapely.Point(6.002, 50)]


@pytest.mark.parametrize(
    ("options", "fault"),
    [
        (
            {"customers": points(2, 3).assign(demand=[1, "many"])},
            "customers GeoDataFrame, row 1: demand is 'many'",
        ),
        ({"customers": points()}, "the customers GeoDataFrame has no rows"),
        ({"customers": pd.DataFrame({"demand": [1]})}, "it has no coordinates"),
        ({"customers": gpd.GeoSeries([None])}, "Give each row a point"),
        ({"customers": [(6, 50)]}, "customers cannot be a list"),
        ({"path": points(2)}, "give each layer by its keyword"),
        ({"matrix": pd.DataFrame([[0]])}, "matrix cannot be a DataFrame"),
        ({"roads": (points(1), points(2))}, "roads cannot be this tuple"),
        ({"roads": nx.MultiDiGraph()}, "has no edges"),
        ({"roads": nx.MultiDiGraph([(1, 2)])}, "each node needs x and y"),
        (
            {"roads": points(1).assign(a=1, b=2).set_axis(["geometry", "a", "a"], axis=1)},
            "two columns called 'a'",
        ),
    ],
)
def test_faults_name_the_place_and_the_fix(options, fault):
    with pytest.raises(InputError, match=fault):
        read(**{"customers": points(2)} | options)


def block():
    """A one-way ring of 0.004 by 0.001 degrees, with a two-way street to the west."""
    graph = nx.MultiDiGraph(crs="EPSG:4326")
    for node, (x, y) in enumerate([(0, 0), (2, 0), (4, 0), (4, 1), (0, 1), (-2, 0)]):
        graph.add_node(node, x=6 + x / 1000, y=50 + y / 1000)
    for way, (tail, head) in enumerate([(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]):
        graph.add_edge(tail, head, osmid=way, highway="residential", oneway=True, maxspeed=str(30 + way % 2))
    graph.add_edges_from([(0, 5), (5, 0)], osmid=9, highway="residential", oneway=False)
    return ox.distance.add_edge_lengths(graph)


def test_a_graph_with_an_unknown_crs():
    graph = block()
    graph.graph["crs"] = "local"
    with pytest.raises(InputError, match="CRS, 'local', is not known"):
        read(points(2), roads=graph)


@pytest.mark.parametrize("as_edges", [False, True])
@pytest.mark.parametrize("projected", [False, True])
@pytest.mark.parametrize("simplified", [False, True])
def test_an_osmnx_graph_keeps_its_one_ways(folder, simplified, projected, as_edges):
    graph = ox.simplify_graph(block()) if simplified else block()
    graph = ox.project_graph(graph) if projected else graph
    before = copy.deepcopy(graph)
    roads = ox.graph_to_gdfs(graph, nodes=False) if as_edges else graph
    # The file's settings ask for straight lines, and the roads override that.
    layers = {"customers": points(3, index=["C"]), "hubs": points(1, index=["H"]), "depots": points(-1)}
    km = mftw_gis.matrix(read_case("town.gpkg", roads=roads, **layers)).km
    assert (km.loc["H", "C"], km.loc["C", "H"]) == pytest.approx((0.143, 0.652), abs=0.003)
    assert nx.utils.graphs_equal(graph, before)
