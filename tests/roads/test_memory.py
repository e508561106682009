"""With `keep_roads`, travel is never measured twice, and never differs from a fresh measurement."""

import sqlite3
from contextlib import closing

import numpy as np
import pytest

from mftw_gis import InputError, keep_roads
from tests.roads.maps import EAST, TRUCK, WEST, block, line_layer

STREET = [[(-200, 0), (600, 0)]]


@pytest.fixture(autouse=True)
def keeping():
    keep_roads()
    yield
    keep_roads(0)


def test_the_same_case_gets_the_same_matrices_and_notes(drive, tmp_path):
    line_layer(STREET, maxspeed=["30"]).to_file(path := tmp_path / "streets.gpkg")
    first, second = drive(path), drive(path)
    assert second.travel.km is first.travel.km
    assert second.router._links is first.router._links
    assert second.notes == first.notes != []


@pytest.mark.parametrize(
    "change",
    [
        dict(source=block(oneway="yes")),
        dict(points=(WEST, (300, 100))),
        dict(traffic_factor=2.0),
        dict(vehicle=TRUCK),
        dict(zones={"centre": ("all", (150, -20, 250, 20))}),
        dict(hours=(1260.0, 1380.0)),
        dict(driving_side="left", points=(WEST, (200, 110))),
    ],
    ids=lambda change: next(iter(change)),
)
def test_a_change_gives_what_a_fresh_run_gives(drive, change):
    usual = dict(source=block(access__conditional="no @ (20:00-24:00)"), points=(WEST, EAST))
    before = drive(**usual).travel.minutes
    warm = drive(**usual | change).travel.minutes
    keep_roads(0)
    assert np.array_equal(warm, drive(**usual | change).travel.minutes)
    assert not np.array_equal(warm, before)


def test_a_shapefiles_fields_and_the_settings_that_read_them_count(drive, tmp_path):
    path = tmp_path / "streets.shp"
    line_layer(STREET, maxspeed=["30"]).to_file(path)
    at_30, in_miles = drive(path).seconds(), drive(path, road_speed_unit="mph").seconds()
    shapes = path.read_bytes()
    line_layer(STREET, maxspeed=["10"]).to_file(path)
    assert path.read_bytes() == shapes
    assert drive(path).seconds() > at_30 > in_miles


def test_edits_that_are_still_in_a_geopackages_journal_count(drive, tmp_path):
    line_layer(STREET, maxspeed=["30"]).to_file(path := tmp_path / "streets.gpkg", SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path, isolation_level=None)) as editor:
        editor.execute("PRAGMA journal_mode = WAL")
        at_30 = drive(path).seconds()
        editor.execute("UPDATE streets SET maxspeed = '10'")
        assert drive(path).seconds() > at_30


def test_memory_is_bounded_and_can_be_given_back(drive):
    # Each table of 300 places takes 0.7 MB.
    one, other = ([(x, y) for x in range(300)] for y in (1, 99))
    keep_roads(1)
    first = drive(block(), one).travel.km
    assert drive(block(), one).travel.km is first
    kept = drive(block(), other).travel.km
    assert drive(block(), other).travel.km is kept
    assert (again := drive(block(), one).travel.km) is not first
    keep_roads(0)
    assert drive(block(), one).travel.km is not again
    with pytest.raises(InputError, match="at least 0"):
        keep_roads(-1)
