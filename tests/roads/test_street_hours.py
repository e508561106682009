"""Doors on streets, and in zones, that are open for only a part of the shift."""

import random
from itertools import pairwise, permutations, product

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import pytest
import shapely

import mftw_gis
from tests.roads.maps import EAST, PLANE, TRUCK, WEST, Notes, Osm, block, degrees, in_metres

DELIVERY_HOURS = {"goods:conditional": "no @ (00:00-10:00,12:30-24:00)"}
OPENS, CLOSES = 600, 750
NEAR, FAR = (0, 300), (0, 800)


def side_street(**tags):
    osm = Osm()
    osm.way((-300, 0), (0, 0), (300, 0))
    osm.way((0, 0), (0, 100), (0, 900), **tags)
    return osm


def places(points, **columns):
    return gpd.GeoDataFrame(columns, geometry=shapely.points(degrees(points)), crs=4326)


@pytest.fixture
def case(tmp_path):
    def read(osm, doors, *, window="", fleet=None, **options):
        return mftw_gis.read_case(
            depots=places([(-200, 0)], window=["07:00-19:00"]),
            customers=places(doors, id=[f"C{n}" for n in range(len(doors))], window=window, service=5),
            vehicles=pd.DataFrame(fleet or [{"id": "truck"}]),
            **{"roads": osm.write(tmp_path / "roads.osm"), "max_hubs": 0} | options,
            workers=1,
            iterations=20,
        )

    return read


def calls(result):
    return result.stops.query("role == 'customer'")


def notes_of(result, tmp_path):
    summary = gpd.read_file(mftw_gis.write_plan(result, tmp_path / "plan.gpkg"), layer="summary")
    return " ".join(summary["value"].dropna())


def assert_inside_only_while_open(result):
    """For `side_street`, whose mouth is 200 m from the depot."""
    inside = calls(result)
    first, last = inside.iloc[0], inside.iloc[-1]
    assert set(inside["access"]) == {"in_hours"}
    assert first.arrive_min - first.leg_min * (1 - 0.2 / first.leg_km) >= OPENS
    home = result.stops.iloc[-1]
    assert last.leave_min + home.leg_min * (1 - 0.2 / home.leg_km) <= CLOSES


def test_the_driver_walks_in_while_the_street_is_closed(case, tmp_path):
    result = mftw_gis.plan(case(side_street(**DELIVERY_HOURS), [NEAR], window="15:00-16:00"))
    [call] = calls(result).itertuples()
    assert (call.access, round(call.leg_km, 1), call.open_min, call.close_min) == ("on_foot", 0.2, 900, 960)
    assert "C0 (open 10:00-12:30)" in notes_of(result, tmp_path)


@pytest.mark.parametrize(
    ("door", "window"), [(FAR, ""), (FAR, "08:00-10:30"), (FAR, "12:15-15:00"), (NEAR, "10:30-11:30")]
)
def test_the_hours_bound_the_call_if_walking_is_too_far_or_needless(case, tmp_path, door, window):
    planned = case(side_street(**DELIVERY_HOURS), [door], window=window)
    result = mftw_gis.plan(planned)
    assert_inside_only_while_open(result)
    [call] = calls(result).itertuples()
    assert call.leg_km == pytest.approx(0.2 + door[1] / 1000, abs=0.002)
    assert OPENS < call.open_min < call.close_min < CLOSES - 5
    assert "C0 (open 10:00-12:30)" in notes_of(result, tmp_path)
    assert mftw_gis.verify(planned, tmp_path / "plan.gpkg") == []


def test_a_vehicle_that_comes_early_waits_outside(case):
    planned = case(
        side_street(**DELIVERY_HOURS),
        [(200, 0), FAR],
        window=["08:00-08:05", ""],
        fleet=[{"id": "truck", "count": 1, "max_trips": 1}],
    )
    assert calls(mftw_gis.plan(planned)).iloc[1].arrive_min >= OPENS + 2


@pytest.mark.parametrize("window", ["15:00-16:00", "12:24-16:00"])
def test_a_window_that_misses_the_hours_is_the_reason(case, window):
    [reason] = mftw_gis.plan(case(side_street(**DELIVERY_HOURS), [FAR], window=window)).unserved["reason"]
    assert "800 m from the nearest road" in reason
    assert "is open to the vehicle only 10:00-12:30, which leaves no time for the call" in reason


def test_the_street_stays_open_for_a_break_at_the_door(case):
    def latest(**rest):
        planned = case(side_street(**DELIVERY_HOURS), [FAR], fleet=[{"id": "truck", **rest}])
        return calls(mftw_gis.plan(planned)).iloc[0].close_min

    assert latest(break_min=45, break_h=4.5) == latest() - 45


def test_two_spells_give_two_windows(case):
    osm = side_street(highway="pedestrian", vehicle__conditional="delivery @ (06:00-09:00,17:00-21:00)")
    [windows] = calls(mftw_gis.plan(case(osm, [FAR])))["windows"]
    assert windows.startswith("00:00-08:4") and "; after 17:0" in windows


def test_a_gate_and_the_street_behind_it_must_both_be_open(case):
    osm = side_street(access__conditional="no @ (12:30-24:00)")
    osm.node((0, 100), barrier="gate", opening_hours="10:00-18:00")
    assert_inside_only_while_open(mftw_gis.plan(case(osm, [FAR])))


