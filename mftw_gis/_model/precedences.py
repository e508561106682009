"""A plan's timetable as moments that wait for one another, so that it can be moved without breaking a rule.

Every order in the plan is kept: of calls, of vans at a charger, and of loads through a full hub.
No moment ever moves to a later time, so what was in time stays in time.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from math import inf
from typing import NamedTuple

from mftw_gis._model.cautions import HOURS_WITHOUT_BREAK, LONG_SHIFT_HOURS
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.ledger import TOLERANCE, Leg, legs, loading_starts, parcels_of, stock_changes
from mftw_gis._model.plan import Break, Charge, Plan, Route
from mftw_gis._model.problem import Problem

# A spell of work may grow to this share of its limit. The rest is kept for delays.
_SHARE_OF_LIMIT = 0.9
# Minutes. A smaller move is only a solver's rounding.
_NO_MOVE = 1e-4
# Minutes between two vans' turns to charge, so that the written plan shows whose turn is first.
_TURN = 1e-3


class Wait(NamedTuple):
    """The moment `second` comes at least `work` plus `fixed` minutes after the moment `first`."""

    first: int
    second: int
    # Driving and service, which depend on the pace.
    work: float
    fixed: float


class Shift(NamedTuple):
    """A vehicle's moments."""

    vehicle: VehicleType
    # For each trip, the start of its loading and of its first call.
    loadings: list[int]
    first_calls: list[int]
    rest: int | None
    end: int


