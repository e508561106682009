"""The part of the day that is settled, and where it leaves the parcels of the other customers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from math import inf

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.lags import lags
from mftw_gis._dispatch.replan.under_way import TripUnderWay, Turn
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.checker import vehicle_faults
from mftw_gis._model.checker.faults import over
from mftw_gis._model.checker.whole import fleet_limits, hub_limits
from mftw_gis._model.clock import clock
from mftw_gis._model.errors import InputError
from mftw_gis._model.ledger import TOLERANCE, parcels_of, unloaded
from mftw_gis._model.plan import Call, Charge, Plan, Route
from mftw_gis._model.problem import Waiting
from mftw_gis._model.result import Prepared

_MOST_FAULTS = 10


def without_late_breaks(plan: Plan) -> Plan:
    """A rest after a vehicle's last trip is no part of its shift."""
    ends = {vehicle: day[-1].back - TOLERANCE for vehicle, day in plan.days().items()}
    return replace(
        plan, breaks=tuple(rest for rest in plan.breaks if rest.start < ends.get(rest.vehicle, -inf))
    )


class Past:
    """All that has begun by now, and the locked trips of trucks, whose times others rely on."""

    def __init__(
        self,
        prepared: Prepared,
        earlier: Earlier,
        wishes: Wishes,
        pickups: Mapping[Route, Sequence[int]] | None = None,
        kept_aboard: Collection[int] = (),
    ) -> None:
        """Trips under way also make the `pickups`, and do not unload the parcels that are `kept_aboard`."""
        self.pickups, self._kept_aboard = pickups or {}, kept_aboard
        # For each trip that is not yet back, its vehicle's day before it.
        self.under_way: dict[Route, Plan] = {}
        self._prepared, self._problem = prepared, prepared.problem
        self._earlier, self._wishes, self.now = earlier, wishes, earlier.plan.now
        self.plan = Plan(now=self.now)
        # The earlier plan's routes that this takes in.
        self.settled: set[Route] = set()
        # By route id, for the trips that go another way now.
        self.turns: dict[str, Turn] = {}
        # Customers whose order has changed so that what was loaded for them will not do.
        self.sent_anew: set[int] = set()
        # The trip that brings each undelivered parcel back to its base.
        self.brought_back: dict[int, Route] = {}
        self._served = {c.place for route in earlier.plan.routes for c in route.calls if c.start <= self.now}
        self._dropped = {p for route in earlier.plan.routes for call in route.calls for p in call.parcels}
        # Trucks first: they tell which parcels never got to a van.
        for day in sorted(earlier.days.values(), key=lambda day: earlier.stops[day[0]][0]["role"] != "depot"):
            self.plan = self.plan.together_with(self._settled_part(day))
        self._lags = lags(self._problem, self.plan)
        problem, plan = self._problem, without_late_breaks(self.plan)
        faults = [*vehicle_faults(problem, prepared.feasibility, plan), *fleet_limits(problem, plan)]
        # What a hub will hold depends on the trips that are yet to be planned.
        roomy = {place: replace(hub, storage=inf) for place, hub in problem.hubs.items()}
        self._refuse([*faults, *hub_limits(replace(problem, hubs=roomy), plan)])

    def waiting(self) -> dict[int, Waiting]:
        """The parcels that a settled drop brings to a hub, and that no settled trip delivers."""
        found, served = {}, self.plan.places()
        drops = (pair for route, own in self._lags.items() for pair in zip(route.calls, own, strict=False))
        for call, lag in drops:
            ready = call.start + float(self._problem.service[call.place]) + lag
            for parcel in (parcel for parcel in call.parcels if parcel not in served):
                if carrier := self.carrier(parcel, call.place):
                    found[parcel] = Waiting(call.place, carrier.back, max(ready, self.surely_back(carrier)))
                else:
                    found[parcel] = Waiting(call.place, call.start, ready)
        return found

    def continued(self, route: Route, pickups: Sequence[int]) -> Route:
        """A trip under way, as it would go with as many of the pickups as fit."""
        return self._trip(self.under_way[route], route, pickups).continued()[0].routes[0]

    def _trip(self, before: Plan, route: Route, pickups: Sequence[int]) -> TripUnderWay:
        added = (Call(customer, self._earlier.resumes) for customer in pickups)
        return TripUnderWay(self._prepared, self._earlier, before, route, [*self._calls(route), *added])

    def surely_back(self, route: Route) -> float:
        """When a settled trip ends, with the margin."""
        return route.back + self._lags[route][-1]

    def carrier(self, customer: int, base: int) -> Route | None:
        """The trip on which the customer's parcel comes back to the base, if there is or may be one.

        For a parcel that an earlier change left on board, that is the last to be back before it is due.
        """
        if customer in self.brought_back:
            return self.brought_back[customer] if self.brought_back[customer].base == base else None
        if customer in self.sent_anew or customer not in self._earlier.customers:
            return None
        routes = self._earlier.plan.routes
        loaded = (r for r in self._earlier.carriers_of.get(customer, ()) if r.base == base)
        due = min(map(self._earlier.loading_starts, loaded), default=inf)
        if due == inf and customer in self._earlier.route_of:
            return None
        earlier = (r for r in routes if r.surplus and r.base == base and self.now < r.back <= due + TOLERANCE)
        stale = max(earlier, key=lambda route: route.back, default=None)
        return stale and next(
            r for r in self.plan.routes if (r.vehicle, r.leave) == (stale.vehicle, stale.leave)
        )

    def _settled_part(self, day: list[Route]) -> Plan:
        earlier, now = self._earlier, self.now
        is_truck = earlier.stops[day[0]][0]["role"] == "depot"
        fixed = [bool(route.driven) or (is_truck and route in self._wishes.locked_trips) for route in day]
        routes = day[: max((number for number, is_fixed in enumerate(fixed, 1) if is_fixed), default=0)]
        own = earlier.plan.of_vehicles({day[0].vehicle})
        part = Plan(charges=tuple(self._charges(own, day[0].name)), now=now)
        for route in routes:
            self._refuse(list(self._lost(route)))
            if not part.breaks and own.breaks and own.breaks[0].start < route.leave - TOLERANCE:
                part = replace(part, breaks=own.breaks[:1])
            if route.driven and route.back > now:
                self.under_way[route] = part
            trip, turn = self._trip(part, route, self.pickups.get(route, ())).continued()
            self.settled.add(route)
            if route.driven:
                self._note_outcome(route, trip.routes[0], turn)
            part = part.together_with(trip) if route.driven or trip.routes[0].calls else part
        # A break at the base is settled once it has begun, or the charge that it lies in.
        until = max([now, *(charge.end - TOLERANCE for charge in part.charges)])
        if (
            part.routes
            and not part.breaks
            and own.breaks
            and part.routes[-1].back - TOLERANCE <= own.breaks[0].start <= until
        ):
            part = replace(part, breaks=own.breaks[:1])
        return part

    def _charges(self, own: Plan, name: str) -> Iterator[Charge]:
        for charge in (charge for charge in own.charges if charge.start <= self.now):
            if name in self._wishes.absent and charge.end > self.now:
                share = (self.now - charge.start) / (charge.end - charge.start)
                yield replace(charge, end=self.now, kwh=share * charge.kwh)
            else:
                yield charge

    def _lost(self, route: Route) -> Iterator[str]:
        earlier = self._earlier
        if route.type >= len(self._problem.vehicles):
            yield f"{route.name} is of type {earlier.type_ids[route.type]}, which the case no longer has"
        if not earlier.is_known(route.base):
            yield f"{route.name} works from {earlier.ids[route.base]}, which the case no longer has"
        for call in route.calls:
            if call.start <= self.now and not earlier.is_known(call.place):
                name = earlier.ids[call.place]
                yield f"{route.name} was at {name} at {clock(call.start)}, and the case no longer has it"

    def _calls(self, route: Route) -> Iterator[Call]:
        """Those that have been made or still can be, with the parcels that are still wanted."""
        problem, wishes = self._problem, self._wishes
        for call, stop in zip(route.calls, self._earlier.stops[route][1:], strict=False):
            if not self._earlier.is_known(call.place):
                continue
            known = [parcel for parcel in parcels_of(problem, call) if self._earlier.is_known(parcel)]
            self.sent_anew.update(p for p in known if p not in self._served and self._is_outdated(p, route))
            is_ours = wishes.moves.get(call.place, route.vehicle) == route.vehicle
            if call.start > self.now and (
                route.name in wishes.absent or not is_ours or call.place in self.sent_anew
            ):
                continue
            if call.place in problem.hubs:
                is_made = call.start <= self.now
                kept = (p for p in known if p not in self.sent_anew and problem.has_parcel[p])
                parcels = tuple(parcel for parcel in kept if is_made or parcel not in self._kept_aboard)
                drop = replace(call, parcels=parcels, surplus=0.0)
                surplus = (stop["unloaded"] or 0.0) - unloaded(problem, drop)
                yield replace(drop, surplus=surplus) if is_made and surplus > TOLERANCE else drop
            else:
                yield call

    def _is_outdated(self, parcel: int, route: Route) -> bool:
        """Whether the order is no longer what the trip loaded, or could not have been loaded then."""
        problem, loading = self._problem, self._earlier.loading_starts(route)
        if parcel in self._earlier.heavier and route.driven:
            return True
        if route.base in problem.hubs:
            return parcel not in self._dropped and over(
                problem.ready_without_drop(parcel, route.base), loading
            )
        is_late = bool(problem.has_parcel[parcel]) and over(problem.release[parcel], loading)
        return is_late or not problem.holds(route.base, parcel)

    def _note_outcome(self, planned: Route, driven: Route, turn: Turn | None) -> None:
        problem = self._problem
        if turn:
            self.turns[self._earlier.route_id[planned]] = turn
        delivered = {parcel for call in driven.calls for parcel in parcels_of(problem, call)}
        for parcel in (parcel for call in planned.calls for parcel in call.parcels or (call.place,)):
            is_aboard = parcel in problem.customers and problem.has_parcel[parcel]
            if is_aboard and parcel not in delivered and parcel not in self.sent_anew:
                self.brought_back[parcel] = driven

    def _refuse(self, faults: list[str]) -> None:
        if faults:
            what = f"had begun by {clock(self.now)}" if self.now > -inf else "is locked"
            raise InputError(
                *(f"What {what} does not fit the case: {fault}." for fault in faults[:_MOST_FAULTS]),
                "Put that back in the case as it was"
                + (", or give an earlier --now." if self.now > -inf else "."),
            )
