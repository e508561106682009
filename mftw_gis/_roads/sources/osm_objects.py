"""The objects of OpenStreetMap files: PBF, and XML that is plain, gzipped or bzipped."""

import bz2
import gzip
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np
import osmium

from mftw_gis._model.arrays import Floats
from mftw_gis._model.errors import InputError
from mftw_gis._model.garbage import without_garbage_collection
from mftw_gis._roads.sources.elements import Node

_LINES = osmium.geom.WKBFactory()
_WKB_HEADER = 9
_SIGNATURES = {b"\x1f\x8b": "osm.gz", b"BZh": "osm.bz2"}


class NoOsmFileError(InputError):
    """The file is there, but holds something else."""


def osm_format(path: Path) -> str | None:
    """Osmium's name for the format, told by content, since downloads come with any name or none."""
    with path.open("rb") as file:
        head = file.read(1024)
    if b"OSMHeader" in head[:20]:
        return "pbf"
    if not path.name.lower().removesuffix(".gz").removesuffix(".bz2").endswith("graphml"):
        for signature, name in _SIGNATURES.items():
            if head.startswith(signature):
                return name
    if b"<osm" in head.replace(b"\0", b""):
        return "osm"
    return {".pbf": "pbf", ".osm": "osm"}.get(path.suffix.lower())


def osm_file(path: Path) -> tuple[Path, str]:
    """With its format, where nothing but OpenStreetMap data will do."""
    try:
        file_format = None if path.is_dir() else osm_format(path)
    except OSError as error:
        raise InputError(f"The map {path} cannot be read ({error.strerror}): check its name.") from error
    if file_format is None:
        raise NoOsmFileError(
            f"{path.name} is no OpenStreetMap file: give an extract, such as an .osm.pbf from "
            "download.geofabrik.de."
        )
    return path, file_format


@contextmanager
def opened_osm(path: Path, file_format: str) -> Iterator[Any]:
    """Damage shows only as the objects are read, so that belongs in the block too."""
    try:
        # Looking for cycles would take an eighth of the time.
        with without_garbage_collection():
            yield _opened(path.absolute(), file_format)
    except (RuntimeError, ValueError, OSError, EOFError, zlib.error, osmium.InvalidLocationError) as error:
        raise InputError(
            f"{path.name} cannot be read as OpenStreetMap data ({error}): download or export it again."
        ) from error


def _opened(path: Path, file_format: str) -> Any:
    """On Windows osmium cannot open a name that is not ASCII, so Python reads such a file for it."""
    if str(path).isascii():
        return osmium.io.File(str(path), file_format)
    data = path.read_bytes()
    unpack = {"osm.gz": gzip.decompress, "osm.bz2": bz2.decompress}.get(file_format)
    return osmium.io.FileBuffer(unpack(data), "osm") if unpack else osmium.io.FileBuffer(data, file_format)


def tag_pairs(tags: Any) -> Iterator[tuple[str, str]]:
    """Stops short of the iterator's end, which costs osmium a slow C++ exception."""
    return islice(tags, len(tags))


def objects(file: Any, kinds: Any, *filters: Any) -> Iterator[Any]:
    processor = osmium.FileProcessor(file, kinds)
    for each in filters:
        processor.with_filter(each)
    return iter(processor)


class Nodes:
    """Where the nodes of ways are. `index` is a filter: first for the nodes, then for the ways."""

    def __init__(self, file: Any) -> None:
        self._file = file
        self._drafts: dict[int, Node] | None = None
        self.index = osmium.NodeLocationsForWays(osmium.index.create_map("flex_mem"))
        self.index.ignore_errors()

    def of(self, way: Any) -> list[Node]:
        return [(n.ref, n.lon, n.lat) if n.location.valid() else self._draft(n.ref) for n in way.nodes]

    def packed(self, way: Any) -> bytes:
        """Its coordinates as doubles, which is far quicker. Empty unless the index has them all."""
        try:
            return bytes.fromhex(_LINES.create_linestring(way, osmium.geom.ALL))[_WKB_HEADER:]
        except (osmium.InvalidLocationError, RuntimeError):
            return b""

    def line(self, way: Any) -> Floats:
        """The coordinates of those of its nodes that the file has."""
        if packed := self.packed(way):
            return np.frombuffer(packed).reshape(-1, 2)
        return np.array([node[1:] for node in self.of(way) if node], float).reshape(-1, 2)

    def _draft(self, node_id: int) -> Node:
        """Nodes drawn in an editor and never uploaded have negative ids, which the index skips."""
        if node_id >= 0:
            return None
        if self._drafts is None:
            nodes = (n for n in objects(self._file, osmium.osm.NODE) if n.id < 0 and n.location.valid())
            self._drafts = {node.id: (node.id, node.lon, node.lat) for node in nodes}
        return self._drafts.get(node_id)
