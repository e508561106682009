"""Drives the steps of a day, on many days at once.

Each time has two rows, and a column for each day. The first row is what happens. The second is what would
happen if no van had to wait for a truck, which tells whose lateness is owed to a hand-over.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from math import inf, nan
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._outputs.delays.pace import Pace
from mftw_gis._outputs.delays.steps import PATIENCE, Charging, Day, Limits, Rest, Visit

# Minutes. Less than this past a limit is rounding.
GRACE = 0.01
# Minutes that a van must wait for a drop to count as held up.
_HOLD_UP = 1.0
_NO_DROP = -1


class Excess(NamedTuple):
    """Past a limit: the share of days, and the mean minutes on those days."""

    chance: float = 0.0
    minutes: float = nan


class _Vehicle:
    def __init__(self, limits: Limits, days: int) -> None:
        self.limits = limits
        # When its last service and its last charge end.
        self.free: Floats = np.full((2, days), -inf)
        self.charged: Floats = self.free
        # When its break starts and ends.
        self.rested: tuple[Floats, Floats] | None = None
        # The row of the last drop that it had to wait for.
        self.waited_for: Ints = np.full(days, _NO_DROP)

    def arrive(self, leg: Floats, rest: Rest | None) -> Floats:
        if rest is None:
            return self.free + leg
        before, due = rest.share * leg, self.limits.starts + self.limits.unbroken
        # A driver whose break falls due on the way pulls over.
        starts = np.maximum(np.minimum(self.free + before, np.maximum(self.free, due)), rest.planned)
        self.rested = starts[0], starts[0] + rest.minutes
        return np.maximum(self.free + before, starts) + rest.minutes + leg - before

    def overruns(self) -> dict[str, Floats]:
        """Minutes past each limit of its shift, by the field that sets it."""
        (starts, longest, unbroken, until), ends = self.limits, self.free[0]
        pauses, resumes = self.rested or (ends, ends)
        return {
            "max_hours": ends - starts - longest,
            "tw_end": ends - until,
            "break_h": np.maximum(pauses - starts, ends - resumes) - unbroken,
        }


class Replay:
    def __init__(self, day: Day, pace: Pace) -> None:
        # For each day: late customers, and arrivals at a depot or hub that has closed.
        self.late: Ints = np.zeros(pace.days, int)
        self.closed: Ints = np.zeros(pace.days, int)
        # By the row in `stops`.
        self.lateness: dict[int, Excess] = {}
        # By a drop's row: the days on which a van waits for it, and the late customers that it causes on all.
        self.holds_up: dict[int, Bools] = defaultdict(lambda: np.zeros(pace.days, bool))
        self.made_late: Counter[int] = Counter()
        self._pace = pace
        self._vehicles = {name: _Vehicle(limits, pace.days) for name, limits in day.limits.items()}
        self._unloaded: dict[int, Floats] = {}
        # When each of a hub's chargers is free. No more can be taken than there are charges.
        charges = Counter(step.hub for step in day.steps if isinstance(step, Charging))
        self._chargers = {
            hub: np.full((count, 2, pace.days), -inf)
            for hub, count in day.chargers.items()
            if count < charges[hub]
        }
        for step in day.steps:
            if isinstance(step, Charging):
                self._charge(self._vehicles[step.vehicle], step)
            else:
                self._visit(self._vehicles[step.vehicle], step)

    def overruns(self) -> Iterator[tuple[Excess, str | None]]:
        """For each vehicle, with the limit that it passes most often."""
        for vehicle in self._vehicles.values():
            past = vehicle.overruns()
            excess = _excess(np.max(list(past.values()), axis=0))
            yield excess, max(past, key=lambda rule: _excess(past[rule]).chance) if excess.chance else None

    def _charge(self, van: _Vehicle, charge: Charging) -> None:
        """Vans keep their planned turns, and each takes the charger that is free first."""
        ready = np.maximum(np.maximum(van.free, van.charged), charge.planned)
        if (chargers := self._chargers.get(charge.hub)) is None:
            van.charged = ready + charge.minutes
        else:
            van.charged = np.maximum(ready, chargers.min(axis=0)) + charge.minutes
            np.put_along_axis(chargers, chargers.argmin(axis=0)[None], van.charged[None], axis=0)

    def _visit(self, vehicle: _Vehicle, visit: Visit) -> None:
        start = np.maximum(vehicle.arrive(self._pace.leg(visit.leg), visit.rest), visit.not_before)
        if visit.task == "load":
            start = np.maximum(start, vehicle.charged)
            start[0] = self._await_drops(vehicle, start[0], visit.drops)
        else:
            start, past_closing = _at_door(start, visit.windows)
            self._judge(vehicle, visit, past_closing)
        vehicle.free = start + self._pace.service(visit.service)
        if visit.task == "drop":
            self._unloaded[visit.row] = vehicle.free[0]

    def _await_drops(self, van: _Vehicle, ready: Floats, drops: list[int]) -> Floats:
        start = ready
        for drop in drops:
            unloaded = self._unloaded.get(drop, ready)
            self.holds_up[drop] |= unloaded >= ready + _HOLD_UP
            van.waited_for = np.where(unloaded > start, drop, van.waited_for)
            start = np.maximum(start, unloaded)
        return start

    def _judge(self, vehicle: _Vehicle, visit: Visit, past_closing: Floats) -> None:
        late, late_anyway = past_closing > GRACE
        self.lateness[visit.row] = _excess(past_closing[0])
        if visit.task == "serve":
            self.late += late
            self.made_late.update(vehicle.waited_for[late & ~late_anyway].tolist())
        else:
            self.closed += late


def _at_door(arrival: Floats, windows: list[tuple[float, float]]) -> tuple[Floats, Floats]:
    """When service starts, and by how much that is too late."""
    start, past_closing = arrival, arrival - windows[-1][1]
    for (_, closes), (reopens, _) in pairwise(windows):
        between = (closes + GRACE < arrival) & (arrival < reopens)
        waits = between & (arrival >= reopens - PATIENCE)
        start = np.where(waits, reopens, start)
        past_closing = np.where(between & ~waits, arrival - closes, past_closing)
    return start, past_closing


def _excess(minutes: Floats) -> Excess:
    past = minutes[minutes > GRACE]
    return Excess(len(past) / len(minutes), float(past.mean())) if len(past) else Excess()
