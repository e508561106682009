"""What OpenStreetMap has beside the roads, such as shops and car parks, from a file or from Overpass."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import osmium
import shapely
from osmium.filter import IdFilter, KeyFilter, TagFilter

from mftw_gis._model.arrays import Floats
from mftw_gis._model.meridians import near_meridian
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.rules.vocabulary import Tags
from mftw_gis._roads.sources.area import Area
from mftw_gis._roads.sources.osm_objects import Nodes, objects, opened_osm, osm_file, tag_pairs

# By key, the values to look for. With none, any value will do.
Wanted = Mapping[str, tuple[str, ...]]

_TILE_DEGREES = 0.3


class Feature(NamedTuple):
    # As in its address on openstreetmap.org: `way/123`.
    osm_id: str
    # The value of the tag that it was wanted for.
    kind: str
    tags: Tags
    # In longitude and latitude. A point for a node, and where the source has too little of the outline.
    shape: shapely.Geometry

    @property
    def name(self) -> str:
        return next((self.tags[key] for key in ("name", "brand", "operator") if key in self.tags), "")


class _Element(NamedTuple):
    osm_id: str
    tags: Tags
    lines: list[Floats]


def file_features(path: Path, wanted: Wanted, area: Area | None = None) -> list[Feature]:
    with opened_osm(*osm_file(path)) as file:
        return _features(_in_file(file, wanted), wanted, area)


def downloaded_features(url: str | None, wanted: Wanted, area: Area, monitor: Monitor) -> list[Feature]:
    # Most runs need no HTTP library, and it is slow to load.
    from mftw_gis._roads.sources.overpass_server import Overpass

    filters = [f'["{key}"~"^({"|".join(values) or ".*"})$"]' for key, values in wanted.items()]

    def query(box: str) -> str:
        return f"({''.join(f'nwr{each}({box});' for each in filters)});out geom;"

    tiles = Overpass(url, monitor).tiles(area, _TILE_DEGREES, query, "Downloading the premises")
    return _features((_from_overpass(element) for tile in tiles for element in tile), wanted, area)


def _features(elements: Iterable[_Element], wanted: Wanted, area: Area | None) -> list[Feature]:
    """In one order, whatever the source, and each once."""
    found = {}
    for osm_id, tags, lines in elements:
        kind, lines = _kind(tags, wanted), [line for line in lines if len(line)]
        if kind and lines and (area is None or area.holds(*lines[0][0])):
            meridian = area.middle if area else lines[0][0, 0]
            shape = _shape([near_meridian(line, meridian) for line in lines])
            found[osm_id] = Feature(osm_id, kind, tags, shape)
    return [found[osm_id] for osm_id in sorted(found)]


def _kind(tags: Any, wanted: Wanted) -> str | None:
    fitting = (key for key, values in wanted.items() if key in tags and (not values or tags[key] in values))
    return next((tags[key] for key in fitting), None)


def _shape(lines: list[Floats]) -> shapely.Geometry:
    if sides := [shapely.LineString(line) for line in lines if len(line) > 1]:
        shape = shapely.build_area(shapely.union_all(sides))
        if not shape.is_empty:
            return shape
    return shapely.Point(np.concatenate(lines).mean(axis=0))


def _in_file(file: Any, wanted: Wanted) -> Iterator[_Element]:
    pairs = [(key, value) for key, values in wanted.items() for value in values]
    tagged, nodes = TagFilter(*pairs) if all(wanted.values()) else KeyFilter(*wanted), Nodes(file)
    for node in objects(file, osmium.osm.NODE, nodes.index, tagged):
        if (at := node.location).valid():
            yield _Element(f"node/{node.id}", dict(tag_pairs(node.tags)), [np.array([[at.lon, at.lat]])])
    for way in objects(file, osmium.osm.WAY, tagged, nodes.index):
        yield _Element(f"way/{way.id}", dict(tag_pairs(way.tags)), [nodes.line(way)])
    areas = [
        (each.id, dict(tag_pairs(each.tags)), [member.ref for member in each.members if member.type == "w"])
        for each in objects(file, osmium.osm.RELATION, tagged)
        if _is_area(each.tags)
    ]
    # The filter takes no negative ids, which only an editor's drafts have.
    if rings := {way for *_, ways in areas for way in ways if way >= 0}:
        lines = {w.id: nodes.line(w) for w in objects(file, osmium.osm.WAY, IdFilter(rings), nodes.index)}
        for number, tags, ways in areas:
            yield _Element(f"relation/{number}", tags, [lines[way] for way in ways if way in lines])


def _from_overpass(element: dict[str, Any]) -> _Element:
    tags = element.get("tags", {})
    if element["type"] == "relation":
        outlines = [member.get("geometry", ()) for member in element["members"] if _is_area(tags)]
    else:
        outlines = [element.get("geometry", ()) if element["type"] == "way" else [element]]
    lines = [np.array([(at["lon"], at["lat"]) for at in outline if at], float) for outline in outlines]
    return _Element(f"{element['type']}/{element['id']}", tags, lines)


def _is_area(relation: Any) -> bool:
    return relation.get("type") == "multipolygon"
