"""The vehicles that may serve stops, and their trips. Trucks and vans share both."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from math import inf, isfinite
from typing import NamedTuple

from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.plan import Call
from mftw_gis._model.travel import Travel
from mftw_gis._solvers.two_phase.stops import Stop

# Room for rounding, far below the checker's tolerance.
EPSILON = 1e-6
SHIFT_EPSILON = 200 * EPSILON


@dataclass(frozen=True, kw_only=True)
class Fleet:
    """The vehicles of one type at one base, and the limits on a trip of theirs."""

    type: int
    base: int
    vehicle: VehicleType
    travel: Travel
    loading: float
    # The soonest departure and the latest return.
    opens: float
    closes: float
    capacity: float
    volume: float
    # The depot whose parcels its trips carry, if any; the minutes from a parcel's release there until
    # a trip can leave with it; and the last release that can still be brought.
    source: int | None = None
    lag: float = 0.0
    last_release: float = inf
    usable_kwh: float = inf
    kwh_per_km: float = 0.0
    load_gain: float = 0.0
    minutes_per_kwh: float = inf
    # For vans: the last moment at which a truck can start to unload at their hub, if they need one.
    last_drop: float = inf
    # How many trips one routing may plan.
    trips: float = inf

    @cached_property
    def max_minutes(self) -> float:
        vehicle = self.vehicle
        return min(vehicle.max_hours * 60, 2 * vehicle.unbroken_minutes + vehicle.break_min)

    @cached_property
    def max_trip_minutes(self) -> float:
        """With its loading. Only a trip with a single call may be longer, and has the break in it."""
        return min(self.max_minutes, self.vehicle.unbroken_minutes)

    @property
    def needs_truck(self) -> bool:
        return self.last_drop < inf

    def admits(self, stop: Stop) -> bool:
        has_load = stop.sources is None or (self.source in stop.sources and stop.release <= self.last_release)
        return has_load and self.type not in stop.unskilled

    def soonest_leave(self, stop: Stop) -> float:
        return max(self.opens, stop.release + self.lag) if stop.release else self.opens


class Pause(NamedTuple):
    """A break inside a trip."""

    # Minutes after leaving.
    start: float
    # By how much it puts off the call.
    delay: float


class Trip(NamedTuple):
    """A loop that takes `minutes` if it leaves at any time from `earliest` to `latest`."""

    fleet: Fleet
    stops: tuple[Stop, ...]
    earliest: float
    latest: float
    minutes: float
    km: float
    kwh: float
    load: float
    # `earliest` as the windows alone set it, before any wait for a truck.
    soonest: float
    pause: Pause | None = None

    @property
    def customers(self) -> list[int]:
        return [customer for stop in self.stops for customer in stop.customers]

    @property
    def worth(self) -> int:
        return sum(stop.worth for stop in self.stops)

    @property
    def doors(self) -> int:
        return sum(stop.is_door for stop in self.stops)

    @property
    def returns(self) -> float:
        return sum(stop.pickup for stop in self.stops)

    @property
    def dropped(self) -> list[Stop]:
        """The stops whose parcels a truck must bring to the hub."""
        return [stop for stop in self.stops if stop.sources is not None] if self.fleet.needs_truck else []

    @property
    def delay(self) -> float:
        return self.pause.delay if self.pause else 0.0

    @property
    def cost(self) -> float:
        """Without the vehicle's fixed cost."""
        vehicle = self.fleet.vehicle
        return vehicle.cost_km * self.km + vehicle.cost_hour * (self.fleet.loading + self.minutes) / 60

    def calls(self, leave: float) -> tuple[Call, ...]:
        calls: list[Call] = []
        free, at = leave + self.delay, self.fleet.base
        for visit in _visits(self.stops):
            start = max(free + self.fleet.travel.leg(at, visit.place)[1], visit.opens)
            parcels = () if visit.is_door else visit.customers
            calls.append(Call(visit.place, start, parcels))
            free, at = start + visit.service, visit.place
        return tuple(calls)


def make_trip(fleet: Fleet, stops: Sequence[Stop]) -> Trip | None:
    """The trip through the stops in this order, or None if it cannot be driven."""
    load = sum(stop.load for stop in stops)
    if not stops or load > fleet.capacity + EPSILON or sum(s.volume for s in stops) > fleet.volume + EPSILON:
        return None
    if len(stops) > fleet.vehicle.max_stops and sum(s.is_door for s in stops) > fleet.vehicle.max_stops:
        return None
    if not all(map(fleet.admits, stops)):
        return None
    visits = list(_visits(stops))
    trips = (_timed(fleet, stops, visits, pause) for pause in _pauses(fleet, visits))
    return next(filter(None, trips), None)


def _pauses(fleet: Fleet, visits: list[Stop]) -> list[Pause | None]:
    """The ways to take the break that a long trip to a single call needs. After the call is the best."""
    vehicle, (call, *others) = fleet.vehicle, visits
    if others or vehicle.unbroken_minutes == inf:
        return [None]
    out, home = fleet.travel.leg(fleet.base, call.place)[1], fleet.travel.leg(call.place, fleet.base)[1]
    away, most = out + call.service + home, vehicle.unbroken_minutes + EPSILON
    if fleet.loading + away <= most:
        return [None]
    pauses = (Pause(out + call.service, 0.0), Pause(out, vehicle.break_min), Pause(0.0, vehicle.break_min))
    return [pause for pause in pauses if max(fleet.loading + pause.start, away - pause.start) <= most]


def _timed(fleet: Fleet, stops: Sequence[Stop], visits: list[Stop], pause: Pause | None) -> Trip | None:
    load = sum(stop.load for stop in stops)
    earliest, latest, at, on_board = max(map(fleet.soonest_leave, stops)), inf, fleet.base, load
    minutes = km = kwh = 0.0
    if pause:
        minutes = pause.delay
        visits = [visits[0]._replace(service=visits[0].service + fleet.vehicle.break_min - pause.delay)]
    for visit in (*visits, Stop(fleet.base, -inf, fleet.closes, 0, 0, 0, ())):
        leg_km, leg_minutes, effort = fleet.travel.leg(at, visit.place)
        minutes += leg_minutes
        latest = min(latest, visit.closes - minutes)
        if not isfinite(minutes) or latest < earliest - EPSILON or visit.closes < visit.opens - EPSILON:
            return None
        # Leaving later removes a wait, as far as the windows before it allow.
        minutes += max(0.0, visit.opens - minutes - latest)
        earliest = min(latest, max(earliest, visit.opens - minutes))
        minutes += visit.service
        km += leg_km
        kwh += fleet.kwh_per_km * effort * (1 + fleet.load_gain * on_board)
        at, on_board = visit.place, on_board - visit.load + visit.pickup
        if on_board > fleet.vehicle.capacity + EPSILON:
            return None
    longest = fleet.max_minutes if pause else fleet.max_trip_minutes
    if kwh > fleet.usable_kwh + EPSILON or fleet.loading + minutes > longest + SHIFT_EPSILON / 2:
        return None
    return Trip(fleet, tuple(stops), earliest, latest, minutes, km, kwh, load, earliest, pause)


def _visits(stops: Sequence[Stop]) -> Iterator[Stop]:
    """The stops, with drops that are unloaded together made into one."""
    visit = stops[0]
    for before, stop in pairwise(stops):
        if stop.joins(before):
            visit = visit._replace(
                closes=min(visit.closes, stop.closes),
                load=visit.load + stop.load,
                customers=visit.customers + stop.customers,
            )
        else:
            yield visit
            visit = stop
    yield visit
