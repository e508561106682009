"""GPX 1.1: for each trip its stops as waypoints and as a route, and its way as a track."""

from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import Element

from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.exports.text import add, write_xml
from mftw_gis._outputs.exports.trips import Trip, about, trips_by_vehicle
from mftw_gis._outputs.schema import PRODUCT

# Some apps show a description as HTML and others as it stands, so entities would not do.
_NO_TAGS = str.maketrans("<>", "‹›")


def to_folder(source: Source, folder: Path) -> None:
    for name, trips in trips_by_vehicle(source).items():
        _write(source, trips[0].vehicle, trips, folder / f"{name}.gpx")


def to_file(source: Source, path: Path) -> None:
    _write(source, source.summary.get("case", ""), list(chain(*trips_by_vehicle(source).values())), path)


def _write(source: Source, title: str, trips: list[Trip], path: Path) -> None:
    """Times are in the names only: GPX wants UTC, and a plan knows only the local clock."""
    root = Element("gpx", version="1.1", creator=PRODUCT, xmlns="http://www.topografix.com/GPX/1/1")
    metadata = add(root, "metadata")
    add(metadata, "name", f"{title}, {source.summary['day']}")
    if lines := about(source):
        add(metadata, "desc", "\n".join(lines).translate(_NO_TAGS))
    for trip in trips:
        for pin in trip.without("return"):
            point = _point(root, "wpt", pin.lon, pin.lat)
            add(point, "name", pin.name)
            add(point, "desc", "\n".join(pin.details).translate(_NO_TAGS))
            add(point, "type", trip.vehicle)
    for trip in trips:
        route = add(root, "rte")
        add(route, "name", trip.name)
        for pin in trip.without("break"):
            add(_point(route, "rtept", pin.lon, pin.lat), "name", pin.name)
    for trip in trips:
        track = add(root, "trk")
        add(track, "name", trip.name)
        segment = add(track, "trkseg")
        for lon, lat in trip.line:
            _point(segment, "trkpt", lon, lat)
    write_xml(root, path)


def _point(parent: Element, tag: str, lon: float, lat: float) -> Element:
    return add(parent, tag, lat=f"{lat:.6f}", lon=f"{lon:.6f}")
