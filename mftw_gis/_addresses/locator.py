"""Choosing the map that a case's addresses are looked up in, and keeping it."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from mftw_gis._addresses.gazetteer import Gazetteer
from mftw_gis._addresses.sources.book import EDITION, Book, collect
from mftw_gis._addresses.sources.osm_file import file_elements
from mftw_gis._model.addresses import Address, Location, NoAddressMapError, NotFound
from mftw_gis._model.arrays import Floats
from mftw_gis._model.case import RoadFile, RoadLines
from mftw_gis._model.meridians import near_meridian
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings import Settings
from mftw_gis._roads.cache import cached_json, digest
from mftw_gis._roads.sources.area import Area, area_around
from mftw_gis._roads.sources.osm_objects import NoOsmFileError, opened_osm, osm_file

_DOWNLOAD_KM, _FILE_KM = 10, 50
_GIVE_A_MAP = "give an OpenStreetMap extract with --roads, or with --set addresses=FILE"


def locate_on_map(
    addresses: Sequence[Address],
    near: Floats,
    roads: RoadFile | RoadLines | None,
    settings: Settings,
    monitor: Monitor,
) -> list[Location | NotFound]:
    monitor.progress("Reading the map's addresses")
    if source := _osm_file(roads, settings):
        label, area = source[0].name, _area(near, settings.address_km or _FILE_KM) if len(near) else None
        book = _read(*source, area)
    else:
        label, (area, book) = "the download", _download(addresses, near, settings, monitor)
    if not (book.houses or book.ways):
        where = f" around the places that have coordinates ({area})" if area else ""
        raise NoAddressMapError(f"{label} has no addresses or named streets{where}: {_GIVE_A_MAP}")
    monitor.progress("Finding the addresses", 0)
    gazetteer, distinct, found = Gazetteer(book), dict.fromkeys(addresses), {}
    for number, address in enumerate(distinct, 1):
        found[address] = gazetteer.locate(address)
        monitor.progress("Finding the addresses", number / len(distinct))
    if area and 2 * sum(isinstance(each, NotFound) for each in found.values()) > len(found) > 1:
        monitor.note(
            f"Most addresses were not found within {area}. If they lie farther out, raise address_km."
        )
    return [found[address] for address in addresses]


def _osm_file(roads: RoadFile | RoadLines | None, settings: Settings) -> tuple[Path, str] | None:
    """With its format. None where the roads are downloaded, and so the addresses may be."""
    path = Path(settings.addresses) if settings.addresses else getattr(roads, "path", None)
    if path:
        with suppress(NoOsmFileError):
            return osm_file(path)
    if path or roads:
        name = path.name if path else "the layer of roads"
        raise NoAddressMapError(f"{name} is no OpenStreetMap file, and so has no addresses: {_GIVE_A_MAP}")
    if settings.roads or settings.matrix:
        raise NoAddressMapError(f"the case has no map to find addresses on: {_GIVE_A_MAP}")
    return None


def _area(near: Floats, km: float) -> Area:
    return area_around(near_meridian(near, near[0, 0]), km)


def _read(path: Path, file_format: str, area: Area | None) -> Book:
    def read() -> Book:
        with opened_osm(path, file_format) as file:
            return collect(file_elements(file, area))

    return Book.from_json(cached_json("addresses", digest(path, area, EDITION), read, any))


def _download(
    addresses: Sequence[Address], near: Floats, settings: Settings, monitor: Monitor
) -> tuple[Area, Book]:
    # Most runs need no HTTP library, and it is slow to load.
    from mftw_gis._addresses.sources.download import downloaded_elements, main_town
    from mftw_gis._roads.sources.overpass_server import Overpass

    server = Overpass(settings.overpass_url, monitor)
    area = _area(near if len(near) else main_town(server, addresses), settings.address_km or _DOWNLOAD_KM)

    def download() -> Book:
        monitor.note(f"The addresses of {area} are being downloaded from {server.endpoint}.")
        return collect(downloaded_elements(server, area))

    key = digest(server.endpoint, area, EDITION)
    return area, Book.from_json(cached_json("download-addresses", key, download, any))
