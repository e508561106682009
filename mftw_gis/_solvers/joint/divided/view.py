"""A region as a small problem of its own, with a table of all its pairs.

The bases keep their numbers. Then come the region's customers, and last the stand-ins.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from math import inf
from typing import NamedTuple, TypeVar

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.doors import Doors
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.plan import Call, Plan, Route
from mftw_gis._model.problem import Hub, Problem
from mftw_gis._model.travel import Travel
from mftw_gis._solvers.joint.divided.regions import Region
from mftw_gis._solvers.joint.divided.shares import Share
from mftw_gis._solvers.joint.divided.stand_ins import Drop, StandIn, stand_ins_for
from mftw_gis._solvers.joint.divided.survey import Survey
from mftw_gis._solvers.joint.divided.visit import Found, Part

Value = TypeVar("Value")


class Change(NamedTuple):
    """What a region's search has made of it, in the whole problem's numbers."""

    region: Region
    # The days of its vans and its own trucks, and the cost of each. They are numbered from 0.
    days: Plan
    costs: dict[int, float]
    # For the drops of shared trucks, the parcels that are the region's to place.
    riders: dict[Drop, list[int]]


class View:
    def __init__(self, survey: Survey, feasibility: Feasibility, region: Region, share: Share) -> None:
        self._survey, self._whole, self._feasibility = survey, survey.problem, feasibility
        self._region, self._share, self._bases = region, share, survey.problem.customers.start
        self._vehicles = {*region.vans, *region.trucks, *region.shared}
        self._customers = np.union1d(survey.customers_of(self._vehicles), region.waiting)
        self._origin = np.append(np.arange(self._bases), self._customers)
        self._local = np.full(len(self._whole.ids), -1)
        self._local[self._origin] = np.arange(len(self._origin))
        self._stand_ins = dict(enumerate(stand_ins_for(survey, region, self._local >= 0), len(self._origin)))
        self._load_mins = sorted({each.load_min for each in self._stand_ins.values()})

    def part(self, hauled: Floats | None, hub_of: Ints | None) -> Part:
        """`hauled` and `hub_of` are the whole problem's, as `Part` describes them."""
        region, places = self._region, len(self._origin) + len(self._stand_ins)
        sharers = np.full(places, -1)
        for truck, count in region.shared.items():
            sharers[self._local[self._survey.customers[truck]]] = count
        for place, each in self._stand_ins.items():
            sharers[place] = region.shared.get(each.drop.truck, -1) if each.drop else -1
        return Part(
            problem=self._problem(),
            feasibility=self._access(),
            start=self._start,
            real_types=len(self._whole.vehicles),
            stand_in_types=np.array([self._type_of(each) for each in self._stand_ins.values()], int),
            sharers=sharers,
            hauled=None if hauled is None else hauled[self._origin],
            hub_of=None
            if hub_of is None
            else np.append(hub_of[self._origin], np.full(len(self._stand_ins), -1)),
        )

    def keeps_shared_trucks(self, found: Found) -> bool:
        """To mend a plan that does not hold by its own timing, the search may have moved their drops."""
        residents = self._residents()

        def outlines(plan: Plan) -> set[tuple[object, ...]]:
            return {
                tuple(
                    (trip, call.place, frozenset(residents[p] for p in call.parcels if p in residents))
                    for trip, route in enumerate(day)
                    for call in route.calls
                )
                for day in plan.days().values()
            }

        return not residents or outlines(self._start.of_vehicles(self._region.shared)) <= outlines(found.plan)

    def change(self, found: Found) -> Change:
        plan, origin, residents = found.plan, self._origin.tolist(), self._residents()

        def parcels(call: Call) -> Iterator[int]:
            for parcel in call.parcels:
                if parcel < len(origin):
                    yield origin[parcel]
                elif parcel not in residents:
                    yield from self._stand_ins[parcel].parcels

        riders, others = {}, set()
        for route in plan.routes:
            if route.type >= len(self._whole.vehicles):
                others.add(route.vehicle)
            for call in route.calls:
                if drop := next((residents[parcel] for parcel in call.parcels if parcel in residents), None):
                    riders[drop] = list(parcels(call))
                    others.add(route.vehicle)
        own = plan.of_vehicles(found.costs.keys() - others)
        routes = (
            replace(
                route, calls=tuple(Call(origin[c.place], c.start, tuple(parcels(c))) for c in route.calls)
            )
            for route in own.routes
        )
        costs = {number: cost for number, cost in found.costs.items() if number not in others}
        return Change(self._region, replace(own, routes=tuple(routes)), costs, riders)

    def _residents(self) -> dict[int, Drop]:
        """The stand-ins by which the drops of shared trucks are known."""
        shared = self._region.shared
        return {p: s.drop for p, s in self._stand_ins.items() if s.drop and s.drop.truck in shared}

    def _type_of(self, stand_in: StandIn) -> int:
        return len(self._whole.vehicles) + self._load_mins.index(stand_in.load_min)

    def _problem(self) -> Problem:
        whole, origin, stand_ins = self._whole, self._origin, self._stand_ins
        goods = [list(each.parcels) for each in stand_ins.values()]

        def column(real: Floats, made_up: list[float] | float) -> Floats:
            return np.append(real[origin], np.broadcast_to(made_up, len(stand_ins)))

        def kept(by_customer: Mapping[int, Value]) -> dict[int, Value]:
            local = self._local
            return {int(local[place]): value for place, value in by_customer.items() if local[place] >= 0}

        demand = column(whole.demand, [whole.demand[parcels].sum() for parcels in goods])
        tied = {p: whole.depot[c] for p, each in stand_ins.items() for c in each.parcels if c in whole.depot}
        carriers = [
            VehicleType(id="stand-in", kind="ev", profile="van", max_trips=1, max_stops=1, load_min=minutes)
            for minutes in self._load_mins
        ]
        tables = {travel: self._table(travel) for travel in dict.fromkeys(whole.travel)}
        return Problem(
            ids=("",) * len(demand),
            depots=whole.depots,
            hubs=self._hubs(demand),
            customers=range(self._bases, len(demand)),
            opens=column(whole.opens, [each.leave or 0.0 for each in stand_ins.values()]),
            closes=column(whole.closes, [inf if s.leave is None else s.leave for s in stand_ins.values()]),
            service=column(whole.service, 0.0),
            demand=demand,
            volume=column(whole.volume, [whole.volume[parcels].sum() for parcels in goods]),
            pickup=column(whole.pickup, [each.pickup for each in stand_ins.values()]),
            release=column(whole.release, [whole.release[parcels].max(initial=0) for parcels in goods]),
            # No real customer is to be served in place of a stand-in.
            priority=column(whole.priority, whole.priority.max() + 1),
            vehicles=(*self._fleet(), *carriers),
            travel=(*(tables[travel] for travel in whole.travel), *[self._at_the_hubs()] * len(carriers)),
            settings=replace(whole.settings, max_hubs=None),
            windows=kept(whole.windows),
            needs=kept(whole.needs),
            depot=kept(whole.depot) | tied,
        )

    def _fleet(self) -> Iterator[VehicleType]:
        used = Counter(self._survey.days[number][0].type for number in self._vehicles)
        for number, (vehicle, spare) in enumerate(zip(self._whole.vehicles, self._share.spare, strict=True)):
            yield replace(vehicle, count=used[number] + float(spare))

    def _hubs(self, demand: Floats) -> dict[int, Hub]:
        guests = defaultdict(list)
        for place, each in self._stand_ins.items():
            guests[each.hub].append(place)
        return {
            place: replace(
                hub,
                capacity=hub.capacity + demand[guests[place]].sum(),
                max_evs=hub.max_evs + len(guests[place]),
            )
            for place, hub in zip(self._whole.hubs, self._share.hubs, strict=True)
        }

    def _table(self, travel: Travel) -> Travel:
        table, doors, origin = travel.among(self._origin), travel.doors, self._origin
        return Travel(
            self._local[table.places],
            table.km,
            table.minutes,
            effort=table.effort,
            doors=doors
            and Doors(
                stop=doors.stop[origin],
                park=doors.park[origin],
                offset=doors.offset[origin],
                minutes_per_m=doors.minutes_per_m,
            ),
        )

    def _at_the_hubs(self) -> Travel:
        """No van drives from one stand-in to another. Their distance only makes them neighbours."""
        hubs, own = np.array(list(self._whole.hubs), int), [each.hub for each in self._stand_ins.values()]
        spots, trucks = np.append(hubs, own).astype(int), self._whole.types("cv")
        km = np.zeros((len(spots),) * 2, np.float32)
        if own and trucks:
            travel = self._whole.travel[trucks[0]]
            km[:] = np.where(spots[:, None] == spots, 0, travel.block(travel.km, spots, spots))
        return Travel(np.append(hubs, list(self._stand_ins)).astype(int), km, km)

    def _access(self) -> Feasibility:
        whole, rows, count = self._feasibility, self._customers - self._bases, len(self._stand_ins)
        at_hub = np.array([each.hub for each in self._stand_ins.values()], int)[:, None] == list(
            self._whole.hubs
        )
        servable = np.vstack([whole.servable[rows] & self._share.is_usable, at_hub])
        by_truck = np.append(whole.by_truck[rows], np.zeros(count, bool))
        return Feasibility(matrix=servable, servable=servable, by_truck=by_truck, outliers={}, impossible={})

    @cached_property
    def _start(self) -> Plan:
        local, on_drop, routes = self._local.tolist(), defaultdict(list), []
        first_free = max(self._vehicles, default=0) + 1
        for place, each in self._stand_ins.items():
            on_drop[each.drop].append(place)
            van, kind, time = first_free + place, self._type_of(each), each.leave or 0.0
            calls = (Call(place, time),)
            routes.append(Route(vehicle=van, type=kind, base=each.hub, leave=time, calls=calls, back=time))

        def localised(route: Route, trip: int) -> Iterator[Call]:
            for position, call in enumerate(route.calls):
                if call.place >= self._bases:
                    yield Call(local[call.place], call.start)
                else:
                    real = (local[parcel] for parcel in call.parcels if local[parcel] >= 0)
                    yield Call(call.place, call.start, (*real, *on_drop[Drop(route.vehicle, trip, position)]))

        for vehicle in sorted(self._vehicles):
            for trip, route in enumerate(self._survey.days[vehicle]):
                routes.append(replace(route, calls=tuple(localised(route, trip))))
        return replace(self._survey.plan.of_vehicles(self._vehicles), routes=tuple(routes))
