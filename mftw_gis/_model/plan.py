"""A plan: who drives where and when. Places are numbered as in the Problem."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from math import inf
from typing import NamedTuple

from mftw_gis._model.doors import Footwork


@dataclass(frozen=True)
class Call:
    """A delivery or pickup at a customer, or a truck's drop at a hub."""

    place: int
    # When service starts.
    start: float
    # At a drop, the customers whose parcels are unloaded.
    parcels: tuple[int, ...] = ()
    # At a drop, load that is unloaded for nobody, since its order changed after the truck had been loaded.
    surplus: float = 0.0


class DrivenLeg(NamedTuple):
    """A leg as an earlier plan measured it. A new order in the same street must not change the past."""

    km: float
    minutes: float
    kwh: float
    footwork: Footwork


@dataclass(frozen=True, kw_only=True)
class Route:
    """A loop from a base: a truck route or a van trip."""

    # Routes with the same number are driven by one vehicle. Trucks and vans never share a number.
    vehicle: int
    # An index into `Problem.vehicles`.
    type: int
    base: int
    # When loading ends and the wheels may roll.
    leave: float
    calls: tuple[Call, ...]
    # When the vehicle is at its base again.
    back: float
    # Load that goes out and comes back undelivered.
    surplus: float = 0.0
    # Its first legs, or all of them, where it had begun when the plan was changed.
    driven: tuple[DrivenLeg, ...] = ()
    # Of its vehicle, where that has one already.
    name: str = ""

    @property
    def path(self) -> list[int]:
        """Its places in order, from the base to the base."""
        return [self.base, *(call.place for call in self.calls), self.base]


@dataclass(frozen=True)
class Charge:
    """A van on one charger of its own hub, between two trips."""

    vehicle: int
    start: float
    end: float
    kwh: float


@dataclass(frozen=True)
class Break:
    """A driver's rest: at either end of a leg, or at the base between trips. It is part of the shift."""

    vehicle: int
    start: float
    end: float


@dataclass(frozen=True)
class Unserved:
    customer: int
    # `fleet` where the customer could be served but did not fit; any other code means impossible.
    code: str
    reason: str


@dataclass(frozen=True)
class Plan:
    routes: tuple[Route, ...] = ()
    charges: tuple[Charge, ...] = ()
    unserved: tuple[Unserved, ...] = ()
    # What the method has to say of its own result, such as which parts are proven optimal.
    notes: tuple[str, ...] = ()
    breaks: tuple[Break, ...] = ()
    # What had begun by this time was taken over from an earlier plan, whether or not it is still of use.
    now: float = -inf

    def days(self) -> dict[int, list[Route]]:
        """Each vehicle's routes in the order in which it drives them."""
        days = defaultdict(list)
        for route in sorted(self.routes, key=lambda route: (route.leave, route.back)):
            days[route.vehicle].append(route)
        return dict(days)

    def of_vehicles(self, numbers: Collection[int]) -> "Plan":
        """Their routes, charges and breaks alone."""
        return Plan(
            routes=tuple(route for route in self.routes if route.vehicle in numbers),
            charges=tuple(charge for charge in self.charges if charge.vehicle in numbers),
            breaks=tuple(rest for rest in self.breaks if rest.vehicle in numbers),
            now=self.now,
        )

    def renumbered(self, numbers: Mapping[int, int]) -> "Plan":
        """With a new number for each vehicle."""
        return replace(
            self,
            routes=tuple(replace(route, vehicle=numbers[route.vehicle]) for route in self.routes),
            charges=tuple(replace(charge, vehicle=numbers[charge.vehicle]) for charge in self.charges),
            breaks=tuple(replace(rest, vehicle=numbers[rest.vehicle]) for rest in self.breaks),
        )

    def together_with(self, other: "Plan") -> "Plan":
        """With the other's routes, charges and breaks added."""
        return replace(
            self,
            routes=self.routes + other.routes,
            charges=self.charges + other.charges,
            breaks=self.breaks + other.breaks,
        )

    def places(self) -> set[int]:
        """Those that are called at."""
        return {call.place for route in self.routes for call in route.calls}
