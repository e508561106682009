"""Many-to-many tables: one pass up the hierarchy and one down it, for a batch of stops at once.

Nodes are numbered by rank. Each of those stops has a lane in every row of labels, so the inner loop is SIMD.
"""

from math import inf
from typing import NamedTuple

from mftw_gis._jit import helper, kernel
from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._roads.kernels.search import IN, NO_WAY, NOBODY, OUT, Edges, entries


class Ends(NamedTuple):
    """Where the paths of each stop begin and end. Rows are stops, padded with NOBODY."""

    # The nodes that can follow the stop, and the keys to their starts, with any turn before leaving.
    exit_node: Ints
    exit_key: Ints
    # For each of the two headings, the node that the stop lies on and the key from its start, with
    # any turn on arrival.
    node: Ints
    key: Ints
    # For each heading, the key of turning between it and the one in which the vehicle stands.
    turn: Ints
    # Equal for stops that may lie on one node.
    link: Ints


class Selection(NamedTuple):
    """The part of the hierarchy that a table needs."""

    # The stops that get lanes, and the others. With the side OUT the near ones are the sources.
    near: Ints
    far: Ints
    side: int
    rising: Ints
    falling: Ints
    # For every node, its row of labels.
    row: Ints


class Fields(NamedTuple):
    """How to read a key. Each quantity is `(key >> shift & mask) * unit`."""

    weight_shift: int
    length_shift: int
    length_mask: int
    climb_shift: int
    climb_mask: int
    toll_mask: int
    toll_weight: int
    minutes_unit: float
    km_unit: float
    climb_unit: float


class Matrices(NamedTuple):
    km: Floats
    minutes: Floats
    # Empty where it is not wanted.
    climb: Floats


@kernel(_nrt=False)
def mark_above(edges: Edges, side: int, marked: Bools) -> None:
    for node in range(len(marked)):
        if marked[node]:
            for entry in entries(edges, node, side):
                marked[edges.other[entry]] = True


@kernel(_nrt=False)
def fill_lanes(
    edges: Edges,
    part: Selection,
    ends: Ends,
    fields: Fields,
    first: int,
    labels: Ints,
    live: Bools,
    out: Matrices,
) -> None:
    """Fill as many rows or columns from `first` as there are lanes. The last row of `labels` is spare."""
    lanes, forward = min(labels.shape[1], len(part.near) - first), part.side == OUT
    near_node, near_key = (ends.exit_node, ends.exit_key) if forward else (ends.node, ends.key)
    far_node, far_key = (ends.node, ends.key) if forward else (ends.exit_node, ends.exit_key)
    for row in range(len(labels)):
        live[row] = False
        _clear(labels[row])
    for lane in range(lanes):
        stop = part.near[first + lane]
        for index in range(near_node.shape[1]):
            if near_node[stop, index] != NOBODY:
                row = part.row[near_node[stop, index]]
                labels[row, lane] = min(labels[row, lane], near_key[stop, index])
                live[row] = True
    _sweep(edges, part, labels, live)
    best = labels[len(labels) - 1]
    for at, stop in enumerate(part.far):
        _clear(best)
        for index in range(far_node.shape[1]):
            if far_node[stop, index] != NOBODY:
                _relax(best, labels[part.row[far_node[stop, index]]], far_key[stop, index])
        for lane in range(lanes):
            key, own = best[lane], part.near[first + lane]
            if ends.link[own] == ends.link[stop]:
                key = min(
                    key, straight_ahead(ends, own, stop) if forward else straight_ahead(ends, stop, own)
                )
            row, column = (first + lane, at) if forward else (at, first + lane)
            write_leg(out, fields, row, column, key)


@helper(_nrt=False)
def straight_ahead(ends: Ends, source: int, target: int) -> int:
    """The key between two stops without leaving the node that both lie on."""
    key = NO_WAY
    for heading in range(2):
        turns = ends.turn[source, heading], ends.turn[target, heading]
        ahead = (ends.key[target, heading] - turns[1]) - (ends.key[source, heading] - turns[0])
        if ends.node[source, heading] == ends.node[target, heading] != NOBODY and ahead >= 0:
            key = min(key, turns[0] + ahead + turns[1])
    return key


@helper(_nrt=False)
def _sweep(edges: Edges, part: Selection, labels: Ints, live: Bools) -> None:
    for node in part.rising:
        row = part.row[node]
        if live[row]:
            for entry in entries(edges, node, part.side):
                above = part.row[edges.other[entry]]
                live[above] = True
                _relax(labels[above], labels[row], edges.key[entry])
    for node in part.falling:
        mine = labels[part.row[node]]
        for entry in entries(edges, node, OUT + IN - part.side):
            _relax(mine, labels[part.row[edges.other[entry]]], edges.key[entry])


@helper(_nrt=False, forceinline=True)
def _clear(labels: Ints) -> None:
    for lane in range(len(labels)):
        labels[lane] = NO_WAY


@helper(_nrt=False, forceinline=True)
def _relax(labels: Ints, others: Ints, key: int) -> None:
    for lane in range(len(labels)):
        labels[lane] = min(labels[lane], others[lane] + key)


@helper(_nrt=False, forceinline=True)
def write_leg(out: Matrices, fields: Fields, row: int, column: int, key: int) -> None:
    never = inf if key >= NO_WAY else 0.0
    ticks = (key >> fields.weight_shift) - (key & fields.toll_mask) * fields.toll_weight
    out.minutes[row, column] = ticks * fields.minutes_unit + never
    out.km[row, column] = (key >> fields.length_shift & fields.length_mask) * fields.km_unit + never
    if fields.climb_mask:
        out.climb[row, column] = (key >> fields.climb_shift & fields.climb_mask) * fields.climb_unit + never
