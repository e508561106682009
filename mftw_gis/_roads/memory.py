"""Roads and matrices kept in memory from one case to the next, each under all that it was made from."""

import glob
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from mftw_gis._model.errors import InputError

Value = TypeVar("Value")

_MEGABYTE = 2**20
# A short line in GEOS, with its place in a tree.
_BYTES_AN_OBJECT = 400
_ITEMS_WEIGHED = 100


class _Memory:
    """Forgets first what has gone unused the longest."""

    def __init__(self) -> None:
        self.most_bytes = 0.0
        self._kept: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, build: Callable[[], Value]) -> Value:
        with self._lock:
            if key in self._kept:
                self._kept.move_to_end(key)
                return self._kept[key][0]
        value = build()
        if (size := _bytes_in(value, set())) <= self.most_bytes:
            with self._lock:
                self._kept[key] = value, size
            self.trim()
        return value

    def trim(self) -> None:
        with self._lock:
            while sum(size for _, size in self._kept.values()) > self.most_bytes:
                self._kept.popitem(last=False)


_memory = _Memory()


def keep_roads(megabytes: float = 1000) -> None:
    """From now on, keep roads and travel matrices in memory, so that later cases on them start at once.

    Results do not change: whatever a changed file, place or setting affects is worked out again.

    Parameters
    ----------
    megabytes
        About the most memory to use. What has gone unused the longest is dropped first. With 0, everything
        is dropped and nothing more is kept, as at the start.
    """
    if not megabytes >= 0:
        raise InputError(f"megabytes is {megabytes!r}: give a number of at least 0.")
    _memory.most_bytes = megabytes * _MEGABYTE
    _memory.trim()


def remembered(key: Callable[[], Hashable], build: Callable[[], Value]) -> Value:
    """What `build` gave for this key before, which nobody may alter. Only `keep_roads` pays for the key."""
    return _memory.get(key(), build) if _memory.most_bytes else build()


def files_of(path: Path) -> list[Path]:
    """The file and its companions, such as a shapefile's fields or a GeoPackage's latest edits."""
    if path.is_dir():
        return sorted(file for file in path.rglob("*") if file.is_file())
    real = path.resolve()
    journals = [real.with_name(real.name + end) for end in ("-wal", "-journal")]
    stands_alone = path.suffix.lower() in (".gpkg", ".pbf", ".osm", ".gz", ".bz2", ".graphml")
    beside = (
        [] if stands_alone else [f for p in {path, real} for f in p.parent.glob(f"{glob.escape(p.stem)}.*")]
    )
    return [path, *sorted(file for file in (*journals, *beside) if file.is_file() and file.stat().st_size)]


def _bytes_in(value: object, seen: set[int]) -> int:
    """An estimate of all that a value keeps alive. A long list is judged by its first items."""
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return value.nbytes + value.size * _BYTES_AN_OBJECT * (value.dtype == object)
    if isinstance(value, list | tuple | set | frozenset):
        parts = list(value)
    else:
        parts = list((value if isinstance(value, dict) else getattr(value, "__dict__", {})).values())
    weighed = parts[:_ITEMS_WEIGHED]
    inner = sum(_bytes_in(part, seen) for part in weighed)
    return sys.getsizeof(value) + inner * len(parts) // max(len(weighed), 1)
