"""Numbers with a decimal point or comma, separators between thousands, and a unit beside them."""

import math
import re
from collections.abc import Iterable
from numbers import Real

from mftw_gis._files.cells.text import CellError, folded

_NUMBER = re.compile(
    r"(?P<before>[$€£¥]?) ?(?P<sign>[-+]?)(?P<digits>[.,]?\d(?:[\d.,'’ ]*\d)?)(?P<power>e[-+]?\d+)?"
    r" ?(?P<after>(?:[^\W\d]|[$€£¥%])[\w/ ]*)?\.?"
)
_WITH_MARK = {
    # Thousands come in threes, or in India in twos before the last three.
    ".": re.compile(r"(\d*|[1-9]\d{0,2}([,'’ ])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})(\.\d+)?"),
    ",": re.compile(r"(\d*|[1-9]\d{0,2}([.'’ ])\d{3}(\2\d{3})*)(,\d+)?"),
}
_DEGREES = re.compile(
    r"([nsew]?) ?(-?)(\d+(?:\.\d+)?) ?[°o]? ?(?:(?<=[°o ])(\d+(?:\.\d+)?) ?['′’] ?"
    r"(?:(\d+(?:\.\d+)?) ?(?:[\"”]|''|′′))?)? ?([nsew]?)"
)


class AmbiguousNumberError(CellError):
    """A number such as 1,234, which may be a little over one or over a thousand."""


def parse_number(cell: object, mark: str | None = None) -> tuple[float, str]:
    """The finite value and the unit beside it. `mark` is the decimal mark, should the cell not tell."""
    if isinstance(cell, Real) and not isinstance(cell, bool):
        values, unit = {".": float(cell)}, ""
    else:
        values, unit = _readings(cell)
    if len(set(values.values())) > 1:
        if mark is None:
            raise AmbiguousNumberError(
                f"it may be {min(values.values()):g} or {max(values.values()):g}. "
                "Name the decimal mark with --set decimal=point or --set decimal=comma."
            )
        return values[mark], unit
    value = next(iter(values.values()), math.nan)
    if not math.isfinite(value):
        raise CellError("give a number.")
    return value, unit


def _readings(cell: object) -> tuple[dict[str, float], str]:
    """The value under each decimal mark that fits, and the unit."""
    found = _NUMBER.fullmatch(folded(cell))
    if not found:
        return {}, ""
    values = {
        mark: float(
            found["sign"]
            + re.sub(rf"[^\d{mark}]", "", found["digits"]).replace(",", ".")
            + (found["power"] or "")
        )
        for mark, pattern in _WITH_MARK.items()
        if pattern.fullmatch(found["digits"])
    }
    if found["power"] and len(values) > 1:
        values = {".": min(values.values(), key=abs)}
    return values, found["before"] or (found["after"] or "").strip()


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The decimal marks that some cell proves to be in use."""
    texts = {cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)}
    readings = (_readings(text)[0] for text in texts)
    return {mark for values in readings if len(values) == 1 for mark in values}


def parse_degrees(cell: object, hemispheres: str) -> float:
    """`50.77`, `50,77 N` or `50°46'12"N`. `hemispheres` is `ns` or `ew`."""
    text = folded(cell).replace(",", ".")
    if re.fullmatch(r"[-+]?\d*\.?\d+(e[-+]?\d+)?", text):
        return float(text)
    found = _DEGREES.fullmatch(text)
    if found:
        before, minus, degrees, minutes, seconds, after = found.groups("0")
        side = before + after
        if side in ("", *hemispheres) and max(float(minutes), float(seconds)) < 60:
            value = float(degrees) + float(minutes) / 60 + float(seconds) / 3600
            return -value if minus or side in ("s", "w") else value
    raise CellError("give degrees, such as 50.7753.")
