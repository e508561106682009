"""Why a move or a lock cannot be had."""

from collections.abc import Iterator
from dataclasses import replace

from mftw_gis._dispatch.evaluate.given import GivenDay, GivenTrip
from mftw_gis._dispatch.evaluate.soonest import lateness, soonest_day
from mftw_gis._dispatch.evaluate.timing import timed
from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.remainder import Remainder
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.checker import vehicle_faults
from mftw_gis._model.checker.parcels import hand_over
from mftw_gis._model.checker.whole import hub_limits
from mftw_gis._model.ledger import legs
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.outliers import why_not_from
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.reasons import skills_named
from mftw_gis._model.result import Prepared

_NO_ROOM = "no truck, charger or room at the hub is left for it in time"


class Refusals:
    """`found` is the search's plan for the remainder, and `plan` the whole that was made of it."""

    def __init__(
        self, prepared: Prepared, earlier: Earlier, rest: Remainder, found: Plan, plan: Plan
    ) -> None:
        self._problem, self._feasibility = prepared.problem, prepared.feasibility
        self._earlier, self._rest, self._plan = earlier, rest, plan
        self._days = {day[0].type: day for day in found.days().values()}

    def of(self, wishes: Wishes) -> Iterator[str]:
        earlier, ids, days = self._earlier, self._problem.ids, self._plan.days()
        vehicle_of = {call.place: route.vehicle for route in self._plan.routes for call in route.calls}
        for customer, vehicle in wishes.moves.items():
            if vehicle_of.get(customer) != vehicle:
                first = earlier.days[vehicle][0]
                why = self._barred(customer, first) or self._no_place(customer, vehicle)
                yield f"--move {ids[customer]}={first.name} cannot be: {why}."
        for vehicle, day in earlier.days.items():
            locked = [route for route in day if route in wishes.locked_trips and self._customers(route)]
            kept = iter(map(self._customers, days.get(vehicle, [])))
            if lost := [route for route in locked if self._customers(route) not in kept]:
                reasons = (self._barred(customer, lost[0]) for customer in self._customers(lost[0]))
                why = next(filter(None, reasons), None) or self._no_time(vehicle)
                yield f"--lock {earlier.route_id[lost[0]]} cannot hold: {why}."

    def _customers(self, route: Route) -> list[int]:
        return [call.place for call in route.calls if call.place in self._problem.customers]

    def _barred(self, customer: int, route: Route) -> str | None:
        """What keeps the route's vehicle from the customer, whatever else it does."""
        problem, name, waiting = self._problem, self._problem.ids[customer], self._rest.waiting.get(customer)
        if route.vehicle not in self._rest.type_of:
            return f"the case no longer has room for {route.name} at {self._earlier.ids[route.base]}"
        if impossible := self._feasibility.impossible.get(customer):
            return f"nothing can serve {name}. {impossible.reason.rstrip('.')}"
        if lacking := problem.vehicles[route.type].lacks(problem.needs.get(customer, frozenset())):
            return f"{name} needs {skills_named(lacking)}, which {route.name} lacks"
        if waiting and waiting.hub != route.base:
            at, base = problem.ids[waiting.hub], problem.ids[route.base]
            return f"the parcel of {name} is at {at} or on its way there, and {route.name} works from {base}"
        row, is_van = customer - problem.customers.start, route.base in problem.hubs
        if not is_van and not self._feasibility.by_truck[row]:
            return f"no truck may serve {name} with direct={problem.settings.direct}, or none can"
        clause = why_not_from(problem, route.type, route.base, customer)
        return f"{route.name} could not serve {name} even alone, as {clause}" if clause else None

    def _no_place(self, customer: int, vehicle: int) -> str:
        """What breaks where the customer fits the vehicle's day best."""
        rest, own = self._rest, self._rest.type_of[vehicle]
        trips = [tuple(self._served(route)) for route in self._days.get(own, [])]
        trips, new = [trip for trip in trips if trip], rest.place[customer]
        fixed = {
            *rest.mornings.get(own, ()),
            *(call for route in rest.locked for call in rest.calls_of(route)),
        }
        options = [[*trips[:at], (new,), *trips[at:]] for at in range(own in rest.mornings, len(trips) + 1)]
        options += [
            [*trips[:number], (*trip[:at], new, *trip[at:]), *trips[number + 1 :]]
            for number, trip in enumerate(trips)
            for at in range(0 if trip[0] in fixed else len(trip) + 1)
        ]
        day = min((self._day(own, option) for option in options), key=self._badness)
        faults = self._faults(day)
        return f"at best, {faults}, and no way was found to make room" if faults else _NO_ROOM

    def _no_time(self, vehicle: int) -> str:
        rest, own = self._rest, self._rest.type_of[vehicle]
        trips: list[tuple[int, ...]] = [rest.mornings[own]] if own in rest.mornings else []
        locked = [tuple(rest.calls_of(route)) for route in rest.locked if route.vehicle == vehicle]
        if not any(locked):
            return "its trip is under way or loaded, and one of its orders no longer fits it"
        return self._faults(self._day(own, [*trips, *filter(None, locked)])) or _NO_ROOM

    def _served(self, route: Route) -> Iterator[int]:
        return (call.place for call in route.calls if call.place in self._rest.problem.customers)

    def _day(self, own: int, trips: list[tuple[int, ...]]) -> GivenDay:
        member = self._rest.fleet[own]
        name = self._earlier.days[member.number or 0][0].name
        return GivenDay(name, own, member.base, [GivenTrip(calls) for calls in trips])

    def _badness(self, day: GivenDay) -> tuple[float, ...]:
        problem = self._rest.problem
        vehicle, routes = problem.vehicles[day.type], soonest_day(problem, day, 0, {})
        driven = [legs(problem, route) for route in routes]
        overload = max(0.0, max(leg.load for trip in driven for leg in trip) - vehicle.capacity)
        drained = max(0.0, max(sum(leg.kwh for leg in trip) for trip in driven) - vehicle.usable_kwh)
        excess = (max(0, len(routes) - vehicle.max_trips), overload, drained, lateness(problem, routes))
        return sum(amount > 0 for amount in excess), *excess, routes[-1].back

    def _faults(self, day: GivenDay) -> str:
        problem, feasibility = self._rest.problem, self._rest.feasibility
        brief = replace(problem, settings=replace(problem.settings, iterations=0))
        plan = timed(brief, [day], Monitor())
        own = plan.of_vehicles({route.vehicle for route in plan.routes if route.name == day.name})
        faults = [
            *vehicle_faults(problem, feasibility, own),
            *hand_over(problem, plan),
            *hub_limits(problem, own),
        ]
        return " and ".join(faults[:2])
