"""One path: searches up the hierarchy from both ends, with the shortcuts between them unpacked."""

from typing import NamedTuple

from mftw_gis._jit import helper, kernel
from mftw_gis._model.arrays import Ints
from mftw_gis._roads.kernels.search import (
    IN,
    NO_WAY,
    NOBODY,
    OUT,
    Edges,
    Search,
    explore,
    find,
    forget,
    reach,
)
from mftw_gis._roads.kernels.sweep import Ends, Fields, Matrices, straight_ahead, write_leg

NO_PATH = -1


class Scratch(NamedTuple):
    ahead: Search
    behind: Search
    path: Ints
    # Most legs of a plan are shorter than this key, and a search that goes no farther is much quicker.
    short: int


@kernel(_nrt=False)
def find_path(edges: Edges, ends: Ends, source: int, target: int, room: Scratch) -> int:
    """Write the nodes that follow the source's own into `room.path`, and return their number or NO_PATH."""
    best, summit = _meet(edges, ends, source, target, room)
    if summit == NOBODY:
        return NO_PATH if best == NO_WAY else 0
    return _unpack(edges, room.ahead, room.behind, summit, room.path)


@kernel(_nrt=False)
def measure_leg(
    edges: Edges, ends: Ends, source: int, target: int, room: Scratch, fields: Fields, out: Matrices
) -> None:
    write_leg(out, fields, 0, 0, _meet(edges, ends, source, target, room)[0])


@helper(_nrt=False)
def _meet(edges: Edges, ends: Ends, source: int, target: int, room: Scratch) -> tuple[int, int]:
    """The best key, and the highest node on the way; NOBODY if that is straight ahead."""
    ahead, behind = room.ahead, room.behind
    for bound in (room.short, NO_WAY):
        forget(ahead)
        forget(behind)
        best, summit = straight_ahead(ends, source, target), NOBODY
        _climb(edges, OUT, ahead, ends.exit_node[source], ends.exit_key[source], min(best, bound))
        _climb(edges, IN, behind, ends.node[target], ends.key[target], min(best, bound))
        for index in range(ahead.seen_count[0]):
            node = ahead.seen[index]
            if ahead.label[node] + behind.label[node] < best:
                best, summit = ahead.label[node] + behind.label[node], node
        if best <= bound:
            break
    return best, summit


@helper(_nrt=False)
def _climb(edges: Edges, side: int, search: Search, nodes: Ints, keys: Ints, bound: int) -> None:
    for index in range(len(nodes)):
        if nodes[index] != NOBODY and keys[index] < search.label[nodes[index]]:
            reach(search, nodes[index], keys[index], NOBODY)
    explore(edges, side, search, NOBODY, bound, len(search.label), 1)


@helper(_nrt=False)
def _unpack(edges: Edges, ahead: Search, behind: Search, summit: int, path: Ints) -> int:
    """The far end of `path` serves as a stack of the nodes still to come, the next one on top."""
    top, node = len(path), summit
    while behind.parent[node] != NOBODY:
        top, node = top - 1, behind.parent[node]
    node = summit
    for index in range(top, len(path)):
        node = behind.parent[node]
        path[index] = node
    node = summit
    while ahead.parent[node] != NOBODY:
        top -= 1
        path[top], node = node, ahead.parent[node]
    path[0], length = node, 1
    while top < len(path):
        here, there = path[length - 1], path[top]
        # An edge is kept by its lower end.
        middle = edges.middle[find(edges, here, OUT, there) if here < there else find(edges, there, IN, here)]
        if middle == NOBODY:
            path[length] = there
            length, top = length + 1, top + 1
        else:
            top -= 1
            path[top] = middle
    return length
