"""Cells as text."""

import re
import unicodedata

import pandas as pd

_INVISIBLE = dict.fromkeys(map(ord, "\0\u200b\u200e\u200f\u2060\ufeff"))
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—―−"), "-")


class CellError(ValueError):
    """A cell cannot be read. The message follows `demand is 'x': ` and says what to do."""


def as_text(cell: object) -> str:
    """The cell as it was typed, without the space around it. A missing value is empty."""
    if isinstance(cell, str):
        return (cell if cell.isascii() and "\0" not in cell else _composed(cell)).strip()
    if cell is None or cell is pd.NA or cell != cell:
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell)


def _composed(text: str) -> str:
    return unicodedata.normalize("NFC", text.translate(_INVISIBLE))


def folded(cell: object) -> str:
    """The cell in lower case, with plain digits, dashes and spaces."""
    return " ".join(unicodedata.normalize("NFKC", as_text(cell)).translate(_DASHES).lower().split())


def squeezed(cell: object) -> str:
    """Only the letters and digits, without accents, so that `Order ID` equals `order_id`."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", as_text(cell)).casefold())


def is_blank(cell: object) -> bool:
    """Empty, or what databases and people write in place of nothing."""
    return folded(cell) in ("", "-", "--", "null", "<null>", "\\n")
