"""Which vehicles and customers are searched together, and which regions side by side."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from math import ceil

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.settings.search import SearchSettings, region_count, region_size
from mftw_gis._solvers.joint.divided.atlas import split
from mftw_gis._solvers.joint.divided.survey import Survey, is_contended

# Trucks that a region gets beside those that supply it, for new drops.
_SPARE_TRUCKS = 16
# A leader's place is taken by each such share of a van's customers that is still waiting.
_REGIONS_A_LEADER, _A_TRY = 4, 0.2


@dataclass(frozen=True, kw_only=True, eq=False)
class Region:
    vans: tuple[int, ...] = ()
    # Its own, which it may change at will.
    trucks: tuple[int, ...] = ()
    # Those that keep their routes, each with the number of regions that share its spare room.
    shared: dict[int, int] = field(default_factory=dict)
    # Customers who are on no route.
    waiting: Ints = field(default_factory=lambda: np.zeros(0, int))
    # Whether it is there for its trucks' sake, so that their drops may be split.
    of_trucks: bool = False
    # Whether it may start a try for fewer vans that other regions must finish.
    leads: bool = False


class Divider:
    def __init__(self, points: Floats, settings: SearchSettings) -> None:
        self._points, self._settings = points, settings
        # For so many customers a table of all pairs is no burden.
        self._most = settings.divide_above

    def first_regions(
        self, survey: Survey, customers: Ints, hub_of: Ints, workers: int, rng: np.random.Generator
    ) -> list[Region]:
        """For customers who are still to be planned. `hub_of` has a hub or -1 for each place."""
        hubs, units, teams = survey.problem.hubs, [], []
        each = len(customers) / region_count(self._settings, len(customers), workers)
        # Halves, so that no region gets much more than its share.
        half = ceil(max(each, region_size(self._settings)) / 2)
        for hub in np.unique(hub_of[customers]).tolist():
            own, vans = (
                customers[hub_of[customers] == hub],
                [v for v in survey.vans if survey.base_of(v) == hub],
            )
            size = self._most if hub in hubs and is_contended(hubs[hub]) else half
            parts = split(self._points[own], np.ones(len(own)), ceil(len(own) / size), rng)
            units += [own[rows] for rows in parts]
            teams += [vans[at :: len(parts)] for at in range(len(parts))]
        return [
            Region(
                vans=tuple(van for row in rows for van in teams[row]),
                waiting=np.concatenate([units[row] for row in rows]),
            )
            for rows in self._grouped(units, list(map(len, units)), workers, rng)
        ]

    def van_regions(
        self, survey: Survey, waiting: Ints, workers: int, rng: np.random.Generator
    ) -> list[Region]:
        """The vans of a hub at which they may hold one another up stay together, if that is no burden."""
        by_hub, teams = defaultdict(list), []
        for van in survey.vans:
            by_hub[survey.base_of(van)].append(van)
        for hub, vans in by_hub.items():
            together = is_contended(survey.problem.hubs[hub]) and len(survey.customers_of(vans)) <= self._most
            teams += [vans] if together else [[van] for van in vans]
        units = [*map(survey.customers_of, teams), *waiting[:, None]]
        return [
            Region(
                vans=tuple(van for row in rows[rows < len(teams)] for van in teams[row]),
                waiting=waiting[rows[rows >= len(teams)] - len(teams)],
            )
            for rows in self._grouped(units, list(map(len, units)), workers, rng)
        ]

    def truck_regions(self, survey: Survey, waiting: Ints, rng: np.random.Generator) -> list[Region]:
        """As few as can be, since any two trucks may do each other's work."""
        trucks = survey.trucks
        units = [np.array([c.place for route in survey.days[t] for c in route.calls]) for t in trucks]
        units += list(waiting[:, None])
        return [
            Region(
                trucks=tuple(trucks[row] for row in rows[rows < len(trucks)]),
                waiting=waiting[rows[rows >= len(trucks)] - len(trucks)],
                of_trucks=True,
            )
            for rows in self._grouped(units, list(map(len, units)), 1, rng)
        ]

    def _grouped(
        self, units: list[Ints], weights: list[int], workers: int, rng: np.random.Generator
    ) -> list[Ints]:
        if not units:
            return []
        count = region_count(self._settings, sum(weights), workers)
        centres = np.array([self._points[places].mean(axis=0) for places in units])
        return split(centres, np.array(weights, float), count, rng)


def with_leaders(survey: Survey, regions: list[Region]) -> list[Region]:
    """A few with the idlest vans lead. If all did, their tries would compete and none be finished."""
    vans = [region for region in regions if region.vans]
    stops = len(survey.customers_of(survey.vans)) / max(1, len(survey.vans))
    busy = sum(len(region.waiting) for region in regions) // max(1, _A_TRY * stops)
    idlest = sorted(vans, key=lambda region: survey.minutes_of(region.vans) / len(region.vans))
    leaders = idlest[: max(0, ceil(len(regions) / _REGIONS_A_LEADER) - int(busy))]
    return [replace(region, leads=region in leaders) for region in regions]


def next_batch(survey: Survey, regions: list[Region], workers: int, rng: np.random.Generator) -> list[Region]:
    """Takes from the list regions that have few trucks in common, and deals the trucks out to them."""
    needs = {
        region: survey.suppliers_of(region.vans) | (survey.days.keys() & region.trucks) for region in regions
    }
    batch, users = list[Region](), Counter[int]()
    while regions and len(batch) < workers:
        order = rng.permutation(len(regions)).tolist()
        batch.append(regions.pop(min(order, key=lambda at: len(needs[regions[at]] & users.keys()))))
        users.update(needs[batch[-1]])
    # A truck that is to have a region of its own must still be there by then.
    taken = {*users, *(truck for region in regions for truck in region.trucks)}
    idle = rng.permutation([truck for truck in survey.trucks if truck not in taken]).tolist()
    spare = [idle[at :: len(batch)][:_SPARE_TRUCKS] for at in range(len(batch))]
    return [
        _dealt(survey, region, needs[region], more, users) for region, more in zip(batch, spare, strict=True)
    ]


def _dealt(
    survey: Survey, region: Region, needed: set[int], more: Sequence[int], users: Counter[int]
) -> Region:
    own = {truck for truck in needed if users[truck] == 1} | set(more)
    # The trucks that it does not need are only there to fill the hubs, so it gets none of their room.
    shared = dict.fromkeys(sorted(survey.stock_trucks - own), 0)
    shared |= {truck: users[truck] for truck in sorted(needed - own)}
    return replace(region, trucks=tuple(sorted(own)), shared=shared)
