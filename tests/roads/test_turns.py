import random
from itertools import pairwise, permutations, product

import numpy as np
import pyproj
import pytest

from tests.roads.maps import BIKE, TRUCK, VAN, Osm, in_metres

SOUTH, WEST, NORTH, CENTRE = (0, -100), (-100, 0), (0, 100), (0, 0)
LEFT_TURN, ROUND_THE_BLOCK = 200, 800


def crossroads():
    """Four arms of 200 m, with the north-east and north-west blocks closed by one-way streets."""
    osm = Osm()
    arms = {"south": (0, -200), "west": (-200, 0), "north": (0, 200), "east": (200, 0)}
    ways = {name: osm.way(CENTRE, end) for name, end in arms.items()}
    osm.way((0, 200), (-200, 200), (-200, 0))
    osm.way((0, 200), (200, 200), (200, 0))
    return osm, ways


@pytest.mark.parametrize(
    ("target", "tags", "bound"),
    [
        ("west", {"restriction": "no_left_turn"}, "truck van bike"),
        ("north", {"restriction": "only_straight_on"}, "truck van bike"),
        ("west", {"restriction": "no_left_turn", "except_": "psv;bicycle"}, "truck van"),
        ("west", {"restriction": "no_left_turn", "except_": "hgv"}, "van bike"),
        ("west", {"restriction__hgv": "no_left_turn"}, "truck"),
        ("west", {"restriction": "no_left_turn", "type": "restriction:hgv"}, "truck van"),
        ("west", {"restriction__hgv": "no_left_turn", "type": "restriction:hgv"}, "truck"),
        ("west", {"restriction": "no_left_turn", "type": "restriction:bus"}, ""),
        ("west", {"restriction__bicycle": "no_left_turn"}, "bike"),
        ("west", {"restriction__conditional": "no_left_turn @ (Mo-Fr 07:00-09:00)"}, "truck van bike"),
        ("west", {"restriction__conditional": "no_left_turn @ (23:00-05:00)"}, ""),
        ("west", {"restriction": "no_left_turn_on_red"}, ""),
    ],
)
def test_whom_a_restriction_binds(drive, target, tags, bound):
    osm, ways = crossroads()
    osm.restrict(ways["south"], CENTRE, ways[target], **tags)
    router = drive(osm, [SOUTH, WEST]).router
    metres = {v.id: round(1000 * router.table(v, [0, 1]).km[0, 1]) for v in (TRUCK, VAN, BIKE)}
    assert metres == {name: ROUND_THE_BLOCK if name in bound else LEFT_TURN for name in metres}


@pytest.mark.parametrize("stop", [CENTRE, (1, 3), (3, 20), (-3, 20), (20, 3), (-3, -20), (3, -20)])
def test_a_stop_at_the_junction_does_not_dodge_the_ban(drive, stop):
    osm, ways = crossroads()
    osm.restrict(ways["south"], CENTRE, ways["west"], restriction="no_left_turn")
    route = drive(osm, [SOUTH, WEST, stop])
    assert route.metres(0, 2) + route.metres(2, 1) >= ROUND_THE_BLOCK


def test_a_vehicle_turns_round_at_a_stop_on_an_ordinary_street(drive):
    route = drive(crossroads()[0], [SOUTH, WEST, NORTH])
    assert route.line(0, 2, 1) == [SOUTH, CENTRE, NORTH, CENTRE, WEST]


def test_a_vehicle_does_not_turn_round_on_a_trunk_road(drive):
    osm = Osm()
    osm.way((0, 0), (1000, 0), highway="trunk")
    route = drive(osm, [(200, -5), (300, -5)])
    assert route.there_and_back == (100, 1900)


def test_a_way_that_runs_through_the_junction_is_banned_only_in_the_named_turn(drive):
    osm = Osm()
    through, side = osm.way((0, -200), CENTRE, (0, 200)), osm.way(CENTRE, (-200, 0))
    osm.way((0, 200), (-200, 200), (-200, 0))
    osm.restrict(through, CENTRE, side, restriction="no_left_turn")
    assert [drive(osm, [start, WEST]).metres() for start in (SOUTH, NORTH)] == [ROUND_THE_BLOCK, 200]


def dual_carriageway(order, target):
    """East along y = 0 and west along y = 20, with a gap in the middle that a side street crosses."""
    osm = Osm()
    ways = {
        "east": osm.way((0, 0), (300, 0), oneway="yes"),
        "gap": osm.way((300, 0), (300, 20)),
        "west": osm.way((300, 20), (0, 20), (0, 0), oneway="yes"),
        "north": osm.way((300, 20), (300, 900)),
    }
    osm.way((300, 0), (600, 0), (600, 20), (300, 20), oneway="yes")
    osm.way((300, -200), (300, 0))
    osm.restrict(ways["east"], [ways["gap"]], ways[target], restriction=order)
    return osm


