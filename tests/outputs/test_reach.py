"""The layer `reach` holds a customer exactly where matrix A has a one."""

import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import settings as hypothesis_settings
from hypothesis import strategies as st

import mftw_gis
from mftw_gis import read_case
from mftw_gis._outputs.reach import reach_areas
from tests.outputs.town import write_case

BENCHMARK = """StringID Type x y demand ReadyTime DueDate ServiceTime
D0 d 0 0 0 0 1000 0
S0 f 0 0 0 0 1000 0
S1 f 40 0 0 0 1000 0
C1 c 10 5 10 0 1000 10
C2 c 45 5 10 0 1000 10
C3 c 20 -5 10 0 1000 10
C4 c 35 -5 10 0 20 10

Q Vehicle fuel tank capacity /50/
C Vehicle load capacity /200/
r fuel consumption rate /1.0/
g inverse refueling rate /1.0/
v average Velocity /1.0/
"""


def assert_agrees(case, path):
    """As the file has them, with some ones and some zeros."""
    mftw_gis.check(case, output=path)
    reach, customers, ones = (gpd.read_file(path, layer=n) for n in ("reach", "assignments", "feasibility"))
    inside = gpd.sjoin(customers[["id", "geometry"]], reach, predicate="intersects")
    assert sorted(inside[["id_left", "id_right"]].to_numpy().tolist()) == sorted(ones.to_numpy().tolist())
    assert 0 < len(ones) < len(reach) * len(customers)
    assert list(reach.reachable) == [sum(ones.hub == hub) for hub in reach["id"]]
    assert reach.is_valid.all() and set(reach.geom_type) == {"MultiPolygon"}
    return reach


def test_on_streets(tmp_path):
    city = mftw_gis.init_case(tmp_path / "city.gpkg", example=True)
    reach = assert_agrees(read_case(city, ev_range="8km", workers=1), tmp_path / "check.gpkg")
    hubs = gpd.read_file(city, layer="hubs")
    assert list(reach["id"]) == list(hubs["id"]) and reach.contains(hubs).all()


def test_with_straight_lines_and_with_an_own_matrix(tmp_path):
    town = write_case(tmp_path / "town.gpkg")
    straight = assert_agrees(read_case(town), tmp_path / "check.gpkg")
    assert list(straight["id"]) == ["1"]
    mftw_gis.matrix(read_case(town), output=tmp_path / "legs.npz")
    own = assert_agrees(
        read_case(town, matrix=tmp_path / "legs.npz", ev_range="9km"), tmp_path / "check.gpkg"
    )
    assert own.area[0] < straight.area[0]


def test_in_a_benchmark_file(tmp_path):
    (path := tmp_path / "plane.txt").write_text(BENCHMARK)
    assert_agrees(read_case(path), tmp_path / "check.gpkg")


def test_across_the_antimeridian_and_beside_a_stray(tmp_path):
    def places(*lonlats):
        return gpd.GeoDataFrame(geometry=shapely.points(lonlats), crs=4326)

    customers = places((179.99, -16.8), (-179.99, -16.81), (-179.98, -16.79), (-179.9, -16.8), (10, 50))
    bases = {"depots": places((179.95, -16.8)), "hubs": places((179.995, -16.8))}
    case = read_case(customers=customers, **bases, roads="straight", ev_range="10km")
    reach = assert_agrees(case, tmp_path / "check.gpkg")
    assert (reach.explode().bounds.eval("maxx - minx") < 0.1).tolist() == [True, True]


@pytest.mark.parametrize("options", [{"ev_range": "1km"}, {"max_hubs": 0, "hubs": gpd.GeoDataFrame()}])
def test_with_nobody_in_reach_the_layer_is_empty(tmp_path, options):
    case = read_case(write_case(tmp_path / "town.gpkg"), **options)
    assert mftw_gis.check(case, output=tmp_path / "check.gpkg").reach.empty
    assert gpd.read_file(tmp_path / "check.gpkg", layer="reach").empty


# A coarse grid gives points that coincide, lie in a line or share a circle.
SPOTS = st.tuples(st.integers(0, 6), st.integers(0, 6))
CUSTOMERS = st.tuples(SPOTS, st.booleans(), st.booleans())


@hypothesis_settings(max_examples=60)
@given(st.tuples(SPOTS, SPOTS), st.lists(CUSTOMERS, min_size=1, max_size=30))
def test_any_matrix_is_drawn_truly(hubs, rows):
    doors, matrix = [door for door, *_ in rows], np.array([ones for _, *ones in rows])
    customers = gpd.GeoSeries(shapely.points(doors), crs=25832)
    areas = reach_areas(gpd.GeoSeries(shapely.points(hubs), crs=25832), customers, matrix)
    for area, column in zip(areas, matrix.T[matrix.any(axis=0)], strict=True):
        reached = {door for door, is_one in zip(doors, column, strict=True) if is_one}
        assert customers.intersects(area).tolist() == [door in reached for door in doors]
