"""Every vehicle type's matrices, end to end in flat tables."""

from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.doors import Doors
from mftw_gis._model.problem import Problem
from mftw_gis._model.travel import Travel
from mftw_gis._solvers.joint.compiler.layout import Table, new_table
from mftw_gis._solvers.joint.records.plan import NO_ROAD
from mftw_gis._solvers.joint.records.state import Leg
from mftw_gis._solvers.joint.translation.kernels import add_footwork, copy_rows

_ROWS_AT_ONCE = 256


class Matrices(NamedTuple):
    legs: Table[Leg]
    # Empty where energy follows the km.
    effort: Floats
    # For each vehicle type.
    offsets: list[int]
    widths: list[int]
    # For each place and type. Places that a type's matrices lack share a last row with no roads.
    rows: Ints
    # All places, in an order that keeps neighbours close.
    sweep: Ints


def flatten(problem: Problem) -> Matrices:
    distinct = list(dict.fromkeys(problem.travel))
    orders = [_near_places_together(travel) for travel in distinct]
    widths = [len(order) + 1 for order in orders]
    offsets = np.cumsum([0, *(width**2 for width in widths)]).tolist()
    rows = np.tile(np.array(widths) - 1, (len(problem.ids), 1))
    for column, (travel, order) in enumerate(zip(distinct, orders, strict=True)):
        rows[travel.places[order], column] = np.arange(len(order))

    legs, plain = new_table(Leg, offsets[-1]), all(travel.effort is None for travel in distinct)
    effort = np.empty(0 if plain else offsets[-1], np.float32)
    for travel, order, offset, width in zip(distinct, orders, offsets, widths, strict=False):
        cells = slice(offset, offset + width**2)
        square = as_pairs(legs)[cells].reshape(width, width, 2)
        _fill(square, order, travel.km, travel.minutes)
        if travel.doors:
            _add_footwork(square, travel.doors, travel.places[order])
        if not plain:
            _fill(effort[cells].reshape(width, width, 1), order, travel.effort_km)
    chosen = [distinct.index(travel) for travel in problem.travel]
    return Matrices(
        legs=legs,
        effort=effort,
        offsets=[offsets[number] for number in chosen],
        widths=[widths[number] for number in chosen],
        rows=rows[:, chosen].astype(np.int32, order="C"),
        sweep=rows[:, np.argmax(widths)].argsort(kind="stable"),
    )


def as_pairs(legs: Table[Leg]) -> Floats:
    """A view with a row of km and minutes for each."""
    return np.asarray(legs).view(np.float32).reshape(-1, 2)


def _fill(square: Floats, order: Ints, *matrices: Floats) -> None:
    square[-1] = square[:, -1] = NO_ROAD
    position = order.argsort()
    for field, matrix in enumerate(matrices):
        for first in range(0, len(order), _ROWS_AT_ONCE):
            block = np.require(matrix[first : first + _ROWS_AT_ONCE], np.float32, ["C", "W"])
            copy_rows(block, first, order, position, square, field)


def _add_footwork(square: Floats, doors: Doors, places: Ints) -> None:
    walk = (doors.metres[places] * doors.minutes_per_m).astype(float)
    stop, offset = doors.stop[places].astype(np.int64), np.require(doors.offset[places], float, "C")
    add_footwork(square, stop, walk, doors.park[places] + walk, offset, float(doors.minutes_per_m))


def _near_places_together(travel: Travel) -> Ints:
    """An order of the rows in which neighbours are close, so that their legs share cache lines."""
    return np.concatenate(_halved(travel.km, np.arange(len(travel.places))))


def _halved(km: Floats, rows: Ints) -> list[Ints]:
    """Not a closure: one that calls itself would keep the table in memory until garbage is collected."""
    if len(rows) <= 16:
        return [rows]
    from_one = _away(km, rows[_away(km, rows[0], rows).argmax()], rows)
    from_other = _away(km, rows[from_one.argmax()], rows)
    rows, middle = rows[np.argsort(from_one**2 - from_other**2, kind="stable")], (len(rows) + 1) // 2
    return _halved(km, rows[:middle]) + _halved(km, rows[middle:])


def _away(km: Floats, source: int, rows: Ints) -> Floats:
    line = km[source, rows]
    return np.where(line < np.inf, line, 0)
