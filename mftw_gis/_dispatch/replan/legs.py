"""Travel for the rest of the day, in which some runs of calls can only be driven whole and in order."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.travel import Travel

_ROWS_AT_ONCE = 256


def remaining_travel(
    travel: Travel,
    origin: Ints,
    locked: Sequence[Sequence[int]],
    mornings: Mapping[tuple[int, int, int], float],
) -> Travel:
    """`origin` has each place's number in the whole problem, or -1 for one that is made up.

    `locked` are paths from a base and back, and `mornings` give the km for a base and two made-up calls.
    """
    is_real = np.isin(origin, travel.places)
    places = np.flatnonzero(is_real | (origin < 0))
    real, row = origin[is_real], {place: number for number, place in enumerate(places.tolist())}
    km, minutes = (np.full((len(places),) * 2, np.inf, np.float32) for _ in range(2))
    effort = km if travel.effort is None else km.copy()
    for first in range(0, len(real), _ROWS_AT_ONCE):
        sources = real[first : first + _ROWS_AT_ONCE]
        cells = slice(first, first + len(sources)), slice(len(real))
        km[cells], minutes[cells] = travel.block(travel.km, sources, real), travel.door_to_door(sources, real)
        if travel.effort is not None:
            effort[cells] = travel.block(travel.effort, sources, real)
    matrices = [km, minutes] if travel.effort is None else [km, minutes, effort]
    for matrix in matrices:
        _lock(matrix, [[row.get(place) for place in path] for path in locked])
    for (base, *calls), length in mornings.items():
        for number, (source, target) in enumerate(pairwise([base, *calls, base]) if base in row else ()):
            cell = row[source], row[target]
            minutes[cell], km[cell] = 0.0, 0.0 if number else length
            effort[cell] = km[cell]
    hours = {new: travel.hours[old] for new, old in enumerate(origin.tolist()) if old in travel.hours}
    return Travel(places, km, minutes, effort=None if travel.effort is None else effort, hours=hours)


def _lock(matrix: Floats, paths: list[list[int | None]]) -> None:
    kept = {
        (a, b): matrix[a, b] for path in paths for a, b in pairwise(path) if a is not None and b is not None
    }
    calls = [row for path in paths for row in path[1:-1] if row is not None]
    matrix[calls] = matrix[:, calls] = np.inf
    for cell, value in kept.items():
        matrix[cell] = value
