"""A contraction hierarchy over a directed graph with whole-number keys, and the queries on it."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._roads.cache import Arrays
from mftw_gis._roads.kernels.contraction import Workshop, contract
from mftw_gis._roads.kernels.path import NO_PATH, Scratch, find_path, measure_leg
from mftw_gis._roads.kernels.search import IN, NOBODY, OUT, Edges, new_heap, new_search
from mftw_gis._roads.kernels.sweep import Ends, Fields, Matrices, Selection, fill_lanes, mark_above
from mftw_gis._roads.ragged import spans, starts

Progress = Callable[[float], None]

_LANES = 64
# Between calls Python can show progress and hear Ctrl-C.
_NODES_A_CALL = 2000
# Each thread has labels of its own, and memory bandwidth gives out before this many.
_MOST_THREADS = 8
# In mean edges of the hierarchy.
_SHORT_LEG = 4


def build_hierarchy(nodes: int, tails: Ints, heads: Ints, keys: Ints, progress: Progress) -> Arrays:
    """The arrays of a Hierarchy. No two edges may share both ends."""
    proper = tails != heads
    shop = _workshop(nodes, tails[proper], heads[proper], keys[proper])
    queue, search, order = new_heap(nodes), new_search(nodes), np.empty(nodes, np.int64)
    # With equal keys any order is a heap; the kernel works out each priority when it first meets the node.
    queue.key[:], queue.size[0] = 0, nodes
    queue.node[:] = queue.position[:] = np.arange(nodes)
    done = 0
    while done < nodes:
        until = min(nodes, done + _NODES_A_CALL)
        done = contract(shop, queue, search, order, done, until)
        if done < until:
            shop = _enlarged(shop, int(queue.node[0]))
        progress((done / nodes) ** 3)
    return _by_rank(shop.edges, order)


def _workshop(nodes: int, tails: Ints, heads: Ints, keys: Ints) -> Workshop:
    lists = np.concatenate([2 * tails + OUT, 2 * heads + IN])
    order = np.argsort(lists, kind="stable")
    size = np.bincount(lists, minlength=2 * nodes)
    edges = Edges(
        first=starts(size)[:-1],
        size=size.astype(np.int32),
        other=np.concatenate([heads, tails])[order].astype(np.int32),
        key=np.tile(keys, 2)[order],
        middle=np.full(len(lists), NOBODY, np.int32),
    )
    hops, depth = np.ones(len(lists), np.int32), np.zeros(nodes, np.int32)
    return Workshop(edges, edges.size.copy(), hops, np.array([len(lists)]), depth, np.empty((0, 2), np.int64))


def _enlarged(shop: Workshop, node: int) -> Workshop:
    edges = shop.edges
    pairs = int(edges.size[2 * node + IN]) * int(edges.size[2 * node + OUT])
    if pairs > len(shop.needed):
        return shop._replace(needed=np.empty((4 * pairs, 2), np.int64))
    other, key, middle, hops = (
        np.pad(column, (0, len(column) + 16)) for column in (edges.other, edges.key, edges.middle, shop.hops)
    )
    return shop._replace(edges=edges._replace(other=other, key=key, middle=middle), hops=hops)


def _by_rank(edges: Edges, order: Ints) -> Arrays:
    # One more item, so that NOBODY, which is -1, stays NOBODY.
    rank = np.full(len(order) + 1, NOBODY, np.int32)
    rank[order] = np.arange(len(order))
    lists = np.column_stack([2 * order + OUT, 2 * order + IN]).ravel()
    kept, _ = spans(edges.first[lists], edges.size[lists])
    return {
        "order": order,
        "rank": rank,
        "size": edges.size[lists],
        "other": rank[edges.other[kept]],
        "key": edges.key[kept],
        "middle": rank[edges.middle[kept]],
    }


class Hierarchy:
    """Callers use the graph's own node numbers, except in Ends, which `ranked` translates once."""

    def __init__(self, arrays: Arrays) -> None:
        self._order, self._rank = arrays["order"], arrays["rank"]
        size = arrays["size"]
        self._edges = Edges(starts(size)[:-1], size, arrays["other"], arrays["key"], arrays["middle"])
        nodes, short = len(self._order), _SHORT_LEG * int(arrays["key"].sum(dtype=float) / (size.sum() or 1))
        self._scratch = Scratch(
            new_search(nodes), new_search(nodes), np.empty(2 * nodes + 2, np.int32), short
        )
        self._scratch_lock, self._arrays = threading.Lock(), arrays

    def __reduce__(self) -> tuple[type, tuple[Arrays]]:
        return Hierarchy, (self._arrays,)

    def ranked(self, ends: Ends) -> Ends:
        return ends._replace(exit_node=self._rank[ends.exit_node], node=self._rank[ends.node])

    def table(self, ends: Ends, fields: Fields, workers: int, progress: Progress) -> Matrices:
        stops = np.arange(len(ends.link))
        return self.block(ends, fields, stops, stops, workers, progress)

    def block(
        self, ends: Ends, fields: Fields, sources: Ints, targets: Ints, workers: int, progress: Progress
    ) -> Matrices:
        shape = len(sources), len(targets)
        out = Matrices(
            *(np.empty(s, np.float32) for s in (shape, shape, shape if fields.climb_mask else (0, 0)))
        )
        if shape == (1, 1):
            with self._scratch_lock:
                measure_leg(self._edges, ends, int(sources[0]), int(targets[0]), self._scratch, fields, out)
            return out
        part = self._select(ends, sources, targets)
        rows = int(part.row.max(initial=0)) + 2
        mine = threading.local()

        def fill(first: int) -> int:
            if not hasattr(mine, "labels"):
                mine.labels, mine.live = np.empty((rows, _LANES), np.int64), np.empty(rows, np.bool_)
            fill_lanes(self._edges, part, ends, fields, first, mine.labels, mine.live, out)
            return first

        with ThreadPoolExecutor(min(workers, _MOST_THREADS)) as pool:
            for first in pool.map(fill, range(0, len(part.near), _LANES)):
                progress(first / len(part.near))
        return out

    def path(self, ends: Ends, source: int, target: int) -> Ints | None:
        """The nodes after the source's own, up to the target's; none if the target is straight ahead."""
        with self._scratch_lock:
            length = find_path(self._edges, ends, source, target, self._scratch)
            return None if length == NO_PATH else self._order[self._scratch.path[:length]]

    def _select(self, ends: Ends, sources: Ints, targets: Ints) -> Selection:
        """The fewer of the two get the lanes."""
        marked = np.zeros((2, len(self._order)), np.bool_)
        for side, nodes in (OUT, ends.exit_node[sources]), (IN, ends.node[targets]):
            marked[side, nodes[nodes != NOBODY]] = True
            mark_above(self._edges, side, marked[side])
        row = (np.cumsum(marked.any(axis=0)) - 1).astype(np.int32)
        near, far, side = (sources, targets, OUT) if len(sources) <= len(targets) else (targets, sources, IN)
        rising, falling = np.flatnonzero(marked[side]), np.flatnonzero(marked[OUT + IN - side])[::-1].copy()
        return Selection(near.astype(np.int64), far.astype(np.int64), side, rising, falling, row)
