"""Small maps, drawn in metres east and north of a point in Arizona."""

from dataclasses import replace
from xml.sax.saxutils import quoteattr

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj
import shapely

from mftw_gis import Monitor
from mftw_gis._model.case import Case, RoadFile
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.settings import Settings
from mftw_gis._roads.routers import open_router

PLANE = pyproj.CRS("+proj=aeqd +lon_0=-111.93 +lat_0=33.41 +datum=WGS84")
_TO_DEGREES = pyproj.Transformer.from_crs(PLANE, 4326, always_xy=True)

TRUCK = VehicleType(id="truck", kind="cv", profile="truck")
VAN = VehicleType(id="van", kind="ev", profile="van")
BIKE = VehicleType(id="bike", kind="ev", profile="cargo_bike")
# What the van takes to turn round.
TURN_S = 40


def degrees(points):
    return np.column_stack(_TO_DEGREES.transform(*np.array(points, float).reshape(-1, 2).T))


def in_metres(line):
    plane = np.column_stack(_TO_DEGREES.transform(*line.T, direction="INVERSE"))
    return [tuple(point) for point in np.rint(plane).astype(int).tolist()]


class Notes(Monitor):
    def __init__(self):
        self.notes, self.stages = [], []

    def note(self, text):
        if not text.startswith("Compiling"):
            self.notes.append(text)

    def progress(self, stage, done=None, best_cost=None):
        self.stages.append((stage, done))


class Osm:
    """Ways that name the same point share a node. In a tag's name, `__` stands for a colon."""

    def __init__(self):
        self.nodes, self.ways, self.relations = {}, [], []

    def node(self, point, **tags):
        number, known = self.nodes.setdefault(point, (len(self.nodes) + 1, {}))
        known.update(_spelt(tags))
        return number

    def way(self, *points, **tags):
        self.ways.append(([self.node(point) for point in points], _spelt({"highway": "residential", **tags})))
        return len(self.ways)

    def restrict(self, source, via, target, **tags):
        """`via` is a point or a list of ways."""
        middle = [("way", way) for way in via] if isinstance(via, list) else [("node", self.node(via))]
        members = [("way", source, "from"), *((*each, "via") for each in middle), ("way", target, "to")]
        self.relations.append((members, _spelt({"type": "restriction", **tags})))

    def elements(self):
        """As Overpass gives them in JSON."""
        places = degrees(list(self.nodes)).round(7).tolist()
        nodes = [
            {"type": "node", "id": number, "lon": lon, "lat": lat, "tags": tags}
            for (number, tags), (lon, lat) in zip(self.nodes.values(), places, strict=True)
        ]
        ways = [
            {"type": "way", "id": n, "nodes": refs, "tags": tags}
            for n, (refs, tags) in enumerate(self.ways, 1)
        ]
        relations = [
            {"type": "relation", "id": n, "tags": tags}
            | {"members": [{"type": kind, "ref": ref, "role": role} for kind, ref, role in members]}
            for n, (members, tags) in enumerate(self.relations, 1)
        ]
        return nodes + ways + relations

    def write(self, path, elements=None):
        rows = "\n".join(map(_xml, elements or self.elements()))
        path.write_text(
            f'<?xml version="1.0" encoding="UTF-8"?>\n<osm version="0.6">\n{rows}\n</osm>', "utf-8"
        )
        return path


def _spelt(tags):
    return {
        key.removesuffix("_").replace("__", ":"): str(value)
        for key, value in tags.items()
        if value is not None
    }


def _xml(element):
    own = " ".join(f'{key}="{element[key]}"' for key in ("id", "lon", "lat") if key in element)
    inner = [f'<nd ref="{ref}"/>' for ref in element.get("nodes", ())]
    inner += [
        '<member type="{type}" ref="{ref}" role="{role}"/>'.format(**m) for m in element.get("members", ())
    ]
    inner += [f"<tag k={quoteattr(key)} v={quoteattr(value)}/>" for key, value in element["tags"].items()]
    return f"<{element['type']} {own}>{''.join(inner)}</{element['type']}>"


def block(**short_cut):
    """A street with a 400 m short cut in the middle, and a way round that is 200 m longer.

    From WEST to EAST is 600 m by the short cut and 800 m round the block.
    """
    osm = Osm()
    osm.way((-200, 0), (0, 0))
    osm.way((0, 0), (200, 0), (400, 0), **short_cut)
    osm.way((400, 0), (600, 0))
    osm.way((0, 0), (0, 100), (400, 100), (400, 0))
    return osm


WEST, EAST = (-100, 0), (500, 0)


def line_layer(lines, crs=PLANE, **columns):
    shapes = [
        each if each is None or isinstance(each, shapely.Geometry) else shapely.LineString(each)
        for each in lines
    ]
    return gpd.GeoDataFrame(columns, geometry=shapes, crs=PLANE).to_crs(crs)


def case_of(path, points, *, zones=None, hours=(420.0, 1140.0), faulty=(), day=None, **settings):
    """The first point is the depot and the others are customers: place numbers are positions in `points`."""
    places = gpd.GeoDataFrame(
        {"id": [f"p{n}" for n in range(len(points))], "tw_start": hours[0], "tw_end": hours[1]},
        geometry=shapely.points(degrees(points)),
        crs=4326,
    )
    places["fault_code"] = ["stray" if place in faulty else "" for place in range(len(points))]
    case = Case(
        name="test",
        depots=places[:1],
        hubs=places[:0],
        customers=places[1:].reset_index(drop=True),
        vehicles=(TRUCK, VAN),
        settings=Settings(**{"workers": 1} | settings),
        crs=pyproj.CRS(4326),
        customer_columns=pd.DataFrame(),
        roads=path and RoadFile(path),
        day=day,
    )
    if zones:
        table = {"id": list(zones), "bans": [bans for bans, *_ in zones.values()]}
        table["hours"] = ["".join(hours) for _, _, *hours in zones.values()]
        shapes = [shapely.box(*bounds) for _, bounds, *_ in zones.values()]
        return replace(case, zones=gpd.GeoDataFrame(table, geometry=shapes, crs=PLANE).to_crs(4326))
    return case


class Drive:
    """A router, asked in whole metres."""

    def __init__(self, case, vehicle=VAN):
        self._monitor, self._vehicle = Notes(), vehicle
        self.router = open_router(case, self._monitor)
        self.travel = self.router.table(vehicle, np.arange(len(case.column("id"))))
        self.notes, self.stages = self._monitor.notes, self._monitor.stages

    def metres(self, source=0, target=1):
        return float(np.rint(1000 * self.travel.km[source, target]))

    def seconds(self, source=0, target=1):
        return round(60 * float(self.travel.minutes[source, target]), 1)

    def line(self, *places):
        return in_metres(self.router.way(self._vehicle, places).line)

    def streets(self, *places):
        return self.router.way(self._vehicle, places).streets

    @property
    def there_and_back(self):
        return self.metres(0, 1), self.metres(1, 0)

    @property
    def snap_metres(self):
        return np.rint(self.router.snap_metres(self._vehicle)).tolist()
