"""A plan's layers as steps, in an order in which each comes after those that it waits for."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import accumulate
from math import inf, isnan
from typing import Literal, NamedTuple

import pandas as pd

from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.street_hours import IN_HOURS
from mftw_gis._outputs.delays.pace import Work
from mftw_gis._outputs.rows import grouped, in_order, rows_of
from mftw_gis._outputs.timetable import Row

# Minutes that a driver who has missed a window will wait for the next. Nobody stands through a lunch break.
PATIENCE = 30.0


class Rest(NamedTuple):
    planned: float
    minutes: float
    # The share of its leg that lies before it.
    share: float


@dataclass(frozen=True, kw_only=True)
class Visit:
    """A row of `stops`, with the leg that ends there."""

    row: int
    vehicle: str
    task: Literal["load", "drop", "serve", "return"]
    planned: float
    not_before: float
    # The one that it is planned in, and those after it.
    windows: list[tuple[float, float]]
    # From door to door.
    leg: Work
    service: Work
    rest: Rest | None
    # For a van's loading, the rows of the drops that bring its parcels.
    drops: list[int]


class Charging(NamedTuple):
    vehicle: str
    hub: str
    planned: float
    minutes: float


class Limits(NamedTuple):
    """A vehicle's shift, and the minutes that bound it."""

    starts: float
    longest: float
    unbroken: float
    until: float


Step = Visit | Charging


@dataclass(frozen=True)
class Day:
    steps: list[Step]
    # In the order of `vehicles`.
    limits: dict[str, Limits]
    # For each hub that has a limit.
    chargers: dict[str, int]


def read_day(layers: Mapping[str, pd.DataFrame], now: float = -inf) -> Day:
    """What has happened by `now` stays as it is."""
    stops: list[Row] = [stop | {"row": number} for number, stop in enumerate(rows_of(layers, "stops"))]
    rows = {(stop["route_id"], stop["seq"]): stop["row"] for stop in stops}
    drops: dict[str, set[int]] = defaultdict(set)
    for stop in stops:
        if (drop := rows.get((stop["supply"], stop["supply_seq"]))) is not None:
            drops[stop["route_id"]].add(drop)
    breaks = {rest["vehicle"]: rest for rest in rows_of(layers, "breaks")}
    charges = defaultdict(list)
    for row in rows_of(layers, "charging"):
        minutes = row["end_min"] - row["start_min"]
        charges[row["vehicle"]].append(Charging(row["vehicle"], row["hub"], row["start_min"], minutes))
    ordered = []
    for vehicle, own in grouped(in_order(stops), "vehicle").items():
        steps = _with_charges(list(_visits(own, breaks.get(vehicle), drops, now)), charges[vehicle])
        times = accumulate((step.planned for step in steps), max)
        # Trucks wait for nobody, so they go first.
        ordered += [((own[0]["kind"] == "ev", time), step) for time, step in zip(times, steps, strict=True)]
    return Day(
        steps=[step for _, step in sorted(ordered, key=lambda entry: entry[0])],
        limits={
            row["vehicle"]: Limits(
                row["start_min"],
                60 * _limit(row["max_hours"]),
                60 * _limit(row["break_h"]),
                _limit(row["until_min"]),
            )
            for row in rows_of(layers, "vehicles")
        },
        chargers={hub["id"]: int(hub["plugs"]) for hub in rows_of(layers, "hubs") if hub["plugs"] >= 1},
    )


def _limit(value: float) -> float:
    return inf if isnan(value) else value


def _visits(stops: list[Row], rest: Row | None, drops: Mapping[str, set[int]], now: float) -> Iterator[Visit]:
    def work(begins: float, minutes: float) -> Work:
        return Work(minutes, min(minutes, max(0.0, begins + minutes - now)))

    free, walk_back = -inf, 0.0
    for stop, following in zip(stops, [*stops[1:], None], strict=True):
        start, taken = stop["start_min"], None
        minutes = walk_back + stop["leg_min"] + stop["park_min"] + stop["walk_min"] - stop["back_min"]
        leg = work(free, minutes)
        if rest and rest["end_min"] <= start + TOLERANCE:
            waited, resting = max(0.0, rest["start_min"] - free), rest["end_min"] - rest["start_min"]
            before = minutes if waited >= minutes - TOLERANCE else min(waited, walk_back)
            leg = Work(minutes, work(free, before).ahead + work(rest["end_min"], minutes - before).ahead)
            taken, rest = Rest(rest["start_min"], resting, before / minutes if minutes else 0.0), None
        task, windows, walk_back = _task(stop, following), _windows(stop), stop["back_min"]
        free = stop["leave_min"] - _walked_back(stop, following, rest)
        yield Visit(
            row=stop["row"],
            vehicle=stop["vehicle"],
            task=task,
            planned=start,
            not_before=start if task in ("load", "drop") else max(windows[0][0], min(start, now)),
            windows=windows,
            leg=leg,
            service=work(start, free - start),
            rest=taken,
            drops=sorted(drops.get(stop["route_id"], ())) if task == "load" else [],
        )


def _task(stop: Row, following: Row | None) -> Literal["load", "drop", "serve", "return"]:
    if stop["seq"] == 0:
        return "load"
    if following is None or following["seq"] == 0:
        return "return"
    return "serve" if stop["role"] == "customer" else "drop"


def _walked_back(stop: Row, following: Row | None, rest: Row | None) -> float:
    """The part of the walk back that lies before `leave_min`. A break at the door puts off the rest."""
    if not (rest and following and abs(rest["start_min"] - stop["leave_min"]) <= TOLERANCE):
        return stop["back_min"]
    # An arrival that waits for its street to open does not tell when the wheels rolled.
    rolls = following["arrive_min"] - following["leg_min"] if following["access"] != IN_HOURS else -inf
    return stop["back_min"] - min(stop["back_min"], max(0.0, rolls - rest["end_min"]))


def _windows(stop: Row) -> list[tuple[float, float]]:
    """The later ones are known to the minute, from text such as `08:00-10:00; after 15:00`."""
    closes, later = _limit(stop["close_min"]), []
    for text in stop["windows"].split(";"):
        times = [60.0 * int(hours) + int(minutes) for hours, minutes in re.findall(r"(\d+):(\d+)", text)]
        if times and (ends := times[1] if len(times) > 1 else inf) > closes + 0.5:
            later.append((times[0], ends))
    return [(0.0 if isnan(stop["open_min"]) else stop["open_min"], closes), *later]


def _with_charges(visits: list[Visit], charges: list[Charging]) -> list[Step]:
    """Each goes before the first loading that follows it."""
    waiting = sorted(charges, key=lambda charge: charge.planned)
    steps: list[Step] = []
    for visit in visits:
        while visit.task == "load" and waiting and _ends(waiting[0]) <= visit.planned + TOLERANCE:
            steps.append(waiting.pop(0))
        steps.append(visit)
    return steps


def _ends(charge: Charging) -> float:
    return charge.planned + charge.minutes
