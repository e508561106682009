"""OpenStreetMap's nodes, ways and relations into a RoadMap. Files and downloads share this one filter."""

from array import array
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._roads.ragged import starts, without_repeats
from mftw_gis._roads.rules.quantities import metres
from mftw_gis._roads.rules.vocabulary import CLASSES, NODE_KEYS, WAY_KEYS, Tags, is_road, is_square, mark_of
from mftw_gis._roads.sources.names import NAME_KEY, SIGNED_KEYS, distinct_names, names_in
from mftw_gis._roads.sources.outlines import is_zone, map_zone, runs_beside_streets
from mftw_gis._roads.sources.roadmap import OSM_CREDIT, MapZone, Restriction, RoadMap, distinct_styles

# Part of the cache key of whatever was read through it.
FILTER = sorted(CLASSES), sorted(WAY_KEYS), sorted(NODE_KEYS), NAME_KEY.pattern, SIGNED_KEYS

Pairs = Iterable[tuple[str, str]]
# A node's id, longitude and latitude. None stands for a node that the source lacks.
Node = tuple[int, float, float] | None
# Type (n, w or r), id and role.
Member = tuple[str, int, str]


class Road(NamedTuple):
    # Those that bear on driving.
    tags: Tags
    # All that it is called.
    name: str


def road_of(tags: Pairs) -> Road | None:
    return _road_of(tuple(tags))


# The pieces of a street often have the same tags.
@lru_cache(4096)
def _road_of(tags: tuple[tuple[str, str], ...]) -> Road | None:
    kept = {key: value for key, value in tags if key in WAY_KEYS}
    return Road(kept, names_in(dict(tags))) if is_road(kept) else None


