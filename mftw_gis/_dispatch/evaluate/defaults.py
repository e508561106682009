"""Gives each vehicle of a table of routes a type and a base, and only the calls that it can get to."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf

from mftw_gis._dispatch.evaluate.given import GivenDay, GivenTrip, Hints, Position
from mftw_gis._dispatch.evaluate.table import Called, Listed
from mftw_gis._model.errors import InputError
from mftw_gis._model.result import Prepared
from mftw_gis._model.wording import some

# Km that count for a leg with no road.
_NO_ROAD = 1e6


class Completed:
    def __init__(self, prepared: Prepared, vehicles: Sequence[Listed]) -> None:
        self._problem, self._feasibility = prepared.problem, prepared.feasibility
        self.days: list[GivenDay] = []
        # Calls that had to be left out.
        self.faults: list[str] = []
        self._used = Counter(vehicle.type for vehicle in vehicles)
        self._chosen: dict[str, list[str]] = {"type": [], "base": []}
        self._calls: list[tuple[Position, Called]] = []
        for vehicle in vehicles:
            self._add(vehicle)

    @property
    def notes(self) -> Iterator[str]:
        if self._chosen["base"]:
            yield f"With no base named, the nearest was taken: {some(self._chosen['base'])}."
        if self._chosen["type"]:
            yield f"With no type named, the cheapest that fits was taken: {some(self._chosen['type'])}."

    @property
    def hints(self) -> Hints:
        calls, customers = self._calls, self._problem.customers
        drops = {(row.route_id, row.seq): drop for drop, (place, row) in calls if place not in customers}
        served = {place: row for _, (place, row) in calls if place in customers}
        return Hints(
            rests={position: row.rest for position, (_, row) in calls if row.rest},
            starts={place: row.start for place, row in served.items() if row.start is not None},
            drops={
                c: drops[key]
                for c, row in served.items()
                if row.supply and (key := (row.supply, row.supply_seq)) in drops
            },
        )

    def _add(self, vehicle: Listed) -> None:
        problem = self._problem
        types = [n for n, kind in enumerate(problem.vehicles) if kind.is_van == vehicle.is_van]
        bases = list(problem.hubs if vehicle.is_van else problem.depots)
        if not bases:
            raise InputError(
                f"The case has no hub for {vehicle.name} to work from: add one, or give it a truck's type."
            )
        pairs = [
            (t, b) for t in types for b in bases if vehicle.type in (None, t) and vehicle.base in (None, b)
        ]
        vehicle_type, base = (
            pairs[0] if len(pairs) == 1 else min(pairs, key=lambda p: self._merit(vehicle, *p))
        )
        self._used[vehicle_type] += vehicle.type is None
        if vehicle.type is None and len(types) > 1:
            self._chosen["type"].append(f"{problem.vehicles[vehicle_type].id} for {vehicle.name}")
        if vehicle.base is None and len(bases) > 1:
            self._chosen["base"].append(f"{problem.ids[base]} for {vehicle.name}")
        trips = [
            calls
            for trip in vehicle.trips
            if (calls := list(self._reached(vehicle, vehicle_type, base, trip)))
        ]
        for number, calls in enumerate(trips):
            self._calls += ((Position(len(self.days), number, at), called) for at, called in enumerate(calls))
        if trips:
            given = [GivenTrip(tuple(place for place, _ in calls)) for calls in trips]
            self.days.append(GivenDay(vehicle.name, vehicle_type, base, given))

    def _merit(self, vehicle: Listed, vehicle_type: int, base: int) -> tuple[int, float]:
        """How many rules the type and base would plainly break, and about what they would cost."""
        problem, kind, travel = (
            self._problem,
            self._problem.vehicles[vehicle_type],
            self._problem.travel[vehicle_type],
        )
        trips = [[place for place, _ in trip] for trip in vehicle.trips]
        served = [place for trip in trips for place in trip if place in problem.customers]
        lengths = [
            sum(min(_NO_ROAD, travel.leg(*leg)[0]) for leg in pairwise([base, *trip, base])) for trip in trips
        ]
        misfits = [
            vehicle.type is None and self._used[vehicle_type] >= kind.count,
            not problem.may_base(vehicle_type, base),
            not all(problem.has_skills(vehicle_type, customer) for customer in served),
            any(
                problem.demand[trip].sum() > kind.capacity or problem.volume[trip].sum() > kind.volume
                for trip in trips
            ),
            max(lengths) * kind.kwh_per_km > kind.usable_kwh,
        ]
        if vehicle.is_van:
            rows = [customer - problem.customers.start for customer in served]
            misfits.append(not self._feasibility.servable[rows, base - len(problem.depots)].all())
        return sum(misfits), kind.fixed_cost + (kind.cost_km + 1e-6) * sum(lengths)

    def _reached(self, vehicle: Listed, vehicle_type: int, base: int, trip: list[Called]) -> Iterator[Called]:
        problem, travel, at = self._problem, self._problem.travel[vehicle_type], base
        for place, row in trip:
            name = problem.ids[place]
            if place in problem.excluded:
                self.faults.append(
                    f"{vehicle.name} calls at {name}, whose row cannot be planned, so it is left out"
                )
            elif inf in (travel.leg(at, place)[0], travel.leg(place, base)[0]):
                why = travel.off_road.get(place) or travel.off_road.get(base)
                self.faults.append(
                    f"{vehicle.name} has no road to {name} and back, so it is left out"
                    + f": {why}" * bool(why)
                )
            else:
                at = place
                yield place, row
