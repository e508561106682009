"""The passes over all pairs of places. A divided search makes them for each region, side by side."""

from math import sqrt

from mftw_gis._jit import kernel
from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._solvers.joint.records.plan import NO_ROAD

POSITIONS = 2**20


@kernel(_nrt=False)
def copy_rows(block: Floats, first: int, order: Ints, position: Ints, square: Floats, field: int) -> None:
    """Rows of a matrix from `first` on go to a field of the square, whose rows and columns are in `order`."""
    for row in range(len(block)):
        line = square[position[first + row]]
        for column in range(len(order)):
            value = block[row, order[column]]
            line[column, field] = value if value < NO_ROAD else NO_ROAD


@kernel(_nrt=False)
def add_footwork(square: Floats, stop: Ints, back: Floats, out: Floats, offset: Floats, pace: float) -> None:
    """As `Doors.minutes`. `out` includes the parking, and `pace` is in minutes a metre."""
    for row in range(len(stop)):
        for column in range(len(stop)):
            minutes = back[row] + out[column]
            if stop[row] == stop[column]:
                squares = 0.0
                for axis in range(offset.shape[1]):
                    squares += (offset[column, axis] - offset[row, axis]) ** 2
                minutes = sqrt(squares) * pace
            square[row, column, 1] = min(square[row, column, 1] + minutes, NO_ROAD)


@kernel(_nrt=False)
def write_keys(legs: Floats, lines: Ints, rows: Ints, first: int, km: Floats, keys: Ints) -> None:
    """For each customer from `first` on, keys that sort all by distance, with the position in the low bits.

    They go by the shorter direction of any matrix. `lines` and `rows` have a row for each, and `km` is room.
    """
    count, width = keys.shape
    for at in range(count):
        for other in range(width):
            km[at, other] = NO_ROAD
    for matrix in range(len(rows)):
        line, row = lines[matrix], rows[matrix]
        # Each direction by itself, so that either is read along the matrix's rows.
        for at in range(count):
            start = line[first + at]
            for other in range(width):
                km[at, other] = min(km[at, other], legs[start + row[other], 0])
        for other in range(width):
            start = line[other]
            for at in range(count):
                km[at, other] = min(km[at, other], legs[start + row[first + at], 0])
    for at in range(count):
        for other in range(width):
            keys[at, other] = (int(km[at, other] * POSITIONS) + 1) * POSITIONS + other
        keys[at, first + at] = first + at


# How they are called, so that they can be compiled with no problem at hand.
SIGNATURES = {
    copy_rows: "(float32[:, ::1], int64, int64[::1], int64[::1], float32[:, :, ::1], int64)",
    add_footwork: "(float32[:, :, ::1], int64[::1], float64[::1], float64[::1], float64[:, ::1], float64)",
    write_keys: "(float32[:, ::1], int64[:, ::1], int64[:, ::1], int64, float32[:, ::1], int64[:, ::1])",
}