def test_a_ban_along_a_way_binds_only_those_who_came_from_its_start(drive):
    route = drive(
        dual_carriageway("no_u_turn", "west"), [(200, 0), (200, 20), (300, 120), (300, -100), (300, 10)]
    )
    assert [route.metres(0, 1), route.metres(0, 2), route.metres(3, 1)] == [820, 220, 220]
    assert route.metres(0, 4) + route.metres(4, 1) > 220


def test_an_order_along_a_way_leaves_one_exit(drive):
    route = drive(dual_carriageway("only_left_turn", "north"), [(200, 0), (200, 20), (300, 120)])
    assert [route.metres(0, 1), route.metres(0, 2)] == [1980, 220]


def test_a_stop_on_a_via_way_is_driven_straight_to_and_does_not_lift_the_ban(drive):
    osm = Osm()
    source = osm.way((-200, 0), (0, 0), oneway="yes")
    via = osm.way((0, 0), (200, 0), (200, 200), oneway="yes")
    banned = osm.way((200, 200), (-200, 200), (-200, 0), oneway="yes")
    osm.way((200, 200), (200, 300), (0, 300), (0, 0), oneway="yes")
    osm.restrict(source, [via], banned, restriction="no_u_turn")
    route = drive(osm, [(-100, 0), (100, 0), (100, 200)])
    assert route.metres(0, 1) == 200
    assert route.metres(0, 1) + route.metres(1, 2) == route.metres(0, 2) == 1600


@pytest.mark.parametrize("pieces", [1, 2])
def test_turning_round_twice_does_not_dodge_a_ban_along_a_way(drive, pieces):
    osm = Osm()
    source = osm.way((-200, 0), (0, 0))
    via = [osm.way((x, 0), (x + 30 // pieces, 0)) for x in range(0, 30, 30 // pieces)]
    banned = osm.way((30, 0), (30, -200), oneway="yes")
    osm.way((30, 0), (900, 0), (900, -200), (30, -200), (-200, -200), (-200, 0), oneway="yes")
    osm.way((-200, 0), (-200, 200), (0, 200), (0, 0), oneway="yes", highway="living_street")
    osm.restrict(source, via, banned, restriction="no_right_turn")
    assert drive(osm, [(-100, 0), (30, -100)]).metres() == 830


def random_town(seed):
    """A grid with one-way streets and bans. Returns what is allowed and banned, as points."""
    draw, osm, ways = random.Random(seed), Osm(), {}
    for x, y in product(range(0, 600, 100), repeat=2):
        for end in (x + 100, y), (x, y + 100):
            if max(end) < 600:
                a, b = draw.sample([(x, y), end], 2)
                oneway = draw.random() < 0.25
                ways[a, b] = osm.way(
                    a, b, oneway="yes" if oneway else "no", maxspeed=draw.choice([20, 30, 40])
                )
                if not oneway:
                    ways[b, a] = ways[a, b]
    banned = []
    for _ in range(30):
        walk = list(draw.choice(list(ways)))
        for _ in range(draw.choice([1, 1, 2, 3])):
            walk += draw.sample(
                onward := [b for a, b in ways if a == walk[-1] and b not in walk], bool(onward)
            )
        if len(walk) > 2:
            first, *middle, last = (ways[pair] for pair in pairwise(walk))
            osm.restrict(first, middle or walk[1], last, restriction="no_entry")
            banned.append(walk)
    return osm, set(ways), banned


def steps(line):
    """Each move, as the whole street that it is on and in the direction driven."""
    moves = []
    for (x, y), (u, v) in pairwise(line):
        low = np.floor_divide([min(x, u), min(y, v)], 100) * 100
        ends = [tuple(low.tolist()), tuple((low + np.multiply(100, [x != u, y != v])).tolist())]
        move = tuple(ends if (x, y) < (u, v) else ends[::-1])
        moves += [move] if moves[-1:] != [move] else []
    return moves


@pytest.mark.parametrize("seed", range(6))
def test_lines_are_legal_and_as_long_as_the_table_says(drive, seed):
    osm, allowed, banned = random_town(seed)
    stops = np.random.default_rng(seed).integers(0, 500, (7, 2)).tolist()
    route = drive(osm, [*stops, (200, 200)])
    for places in permutations(range(8), 3):
        line = route.router.way(VAN, places).line
        stated = sum(route.travel.km[leg] for leg in pairwise(places))
        assert pyproj.Geod(ellps="WGS84").line_length(*line.T) == pytest.approx(1000 * stated, abs=0.2)
        moves = steps(in_metres(line))
        assert set(moves) <= allowed
        assert not [walk for walk in banned if str(list(pairwise(walk)))[1:-1] in str(moves)]
