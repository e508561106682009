"""The drivers' pack: a page for each vehicle and each hub, and an index. They need no script or network."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import quote

from mftw_gis._model.clock import clock
from mftw_gis._outputs.exports.hand_overs import hubs
from mftw_gis._outputs.exports.rounds import Point, amount, rounds
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.exports.text import legal
from mftw_gis._outputs.reading import stated_now
from mftw_gis._outputs.report.words import counted, number
from mftw_gis._outputs.rows import grouped, rows_of
from mftw_gis._outputs.templating import templates
from mftw_gis._version import VERSION

_INDEX = "index"
# The changes that bring a customer to a driver who did not have it before.
_NEW_TO_A_DRIVER = ("added", "served", "vehicle")
_TAKEN_AWAY = ("cancelled", "unserved", "vehicle")


@dataclass(frozen=True)
class _Page:
    file_name: str
    title: str
    template: str
    facts: dict[str, Any]


def to_folder(source: Source, folder: Path) -> None:
    write = _writer(source, link=lambda name: f"{quote(name)}.html")
    for page in _pages(source):
        write([page], folder / f"{page.file_name}.html")


def to_file(source: Source, path: Path) -> None:
    """All pages in a row, to print in one go."""
    _writer(source, link=lambda name: f"#{quote(name)}")(list(_pages(source)), path)


def _pages(source: Source) -> Iterator[_Page]:
    days, bases = rounds(source), list(hubs(source))
    overview = {"rounds": days, "hubs": bases, "unserved": rows_of(source.layers, "unserved")}
    yield _Page(_INDEX, source.summary.get("case", ""), "index", overview)
    changes = rows_of(source.layers, "changes")
    new = {change["id"] for change in changes if change["change"] in _NEW_TO_A_DRIVER}
    taken = grouped((change for change in changes if change["change"] in _TAKEN_AWAY), "before")
    for day in days:
        yield _Page(day.file_name, day.name, "vehicle", {"round": day, "new": new, "taken": taken[day.name]})
    for hub in bases:
        yield _Page(hub.file_name, hub.name, "hub", {"hub": hub})


def _writer(source: Source, link: Callable[[str], str]) -> Callable[[list[_Page], Path], None]:
    filters: dict[str, Callable[..., object]] = {"amount": amount, "clock": clock, "counted": counted}
    filters |= {"number": number, "link": link, "directions": _directions}
    filters["naming"] = partial(_naming, source.faults)
    template = templates(__package__, **filters).get_template("pack.html")
    shared = {
        "version": VERSION,
        "date": source.date,
        "case": source.summary.get("case", ""),
        "credit": source.summary.get("credit", ""),
        "planar": source.planar,
        "now": stated_now(source.layers),
        "faults": source.faults,
        "file_names": source.file_names,
    }

    def write(pages: list[_Page], path: Path) -> None:
        path.write_text(legal(template.render(shared, pages=pages)), "utf-8", newline="\n")

    return write


def _naming(faults: list[str], names: list[str]) -> list[str]:
    """The faults that speak of any of these vehicles, places or customers."""
    if not faults:
        return []
    pattern = re.compile(rf"(?<![\w:.-])({'|'.join(map(re.escape, names))})(?![\w-]|:\d)")
    return list(filter(pattern.search, faults))


def _directions(point: Point, profile: str) -> str:
    """It opens the maps app on Android and iOS, or else a web page. It holds nothing but the point."""
    mode = "bicycling" if profile == "cargo_bike" else "driving"
    return f"https://www.google.com/maps/dir/?api=1&destination={point.lat:.6f}%2C{point.lon:.6f}&travelmode={mode}"
