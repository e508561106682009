import pickle

import numpy as np
import pytest

from mftw_gis._model.energy import with_effort
from mftw_gis._model.settings import Settings
from tests.roads.maps import TRUCK, VAN, Osm

_SIDE = range(0, 500, 100)


def hilly_grid():
    """Every other street is one-way, and one is for nobody."""
    osm = Osm()
    for at in _SIDE:
        osm.way(*((at, y) for y in _SIDE), oneway="yes" if at % 200 else None)
        osm.way(*((x, at) for x in _SIDE), access="no" if at == 200 else None)
    for x, y in list(osm.nodes):
        osm.node((x, y), ele=(x * y) % 37)
    return osm


def points():
    """Two share a spot, several a link, and the last is far from any road."""
    spots = [tuple(spot) for spot in np.random.default_rng(0).integers(0, 400, (30, 2)).tolist()]
    return [*spots, spots[3], (0, 20), (0, 60), (0, 40), (5000, 5000)]


@pytest.fixture(params=["streets", "straight"])
def travel(request, drive):
    def measure(vehicle, divide_above):
        settings = dict(energy_model="detailed", divide_above=divide_above, traffic_factor=1.3)
        if request.param == "straight":
            found = drive(None, points(), vehicle, roads="straight", **settings).travel
        else:
            found = drive(hilly_grid(), points(), vehicle, **settings).travel
        return with_effort(found, Settings(**settings))

    return measure


@pytest.mark.parametrize("vehicle", [VAN, TRUCK])
def test_every_leg_is_that_of_the_table(travel, vehicle):
    table, on_demand = travel(vehicle, 100), travel(vehicle, 10)
    assert table.is_table and not on_demand.is_table
    pairs = [(source, target) for source in table.row for target in table.row]
    assert [on_demand.leg(*pair) for pair in pairs] == [table.leg(*pair) for pair in pairs]


@pytest.mark.parametrize(
    ("sources", "targets"),
    [([0], range(35)), (range(35), [0]), ([4, 33, 31], range(35)), (range(1, 35), [32, 0, 3]), ([], [2])],
)
def test_blocks_are_those_of_the_table_also_in_another_process(travel, sources, targets):
    table, on_demand = travel(VAN, 100), pickle.loads(pickle.dumps(travel(VAN, 10)))
    ends = np.array(sources, int), np.array(targets, int)
    assert np.array_equal(on_demand.door_to_door(*ends), table.door_to_door(*ends))
    assert np.array_equal(on_demand.block(on_demand.effort, *ends), table.block(table.effort, *ends))
