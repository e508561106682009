"""The two ends of every row's window, as local times that may carry a date."""

import datetime
from collections import defaultdict
from zoneinfo import ZoneInfo

from mftw_gis._files.cells import bare_times
from mftw_gis._files.cells.dates import WrittenDate
from mftw_gis._files.cells.text import CellError
from mftw_gis._files.cells.times import Moment, parse_moment, parse_windows
from mftw_gis._inputs.layers.table import Table

Moments = dict[int, Moment]
Ends = tuple[Moment, Moment]


def read_moments(table: Table) -> dict[int, list[Ends]]:
    """The start and the end of each window, by row. Only a customer can have more than one."""
    columns = read_times(table, ["tw_start", "tw_end", "tw_start2", "tw_end2"])
    in_one = _windows_in_one(table)
    found = {}
    for row in table.rows:
        start, end, start2, end2 = (moments.get(row, Moment()) for moments in columns.values())
        windows = in_one.get(row) or [(start, end)]
        # Databases fill an unused second window with zeros.
        if start2.minutes or end2.minutes:
            windows = [*(ends for ends in windows if ends != (Moment(), Moment())), (start2, end2)]
        found[row] = windows
    return found


def _windows_in_one(table: Table) -> dict[int, list[Ends]]:
    if not table.has("window"):
        return {}
    if table.has("tw_start") or table.has("tw_end"):
        other = table.columns["tw_start" if table.has("tw_start") else "tw_end"].name
        if not table.is_guess("window"):
            table.ask(
                f"{table.columns['window'].name!r} and {other!r} could each give the window. "
                f"Set one aside, as in --field {table.layer}.window= (with nothing after the sign)."
            )
        return {}

    def parse(cell: object) -> list[Ends]:
        windows = parse_windows(cell)
        if len(windows) > 1 and table.layer != "customers":
            raise CellError("give one window, such as 08:00-18:00. Only customers may have several.")
        return windows

    return table.parse("window", parse)


def read_times(table: Table, fields: list[str]) -> dict[str, Moments]:
    """Columns of times, which share a unit if they are bare numbers."""
    columns = {field: table.parse(field, parse_moment) for field in fields}
    _give_units(table, columns)
    _make_local(table, columns)
    return columns


def _give_units(table: Table, columns: dict[str, Moments]) -> None:
    bare = {
        field: {row: moment.bare for row, moment in moments.items() if moment.bare is not None}
        for field, moments in columns.items()
    }
    numbers = [number for column in bare.values() for number in column.values()]
    likely = bare_times.likely_unit(numbers) if any(numbers) else "min"
    for field in filter(bare.__getitem__, bare):
        unit = table.columns[field].unit.replace(":", "")
        # Minutes are the unit of our own columns, and of a column that holds only zeros.
        sure = likely == bare_times.SPREADSHEET_DAYS or (
            likely == "min" and (table.is_own_name(field) or not any(numbers))
        )
        if unit not in bare_times.UNITS and sure:
            unit = likely
            table.take(field, "minutes since midnight" if unit == "min" else "spreadsheet days")
        for row, number in bare[field].items():
            del columns[field][row]
            try:
                if unit in bare_times.UNITS:
                    columns[field][row] = bare_times.with_unit(number, unit)
            except CellError as error:
                table.refuse_cell(row, field, str(error))
        if unit not in bare_times.UNITS:
            _ask_for_unit(table, field, bare[field], likely, is_usual=len(bare[field]) > len(columns[field]))


def _ask_for_unit(table: Table, field: str, bare: dict[int, float], likely: str, *, is_usual: bool) -> None:
    name = table.columns[field].name
    if not is_usual:
        for row in bare:
            table.refuse_cell(
                row, field, "it may be hours, minutes or seconds. Write it as a time, such as 08:30."
            )
        return
    row, number = max(bare.items(), key=lambda item: item[1])
    table.ask(
        f"{name} is {number:.12g} in row {row}, which may be hours, minutes or seconds. "
        "Write times as 08:30, or state the unit (h, min, s or hhmm), "
        f'as in --field "{table.layer}.{field}={name} ({likely})".'
    )


def _make_local(table: Table, columns: dict[str, Moments]) -> None:
    """A time with an offset from UTC is local as written, unless the offsets say that it cannot be."""
    zone = table.reading.settings.timezone
    offsets = defaultdict(set)
    for field, moments in columns.items():
        in_utc = field in table.columns and table.columns[field].unit in ("utc", "gmt")
        for row, moment in list(moments.items()):
            offset = 0.0 if in_utc and moment.offset is None else moment.offset
            if offset is None or moment.minutes is None:
                continue
            offsets[moment.date].add(offset)
            try:
                moments[row] = _in_zone(moment, moment.minutes - offset, zone, table) if zone else moment
            except CellError as error:
                table.refuse_cell(row, field, str(error))
    if not zone and any(len(found) > 1 or 0 in found for found in offsets.values()):
        table.ask(
            "its times are in UTC or in several zones. Name the local one, as in --set timezone=Europe/Rome; "
            "timezone=UTC takes UTC times as they are written."
        )


def _in_zone(moment: Moment, utc_minutes: float, zone: str, table: Table) -> Moment:
    stated = table.reading.settings.date
    if moment.date and moment.date.read(0) == moment.date.read(1):
        day = moment.date.read(0)
    elif moment.date is None and stated:
        day = datetime.date.fromisoformat(stated)
    else:
        raise CellError("its local time depends on the date. Write it as 2026-03-17T08:30Z.")
    if day.year == datetime.MAXYEAR:
        # How databases write "never".
        return moment
    midnight = datetime.datetime.combine(day, datetime.time(), datetime.UTC)
    local = (midnight + datetime.timedelta(minutes=utc_minutes)).astimezone(ZoneInfo(zone))
    date = WrittenDate(local.date(), local.date()) if moment.date else None
    return Moment(date, local.hour * 60 + local.minute + local.second / 60)