class Precedences:
    """Moments are numbered, and each list of times has an entry for each."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.planned: list[float] = []
        self.opens: list[float] = []
        self.closes: list[float] = []
        self.shifts: list[Shift] = []
        # Along each vehicle's day, and from the drops to the vans.
        self.flow: list[Wait] = []
        # For a charger, or for room in a hub.
        self._queues: list[Wait] = []
        # These point back in time: a shift may not start too long before its end.
        self._limits: list[Wait] = []
        self._problem, self._plan = problem, plan
        # A route's moments are its loading, its leaving, each call and its return.
        self._routes: dict[Route, range] = {}
        spells: list[Charge | Break] = [*plan.charges, *plan.breaks]
        self._spells = {spell: self._moment(spell.start) for spell in spells}
        self._dropped = {parcel for route in plan.routes for call in route.calls for parcel in call.parcels}
        charges, breaks = defaultdict(list), {rest.vehicle: rest for rest in plan.breaks}
        for charge in sorted(plan.charges, key=lambda charge: charge.start):
            charges[charge.vehicle].append(charge)
        at_hubs: dict[int, list[Charge]] = defaultdict(list)
        for vehicle, day in plan.days().items():
            self._add_day(day, breaks.get(vehicle))
            self._add_charges(day, charges[vehicle])
            at_hubs[day[0].base] += charges[vehicle]
        self._add_hand_overs()
        # With each moment's number for its time, the ledger tells at which moments loads come and go.
        stock = stock_changes(problem, self._with_times(range(len(self.planned))))
        for place, hub in problem.hubs.items():
            self._share_chargers(at_hubs[place], hub.chargers)
            self._share_storage([(int(moment), load) for moment, load in stock.get(place, ())], hub.storage)

    def soonest(
        self, floors: Sequence[float], pace: float = 1.0, waits: Iterable[Wait] | None = None
    ) -> list[float]:
        """The soonest times, if work takes `pace` times as long, up to 1. No floor holds past the plan."""
        waits = (*self.flow, *self._queues, *self._limits) if waits is None else waits
        lags = [(wait.first, wait.second, pace * wait.work + wait.fixed) for wait in self._in_order(waits)]
        times = list(map(min, self.planned, map(max, self.opens, floors)))
        settled = False
        while not settled:
            settled = True
            for first, second, lag in lags:
                if times[first] + lag > times[second] + 1e-9:
                    times[second], settled = times[first] + lag, False
        return times

    def latest(self, floors: Sequence[float], pace: float) -> list[float]:
        """The latest times from which all windows are met at that pace, as far as the floors allow."""
        times = list(map(max, floors, self.closes))
        for first, second, work, fixed in reversed(self._in_order((*self.flow, *self._queues))):
            times[first] = max(floors[first], min(times[first], times[second] - pace * work - fixed))
        return times

    def retimed(self, times: Sequence[float]) -> Plan:
        pairs = zip(self.planned, times, strict=True)
        return self._with_times([old if old - new < _NO_MOVE else new for old, new in pairs])

    def _with_times(self, times: Sequence[float]) -> Plan:
        def moved(route: Route) -> Route:
            _, leave, *starts, back = (times[moment] for moment in self._routes[route])
            calls = (replace(call, start=start) for call, start in zip(route.calls, starts, strict=True))
            return replace(route, leave=leave, calls=tuple(calls), back=back)

        def span(spell: Charge | Break) -> tuple[float, float]:
            start = times[self._spells[spell]]
            return start, spell.end + (start - spell.start)

        plan = self._plan
        return replace(
            plan,
            routes=tuple(map(moved, plan.routes)),
            charges=tuple(Charge(charge.vehicle, *span(charge), charge.kwh) for charge in plan.charges),
            breaks=tuple(Break(rest.vehicle, *span(rest)) for rest in plan.breaks),
        )

    def _in_order(self, waits: Iterable[Wait]) -> list[Wait]:
        return sorted(waits, key=lambda wait: (self.planned[wait.first], wait.first))

    def _moment(self, planned: float, opens: float = -inf, closes: float = inf) -> int:
        self.planned.append(planned)
        self.opens.append(opens)
        self.closes.append(closes)
        return len(self.planned) - 1

    def _wait(self, first: int, second: int, work: float = 0.0, fixed: float = 0.0) -> Wait:
        """Never longer than in the plan, which may be short by the tolerance."""
        return Wait(first, second, work, min(fixed, self.planned[second] - self.planned[first] - work))

    def _add_day(self, day: list[Route], rest: Break | None) -> None:
        problem, moments = self._problem, [self._add_route(route) for route in day]
        # Each has the two moments, the service at the first, and the leg between them if there is one.
        gaps: list[tuple[int, int, float, Leg | None]] = [
            (before[-1], after[0], 0.0, None) for before, after in pairwise(moments)
        ]
        for route, own in zip(day, moments, strict=True):
            self.flow.append(self._wait(own[0], own[1], problem.loading(route.type, route.base)))
            services = [0.0, *(float(problem.service[call.place]) for call in route.calls)]
            gaps += zip(own[1:-1], own[2:], services, legs(problem, route), strict=True)
        for first, second, service, leg in gaps:
            free, minutes = self.planned[first] + service, leg.minutes if leg else 0.0
            self.flow.append(self._wait(first, second, service + minutes))
            if rest and free - TOLERANCE <= rest.start and rest.end <= self.planned[second] + TOLERANCE:
                before = _covered_before(leg, rest.start - free) if leg else 0.0
                self.flow += (
                    self._wait(first, self._spells[rest], service + before),
                    self._wait(self._spells[rest], second, minutes - before, rest.end - rest.start),
                )
        shift = Shift(
            vehicle=problem.vehicles[day[0].type],
            loadings=[own[0] for own in moments],
            first_calls=[own[2] for own in moments],
            rest=self._spells[rest] if rest else None,
            end=moments[-1][-1],
        )
        self.shifts.append(shift)
        self._limit(shift, rest)

    def _add_route(self, route: Route) -> range:
        problem = self._problem
        first = self._moment(loading_starts(problem, route), self._may_load(route))
        self._moment(route.leave)
        for call in route.calls:
            spans = problem.windows_of(call.place)
            self._moment(call.start, *next((s for s in spans if call.start <= s[1] + TOLERANCE), spans[-1]))
        home_by = min(float(problem.closes[route.base]), problem.vehicles[route.type].tw_end)
        self._routes[route] = range(first, self._moment(route.back, closes=home_by) + 1)
        return self._routes[route]

    def _may_load(self, route: Route) -> float:
        """Leaving aside the drops that a van waits for."""
        problem = self._problem
        parcels = [parcel for call in route.calls for parcel in parcels_of(problem, call)]
        if route.base in problem.hubs:
            ready = [problem.ready_without_drop(c, route.base) for c in parcels if c not in self._dropped]
        else:
            ready = [float(problem.release[c]) for c in parcels if problem.has_parcel[c]]
        return max(float(problem.opens[route.base]), problem.vehicles[route.type].tw_start, *ready)

    def _limit(self, shift: Shift, rest: Break | None) -> None:
        vehicle, start, unbroken = shift.vehicle, shift.loadings[0], shift.vehicle.unbroken_minutes

        def keep_within(first: int, last: int, minutes: float) -> None:
            longest = max(minutes, self.planned[last] - self.planned[first])
            self._limits.append(Wait(last, first, 0.0, -longest))

        keep_within(start, shift.end, 0.0 if vehicle.cost_hour else _SHARE_OF_LIMIT * 60 * vehicle.max_hours)
        if rest:
            keep_within(start, self._spells[rest], _SHARE_OF_LIMIT * unbroken)
            keep_within(self._spells[rest], shift.end, _SHARE_OF_LIMIT * unbroken + rest.end - rest.start)
        else:
            keep_within(start, shift.end, _SHARE_OF_LIMIT * unbroken)
        # A shift that earns no warning stays so.
        for hours in (LONG_SHIFT_HOURS,) if rest else (LONG_SHIFT_HOURS, HOURS_WITHOUT_BREAK):
            if self.planned[shift.end] - self.planned[start] <= 60 * hours + TOLERANCE:
                keep_within(start, shift.end, 60 * hours)

    def _add_charges(self, day: list[Route], charges: list[Charge]) -> None:
        waiting = list(charges)
        for before, after in pairwise(day):
            free, minutes = self._routes[before][-1], 0.0
            while waiting and waiting[0].start < after.leave:
                charge = waiting.pop(0)
                self.flow.append(self._wait(free, self._spells[charge], fixed=minutes))
                free, minutes = self._spells[charge], charge.end - charge.start
            if minutes:
                self.flow.append(self._wait(free, self._routes[after][0], fixed=minutes))

    def _add_hand_overs(self) -> None:
        drops = {
            parcel: moment
            for route, moments in self._routes.items()
            for call, moment in zip(route.calls, moments[2:], strict=False)
            for parcel in call.parcels
        }
        for route, moments in self._routes.items():
            unloading = float(self._problem.service[route.base])
            for drop in {drops[call.place] for call in route.calls if call.place in drops}:
                self.flow.append(self._wait(drop, moments[0], unloading))

    def _share_chargers(self, charges: list[Charge], chargers: float) -> None:
        if not 0 < chargers < len({charge.vehicle for charge in charges}):
            return
        turns = sorted(charges, key=lambda charge: charge.start)
        plugged = turns[: int(chargers)]
        for charge in turns[int(chargers) :]:
            leaver = min(plugged, key=lambda other: other.end)
            plugged[plugged.index(leaver)] = charge
            minutes = leaver.end - leaver.start
            self._queues.append(self._wait(self._spells[leaver], self._spells[charge], fixed=minutes))
        self._queues += (
            self._wait(self._spells[a], self._spells[b], fixed=_TURN) for a, b in pairwise(turns)
        )

    def _share_storage(self, changes: list[tuple[int, float]], storage: float) -> None:
        """A load that comes waits for as many of the first vans as must leave to make room for it."""
        changes = sorted(changes, key=lambda change: self.planned[change[0]])
        leaving = [(moment, load) for moment, load in reversed(changes) if load < 0]
        stock, cleared = 0.0, None
        for coming, load in (change for change in changes if change[1] > 0):
            stock += load
            while leaving and stock > storage + TOLERANCE:
                van, taken = leaving.pop()
                # The moment by which this van and all before it have left.
                stock, earlier, cleared = stock + taken, cleared, self._moment(self.planned[van])
                self._queues += (self._wait(each, cleared) for each in (van, earlier) if each is not None)
            if cleared is not None:
                self._queues.append(self._wait(cleared, coming))


def _covered_before(leg: Leg, minutes: float) -> float:
    """How much of a leg lies before a break that starts so long into it: all of it, or the walk back."""
    return leg.minutes if minutes >= leg.minutes - TOLERANCE else min(leg.footwork.back, max(0.0, minutes))
