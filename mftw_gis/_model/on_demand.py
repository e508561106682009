"""Matrices whose cells are worked out as they are read, for cases too large for a table of all pairs.

They are indexed as arrays are, by two numbers or by `np.ix_`.
"""

import threading
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, cast

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints


class Ruler(Protocol):
    """Measures between the rows of one travel table. It can be pickled, and threads may share it."""

    def between(self, sources: Ints, targets: Ints) -> Sequence[Floats]:
        """A block of km, one of minutes and, if it measures that, one of climb."""


class OnDemand:
    def __getitem__(self, cells: Any) -> Any:
        raise NotImplementedError


def is_on_demand(matrix: object) -> bool:
    return isinstance(matrix, OnDemand)


def measured(ruler: Ruler, places: int, bases: int) -> list[Floats]:
    """A matrix for each quantity that the ruler gives. The first rows are those of the bases."""
    gauge = _Gauge(ruler, places, bases)
    return [cast(Floats, _Measured(gauge, quantity)) for quantity in range(gauge.quantities)]


def derived(formula: Callable[..., Any], *matrices: Floats) -> Floats:
    """The formula of the matrices' cells. It takes no memory, where a copy would take 4 bytes a pair."""
    return cast(Floats, _Derived(formula, matrices))


def barred(matrix: Floats, is_barred: Bools) -> Floats:
    """With no way to or from some rows. A table is changed in place."""
    if is_on_demand(matrix):
        return cast(Floats, _Barred(matrix, is_barred)) if is_barred.any() else matrix
    matrix[is_barred] = matrix[:, is_barred] = np.inf
    return matrix


class _Gauge:
    """Keeps the legs between bases and all places, and each single leg that was asked for."""

    def __init__(self, ruler: Ruler, places: int, bases: int) -> None:
        self._ruler, self._places, self._bases = ruler, places, bases
        everyone = np.arange(places)
        self._outward = ruler.between(everyone[:bases], everyone)
        self._homeward = ruler.between(everyone, everyone[:bases])
        self.quantities = len(self._outward)
        self._legs: dict[tuple[int, int], list[np.float32]] = {}
        # A block's quantities are read one after another, and are measured once.
        self._latest = threading.local()

    def __reduce__(self) -> tuple[type, tuple[Ruler, int, int]]:
        return _Gauge, (self._ruler, self._places, self._bases)

    def leg(self, source: int, target: int, quantity: int) -> np.float32:
        if source < self._bases:
            return self._outward[quantity][source, target]
        if target < self._bases:
            return self._homeward[quantity][source, target]
        if (source, target) not in self._legs:
            blocks = self._ruler.between(np.array([source]), np.array([target]))
            self._legs[source, target] = [block[0, 0] for block in blocks]
        return self._legs[source, target][quantity]

    def block(self, sources: Ints, targets: Ints, quantity: int) -> Floats:
        if (sources < self._bases).all():
            return self._outward[quantity][np.ix_(sources, targets)]
        if (targets < self._bases).all():
            return self._homeward[quantity][np.ix_(sources, targets)]
        latest, key = self._latest, (sources.tobytes(), targets.tobytes())
        if getattr(latest, "key", None) != key:
            latest.key = latest.blocks = None
            latest.blocks, latest.key = self._ruler.between(sources, targets), key
        return cast(Floats, latest.blocks[quantity])


@dataclass(frozen=True, eq=False)
class _Measured(OnDemand):
    gauge: _Gauge
    quantity: int

    def __getitem__(self, cells: Any) -> Any:
        rows, columns = cells
        if isinstance(rows, np.ndarray):
            return self.gauge.block(rows.ravel(), columns.ravel(), self.quantity)
        return self.gauge.leg(rows, columns, self.quantity)


@dataclass(frozen=True, eq=False)
class _Derived(OnDemand):
    formula: Callable[..., Any]
    matrices: tuple[Floats, ...]

    def __getitem__(self, cells: Any) -> Any:
        return self.formula(*(matrix[cells] for matrix in self.matrices))


@dataclass(frozen=True, eq=False)
class _Barred(OnDemand):
    matrix: Floats
    is_barred: Bools

    def __getitem__(self, cells: Any) -> Any:
        rows, columns = cells
        return np.where(self.is_barred[rows] | self.is_barred[columns], np.float32("inf"), self.matrix[cells])
