"""What the Results tab says about a plan or a check: its totals, and a tree of lines."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import NamedTuple

from ..core.catalogue import PLACES, VEHICLES
from ..core.cells import text_of
from ..core.geopackage import Row
from ..core.stored import among, rows, summary_of
from ..core.wording import reword
from .day_lines import HEADERS, vehicle_lines
from .lines import Line

OUTLIERS = "Outliers for the trucks"
COSTS = {"vehicle_cost": "vehicles", "km_cost": "km", "hour_cost": "hours", "hub_cost": "hubs"}
MOST_FOUND = 200
# The share of days on which a customer must be on time, not to be listed.
PUNCTUAL = 0.95
# Our own fields of `assignments` in which a search would find what the user does not mean.
UNSEARCHED = {"fid", "status", "seq", "start_min", "start_at", "outlier", "reason", "snap_m", "hubs"}
UNSEARCHED |= {"color", "located"}


class Outline(NamedTuple):
    totals: dict[str, str]
    headers: tuple[str, ...]
    lines: list[Line]
    # Sentences under the totals.
    remarks: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def plan_outline(path: Path) -> Outline:
    summary = summary_of(path)
    totals = {
        "Cost": f"{float(summary['cost']):,.2f}",
        "Served": f"{int(summary['served']):,} of {int(summary['customers']):,}",
        "Vans": f"{summary['evs']} ({float(summary['ev_distance']):,.0f} km)",
        "Trucks": f"{summary['cvs']} ({float(summary['cv_distance']):,.0f} km)",
        "Hubs used": summary["hubs"],
        "Outliers": summary["outliers"],
    }
    # A plan of the first release states none of these.
    if "hours" in summary:
        totals["Driver hours"] = f"{float(summary['hours']):,.1f}"
        totals["Collected"] = f"{float(summary['returns']):,.1f}"
    faults = [Line((text,)) for text in summary_of(path, "fault").values()]
    absent = [Line((name,), absent=name) for name in summary_of(path, "absent")]
    lines = [
        *_heading("Broken rules", faults),
        *_heading("Changes", [_change(row) for row in rows(path, "changes")]),
        *_heading("Out of service", absent),
        *_heading("May be late", _late(path)),
        *_reasons("Unserved", path, "unserved"),
        *_reasons(OUTLIERS, path, "assignments", "outlier = 1 AND status <> 'unserved'"),
        *vehicle_lines(path),
    ]
    remarks = (_bound(summary, "evs", "van"), _bound(summary, "cvs", "truck"), _split(summary))
    broken = ["This plan breaks rules, and cannot be driven as it is."] if faults else []
    return Outline(totals, HEADERS, lines, tuple(filter(None, remarks)), (*broken, *_warnings(summary)))


class Search:
    """Finds customers by id, vehicle, hub, or any of the user's own columns."""

    def __init__(self, path: Path) -> None:
        self._customers = [
            (" ".join(text_of(value) for key, value in row.items() if key not in UNSEARCHED).casefold(), row)
            for row in rows(path, "assignments")
        ]

    def line(self, text: str) -> Line:
        words = text.casefold().split()
        found = [row for cells, row in self._customers if all(word in cells for word in words)]
        # `C1` must not be lost among `C10` to `C1999`.
        found.sort(key=lambda row: row["id"].casefold().split() != words)
        count = f"first {MOST_FOUND} of {len(found)}" if len(found) > MOST_FOUND else len(found)
        lines = [_customer(row, row.get("route_id") or row["reason"]) for row in found[:MOST_FOUND]]
        everyone = among("id", [row["id"] for row in found])
        return Line((f"Found ({count})",), "assignments", everyone, lambda: lines)


def _late(path: Path) -> list[Line]:
    """On random days, or in the plan's last stress test. The worst come first."""
    stops = rows(path, "stops", "role = 'customer'")
    late = [stop for stop in stops if stop.get("on_time") is not None and stop["on_time"] < PUNCTUAL]
    return [
        _customer(
            {"id": stop["place"]}, f"on time {stop['on_time']:.0%}, else {stop['late_min']:.0f} min late"
        )
        for stop in sorted(late, key=lambda stop: (stop["on_time"], -stop["late_min"]))
    ]


def _change(row: Row) -> Line:
    sides = " → ".join(filter(None, (row["before"], row["after"])))
    return _customer(row, f"{row['change']} {sides}".strip())


def _customer(row: Row, words: str | None, part: str = "assignments") -> Line:
    text = f"{row['id']}: {words}" if words else row["id"]
    return Line((text,), part, among("id", [row["id"]]), customer=row["id"])


def _heading(title: str, lines: list[Line], part: str = "assignments") -> list[Line]:
    everyone = among("id", [line.customer for line in lines])
    return [Line((f"{title} ({len(lines)})",), part, everyone, lambda: lines)] if lines else []


def _warnings(summary: dict[str, str]) -> tuple[str, ...]:
    case = Path(f"{summary.get('case')}.gpkg")
    labels = {role.name: role.label for role in (*PLACES, VEHICLES)}
    return tuple(reword(text, case, labels) for key, text in summary.items() if key.startswith("warning_"))


def _split(summary: dict[str, str]) -> str:
    parts = [f"{name} {float(summary[key]):,.0f}" for key, name in COSTS.items() if key in summary]
    return f"Cost of {', '.join(parts)}." if parts else ""


def _bound(summary: dict[str, str], key: str, noun: str) -> str:
    used, fewest = int(summary[key]), int(summary.get(f"fewest_{key}", 0))
    needed = f"at least {fewest} {'is' if fewest == 1 else 'are'} needed"
    verdict = needed if fewest < used else "no fewer will do"
    return f"{used} {noun}{'s' * (used != 1)}; {verdict}." if fewest else ""


def check_outline(path: Path) -> Outline:
    hubs, customers = rows(path, "hubs"), rows(path, "assignments")
    totals = {
        "Customers": f"{len(customers)}",
        "Outliers": f"{sum(row['outlier'] == 1 for row in customers)}",
        "Hubs": f"{len(hubs)}",
        "Impossible": f"{sum(row['servable'] == 0 for row in customers)}",
    }
    lines = [
        *_reasons("Cannot be served", path, "assignments", "servable = 0"),
        *_reasons(OUTLIERS, path, "assignments", "outlier = 1 AND servable = 1"),
        *(
            Line(
                (f"Hub {hub['id']} can reach {hub['reachable']}",),
                "assignments",
                partial(_in_reach, path, hub["id"]),
            )
            for hub in hubs
        ),
    ]
    return Outline(totals, ("Outliers and hubs",), lines, warnings=_warnings(summary_of(path)))


def _in_reach(path: Path, hub: str) -> str:
    return among("id", [row["customer"] for row in rows(path, "feasibility", among("hub", [hub]))])


def _reasons(title: str, path: Path, part: str, where: str = "1") -> list[Line]:
    return _heading(title, [_customer(row, row["reason"], part) for row in rows(path, part, where)], part)
