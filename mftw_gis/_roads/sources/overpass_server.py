"""Asking an Overpass server for an area, tile by tile, as its operators wish to be asked.

OSMnx's settings give the default server, the time-out and any proxy. Its transport is not used: it retries
without end or word, takes a reply that was cut short for a whole one, and cannot ask for turn restrictions.
"""

import math
import re
import time
from collections.abc import Callable, Iterator
from email.utils import parsedate_to_datetime
from itertools import pairwise
from typing import Any

import numpy as np
import requests

from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.cache import cached_json, digest
from mftw_gis._roads.sources.area import Area
from mftw_gis._version import VERSION

Elements = list[dict[str, Any]]

USE_A_FILE = "or give the roads as a file with --roads, such as an extract from download.geofabrik.de"

_MOST_SQUARE_KM = 10_000
_PREAMBLE = "[out:json][timeout:170];"
_RETRY_WAITS_S = (10, 30, 60, 120)
_LEAST_WAIT_AFTER_429_S = 30
_LONGEST_WAIT_S = 3600
_STOP_CHECK_S = 0.25
_MOST_SPLITS = 3
_BUSY = (429, 502, 503, 504)


class _BusyError(Exception):
    """The same request may succeed later."""

    def __init__(self, what: str, status: int | None = None, least_wait_s: int = 0) -> None:
        super().__init__(what)
        self.status, self.least_wait_s = status, least_wait_s


class _TooLargeError(Exception):
    """A smaller request may succeed."""


class Overpass:
    def __init__(self, url: str | None, monitor: Monitor) -> None:
        from osmnx import settings

        self.endpoint = (url or settings.overpass_url).rstrip("/").removesuffix(
            "/interpreter"
        ) + "/interpreter"
        self._options = {"timeout": settings.requests_timeout, **settings.requests_kwargs}
        self._monitor = monitor
        self._has_answered = False

    def tiles(
        self, area: Area, degrees: float, query: Callable[[str], str], stage: str
    ) -> Iterator[Elements]:
        """What `query` finds in the box of each tile. An element on an edge comes with both tiles."""
        if area.square_km > _MOST_SQUARE_KM:
            raise InputError(
                f"The case spans {area.square_km:,.0f} km² ({area}), and at most {_MOST_SQUARE_KM:,} are "
                f"downloaded: look for a stray point, {USE_A_FILE}."
            )
        tiles = list(_tiles(area, degrees))
        for number, tile in enumerate(tiles):
            self._monitor.progress(stage, number / len(tiles))
            yield from self._tile(tile, query, _MOST_SPLITS)

    def ask(self, query: str, stage: str) -> Elements:
        """For a small query that has no area."""
        self._monitor.progress(stage)
        return self._kept(query, may_split=False) or []

    def _tile(self, tile: Area, query: Callable[[str], str], splits_left: int) -> Iterator[Elements]:
        box = f"{tile.south:.6f},{tile.west:.6f},{tile.north:.6f},{tile.east:.6f}"
        if (elements := self._kept(query(box), may_split=splits_left > 0)) is not None:
            yield elements
            return
        for quarter in _cut(tile, 2, 2):
            yield from self._tile(quarter, query, splits_left - 1)

    def _kept(self, query: str, *, may_split: bool) -> Elements | None:
        """None where the tile must be split. That is kept too, to spare the server a second attempt."""

        def fetch() -> Elements | None:
            try:
                return self._persist(query)
            except _TooLargeError as error:
                if not may_split:
                    raise InputError(f"{self.endpoint} {error}: try later, {USE_A_FILE}.") from error
                self._monitor.note(f"{self.endpoint} {error}. Asking for that tile in four parts.")
                return None

        # An empty answer is cheap to ask for again, and a server that is being reloaded gives them.
        return cached_json("download-tile", digest(self.endpoint, query), fetch, lambda found: found != [])

    def _persist(self, query: str) -> Elements:
        waits, last_status = list(_RETRY_WAITS_S), None
        while True:
            try:
                return self._request(query)
            except _BusyError as busy:
                # One 504 means a busy server. A second may mean a gateway that tires of this tile.
                if busy.status == last_status == 504:
                    raise _TooLargeError(str(busy)) from busy
                if not waits or busy.least_wait_s > _LONGEST_WAIT_S:
                    advice = f"try later, name another server in overpass_url, {USE_A_FILE}"
                    raise InputError(f"{self.endpoint} {busy}: {advice}.") from busy
                seconds, last_status = max(waits.pop(0), busy.least_wait_s), busy.status
                self._monitor.note(f"{self.endpoint} {busy}. Trying again in {seconds} s.")
            self._wait(seconds)

    def _wait(self, seconds: int) -> None:
        for _ in range(math.ceil(seconds / _STOP_CHECK_S)):
            if self._monitor.should_stop():
                raise InputError("The download was stopped. The next one goes on from the tiles that came.")
            time.sleep(_STOP_CHECK_S)

    def _request(self, query: str) -> Elements:
        headers = {"User-Agent": f"mftw-gis/{VERSION}"}
        try:
            reply = requests.post(
                self.endpoint, {"data": _PREAMBLE + query}, headers=headers, **self._options
            )
        except requests.ReadTimeout as error:
            raise _TooLargeError("did not answer in time") from error
        except requests.RequestException as error:
            if self._has_answered or _is_drop(error):
                raise _BusyError("dropped the connection") from error
            raise InputError(
                f"Nothing could be downloaded from {self.endpoint} ({type(error).__name__}): check the "
                f"connection and overpass_url, {USE_A_FILE}."
            ) from error
        self._has_answered = True
        answer = f"answered {reply.status_code} {reply.reason}"
        if reply.status_code in _BUSY:
            raise _BusyError(answer, reply.status_code, _least_wait_s(reply))
        if not reply.ok:
            raise InputError(f"{self.endpoint} {answer}: check overpass_url, {USE_A_FILE}.")
        return self._elements(reply)

    def _elements(self, reply: requests.Response) -> Elements:
        try:
            content = reply.json()
            if remark := " ".join(str(content.get("remark") or "").split()):
                is_large = re.search("query timed out|out of memory", remark, re.IGNORECASE)
                raise (_TooLargeError if is_large else _BusyError)(f"gave up part-way ({remark})")
            return [_checked(element) for element in content["elements"]]
        except (ValueError, KeyError, TypeError, AttributeError) as error:
            if isinstance(error, ValueError) and reply.content.lstrip()[:1] in (b"{", b""):
                raise _BusyError("dropped the connection") from error
            raise InputError(
                f"{self.endpoint} did not answer as Overpass does: check overpass_url, {USE_A_FILE}."
            ) from error


