"""Turning round at a stop. A van drives a residential street at 25 km/h, so 100 m take 14.4 s."""

from itertools import pairwise, permutations

import numpy as np
import pytest

from tests.roads.maps import BIKE, TRUCK, TURN_S, VAN, Osm, in_metres


def street(**tags):
    osm = Osm()
    osm.way((-500, 0), (0, 0), (1000, 0), **tags)
    return osm


def ring(**south_side):
    """1,000 m by 100 m, with a stub at each corner."""
    osm = Osm()
    osm.way((0, 0), (500, 0), (1000, 0), **south_side)
    for side in ((1000, 0), (1000, 100)), ((0, 100), (500, 100), (1000, 100)), ((0, 100), (0, 0)):
        osm.way(*side)
    for x, y in (0, 0), (1000, 0), (0, 100), (1000, 100):
        osm.way((x, y), (x + (50 if x else -50), y))
    return osm


def turns(route, *places):
    """On each leg, from its seconds beyond those of its length. Corners add too little to count."""
    return [
        int((route.seconds(*leg) - 0.144 * route.metres(*leg) + 0.1) // TURN_S) for leg in pairwise(places)
    ]


@pytest.mark.parametrize(("vehicle", "seconds"), [(TRUCK, 90), (VAN, 40), (BIKE, 10)])
def test_going_back_the_same_way_takes_one_turn(drive, vehicle, seconds):
    route = drive(street(), [(0, 5), (300, 5)], vehicle)
    assert route.there_and_back == (300, 300)
    assert route.seconds(1, 0) - route.seconds(0, 1) == pytest.approx(seconds)


@pytest.mark.parametrize("east", [1, -1])
def test_passing_doors_on_both_sides_takes_no_turn(drive, east):
    route = drive(street(), [(0, 5), *((east * x, y) for x, y in [(100, 9), (200, -9), (300, 9), (400, -9)])])
    assert turns(route, 0, 1, 2, 3, 4, 0) == [0, 0, 0, 0, 1]


@pytest.mark.parametrize("mirror", [lambda x: x, lambda x: 1000 - x])
def test_a_round_of_the_block_takes_no_turn(drive, mirror):
    doors = [(400, 0), (600, 8), (900, -8), (1008, 50), (700, 92), (200, 108), (8, 50)]
    route = drive(ring(), [(mirror(x), y) for x, y in doors])
    assert turns(route, *range(7), 0) == [0] * 7
    assert sum(route.metres(*leg) for leg in pairwise([*range(7), 0])) == 2200


def test_a_dead_end_takes_one_turn_whatever_its_doors(drive):
    osm = ring()
    osm.way((500, -600), (500, -300))
    osm.way((500, 0), (500, -300))
    route = drive(osm, [(400, 0), (508, -100), (492, -250), (508, -450), (800, 5)])
    assert turns(route, 0, 1, 2, 3, 4) == [0, 0, 0, 1]


@pytest.mark.parametrize(
    "tags", [{"highway": "primary"}, {"highway": "secondary"}, {"highway": "tertiary", "lanes": "4"}]
)
def test_on_a_main_road_the_door_is_on_the_kerb_side_and_the_van_drives_on(drive, tags):
    points = [(100, -5), (400, -5), (400, 5)]
    route = drive(ring(**tags), points)
    assert [route.metres(0, 1), route.metres(1, 0)] == [300, 1900]
    assert route.line(0, 2)[-3:] == [(1000, 0), (500, 0), (400, 0)]
    on_the_left = drive(ring(**tags), points, driving_side="left")
    assert [on_the_left.metres(0, 1), on_the_left.metres(1, 0)] == [1900, 300]


def test_a_cargo_bike_is_wheeled_across_a_main_road(drive):
    assert drive(ring(highway="primary"), [(100, -5), (400, -5)], BIKE).there_and_back == (300, 300)


def test_lanes_that_are_no_number_make_no_main_road(drive):
    assert drive(ring(lanes="1.5;narrow"), [(100, -5), (400, -5)]).there_and_back == (300, 300)


def reversals(line):
    steps = np.diff(np.array(in_metres(line), float), axis=0)
    steps = steps[steps.any(axis=1)]
    return int(((steps[:-1] * steps[1:]).sum(axis=1) < 0).sum())


@pytest.mark.parametrize("seed", range(4))
def test_any_legs_in_a_row_allow_for_every_turn_of_their_line(drive, seed):
    rng, osm = np.random.default_rng(seed), Osm()
    for x, y in np.ndindex(4, 4):
        for end in (x + 1, y), (x, y + 1):
            if rng.random() < 0.85:
                osm.way((100 * x, 100 * y), (100 * end[0], 100 * end[1]), lanes=rng.choice([2, 2, 4]))
    route = drive(
        osm, (100 * rng.integers(0, 3, (8, 2)) + rng.choice([(40, 7), (7, 60), (70, -7)], 8)).tolist()
    )
    counts = []
    for places in permutations(range(1, 8), 3):
        counts.append(reversals(route.router.way(VAN, places).line))
        assert sum(turns(route, *places)) >= counts[-1]
    assert max(counts) > 0
