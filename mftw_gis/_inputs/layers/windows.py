"""Windows in minutes since midnight of the planning day, and which orders belong to that day."""

import datetime
import math
from collections import Counter
from typing import NamedTuple

from mftw_gis._files.cells.bare_times import parse_date
from mftw_gis._files.cells.dates import WrittenDate, fitting_orders
from mftw_gis._files.cells.times import Moment
from mftw_gis._inputs.guessing import contents
from mftw_gis._inputs.layers.moments import read_moments
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.clock import DAY, clock
from mftw_gis._model.wording import counted, some

# A longer window that ends before it starts, such as 18:00 to 08:00, is as likely to be back to front.
_LONGEST_NIGHT = 11.5 * 60
_EVENING = 17 * 60
_MORNING = 12 * 60


class Window(NamedTuple):
    """Minutes since midnight of `date`. None is a blank."""

    start: float | None = None
    end: float | None = None
    date: datetime.date | None = None


def read_hours(table: Table, day: datetime.date | None) -> dict[int, Window]:
    """The one window of each base or vehicle."""
    return {row: windows[0] for row, windows in read_windows(table, day).items()}


def has_night_hours(table: Table) -> bool:
    """Whether a depot works past midnight, or only in the small hours."""
    # A copy, whose faults and notes are dropped: the depots are read in earnest later.
    hours = read_hours(Table(table.layer, table.sheet, table.reading), None).values()
    return any(window.end is not None and (window.end > DAY or window.end <= _MORNING) for window in hours)


def read_windows(table: Table, day: datetime.date | None) -> dict[int, list[Window]]:
    """Each row's windows, at least one, each counted from its own date."""
    given, dates = read_moments(table), table.parse("date", parse_date)
    moments = [moment for row in given.values() for ends in row for moment in ends if moment != Moment()]
    order = date_order(table, {*dates.values(), *(moment.date for moment in moments if moment.date)}, day)
    windows, overnight = {row: list[Window]() for row in table.rows}, 0
    for row, found in windows.items():
        date = dates.get(row)
        for start, end in given[row]:
            date = (start.date or end.date or date) if found else (date or start.date or end.date)
            own = date.read(order) if date else None
            opens, closes = minutes_from(start, own, order, 0), minutes_from(end, own, order, DAY)
            if closes == 0:
                closes = DAY
            elif opens is not None and closes is not None and closes < opens:
                overnight += _check_overnight(
                    table, row, opens, closes, is_dated=end.date not in (None, start.date)
                )
                closes = max(opens, closes + DAY)
            found.append(Window(opens, closes, own))
    if moments and not any(moment.minutes for moment in moments):
        table.remarks.append(
            "Its windows have no times of day, so each is open all day. Shapefiles drop them."
        )
    if dates and not moments:
        _warn_of_times_in_dates(table)
    if overnight:
        table.remarks.append(f"Taken to end after midnight: {counted(overnight, 'window')}.")
    return windows


def _warn_of_times_in_dates(table: Table) -> None:
    sample = contents.sample_of(table.cells("date").values())
    if contents.clocks(sample) and "tw_end" not in table.chosen:
        name = table.columns["date"].name
        table.warn(
            f"{name} has times of day, which are not used. If they are deadlines, give "
            f'--field "{table.layer}.tw_end={name}"; if not, --field {table.layer}.tw_end='
        )


def date_order(table: Table, written: set[WrittenDate], day: datetime.date | None) -> int:
    orders = fitting_orders(written, day)
    if not orders:
        table.ask("some dates have the day first and some the month. Write them all as 2026-03-17.")
    elif len(orders) > 1 and table.layer == "customers":
        doubtful = min(date for date in written if date.day_first != date.month_first)
        is_hopeless = day is not None and any(day in date for date in written)
        advice = "Write the dates" if is_hopeless else "Name the day to plan with --date,"
        table.ask(
            f"a date may be {doubtful.day_first} or {doubtful.month_first}. {advice} as year-month-day."
        )
    return orders[0] if orders else 0


def minutes_from(moment: Moment, own: datetime.date | None, order: int, if_only_date: float) -> float | None:
    if moment.date is None or own is None:
        return moment.minutes
    days = (moment.date.read(order) - own).days
    return days * DAY + (if_only_date if moment.minutes is None else moment.minutes)


def _check_overnight(table: Table, row: int, opens: float, closes: float, *, is_dated: bool) -> bool:
    if not is_dated and opens >= _EVENING and 0 < closes + DAY - opens <= _LONGEST_NIGHT:
        return True
    night = "" if is_dated else f", or if it runs overnight write its end as {clock(closes + DAY)}"
    ending = "on an earlier day" if closes < 0 else f"at {clock(closes)}"
    noun = "shift" if table.layer == "vehicles" else "window"
    table.refuse(
        row, "tw_end", f"the {noun} ends {ending}, before it starts at {clock(opens)}. Correct it{night}."
    )
    return False


def keep_one_day(
    table: Table, windows: dict[int, list[Window]], day: datetime.date | None
) -> tuple[dict[int, list[Window]], datetime.date | None]:
    """Drop the orders and the windows of other days. Gives the windows that remain, and the day."""
    counts = Counter(first.date for first, *_ in windows.values() if first.date)
    listed = some(f"{date} ({counted(count, 'row')})" for date, count in sorted(counts.items()))
    if day is None and len(counts) > 1:
        table.ask(f"it has orders of several days: {listed}. Choose one, as in --date {min(counts)}.")
    if day is None:
        return {row: _due(own, own[0].date) for row, own in windows.items()}, min(counts, default=None)
    kept = {row: due for row, own in windows.items() if (due := _due(own, day))}
    if counts and not any(window.date for due in kept.values() for window in due):
        table.ask(f"it has no orders for {day}, only for {listed}. Choose one of those with --date.")
    if len(kept) < len(windows):
        table.remarks.append(f"Left out as not for {day}: {counted(len(windows) - len(kept), 'order')}.")
    table.rows = list(kept)
    return kept, day


def _due(windows: list[Window], day: datetime.date | None) -> list[Window]:
    if day is None:
        return [_from_midnight(window, 0) for window in windows]
    return [_from_midnight(w, (day - (w.date or day)).days) for w in windows if _is_due(w, day)]


def _is_due(window: Window, day: datetime.date) -> bool:
    """A night's window belongs to the day on which it opens; one of several days, to each of them."""
    days = (day - (window.date or day)).days
    start, end = window.start or 0, window.end or 0
    return days == 0 or (end - start >= DAY and start < (days + 1) * DAY and end > days * DAY)


def _from_midnight(window: Window, days_ago: int) -> Window:
    start = None if window.start is None else max(window.start - days_ago * DAY, 0)
    end = math.inf if window.end is None else max(window.end - days_ago * DAY, 0)
    # An order that may also come the day after tomorrow has no deadline today.
    return Window(start, end if end <= 2 * DAY else None, window.date)
