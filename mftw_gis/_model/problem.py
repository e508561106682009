"""A problem: a case as numbers, with its scenario settings applied and no geometry."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats
from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.plan import Unserved
from mftw_gis._model.settings import Settings
from mftw_gis._model.travel import Travel


@dataclass(frozen=True, kw_only=True)
class Hub:
    # Load that its vans deliver in a day.
    capacity: float = inf
    # Load held at once. A parcel counts from the start of its drop until its van leaves, and a
    # pickup from its van's return until the end of the day.
    storage: float = inf
    max_evs: float = inf
    chargers: float = inf
    charger_kw: float = 11.0
    fixed_cost: float = 0.0
    # The depot that it is part of. That depot's parcels need no drop here, and take no storage.
    depot: int | None = None

    @property
    def minutes_per_kwh(self) -> float:
        return 60 / self.charger_kw if self.chargers >= 1 and self.charger_kw > 0 else inf


class Waiting(NamedTuple):
    """A parcel that needs no truck any more."""

    hub: int
    # When it begins to take up storage, and when a van can start to load it.
    since: float
    ready: float


def _not_given() -> Floats:
    """Becomes a zero for each place."""
    return np.zeros(0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    """Places are numbered: depots, then hubs, then customers. The arrays have an entry for each place."""

    ids: tuple[str, ...]
    depots: range
    hubs: Mapping[int, Hub]
    customers: range
    # The window for the start of service. A base's window also bounds its vehicles' loading and return.
    opens: Floats
    closes: Floats
    # Minutes: loading at a depot, unloading at a hub, delivery at a customer.
    service: Floats
    demand: Floats
    volume: Floats
    # Load collected at a customer, which rides to the vehicle's base.
    pickup: Floats = field(default_factory=_not_given)
    # The parcel cannot be loaded at a depot sooner.
    release: Floats = field(default_factory=_not_given)
    # Higher goes first.
    priority: Floats = field(default_factory=_not_given)
    vehicles: tuple[VehicleType, ...]
    # One for each vehicle type; types that drive alike share one. A van's covers hubs and customers, a
    # truck's covers depots, hubs and the customers that a truck may serve.
    travel: tuple[Travel, ...]
    settings: Settings
    # Customers whose rows cannot be planned.
    excluded: Mapping[int, Unserved] = field(default_factory=dict)
    # Only for customers with several: sorted and disjoint. `opens` and `closes` are then their hull.
    windows: Mapping[int, tuple[tuple[float, float], ...]] = field(default_factory=dict)
    # The skills that the vehicle at a customer's door must have.
    needs: Mapping[int, frozenset[str]] = field(default_factory=dict)
    # The one depot that holds a customer's parcel.
    depot: Mapping[int, int] = field(default_factory=dict)
    # Only in what is left of a day that has begun. The feasibility must keep other bases from these.
    waiting: Mapping[int, Waiting] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("pickup", "release", "priority"):
            if not len(getattr(self, name)):
                object.__setattr__(self, name, np.zeros(len(self.ids)))

    @cached_property
    def has_parcel(self) -> Bools:
        """False where there is only a pickup: such a customer is on no drop, and has no release or depot."""
        return ~((self.pickup > 0) & (self.demand == 0))

    @property
    def max_hubs(self) -> int:
        return len(self.hubs) if self.settings.max_hubs is None else self.settings.max_hubs

    def tabulated(self) -> "Problem":
        """With a table of all pairs for each way of driving."""
        tables = {travel: travel.tabulated() for travel in dict.fromkeys(self.travel)}
        return replace(self, travel=tuple(tables[travel] for travel in self.travel))

    def types(self, kind: Kind) -> list[int]:
        """The numbers of the vehicle types of a kind that have any vehicles."""
        return [
            number
            for number, vehicle in enumerate(self.vehicles)
            if vehicle.kind == kind and min(vehicle.count, vehicle.max_trips) >= 1
        ]

    def loading(self, vehicle_type: int, base: int) -> float:
        """Minutes at the base before a trip leaves."""
        return self.vehicles[vehicle_type].load_min + (
            float(self.service[base]) if base in self.depots else 0
        )

    def windows_of(self, place: int) -> tuple[tuple[float, float], ...]:
        return self.windows.get(place) or ((float(self.opens[place]), float(self.closes[place])),)

    def may_base(self, vehicle_type: int, base: int) -> bool:
        allowed = self.vehicles[vehicle_type].base
        return not allowed or self.ids[base] in allowed

    def has_skills(self, vehicle_type: int, customer: int) -> bool:
        return customer not in self.needs or not self.vehicles[vehicle_type].lacks(self.needs[customer])

    def holds(self, depot: int, customer: int) -> bool:
        """Whether a vehicle that serves or supplies the customer may load at the depot."""
        return not self.has_parcel[customer] or self.depot.get(customer, depot) == depot

    def ready_without_drop(self, customer: int, hub: int) -> float:
        """When a van can start to load for the customer with no truck's help; `inf` if it cannot."""
        if not self.has_parcel[customer]:
            return 0.0
        if customer in self.waiting:
            return self.waiting[customer].ready if self.waiting[customer].hub == hub else inf
        depot = self.hubs[hub].depot
        if depot is None or not self.holds(depot, customer):
            return inf
        return float(max(self.release[customer], self.opens[depot]))
