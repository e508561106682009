"""The rest of a trip that is loaded. Its calls can be put off, reordered or given up, and pickups added."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._model.checker import vehicle_faults
from mftw_gis._model.doors import Footwork
from mftw_gis._model.ledger import TOLERANCE, Leg, legs, unloaded
from mftw_gis._model.plan import Break, Call, DrivenLeg, Plan, Route
from mftw_gis._model.result import Prepared

# Minutes by which today's legs may differ in sum before a driver is sent another way.
_SAME_WAY = 2.0


class Turn(NamedTuple):
    """Where a trip leaves the line that was drawn for it."""

    km: float
    # The place there, and all that follow.
    onward: list[int]


class TripUnderWay:
    """`route` is as the earlier plan has it, and `calls` are those that it is to make now."""

    def __init__(
        self, prepared: Prepared, earlier: Earlier, before: Plan, route: Route, calls: Sequence[Call]
    ) -> None:
        self._prepared, self._problem, self._before = prepared, prepared.problem, before
        self._earlier, self._route, self._now = earlier, route, before.now
        self._done = [call for call in calls if call.start <= self._now]
        self._ahead = [call for call in calls if call.start > self._now]
        self._load = earlier.stops[route][0]["load"] or 0.0
        rests = (rest for rest in earlier.plan.breaks if rest.vehicle == route.vehicle)
        self._rest = next(
            (r for r in rests if route.leave - TOLERANCE <= r.start < route.back - TOLERANCE), None
        )
        last = self._done[-1] if self._done else None
        self._free = last.start + float(self._problem.service[last.place]) if last else route.leave
        # The position in its path that it can no longer help coming to.
        self._anchor = len(self._done) + (self._free <= self._now)
        while self._anchor > len(self._done) and self._is_lost(route.path[self._anchor]):
            self._anchor += 1

    def continued(self) -> tuple[Plan, Turn | None]:
        """The trip and its break, changed as little as the rules allow."""
        whole = self._as_it_was()
        if whole and (self._route.back <= self._now or (self._is_same_way(whole) and self._holds(whole))):
            return whole, None
        usual = planned = [
            c for c in self._ahead if c.place in self._route.path and not self._is_lost(c.place)
        ]
        found = self._first_valid(usual, hold=True) or self._first_valid(usual, hold=False)
        if found is None:
            usual = []
            for call in filter(self._is_in_window, planned):
                usual += [call] if self._first_valid([*usual, call], hold=False) else []
        for call in [call for call in self._ahead if call not in usual]:
            options = ([*usual[:at], call, *usual[at:]] for at in range(len(usual) + 1))
            timed = [(plan, order) for order in options if (plan := self._first_valid(order, hold=False))]
            if timed:
                found, usual = min(timed, key=lambda option: option[0].routes[0].back)
        # If not even the way home keeps the rules, the checker will say which it breaks.
        found = found or self._first_valid(usual, hold=False) or self._timed([], None, hold=False)
        onward = found.routes[0].path[len(self._done) + 1 :]
        km, turning = (
            sum(leg.km for leg in self._route.driven[: self._anchor]),
            self._route.path[self._anchor],
        )
        return found, Turn(km, [turning, *onward[onward[0] == turning :]] if self._route.driven else [])

    def _is_lost(self, place: int) -> bool:
        """Whether the place is no longer where the trip was heading."""
        return not self._earlier.is_known(place) or place in self._earlier.relocated

    def _is_in_window(self, call: Call) -> bool:
        return self._soonest_start(call.place, call.start - TOLERANCE) <= call.start + TOLERANCE and (
            call.start <= self._problem.closes[call.place] + TOLERANCE
        )

    def _soonest_start(self, place: int, arrives: float) -> float:
        spans = self._problem.windows_of(place)
        return max(arrives, next((a for a, b in spans if arrives <= b + TOLERANCE), arrives))

    def _with_calls(self, ahead: Sequence[Call], driven: tuple[DrivenLeg, ...]) -> Route:
        """It left with the load that it had, whatever has become of the orders."""
        calls = (*self._done, *ahead)
        surplus = self._load - sum(unloaded(self._problem, call) for call in calls)
        is_loaded = bool(self._route.driven) and surplus > TOLERANCE
        return replace(self._route, calls=calls, driven=driven, surplus=surplus if is_loaded else 0.0)

    def _as_it_was(self) -> Plan | None:
        is_whole = [call.place for call in (*self._done, *self._ahead)] == self._route.path[1:-1]
        if not is_whole or any(self._is_lost(call.place) for call in self._ahead):
            return None
        route = self._with_calls(self._ahead, self._route.driven)
        return Plan(routes=(route,), breaks=(self._rest,) if self._rest else ())

    def _is_same_way(self, whole: Plan) -> bool:
        route, travel = whole.routes[0], self._problem.travel[self._route.type]
        today = sum(travel.leg(*leg)[1] for leg in pairwise(route.path[self._anchor :]))
        return (
            not route.driven or today <= sum(leg.minutes for leg in route.driven[self._anchor :]) + _SAME_WAY
        )

    def _holds(self, trip: Plan) -> bool:
        day = self._before.together_with(trip)
        return next(vehicle_faults(self._problem, self._prepared.feasibility, day), None) is None

    def _first_valid(self, ahead: Sequence[Call], *, hold: bool) -> Plan | None:
        return next(
            filter(self._holds, (self._timed(ahead, gap, hold=hold) for gap in self._gaps(ahead))), None
        )

    def _gaps(self, ahead: Sequence[Call]) -> Iterator[int | None]:
        """Before which of the legs ahead to try the break: where it was, nowhere, and then anywhere."""
        rest, vehicle = self._rest, self._problem.vehicles[self._route.type]
        if self._before.breaks or not vehicle.break_min or (rest and rest.start <= self._now):
            yield None
            return
        if rest:
            yield sum(call.start < rest.start for call in ahead)
        yield None
        yield from range(len(ahead) + 1)

    def _timed(self, ahead: Sequence[Call], gap: int | None, *, hold: bool) -> Plan:
        """With `hold`, nobody is served sooner than they were told."""
        driven, detour = self._driven(ahead)
        soonest = self._earlier.resumes + detour
        route, free, starts = self._with_calls(ahead, driven), self._free, []
        rest = self._rest if self._rest and self._rest.start <= self._now else None
        for number, leg in enumerate(legs(self._problem, route)[len(self._done) :]):
            if number == gap:
                # A driver who is on the road rests on getting there.
                begins = max(soonest, free + leg.minutes) if free <= self._now else free
                rest = Break(route.vehicle, begins, begins + self._problem.vehicles[route.type].break_min)
            arrives = max(soonest, _arrival(free, leg, rest))
            if number < len(ahead):
                call = ahead[number]
                arrives = self._soonest_start(call.place, max(arrives, call.start) if hold else arrives)
                free = arrives + float(self._problem.service[call.place])
            starts.append(arrives)
        timed = (replace(call, start=start) for call, start in zip(ahead, starts, strict=False))
        route = replace(route, calls=(*self._done, *timed), back=starts[-1])
        return Plan(routes=(route,), breaks=(rest,) if rest else ())

    def _driven(self, ahead: Sequence[Call]) -> tuple[tuple[DrivenLeg, ...], float]:
        """The legs up to the anchor and on to the next call, and the minutes of that last part."""
        route, done = self._route, len(self._done)
        target, turning = ahead[0].place if ahead else route.base, route.path[self._anchor]
        parts, detour = list(route.driven[done : self._anchor]), 0.0
        if not route.driven or (not parts and (done or ahead)):
            return route.driven[:done], detour
        if target != turning or not parts:
            onward = replace(route, base=turning, calls=(Call(target, 0.0),), driven=(), surplus=self._load)
            leg = legs(self._problem, onward)[0]
            parts, detour = [*parts, DrivenLeg(leg.km, leg.minutes, leg.kwh, leg.footwork)], leg.minutes
        footwork = Footwork(parts[0].footwork.back, *parts[-1].footwork[1:])
        minutes = sum(part.minutes - sum(part.footwork) for part in parts) + sum(footwork)
        joined = DrivenLeg(sum(part.km for part in parts), minutes, sum(part.kwh for part in parts), footwork)
        return (*route.driven[:done], joined), detour


def _arrival(free: float, leg: Leg, rest: Break | None) -> float:
    if rest is None or rest.end <= free + TOLERANCE:
        return free + leg.minutes
    if rest.start >= free + leg.minutes - TOLERANCE:
        return rest.end
    return rest.end + leg.minutes - min(leg.footwork.back, max(0.0, rest.start - free))
