"""The hours of places: blanks filled, a customer's windows merged, and all put on the depots' day."""

from collections.abc import Iterable
from math import inf

import geopandas as gpd
import numpy as np

from mftw_gis._inputs.layers.table import Table
from mftw_gis._inputs.layers.windows import Window
from mftw_gis._model.clock import DAY, clock
from mftw_gis._model.wording import some

Span = tuple[float, float]

WORKING_DAY = (6 * 60.0, 20 * 60.0)
# Time for a parcel to pass through a hub before a window closes, and for a vehicle to get home after.
_MARGIN = 180.0
_SHIFT = 8 * 60.0


def span_of(window: Window) -> Span:
    start = window.start or 0.0
    return start, inf if window.end is None else max(start, min(window.end, 2 * DAY))


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            start, end = merged[-1][0], max(merged.pop()[1], end)
        merged.append((start, end))
    return merged


def with_windows(places: gpd.GeoDataFrame, spans: Iterable[Iterable[Span]]) -> gpd.GeoDataFrame:
    """`tw_start` and `tw_end` enclose a row's windows, and `windows` lists them if there are several."""
    rows = [_merged(own) for own in spans]
    return places.assign(
        tw_start=np.array([own[0][0] for own in rows], float),
        tw_end=np.array([own[-1][1] for own in rows], float),
        windows=[tuple(own) if len(own) > 1 else () for own in rows],
    )


def window_columns(windows: dict[int, Window], opens: float, closes: float) -> dict[str, list[float]]:
    """`opens` and `closes` fill the blanks."""
    starts = [_start(window, opens) for window in windows.values()]
    ends = [closes if w.end is None else min(w.end, 2 * DAY) for w in windows.values()]
    return {"tw_start": starts, "tw_end": list(map(max, starts, ends))}


def _start(window: Window, usual: float) -> float:
    if window.start is not None:
        return window.start
    return usual if window.end is None or window.end > usual else 0


def depot_hours(
    table: Table, windows: dict[int, Window], customers: gpd.GeoDataFrame
) -> dict[str, list[float]]:
    """A blank is no limit within the day; without the columns, a working day that suits every customer."""
    has_end = np.isfinite(customers.tw_end)
    last = customers.tw_end.where(has_end, customers.tw_start)
    # A window from midnight to midnight asks for nothing that a working day does not give.
    binding = (customers.tw_start > 0) | (last < DAY - 1)
    needed = (last + customers.service)[binding].max() + _MARGIN if binding.any() else 0
    opens, closes = 0.0, DAY if last.max() <= DAY else max(DAY, needed)
    if not {"tw_start", "window"} & table.columns.keys():
        first = customers.tw_start.where(customers.tw_start > 0, customers.tw_end).min()
        opens = max(0, min(WORKING_DAY[0], first - _MARGIN))
    if not {"tw_end", "window"} & table.columns.keys():
        latest_start = max((window.start or 0 for window in windows.values()), default=0)
        closes = max(WORKING_DAY[1], needed, latest_start + _SHIFT)
    _note_blanks(table, windows, opens, closes, "")
    return window_columns(windows, opens, closes)


def hub_hours(table: Table, windows: dict[int, Window], depots: gpd.GeoDataFrame) -> dict[str, list[float]]:
    opens, closes = depots.tw_start.min(), depots.tw_end.max()
    _note_blanks(table, windows, opens, closes, ", with the depots")
    return window_columns(windows, opens, closes)


def _note_blanks(table: Table, windows: dict[int, Window], opens: float, closes: float, why: str) -> None:
    parts = [f"from {clock(opens)}"] * any(window.start is None for window in windows.values())
    parts += [f"until {clock(closes)}"] * any(window.end is None for window in windows.values())
    if parts:
        table.defaults.append(f"open {' '.join(parts)}{why}")


def onto_day(span: Span, opens: float, closes: float) -> Span:
    """Move a window that misses the depots' hours by a day, if it then meets them.

    With depots open from 22:00 to 06:00, a window from 01:00 to 03:00 means the coming night.
    """
    start, end = span
    later, earlier = end <= opens and start + DAY < closes, start >= closes and opens < end - DAY < inf
    shift = DAY * (int(later) - int(earlier))
    return max(start + shift, 0.0) if start > 0 else 0.0, end + shift


def onto_depots_day(table: Table, places: gpd.GeoDataFrame, depots: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    opens, closes = depots.tw_start.min(), depots.tw_end.max()
    several = places.get("windows", [()] * len(places))
    given = [
        list(own) or [hull]
        for own, hull in zip(several, zip(places.tw_start, places.tw_end, strict=True), strict=True)
    ]
    spans = [[onto_day(span, opens, closes) for span in own] for own in given]
    if moved := [name for name, old, new in zip(places["id"], given, spans, strict=True) if old != new]:
        table.remarks.append(f"Moved by a day, into the depots' hours: the windows of {some(moved)}.")
    on_day = with_windows(places, spans)
    return on_day if "windows" in places else on_day.drop(columns="windows")


def releases_on_day(table: Table, customers: gpd.GeoDataFrame, depots: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """If the depots work through the night, a release in the small hours belongs to that night."""
    release = customers["release"]
    later = (release > 0) & (release < depots.tw_start.min()) & (release + DAY < depots.tw_end.max())
    if later.any():
        moved = some(customers["id"][later])
        table.remarks.append(f"Moved by a day, into the depots' hours: the release of {moved}.")
    return customers.assign(release=release + DAY * later)