def test_a_vehicle_that_can_come_at_any_time_keeps_the_window_whole(case):
    fleet = [
        {"id": "truck", "kind": "cv", "capacity": 9},
        {"id": "bike", "kind": "cv", "profile": "cargo_bike", "capacity": 9, "fixed_cost": 500},
    ]
    [call] = calls(mftw_gis.plan(case(side_street(**DELIVERY_HOURS), [FAR], fleet=fleet))).itertuples()
    assert (call.vehicle, call.open_min, pd.isna(call.access)) == ("truck-01", 0, True)
    fleet[1]["capacity"] = 0.5
    assert_inside_only_while_open(mftw_gis.plan(case(side_street(**DELIVERY_HOURS), [FAR], fleet=fleet)))


def test_a_van_from_a_hub_is_bound_too(case):
    hubs, fleet = places([(200, 0)]), [{"id": "truck"}, {"id": "van"}]
    result = mftw_gis.plan(case(side_street(**DELIVERY_HOURS), [FAR], fleet=fleet, hubs=hubs, max_hubs=1))
    [call] = calls(result).itertuples()
    assert (call.kind, call.access) == ("ev", "in_hours")
    assert OPENS + 2 <= call.start_min <= CLOSES - 7


@pytest.mark.parametrize("roads", [{}, {"roads": "straight"}])
def test_a_zones_customers_are_served_outside_its_hours(case, roads):
    zones = gpd.GeoDataFrame(
        {"hours": ["7-10; 12:30-20:00"]}, geometry=[shapely.box(-50, 50, 50, 950)], crs=PLANE
    ).to_crs(4326)
    result = mftw_gis.plan(case(side_street(), [NEAR, FAR, (0, 500)], zones=zones, **roads))
    inside = calls(result)
    assert list(inside["access"]) == ["in_hours"] * 3
    assert inside["arrive_min"].min() >= OPENS and inside["leave_min"].max() <= CLOSES
    assert result.stops["leg_km"].sum() < 2.01


def test_a_matrix_says_which_of_its_legs_hold_only_at_times(case):
    monitor = Notes()
    mftw_gis.matrix(case(side_street(**DELIVERY_HOURS), [FAR]), kind="cv", monitor=monitor)
    assert any("C0 (open 10:00-12:30)" in note for note in monitor.notes)


def test_a_street_that_is_driven_into_is_still_no_short_cut(drive):
    osm = Osm()
    osm.way((0, 0), (2000, 0), **DELIVERY_HOURS)
    osm.way((0, 0), (-200, 0), (-200, 9000), (2200, 9000), (2200, 0), (2000, 0), highway="living_street")
    route = drive(osm, [(-100, 0), (2100, 0), (900, 0), (1100, 0)], TRUCK)
    assert route.metres(0, 1) == 20_600
    assert [route.metres(*leg) for leg in pairwise([0, 2, 3, 1])] == [1000, 200, 1000]


@pytest.mark.parametrize("seed", range(4))
def test_a_leg_is_in_timed_streets_only_at_its_ends_and_for_no_longer_than_allowed(drive, seed):
    draw, osm, timed = random.Random(seed), Osm(), []
    for x, y in product(range(0, 700, 100), repeat=2):
        for end in (x + 100, y), (x, y + 100):
            if max(end) < 700:
                is_timed = min(x + end[0], y + end[1]) > 0 and max(x + end[0], y + end[1]) < 1200
                oneway = draw.choice(["no", "no", "yes", "-1"]) if is_timed else "no"
                osm.way((x, y), end, oneway=oneway, **DELIVERY_HOURS if is_timed else {})
                timed += [shapely.LineString([(x, y), end])] * is_timed
    doors = [(draw.randrange(120, 480), draw.choice([200, 300, 400])) for _ in range(4)]
    route = drive(osm, [(0, 50), (600, 550), *doors], TRUCK, max_snap_m=30)
    ring, reached = shapely.box(0, 0, 600, 600).boundary, [0, 1, *route.travel.hours]
    assert len(reached) > 3
    for leg in permutations(reached, 2):
        line = route.router.way(TRUCK, leg).line
        assert pyproj.Geod(ellps="WGS84").line_length(*line.T) == pytest.approx(route.metres(*leg), abs=1)
        steps = shapely.linestrings(list(pairwise(in_metres(line))))
        outside = np.flatnonzero(shapely.covers(ring, steps))
        if len(outside):
            assert len(outside) == np.ptp(outside) + 1
            leaving, coming = (
                shapely.length(part).sum() / 375 for part in (steps[: outside[0]], steps[outside[-1] + 1 :])
            )
            assert leaving <= (CLOSES - route.travel.hours[leg[0]].at_door[0][1] if leg[0] > 1 else 0)
            assert coming <= (route.travel.hours[leg[1]].at_door[0][0] - OPENS if leg[1] > 1 else 0)


def test_what_cannot_be_judged_is_noted(drive):
    [undated] = drive(block(hgv__conditional="no @ (mo-fr 07:00-09:00)"), [WEST, EAST]).notes
    assert "'Mo-Fr 07:00-09:00'" in undated and undated.endswith("give --date.")
    [unread] = drive(block(hgv__conditional="no @ (when lit)")).notes
    assert "cannot be read ('when lit')" in unread
    assert drive(block(hgv__conditional="no @ (07:00-09:00)", bicycle__conditional="no @ Su")).notes == []
