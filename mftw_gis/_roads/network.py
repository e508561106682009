"""A driver's graph with the places on it: the tables between them, and the lines that those measure."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.router import Way
from mftw_gis._roads.cache import Arrays, cached, digest
from mftw_gis._roads.compiling import compile_router
from mftw_gis._roads.driving_in import DrivingIn
from mftw_gis._roads.hierarchy import Hierarchy, build_hierarchy
from mftw_gis._roads.itinerary import streets_along
from mftw_gis._roads.kernels.search import NOBODY
from mftw_gis._roads.kernels.sweep import Ends, Fields, Matrices
from mftw_gis._roads.keys import Packing
from mftw_gis._roads.memory import remembered
from mftw_gis._roads.pockets import Copies
from mftw_gis._roads.ragged import spans
from mftw_gis._roads.turns import TurnGraph

# A larger table is measured again about as quickly as it is read, and would crowd the cache.
MOST_CACHED_PLACES = 1500


@dataclass(frozen=True, eq=False)
class StreetRuler:
    hierarchy: Hierarchy
    ends: Ends
    fields: Fields

    def between(self, sources: Ints, targets: Ints) -> Sequence[Floats]:
        blocks = self.hierarchy.block(self.ends, self.fields, sources, targets, 1, lambda _: None)
        return blocks if self.fields.climb_mask else blocks[:2]


class Network:
    """Its nodes are the graph's states that lie in towns, and the copies for streets with hours."""

    def __init__(
        self, graph: TurnGraph, calls: DrivingIn, packing: Packing, name: str, monitor: Monitor
    ) -> None:
        self.stops, self.hours = calls.stops, calls.hours
        self._links, self._packing, self._name, self._monitor = graph.links, packing, name, monitor
        inner = (graph.part[graph.source] >= 0) & (graph.part[graph.source] == graph.part[graph.target])
        edges = graph.source[inner], graph.target[inner], graph.edge_keys(packing)[inner]
        own = Copies(graph.arc, np.arange(len(graph.arc)), *edges)
        arc, leaving, source, target, key = map(np.concatenate, zip(own, *calls.copies, strict=True))
        states = np.append(np.flatnonzero(graph.part >= 0), np.arange(len(graph.arc), len(arc)))
        self._arc = arc[states]
        # One more item, so that no state, which is -1, is no node.
        node = np.full(len(arc) + 1, NOBODY, np.int32)
        node[states] = np.arange(len(states))
        order = np.argsort(source, kind="stable")
        self._edges = node[source[order]], node[target[order]], key[order]
        self._digest = digest(len(states), *self._edges)
        self._ends = self._ends_of(graph, node[self.stops.state], node[leaving[self.stops.state]])

    def table(self, places: Ints, traffic_factor: float, workers: int) -> Matrices:
        fields = self._packing.fields(traffic_factor)

        def measure() -> Arrays:
            ends = Ends(*(column[places] for column in self._ranked_ends))
            stage = f"Measuring travel for the {self._name}"
            return self._hierarchy.table(
                ends, fields, workers, lambda done: self._monitor.progress(stage, done)
            )._asdict()

        def key() -> str:
            return digest(self._digest, fields, *(column[places] for column in self._ends))

        def fetch() -> Arrays:
            return measure() if len(places) > MOST_CACHED_PLACES else cached("table", key(), measure)

        return Matrices(**remembered(lambda: ("table", key()), fetch))

    def ruler(self, places: Ints, traffic_factor: float) -> StreetRuler:
        ends = Ends(*(column[places] for column in self._ranked_ends))
        self._monitor.progress(f"Measuring travel for the {self._name}")
        return StreetRuler(self._hierarchy, ends, self._packing.fields(traffic_factor))

    def way(self, places: Sequence[int]) -> Way:
        parts, streets = [self.stops.point[list(places[:1])]], []
        for source, target in pairwise(places):
            nodes = self._hierarchy.path(self._ranked_ends, source, target)
            if nodes is None:
                raise ValueError(f"The {self._name} has no way from place {source} to place {target}.")
            parts += [self._links.points[self._spots(source, target, nodes)], self.stops.point[[target]]]
            streets.append(streets_along(self._links, self._entered(source, target, nodes)))
        line = np.concatenate(parts)
        line = line[np.append(True, np.diff(line, axis=0).any(axis=1))]
        return Way(line if len(line) > 1 else np.repeat(line, 2, axis=0), streets)

    def _entered(self, source: int, target: int, nodes: Ints) -> Ints:
        """The links that a leg turns into; or its only one, if the vehicle moves at all."""
        if len(nodes) or self.stops.along[source] == self.stops.along[target]:
            return self._arc[nodes] >> 1
        return self.stops.link[[target]]

    def _spots(self, source: int, target: int, nodes: Ints) -> Ints:
        """The vertices passed between two stops."""
        start, end = self.stops.along[[source, target]]
        if not len(nodes):
            return self._stretch(self.stops.link[source], start, end)
        arcs = self._arc[nodes]
        exits = np.flatnonzero(self._ends.exit_node[source] == nodes[0])
        backward = exits[self._ends.exit_key[source, exits].argmin()] >= self._ends.exit_node.shape[1] // 2
        return np.concatenate(
            [
                self._stretch(self.stops.link[source], start, -np.inf if backward else np.inf),
                self._links.spots(arcs[:-1]),
                self._stretch(self.stops.link[target], np.inf if arcs[-1] & 1 else -np.inf, end),
            ]
        )

    def _stretch(self, link: int, start: float, end: float) -> Ints:
        spots = np.arange(self._links.first[link], self._links.last[link] + 1)
        along = self._links.along[spots]
        return spots[(along > min(start, end)) & (along < max(start, end))][:: 1 if start <= end else -1]

    def _ends_of(self, graph: TurnGraph, node: Ints, leaving: Ints) -> Ends:
        """The first half of a stop's exits are those for facing forward."""
        stops = self.stops
        tails, heads, keys = self._edges
        place, heading = np.nonzero(node != NOBODY)
        key = np.where(node == NOBODY, 0, graph.keys_to(self._packing, stops.link, stops.along))

        first, after = (np.searchsorted(tails, leaving[place, heading], side) for side in ("left", "right"))
        edge, owner = spans(first, after - first)
        width = int((after - first).max(initial=1))
        cell = place[owner], heading[owner] * width + edge - first[owner]
        exit_node = np.full((len(node), 2 * width), NOBODY, np.int32)
        exit_key = np.zeros(exit_node.shape, np.int64)
        turn = self._packing.pack(stops.turn_s, 0.0, 0.0, 0)
        exit_node[cell], exit_key[cell] = heads[edge], keys[edge] + (turn - key)[place, heading][owner]
        return Ends(exit_node, exit_key, node, key + turn, turn, stops.link)

    @cached_property
    def _hierarchy(self) -> Hierarchy:
        compile_router(self._monitor)

        def build() -> Arrays:
            stage = f"Preparing the roads for the {self._name}"
            return build_hierarchy(
                len(self._arc), *self._edges, lambda done: self._monitor.progress(stage, done)
            )

        return remembered(
            lambda: ("hierarchy", self._digest), lambda: Hierarchy(cached("hierarchy", self._digest, build))
        )

    @cached_property
    def _ranked_ends(self) -> Ends:
        return self._hierarchy.ranked(self._ends)
