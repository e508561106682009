"""The vehicles of one hub, or all the trucks, with their times. Chargers and storage are shared here."""

from collections.abc import Callable, Collection, Iterator, Sequence
from math import inf
from typing import NamedTuple

from mftw_gis._solvers.two_phase.chaining import Allowance, chain, positions
from mftw_gis._solvers.two_phase.periods import Period, Use, crowded
from mftw_gis._solvers.two_phase.timing import Day, Hub, least_charging, returns_of, stock_of
from mftw_gis._solvers.two_phase.trips import Trip


class Shift(NamedTuple):
    """One vehicle's day."""

    trips: Day
    leaves: Sequence[float]
    charging: Sequence[Period]

    @property
    def type(self) -> int:
        return self.trips[0].fleet.type

    @property
    def served(self) -> int:
        return sum(len(trip.customers) for trip in self.trips)

    @property
    def worth(self) -> int:
        return sum(trip.worth for trip in self.trips)

    @property
    def cost(self) -> float:
        fleet = self.trips[0].fleet
        hours = (self.leaves[-1] + self.trips[-1].minutes - self.leaves[0] + fleet.loading) / 60
        km = sum(trip.km for trip in self.trips)
        return fleet.vehicle.fixed_cost + fleet.vehicle.cost_km * km + fleet.vehicle.cost_hour * hours


def rank(shifts: Sequence[Shift]) -> tuple[int, float, int]:
    """Lower is better."""
    return -sum(shift.worth for shift in shifts), round(sum(s.cost for s in shifts), 6), len(shifts)


def trips_of(shifts: Sequence[Shift]) -> list[Trip]:
    return [trip for shift in shifts for trip in shift.trips]


class Roster:
    def __init__(
        self,
        allowance: Allowance,
        departures: Callable[[Day, Hub], list[float] | None],
        *,
        chargers: float = inf,
        storage: float = inf,
        unloading: float = 0.0,
    ) -> None:
        self.allowance, self._departures = allowance, departures
        self._chargers, self._storage, self._unloading = chargers, storage, unloading
        self.shifts: list[Shift] = []

    def spare(self, vehicle_type: int) -> float:
        return self.allowance.spare(vehicle_type, (shift.type for shift in self.shifts))

    def cover(self, trips: Sequence[Trip]) -> None:
        """Chain the trips as if the hub had no limits, then find the times that it does allow."""
        self.book(chain(trips, self.allowance), trips)

    def book(self, days: Sequence[Day], trips: Sequence[Trip]) -> None:
        """Take the days that can be timed whole, and then the other trips one by one."""
        for day in sorted(days, key=lambda day: sum(trip.latest - trip.earliest for trip in day) / len(day)):
            if self.spare(day[0].fleet.type) >= 1 and (shift := self._timed(day, self.shifts)):
                self.shifts.append(shift)
        booked = {trip.stops for trip in trips_of(self.shifts)}
        for trip in sorted(trips, key=lambda trip: trip.latest):
            if trip.stops not in booked:
                self.add(trip)

    def add(self, trip: Trip) -> bool:
        """Put a trip into the day where it costs least, or else on a spare vehicle."""
        if best := min(self._insertions(trip), key=lambda found: found[0], default=None):
            _, index, self.shifts[index] = best
            return True
        shift = self._timed((trip,), self.shifts) if self.spare(trip.fleet.type) >= 1 else None
        self.shifts += [shift] if shift else []
        return shift is not None

    def keep_only(self, parcels: Collection[int]) -> None:
        """Cancel the trips that wait for any other parcels. The rest keep their times and charge less."""
        for index in reversed(range(len(self.shifts))):
            shift = self.shifts.pop(index)
            kept = [k for k, trip in enumerate(shift.trips) if all(s.place in parcels for s in trip.dropped)]
            if kept and len(kept) < len(shift.trips):
                day, leaves = tuple(shift.trips[k] for k in kept), [shift.leaves[k] for k in kept]
                shift = Shift(day, leaves, least_charging(day, leaves, self._hub(self.shifts).no_charger))
            self.shifts[index:index] = [shift] if kept else []

    def _insertions(self, trip: Trip) -> Iterator[tuple[float, int, Shift]]:
        for index, shift in enumerate(self.shifts):
            others = self.shifts[:index] + self.shifts[index + 1 :]
            for at in positions(shift.trips, trip):
                if longer := self._timed((*shift.trips[:at], trip, *shift.trips[at:]), others):
                    yield longer.cost - shift.cost, index, longer

    def _timed(self, day: Day, others: Sequence[Shift]) -> Shift | None:
        hub = self._hub(others)
        leaves = self._departures(day, hub)
        if not leaves:
            return None
        shift = Shift(day, leaves, least_charging(day, leaves, hub.no_charger))
        # Timing makes room for parcels, but cannot for returns, which never leave.
        collects = self._storage < inf and any(trip.returns for trip in day)
        return None if collects and crowded([*hub.stock, *self._stock([shift])], self._storage) else shift

    def _stock(self, shifts: Sequence[Shift]) -> Iterator[Use]:
        for shift in shifts:
            for trip, leave in zip(shift.trips, shift.leaves, strict=True):
                yield stock_of(trip, leave, self._unloading)
                yield from returns_of(trip, leave)

    def _hub(self, others: Sequence[Shift]) -> Hub:
        plugged = ((*period, 1.0) for shift in others for period in shift.charging)
        return Hub(
            crowded(plugged, self._chargers - 1) if self._chargers <= len(others) else (),
            list(self._stock(others)) if self._storage < inf else (),
            self._storage,
            self._unloading,
        )
