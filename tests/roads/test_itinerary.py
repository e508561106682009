"""The names of the streets along each leg."""

import pytest

from tests.roads.maps import Osm, line_layer

START, END = (-100, 0), (400, 200)


def town(**middle):
    osm = Osm()
    osm.way((-200, 0), (0, 0), name="Home Street")
    osm.way((0, 0), (200, 0), **middle)
    osm.way((200, 0), (210, 0), name="Crossing")
    osm.way((210, 0), (300, 0), name="Ring Road")
    osm.way((300, 0), (310, 0), bridge="yes")
    osm.way((310, 0), (400, 0), name="Ring Road")
    osm.way((400, 0), (400, 300), name="Door Lane")
    return osm


@pytest.mark.parametrize(
    ("tags", "first"),
    [
        ({"name": "Тверская", "name__en": "Tverskaya", "alt_name": "Avenue", "ref": "M 10"}, ["Тверская"]),
        ({"ref": "A 4;E 40"}, ["A 4"]),
        ({}, []),
    ],
)
def test_a_street_is_told_once_and_as_it_is_signposted(drive, tags, first):
    there, back = drive(town(**tags), (START, END)).streets(0, 1, 0)
    assert there == [*first, "Ring Road", "Door Lane"]
    assert back[-2 - len(first) :] == ["Ring Road", *first, "Home Street"]


def test_the_next_door_is_on_the_same_street_and_the_same_door_on_none(drive):
    route = drive(town(), (START, (400, 100), END, END))
    assert route.streets(1, 2, 3) == [["Door Lane"], []]


def test_a_layers_names_keep_their_capitals(drive):
    lines = [[(x, 0), (x + 200, 0)] for x in (-200, 0, 200, 400)]
    layer = line_layer(lines, name=["Home", "McAdam Way", "MCADAM WAY", "['Mill Lane', 'Oak Row']"])
    assert drive(layer).streets(0, 1) == [["McAdam Way", "Mill Lane / Oak Row"]]


def test_straight_lines_have_no_streets(drive):
    assert drive(None, roads="straight").streets(0, 1, 0) == [[], []]
