"""What is left of the day, as a problem of its own. Bases keep their numbers, and customers get new ones."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import Any, cast

import numpy as np

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.fleet import ROUNDING, Member, badge, remaining_fleet
from mftw_gis._dispatch.replan.legs import remaining_travel
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.arrays import Floats
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import stock_changes, throughput
from mftw_gis._model.plan import Route
from mftw_gis._model.problem import Hub, Problem, Waiting
from mftw_gis._model.result import Prepared

# Within a priority, a new order never pushes out a move, nor a move a customer who had a place.
_NEW, _MOVED, _PROMISED, _STANDINGS = range(4)


class Remainder:
    """Customers who are `given_up` stay unserved, and their parcels where they are."""

    def __init__(
        self, prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past, given_up: Collection[int] = ()
    ) -> None:
        self._whole, self._earlier, self._wishes, self._past = prepared.problem, earlier, wishes, past
        first = self._whole.customers.start
        closed = {*past.plan.places(), *prepared.feasibility.impossible, *given_up}
        customers = [customer for customer in self._whole.customers if customer not in closed]
        self.fleet = remaining_fleet(self._whole, earlier, wishes, past)
        # Each single vehicle's type here, by its number in the earlier plan.
        self.type_of = {m.number: index for index, m in enumerate(self.fleet) if m.number is not None}
        begun = [index for index, member in enumerate(self.fleet) if member.morning]
        # The two calls of each vehicle's morning, by its type here.
        made_up = first + len(customers)
        self.mornings = {index: (made_up + 2 * n, made_up + 2 * n + 1) for n, index in enumerate(begun)}
        # Each place's number in the whole problem, or -1; and the other way round.
        self.origin = np.array([*range(first), *customers, *[-1] * (2 * len(begun))], int)
        self.place = {old: new for new, old in enumerate(self.origin[:made_up].tolist())}
        self.locked = [route for route in earlier.plan.routes if route in wishes.locked_trips - past.settled]
        self.waiting = {customer: at for customer, at in past.waiting().items() if customer in self.place}
        self.problem = self._problem(customers)
        self.feasibility = self._feasibility(prepared.feasibility)

    def calls_of(self, route: Route) -> list[int]:
        """The customers of an earlier route who are still to be served."""
        return [
            self.place[c.place]
            for c in route.calls
            if c.place in self._whole.customers and c.place in self.place
        ]

    def _problem(self, customers: list[int]) -> Problem:
        whole, place = self._whole, self.place
        columns = {name: self._column(getattr(whole, name)) for name in _COLUMNS}
        needs = defaultdict(frozenset, {place[c]: skills for c, skills in whole.needs.items() if c in place})
        depot = {place[c]: held for c, held in whole.depot.items() if c in place}
        waiting = {place[customer]: at for customer, at in self.waiting.items()}
        for customer in (customer for customer in customers if customer not in self.waiting):
            release = max(whole.release[customer], self._earlier.resumes)
            for held, back in self._returns_to_depot(customer):
                depot[place[customer]], release = held, max(release, back)
            columns["release"][place[customer]] = release
        standing = [self._standing(customer) for customer in customers]
        levels = np.unique(whole.priority[customers], return_inverse=True)[1] * _STANDINGS + standing
        columns["priority"][whole.customers.start :] = _STANDINGS * (len(customers) + 1) + 1
        columns["priority"][[place[customer] for customer in customers]] = levels
        for customer, vehicle in self._wishes.moves.items():
            if customer in place:
                needs[place[customer]] |= badge(vehicle)
        for route in self.locked:
            for call in self.calls_of(route):
                needs[call] |= badge(route.vehicle)
                columns["priority"][call] = _STANDINGS * (len(customers) + 1)
        for index, calls in self.mornings.items():
            member = self.fleet[index]
            self._fill_morning(columns, member, *calls)
            needs.update(dict.fromkeys(calls, badge(member.number or 0)))
            waiting |= dict.fromkeys(
                calls if member.vehicle.is_van else (), Waiting(member.base, np.inf, 0.0)
            )
        paths = [[route.base, *self.calls_of(route), route.base] for route in self.locked]
        lengths = {(self.fleet[n].base, *calls): _km(self.fleet[n]) for n, calls in self.mornings.items()}
        used = dict.fromkeys(whole.travel[member.type] for member in self.fleet)
        travel = {old: remaining_travel(old, self.origin, paths, lengths) for old in used}
        return replace(
            whole,
            ids=tuple(whole.ids[old] if old >= 0 else "its base" for old in self.origin.tolist()),
            hubs=dict(self._hubs()),
            customers=range(whole.customers.start, len(self.origin)),
            vehicles=tuple(member.vehicle for member in self.fleet),
            travel=tuple(travel[whole.travel[member.type]] for member in self.fleet),
            # Whom trucks may serve is settled by the feasibility.
            settings=replace(whole.settings, direct="any"),
            windows={place[c]: spans for c, spans in whole.windows.items() if c in place},
            needs=dict(needs),
            depot=depot,
            waiting=waiting,
            excluded={},
            **cast(dict[str, Any], columns),
        )

    def _column(self, values: Floats) -> Floats:
        return np.where(self.origin >= 0, values[self.origin], 0.0)

    def _standing(self, customer: int) -> int:
        if customer in self._wishes.moves:
            return _MOVED
        return _PROMISED if customer in self._earlier.route_of else _NEW

    def _returns_to_depot(self, customer: int) -> Iterator[tuple[int, float]]:
        """The depot to which a trip under way brings the parcel back, and when."""
        whole = self._whole
        yards = {place: hub.depot for place, hub in whole.hubs.items() if hub.depot is not None}
        for base, depot in ({depot: depot for depot in whole.depots} | yards).items():
            if whole.holds(depot, customer) and (carrier := self._past.carrier(customer, base)):
                yield depot, self._past.surely_back(carrier)

    def _fill_morning(self, columns: dict[str, Floats], member: Member, first: int, second: int) -> None:
        """The first call fills it even on a slow day, and the second marks its end. No break fits between."""
        assert member.morning
        morning, pace = member.morning, 1 + self._whole.settings.margin / 100
        loaded = morning.starts + pace * self._whole.loading(member.type, member.base)
        columns["closes"][[first, second]] = loaded + ROUNDING, max(loaded, morning.ends) + ROUNDING
        columns["service"][first] = max(0.0, morning.ends - loaded) / pace
        columns["opens"][second], columns["pickup"][second] = morning.ends, morning.returns

    def _hubs(self) -> Iterator[tuple[int, Hub]]:
        """Less what the settled trips have used of them, or leave there for good."""
        whole, settled = self._whole, self._past.plan
        passed, stock = throughput(whole, settled), stock_changes(whole, settled)
        for place, hub in whole.hubs.items():
            left = sum(change for _, change in stock.get(place, ()))
            left -= sum(whole.demand[customer] for customer, at in self.waiting.items() if at.hub == place)
            left -= sum(m.morning.returns for m in self.fleet if m.morning and m.base == place)
            capacity, storage = hub.capacity - passed.get(place, 0.0), hub.storage - max(0.0, left)
            yield place, replace(hub, capacity=max(0.0, capacity), storage=max(0.0, storage) + ROUNDING)

    def _feasibility(self, whole: Feasibility) -> Feasibility:
        first, depots = self._whole.customers.start, len(self._whole.depots)
        rows = self.origin[first:] - first
        is_real = rows >= 0
        servable, by_truck = np.zeros((len(rows), len(self._whole.hubs)), bool), np.zeros(len(rows), bool)
        servable[is_real], by_truck[is_real] = whole.servable[rows[is_real]], whole.by_truck[rows[is_real]]
        for customer, at in self.problem.waiting.items():
            row = customer - first
            there = servable[row, at.hub - depots] or not is_real[row]
            servable[row], by_truck[row] = False, False
            servable[row, at.hub - depots] = there
        for index, calls in self.mornings.items():
            by_truck[[call - first for call in calls]] = not self.fleet[index].vehicle.is_van
        return Feasibility(matrix=servable, servable=servable, by_truck=by_truck, outliers={}, impossible={})


_COLUMNS = ("opens", "closes", "service", "demand", "volume", "pickup", "release", "priority")


def _km(member: Member) -> float:
    """That take as much energy as its morning."""
    return (
        member.morning.kwh / member.vehicle.kwh_per_km
        if member.morning and member.vehicle.kwh_per_km
        else 0.0
    )