def _checked(element: dict[str, Any]) -> dict[str, Any]:
    """Before it is kept, where a fault would come back on every run."""
    needed = {"node": ("id", "lon", "lat"), "way": ("id", "nodes"), "relation": ("id", "members")}
    if "center" not in element and (missing := {*needed[element["type"]]} - element.keys()):
        raise KeyError(missing)
    return element


def _is_drop(error: requests.RequestException) -> bool:
    """Whether a connection was made at all. Waiting does not mend a wrong address or a missing network."""
    broke = (requests.ConnectionError, requests.exceptions.ChunkedEncodingError)
    # urllib3 gives a `reason` for failing to connect.
    return isinstance(error, broke) and not any(hasattr(cause, "reason") for cause in error.args)


def _least_wait_s(reply: requests.Response) -> int:
    """`Retry-After` holds seconds or a date."""
    text = reply.headers.get("Retry-After", "").strip()
    try:
        asked = int(text) if text.isdecimal() else parsedate_to_datetime(text).timestamp() - time.time()
    except ValueError:
        asked = 0
    return max(math.ceil(asked), _LEAST_WAIT_AFTER_429_S * (reply.status_code == 429))


def _tiles(area: Area, degrees: float) -> Iterator[Area]:
    """No box may pass the antimeridian, as an area may."""
    for turn in (0, -360, 360):
        part = area._replace(west=max(area.west + turn, -180), east=min(area.east + turn, 180))
        if part.west < part.east:
            sides = (part.east - part.west, part.north - part.south)
            yield from _cut(part, *(int(side / degrees) + 1 for side in sides))


def _cut(area: Area, columns: int, rows: int) -> Iterator[Area]:
    for west, east in pairwise(np.linspace(area.west, area.east, columns + 1).tolist()):
        for south, north in pairwise(np.linspace(area.south, area.north, rows + 1).tolist()):
            yield Area(west, south, east, north)