class Collector:
    def __init__(self) -> None:
        self._node_ids, self._coordinates = array("q"), array("d")
        self._ways: list[tuple[int, int, Road]] = []
        self._way_ids: set[int] = set()
        self._marks: dict[int, Tags] = {}
        self._heights: dict[int, float] = {}
        self._relations: dict[int, tuple[Tags, list[Member]]] = {}
        # Squares and zones by name, with the ways around them.
        self._areas: dict[str, tuple[Tags, list[int]]] = {}
        self._outlines: dict[int, list[Node]] = {}

    def add_node(self, node_id: int, tags: Pairs) -> None:
        kept = {key: value for key, value in tags if key in NODE_KEYS}
        if (height := metres(kept.pop("ele", ""))) is not None:
            self._heights[node_id] = height
        if mark := mark_of(kept):
            self._marks[node_id] = mark

    def add_way(self, way_id: int, road: Road, nodes: Iterable[Node]) -> None:
        """A way is broken where nodes are missing, as at the edge of an extract. Repeats are ignored."""
        if way_id not in self._way_ids:
            for node_ids, lonlats in _runs(nodes):
                self.add_run(way_id, road, node_ids, lonlats.tobytes())

    def add_run(self, way_id: int, road: Road, node_ids: list[int], lonlats: bytes) -> None:
        """Nodes that are all there, with their coordinates as packed doubles."""
        self._way_ids.add(way_id)
        self._ways.append((way_id, len(node_ids), road))
        self._node_ids.extend(node_ids)
        self._coordinates.frombytes(lonlats)

    def add_relation(self, relation_id: int, tags: Pairs, members: Iterable[Member]) -> None:
        own = dict(tags)
        if own.get("type", "").startswith("restriction"):
            self._relations[relation_id] = _restriction_tags(own), list(members)
        elif is_zone(own) or _square(own):
            ways = [ref for kind, ref, role in members if kind == "w" and role in ("outer", "inner", "")]
            self._areas[f"relation {relation_id}"] = own, ways

    def add_zone(self, way_id: int, tags: Pairs) -> None:
        """A zone that is one closed way."""
        self._areas[f"way {way_id}"] = dict(tags), [way_id]

    def wanted_outlines(self) -> set[int]:
        """The ways that `add_outline` awaits, once the relations and zones are in."""
        return {way for _, ways in self._areas.values() for way in ways} - self._outlines.keys()

    def add_outline(self, way_id: int, nodes: Iterable[Node]) -> None:
        self._outlines[way_id] = list(nodes)

    def road_map(self) -> RoadMap:
        self._add_squares()
        node_ids = np.array(self._node_ids, np.int64)
        way = np.repeat(np.arange(len(self._ways)), np.array([size for _, size, _ in self._ways], np.int64))
        squares = np.array([is_square(road.tags) for _, _, road in self._ways], np.bool_)
        run = runs_beside_streets(node_ids, way, squares[way])
        kept = without_repeats(node_ids, run)
        _, run_start, sizes = np.unique(run[kept], return_index=True, return_counts=True)
        ways = [self._ways[number] for number in way[kept][run_start].tolist()]
        ids, first, vertices = np.unique(node_ids[kept], return_index=True, return_inverse=True)
        vias = (ref for _, members in self._relations.values() for kind, ref, _ in members if kind == "n")
        wanted = np.array([*self._marks, *self._heights, *vias], np.int64)
        wanted = wanted[np.searchsorted(ids, wanted) < np.searchsorted(ids, wanted, "right")]
        vertex = dict(zip(wanted.tolist(), np.searchsorted(ids, wanted).tolist(), strict=True))
        heights = np.full(len(ids), np.nan)
        for node in self._heights.keys() & vertex.keys():
            heights[vertex[node]] = self._heights[node]
        way_style, styles = distinct_styles(road.tags for _, _, road in ways)
        way_name, names = distinct_names(road.name for _, _, road in ways)
        restrictions = (self._restriction(*relation, vertex) for relation in self._relations.values())
        return RoadMap(
            points=np.array(self._coordinates).reshape(-1, 2)[kept][first],
            heights=heights,
            vertices=vertices,
            way_start=starts(sizes),
            way_id=np.array([way_id for way_id, _, _ in ways], np.int64),
            way_style=way_style,
            styles=styles,
            way_name=way_name,
            names=names,
            marks={vertex[node]: tags for node, tags in self._marks.items() if node in vertex},
            restrictions=[restriction for restriction in restrictions if restriction],
            zones=[zone for zone in self._zones() if zone],
            credit=OSM_CREDIT,
        )

    def _add_squares(self) -> None:
        for tags, ways in self._areas.values():
            if square := _square(tags):
                for way in ways:
                    self.add_way(way, square, self._outlines.get(way, ()))

    def _zones(self) -> Iterator[MapZone | None]:
        for label, (tags, ways) in self._areas.items():
            if is_zone(tags):
                outlines = [self._outlines.get(way, [None]) for way in ways]
                lines = (lonlats for nodes in outlines for _, lonlats in _runs(nodes))
                yield map_zone(label, tags, lines, is_whole=all(map(all, outlines)))

    def _restriction(self, tags: Tags, members: list[Member], vertex: dict[int, int]) -> Restriction | None:
        def refs(kind: str, role: str) -> list[int]:
            return [member[1] for member in members if (member[0], member[2]) == (kind, role)]

        from_ways, via_ways, to_ways = refs("w", "from"), refs("w", "via"), refs("w", "to")
        via_vertex = next((vertex[node] for node in refs("n", "via") if node in vertex), None)
        if self._way_ids.isdisjoint(from_ways) or not to_ways or (via_vertex is None and not via_ways):
            return None
        return Restriction(tags, from_ways, None if via_ways else via_vertex, via_ways, to_ways)


def _runs(nodes: Iterable[Node]) -> Iterator[tuple[list[int], Floats]]:
    """The ids and coordinates of each stretch of nodes that are there."""
    for _, group in groupby(nodes, bool):
        if run := [node for node in group if node]:
            yield [node[0] for node in run], np.array([node[1:] for node in run], float)


def _square(tags: Tags) -> Road | None:
    return road_of([*tags.items(), ("area", "yes")]) if tags.get("type") == "multipolygon" else None


def _restriction_tags(tags: Tags) -> Tags:
    """The hours of `day_on` and `hour_on`, an older way of tagging, become a condition."""
    kept = {key: value for key, value in tags.items() if key.startswith(("restriction", "except", "type"))}
    spans = [
        ",".join(map("-".join, zip(first.split(";"), last.split(";"), strict=True)))
        for first, last in (
            (tags.get(f"{unit}_on", ""), tags.get(f"{unit}_off", "")) for unit in ("day", "hour")
        )
        if first and last and first.count(";") == last.count(";")
    ]
    if spans and "restriction" in kept and "restriction:conditional" not in kept:
        kept["restriction:conditional"] = f"{kept.pop('restriction')} @ ({' '.join(spans)})"
    return kept
