"""The streets of a leg, as one would tell them to a driver."""

from itertools import groupby
from operator import itemgetter

from mftw_gis._model.arrays import Ints
from mftw_gis._roads.links import Links
from mftw_gis._roads.sources.names import signposted

# A shorter stretch under another name is the crossing of a junction.
_CROSSING_M = 25


def streets_along(links: Links, driven: Ints) -> list[str]:
    """The names of the links in turn, without those that have none or are only crossed."""
    numbers = links.roads.way_name[links.way[driven]].tolist()
    stretches = [
        (signposted(links.roads.names[number]), sum(metres for _, metres in own))
        for number, own in groupby(zip(numbers, links.metres[driven].tolist(), strict=True), itemgetter(0))
    ]
    passed = [name for name, metres in stretches[:-1] if metres >= _CROSSING_M]
    reached = [name for name, _ in stretches[-1:]]
    return [name for name, _ in groupby(filter(None, passed + reached))]
