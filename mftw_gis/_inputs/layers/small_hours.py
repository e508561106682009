"""What the clock may not mean: `2-4` for the afternoon, and the night on which the clocks change."""

import datetime
import re
from zoneinfo import ZoneInfo

import geopandas as gpd

from mftw_gis._files.cells.text import as_text, folded
from mftw_gis._files.cells.times import Moment
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.clock import DAY, clock
from mftw_gis._model.wording import counted

Ends = tuple[Moment, Moment]

_NOON = DAY / 2
_ONE, _DAWN, _DUSK = 60, 6 * 60, 9 * 60
# A leading zero, `am` or a date shows that the writer was exact.
_EXACT = re.compile(r"(?<![\d:.h])0\d|[ap]\.? ?m|\d[ap]\b|\d{3}|\d[-/.]\d+[-/.]\d")


def by_daylight(table: Table, given: dict[int, list[Ends]]) -> dict[int, list[Ends]]:
    """The windows, with `2-4` and `9-5` in the afternoon unless anything speaks for the night."""
    if table.reading.works_nights:
        return given
    in_one = table.has("window") and not (table.has("tw_start") or table.has("tw_end"))
    columns = [table.cells(field) for field in (["window"] if in_one else ["tw_start", "tw_end"])]
    doubtful = {
        row: text
        for row, own in given.items()
        if any(_in_afternoon(ends) != ends for ends in own)
        and all(isinstance(cells[row], str | None) for cells in columns)
        and not _EXACT.search(folded(text := "-".join(as_text(cells[row]) for cells in columns)))
    }
    if not doubtful:
        return given
    row, text = next(iter(doubtful.items()))
    others = [ends for other, own in given.items() if other not in doubtful for ends in own]
    where = f"{text!r} in row {row}" + f" (one of {counted(len(doubtful), 'such window')})" * (
        len(doubtful) > 1
    )
    start, end = next(ends for ends in given[row] if _in_afternoon(ends) != ends)
    if in_one and not any(_is_at_night(ends) for ends in others):
        start, end = _in_afternoon((start, end))
        given = given | {row: list(map(_in_afternoon, given[row])) for row in doubtful}
    elif (start.minutes or 0) > (end.minutes or DAY):
        # It is refused as back to front.
        return given
    taken = "-".join("" if moment.minutes is None else clock(moment.minutes) for moment in (start, end))
    table.warn(f"{where} is taken as {taken}. To leave no doubt, write hours as 02:00 or 14:00.")
    return given


def _is_at_night(ends: Ends) -> bool:
    start, end = (moment.minutes or 0 for moment in ends)
    return start > end > 0 or start >= 21 * 60 or 0 < end < _DAWN


def _in_afternoon(ends: Ends) -> Ends:
    start, end = (moment.minutes for moment in ends)
    if ends[0].date or ends[1].date or (end is not None and not _ONE <= end <= _DUSK):
        return ends
    if start is not None and _ONE <= start < _DAWN and (end is None or start < end):
        return Moment(minutes=start + _NOON), Moment(minutes=end and end + _NOON)
    if end is not None and (end < _DAWN if start is None else end <= start < _NOON + _ONE and end != start):
        return ends[0], Moment(minutes=end + _NOON)
    return ends


def warn_of_clock_change(table: Table, depots: gpd.GeoDataFrame, day: datetime.date | None) -> None:
    """A plan counts minutes from midnight, and so knows of no hour that is skipped or repeated."""
    zone = table.reading.settings.timezone
    if not (zone and day) or day.year == datetime.MAXYEAR:
        return
    midnight = datetime.datetime.combine(day, datetime.time(), ZoneInfo(zone))
    hours = (float(depots["tw_start"].min()), float(depots["tw_end"].max()))
    first, last = ((midnight + datetime.timedelta(minutes=minutes)).utcoffset() for minutes in hours)
    if first is not None and last is not None and first != last:
        effect = "be late by that much" if last > first else "be early by that much"
        table.warn(
            f"the clocks of {zone} go {'forward' if last > first else 'back'} by "
            f"{abs(last - first).seconds // 60} minutes within the depots' hours on {day}. A vehicle "
            f"that works through the change will {effect}. "
            "Write all times in UTC and give --set timezone=UTC, or check those routes."
        )
