"""Dates, whose day and month may come in either order."""

import datetime
import re
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from mftw_gis._files.cells.text import CellError

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_MONTH = rf"(?P<m>{'|'.join(_MONTHS)})[a-z]*\.?"
_YEAR = r"(?P<y>\d{4}|\d\d)"
_FORMS = [
    re.compile(rf"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?{form}(?:$|t|,? (?:at )?)")
    for form in (
        r"(?P<y>\d{4})[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)",
        r"(?P<y>20\d\d)(?P<m>[01]\d)(?P<d>[0-3]\d)",
        r"(?P<d>\d\d?)\. ?(?P<m>\d\d?)\. ?(?P<y>\d{4}|[2-9]\d)",
        rf"(?P<d>\d\d?)(?P<either>[-/])(?P<m>\d\d?)(?P=either){_YEAR}",
        rf"(?P<d>\d\d?)\.?[- ]{_MONTH}[- ]{_YEAR}",
        rf"{_MONTH} (?P<d>\d\d?),? {_YEAR}",
    )
]
# Spreadsheets, databases and ArcGIS put a time that has no date on a day in 1899, 1900, 1904 or 1970.
_LAST_DUMMY_YEAR = 1970


class WrittenDate(NamedTuple):
    """A date as read with the day first and with the month first. None where that reading is no date."""

    day_first: datetime.date | None
    month_first: datetime.date | None

    def read(self, order: int) -> datetime.date:
        date = self[order] or self[1 - order]
        assert date is not None
        return date


def split_date(text: str) -> tuple[WrittenDate | None, str]:
    """The date that folded text begins with, if any, and the rest."""
    found = next(filter(None, (form.match(text) for form in _FORMS)), None)
    if found is None:
        return None, text
    year = int(found["y"]) + (2000 if len(found["y"]) == 2 else 0)
    month = int(found["m"]) if found["m"].isdigit() else _MONTHS.index(found["m"]) + 1
    day = int(found["d"])
    first = _date(year, month, day)
    written = WrittenDate(first, _date(year, day, month) if "either" in found.groupdict() else first)
    if not any(written):
        raise CellError("there is no such date. Write it as 2026-03-17.")
    return written if year > _LAST_DUMMY_YEAR else None, text[found.end() :]


def _date(year: int, month: int, day: int) -> datetime.date | None:
    with suppress(ValueError):
        return datetime.date(year, month, day)
    return None


def fitting_orders(dates: Iterable[WrittenDate], wanted: datetime.date | None) -> list[int]:
    """Which of day first (0) and month first (1) the dates allow. The one that keeps them closer leads."""
    dates = set(dates)
    if all(date.day_first == date.month_first for date in dates):
        return [0]
    orders = [order for order in (0, 1) if all(date[order] for date in dates)]
    days = {order: {date.read(order) for date in dates} for order in orders}
    orders.sort(key=lambda order: max(days[order]) - min(days[order]))
    if wanted is not None and wanted.day == wanted.month:
        return orders[:1]
    return [order for order in orders if wanted in days[order]] or orders
