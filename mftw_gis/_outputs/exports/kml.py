"""KML 2.2: a folder for each trip, with its line in the vehicle's colour and a pin for each stop."""

import html
from itertools import chain
from pathlib import Path
from xml.etree.ElementTree import Element

from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.exports.text import add, write_xml
from mftw_gis._outputs.exports.trips import Trip, about, trips_by_vehicle
from mftw_gis._outputs.schema import PRODUCT


def to_folder(source: Source, folder: Path) -> None:
    for name, trips in trips_by_vehicle(source).items():
        _write(source, trips[0].vehicle, trips, folder / f"{name}.kml")


def to_file(source: Source, path: Path) -> None:
    _write(source, source.summary.get("case", ""), list(chain(*trips_by_vehicle(source).values())), path)


def _write(source: Source, title: str, trips: list[Trip], path: Path) -> None:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = add(root, "Document", id=PRODUCT)
    add(document, "name", f"{title}, {source.summary['day']}")
    if lines := about(source):
        _describe(document, lines)
    for color in dict.fromkeys(trip.color for trip in trips):
        _add_style(document, color)
    for trip in trips:
        folder = add(document, "Folder")
        add(folder, "name", trip.name)
        line = add(_placemark(folder, trip, trip.name, []), "LineString")
        add(line, "tessellate", "1")
        add(line, "coordinates", " ".join(f"{lon:.6f},{lat:.6f}" for lon, lat in trip.line))
        for pin in trip.without("return"):
            point = add(_placemark(folder, trip, pin.name, pin.details), "Point")
            add(point, "coordinates", f"{pin.lon:.6f},{pin.lat:.6f}")
    write_xml(root, path)


def _add_style(document: Element, color: str) -> None:
    style, opaque_bgr = add(document, "Style", id=f"c{color[1:]}"), f"ff{color[5:7]}{color[3:5]}{color[1:3]}"
    add(add(style, "IconStyle"), "color", opaque_bgr)
    line = add(style, "LineStyle")
    add(line, "color", opaque_bgr)
    add(line, "width", "4")
    # The usual balloon would show the name too, as HTML.
    add(add(style, "BalloonStyle"), "text", "$[description]")


def _placemark(folder: Element, trip: Trip, name: str, details: list[str]) -> Element:
    placemark = add(folder, "Placemark")
    add(placemark, "name", name)
    _describe(placemark, [name, *details])
    add(placemark, "styleUrl", f"#c{trip.color[1:]}")
    return placemark


def _describe(parent: Element, lines: list[str]) -> None:
    """Viewers read a description as HTML once they have read the XML, so text is escaped for both."""
    add(parent, "description", "<br/>".join(html.escape(line, quote=False) for line in lines))
