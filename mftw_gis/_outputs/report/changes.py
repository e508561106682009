"""What `replan` changed, for the report."""

from collections import Counter
from typing import Any

from mftw_gis._outputs.report.words import listed, number
from mftw_gis._outputs.timetable import Row

# From what matters most to a dispatcher.
_WORDS = {
    "unserved": "no longer served",
    "added": "added",
    "cancelled": "cancelled",
    "served": "now served",
    "vehicle": "to another vehicle",
    "hub": "to another hub",
    "trip": "to another trip",
    "time": "at another time",
}


def changes_section(changes: list[Row]) -> dict[str, Any]:
    rank = {change: place for place, change in enumerate(_WORDS)}
    ordered = sorted(changes, key=lambda row: rank.get(row["change"], len(rank)))
    rows = [row | {"change": _WORDS.get(row["change"], row["change"])} for row in ordered]
    counts = Counter(row["change"] for row in rows)
    return {"rows": rows, "tally": listed([f"{number(count)} {words}" for words, count in counts.items()])}
