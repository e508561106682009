"""The `changes` table: how each customer's lot differs between two plans."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from mftw_gis._model.clock import clock
from mftw_gis._outputs.schema import PLAN_LAYERS, table
from mftw_gis._outputs.timetable import Row

# Minutes. A smaller move is not worth telling the customer.
_NOTICEABLE = 5.0


def changes_between(before: pd.DataFrame, after: pd.DataFrame) -> pd.DataFrame:
    """From the two plans' `assignments`."""
    old, new = _by_id(before), _by_id(after)
    rows = [
        {"id": name, "change": change, "before": was, "after": has_become}
        for name in new | old
        for change, was, has_become in _changes(old.get(name), new.get(name))
    ]
    return table(PLAN_LAYERS["changes"], rows, pd.Timestamp(0))


def _by_id(assignments: pd.DataFrame) -> dict[str, Row]:
    rows = pd.DataFrame(assignments[["id", "vehicle", "hub", "route_id", "start_min"]]).astype(object)
    return {row["id"]: row for row in rows.where(rows.notna(), None).to_dict("records")}


def _changes(old: Row | None, new: Row | None) -> Iterator[tuple[str, Any, Any]]:
    was, now = (row["vehicle"] if row else None for row in (old, new))
    if new is None or old is None:
        yield "added" if new else "cancelled", was, now
    if new and not now and (was or old is None):
        yield "unserved", was, None
    if old and now and not was:
        yield "served", None, now
    if not (old and new and was and now):
        return
    if was != now:
        yield "vehicle", was, now
    elif old["route_id"] != new["route_id"]:
        yield "trip", old["route_id"], new["route_id"]
    if old["hub"] != new["hub"]:
        yield "hub", old["hub"], new["hub"]
    if abs(old["start_min"] - new["start_min"]) >= _NOTICEABLE:
        yield "time", clock(old["start_min"]), clock(new["start_min"])
