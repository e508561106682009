"""The sample city, and networks that people have published."""

import importlib.util
from importlib.resources import files

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

import mftw_gis
from mftw_gis._model.case import RoadFile
from mftw_gis._model.settings import Settings
from mftw_gis._outputs.layers import plan_layers
from mftw_gis._roads.routers import open_router
from mftw_gis._roads.sources.area import Area
from mftw_gis._roads.sources.loading import read_roads
from tests.roads.maps import Notes

SAMPLE = files("mftw_gis_cli._sample") / "city.gpkg"
WORLD, CENTRAL_MALTA = Area(-180, -90, 180, 90), Area(14.45, 35.87, 14.52, 35.92)
GEOFABRIK = "gis/malta_geofabrik/gis.osm_roads_free_1.shp"


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("hubs", [{}, {"open_hubs": "Centro", "chargers": 1}, {"open_hubs": "La Pampa"}])
def test_with_no_limit_on_the_fleet_the_first_insertion_serves_everyone(hubs, seed):
    """Chargers and breaks make many places clash, and then a new van and truck must do."""
    case = mftw_gis.read_case(SAMPLE, iterations=0, workers=1, seed=seed, **hubs)
    assert mftw_gis.plan(case).unserved.empty


@pytest.mark.parametrize("method", ["joint", "two-phase"])
def test_the_sample_shows_outliers_trips_charging_and_the_working_day(method):
    result = mftw_gis.plan(mftw_gis.read_case(SAMPLE, method=method, iterations=20, workers=1))
    layers = plan_layers(result._prepared, result._plan)
    assert (result.summary["served"], result.summary["outliers"]) == (200, ["C197", "C198", "C199", "C200"])
    assert layers["routes"].query("kind == 'ev'").vehicle.duplicated().any()
    assert layers["charging"].kwh.sum() > 0
    assert min(len(layers["breaks"]), result.summary["hour_cost"], result.summary["returns"]) > 0
    assert (layers["stops"].windows.notna().any(), result.summary["warnings"]) == (True, [])


def points_on(path, count, area=WORLD):
    roads = read_roads(RoadFile(path), area, Settings(), Notes())
    is_street = np.array([tags["highway"] in ("residential", "tertiary", "road") for tags in roads.styles])
    points = roads.points[
        np.unique(roads.vertices[np.repeat(is_street[roads.way_style], np.diff(roads.way_start))])
    ]
    return np.random.default_rng(0).choice(points, count, replace=False)


def case_at(points, folder, roads):
    for name, chosen in ("depots", points[:1]), ("hubs", points[1:2]), ("customers", points[2:]):
        layer = gpd.GeoDataFrame({"id": range(len(chosen))}, geometry=shapely.points(chosen), crs=4326)
        layer.to_file(folder / "case.gpkg", layer=name)
    return mftw_gis.read_case(folder / "case.gpkg", roads=roads, road_margin_km=1, iterations=0, workers=1)


@pytest.mark.parametrize(
    "name",
    [
        "gis/helsinki_kamppi_osmnx.gpkg",
        "gis/helsinki_osmnx.graphml",
        "gis/pysal_geodanet/streets.shp",
        "gis/qgis_training_network.gpkg",
        "osm/london_city.osm.pbf",
        "osm/moscow.osm.gz",
    ],
)
def test_a_small_case_is_planned(shared, tmp_path, name):
    roads = shared / "data" / name
    assert mftw_gis.plan(case_at(points_on(roads, 6), tmp_path, roads)).summary["served"] == 4


def test_malta_is_the_same_from_either_source(shared, tmp_path):
    points, tables = points_on(shared / "data" / GEOFABRIK, 60, CENTRAL_MALTA), []
    for name in "osm/malta.osm.pbf", GEOFABRIK:
        case = case_at(points, tmp_path, shared / "data" / name)
        result = mftw_gis.plan(case)
        assert result.summary["served"] == 58
        travel = result._prepared.router.table(case.vehicles[-1], np.arange(len(points)))
        tables.append(np.stack([travel.km, travel.minutes])[:, *np.triu_indices(60, 1)])
    assert (np.median(np.abs(tables[0] / tables[1] - 1), axis=1) < 0.05).all()


def test_aachen_agrees_with_osrm_and_breaks_no_rule_of_the_referee(shared):
    case = mftw_gis.read_case(shared / "data/cities/aachen-300.gpkg", workers=1)
    router, ids, van = open_router(case, Notes()), pd.Index(case.column("id")), case.vehicles[-1]
    travel, osrm = (
        router.table(van, np.arange(len(ids))),
        pd.read_csv(shared / "data/cities/aachen-300.osrm.csv"),
    )
    cells = ids.get_indexer(osrm["from"]), ids.get_indexer(osrm["to"])
    assert (np.quantile(np.abs(travel.km[cells] / osrm.km - 1), [0.5, 0.9]) < [0.05, 0.25]).all()
    assert 0.8 < np.median(travel.minutes[cells] / osrm.minutes) < 1.4

    spec = importlib.util.spec_from_file_location("city_referee", shared / "tools/city_referee.py")
    spec.loader.exec_module(referee := importlib.util.module_from_spec(spec))
    tour = router.way(van, cells[0].tolist()).line.tolist()
    assert list(referee.Streets(case.roads.path).offences(tour)) == []
