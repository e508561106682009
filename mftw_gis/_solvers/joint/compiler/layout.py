"""Turns classes of annotated fields into records that NumPy, the kernels and mypy all understand."""

import functools
from collections.abc import Iterator
from typing import Annotated, Any, Protocol, TypeVar, cast, get_args, get_origin, get_type_hints, overload

import numpy as np
from numpy.typing import NDArray

Item = TypeVar("Item")
Row_co = TypeVar("Row_co", covariant=True)

# Stored in four bytes, and widened when read.
Index = Annotated[int, np.int32]
Single = Annotated[float, np.float32]
# A field that the journal does not save, because it is worked out again after an undo.
Derived = Annotated[Item, "derived"]

_STORED = {bool: np.bool_, int: np.int64, float: np.float64}


class Record:
    """Subclasses only declare fields. Their instances are rows of a `Table`."""


class Journaled(Record):
    """A record that the journal can save and restore."""

    stamp: Derived[int]
    """The step in which it was last saved."""
    word: Derived[int]
    """Where its saved fields start among the plan's words."""


class Table(Protocol[Row_co]):
    """Records in a row. Outside the kernels, a field of the table is that field of all its records."""

    def __getitem__(self, number: int) -> Row_co: ...
    def __iter__(self) -> Iterator[Row_co]: ...
    def __len__(self) -> int: ...
    def __getattr__(self, field: str) -> NDArray[Any]: ...
    def __setattr__(self, field: str, values: Any) -> None: ...


class Column(Protocol[Item]):
    """Numbers in a row. Kernels index them one at a time."""

    @overload
    def __getitem__(self, number: int) -> Item: ...
    @overload
    def __getitem__(self, numbers: slice | NDArray[Any]) -> NDArray[Any]: ...
    def __setitem__(self, numbers: int | slice | NDArray[Any], values: Item | NDArray[Any]) -> None: ...
    def __len__(self) -> int: ...


def stored_as(hint: Any) -> np.dtype[Any]:
    """The type in memory of an annotation: a number, or a record."""
    if get_origin(hint) is Annotated:
        base, *marks = get_args(hint)
        return np.dtype(next((mark for mark in marks if mark != "derived"), _STORED[base]))
    return np.dtype(_STORED[hint]) if hint in _STORED else _record_dtype(hint)


def _fields(record: type) -> tuple[dict[str, Any], dict[str, Any]]:
    """The derived fields, and the others."""
    hints = get_type_hints(record, include_extras=True)
    derived = {name: hint for name, hint in hints.items() if "derived" in get_args(hint)}
    return derived, {name: hint for name, hint in hints.items() if name not in derived}


@functools.cache
def _record_dtype(record: type) -> np.dtype[np.void]:
    """Derived fields go first, so that those which the journal saves are one run of whole words."""
    derived, saved = _fields(record)
    fields = [(name, stored_as(hint)) for name, hint in (derived | saved).items()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


def saved_span(record: type) -> range:
    """The words of a journaled record that the journal saves."""
    dtype, (_, saved) = _record_dtype(record), _fields(record)
    first: int = cast(Any, dtype.fields)[next(iter(saved))][1]
    return range(first // 8, dtype.itemsize // 8)


def new_table(record: type[Item], size: int) -> Table[Item]:
    return cast(Table[Item], np.zeros(size, stored_as(record)).view(np.recarray))
