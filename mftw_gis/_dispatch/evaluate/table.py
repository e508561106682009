"""From the rows of a table of routes to each vehicle's calls, by the case's own numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from math import inf

from mftw_gis._files.cells.text import folded
from mftw_gis._inputs.routes import RouteRow
from mftw_gis._model.errors import InputError
from mftw_gis._model.problem import Problem
from mftw_gis._model.wording import some
from mftw_gis._outputs.timetable import role_of

_MOST_FAULTS = 20
_ROLES = ("customer", "hub", "depot")

Called = tuple[int, RouteRow]


@dataclass(frozen=True)
class Listed:
    """What the table says of one vehicle. Its type and base are None where it does not say."""

    name: str
    is_van: bool
    type: int | None
    base: int | None
    trips: list[list[Called]]


class _Ids:
    """A spreadsheet may have changed an id's case, or dropped its leading zeros."""

    def __init__(self, numbers: Mapping[str, int]) -> None:
        self._exact, self._loose = numbers, defaultdict(list)
        for name, number in numbers.items():
            self._loose[folded(name).lstrip("0")].append(number)

    def get(self, name: str) -> int | None:
        alike = self._loose.get(folded(name).lstrip("0"), [])
        return self._exact.get(name, alike[0] if len(alike) == 1 else None)


def listed_vehicles(problem: Problem, rows: Sequence[RouteRow]) -> list[Listed]:
    table = _Table(problem)
    by_vehicle: dict[str, list[Called]] = defaultdict(list)
    for place, row in table.placed(rows):
        by_vehicle[row.vehicle].append((place, row))
    listed = [table.vehicle(name, calls) for name, calls in by_vehicle.items()]
    if faults := list(dict.fromkeys(table.faults)):
        more = [f"And {len(faults) - _MOST_FAULTS:,} more."] * (len(faults) > _MOST_FAULTS)
        raise InputError(*faults[:_MOST_FAULTS], *more)
    return [vehicle for vehicle in listed if vehicle.trips]


class _Table:
    def __init__(self, problem: Problem) -> None:
        self.faults: list[str] = []
        self._problem = problem
        groups = zip(_ROLES, (problem.customers, problem.hubs, problem.depots), strict=True)
        self._places = {
            role: _Ids({problem.ids[place]: place for place in places}) for role, places in groups
        }
        self._types = _Ids({vehicle.id: number for number, vehicle in enumerate(problem.vehicles)})

    def placed(self, rows: Sequence[RouteRow]) -> Iterator[Called]:
        first: dict[int, RouteRow] = {}
        for row in rows:
            place = self._place(row.customer, [folded(row.role)] if folded(row.role) in _ROLES else _ROLES)
            if place is None:
                self.faults.append(
                    f"{row.where}: the case has no customer or hub {row.customer}. Correct it, or add it."
                )
            elif place in self._problem.customers and first.setdefault(place, row) is not row:
                earlier = first[place].where.rpartition(", ")[2]
                self.faults.append(f"{row.where}: {row.customer} is on {earlier} too. Keep one.")
            else:
                yield place, row

    def _place(self, name: str, roles: Sequence[str]) -> int | None:
        """Where layers share an id, `hub:1` tells which is meant."""
        role, _, rest = name.partition(":")
        tries = [*((each, name) for each in roles), *[(role, rest)] * (role in roles)]
        return next(
            (place for each, text in tries if (place := self._places[each].get(text)) is not None), None
        )

    def vehicle(self, name: str, calls: list[Called]) -> Listed:
        problem, where = self._problem, calls[0][1].where
        type_name, base_name = (self._stated(calls, column) for column in ("type", "base"))
        vehicle_type = self._types.get(type_name or name)
        if type_name and vehicle_type is None:
            known = some(vehicle.id for vehicle in problem.vehicles)
            self.faults.append(f"{where}: the case has no vehicle type {type_name}. Choose from {known}.")
        is_van = (
            self._is_van(name, base_name, calls)
            if vehicle_type is None
            else problem.vehicles[vehicle_type].is_van
        )
        if vehicle_type is None and not any(vehicle.is_van == is_van for vehicle in problem.vehicles):
            self.faults.append(
                f"{where}: the case has no type of {'van' if is_van else 'truck'} for {name}. Add one."
            )
        homes = {
            self._home(p, is_van, row)
            for p, row in calls
            if p in problem.depots or (is_van and p in problem.hubs)
        }
        if base_name:
            base = self._place(base_name, ("hub", "depot") if is_van else ("depot", "hub"))
            homes.add(self._home(base, is_van, calls[0][1], base_name))
        if len(bases := homes - {None}) > 1:
            names = some(sorted(problem.ids[base] for base in bases if base is not None))
            self.faults.append(
                f"{where}: {name} works from {names}. A vehicle has one base: give each its own name."
            )
        return Listed(name, is_van, vehicle_type, next(iter(bases), None), list(self._trips(calls, is_van)))

    def _stated(self, calls: list[Called], column: str) -> str:
        given = {folded(getattr(row, column)): row for _, row in reversed(calls) if getattr(row, column)}
        if len(given) > 1:
            first, row = calls[0][1], max(given.values(), key=lambda row: [r for _, r in calls].index(row))
            values = some(sorted(getattr(each, column) for each in given.values()))
            self.faults.append(
                f"{row.where}: {first.vehicle} has more than one {column} ({values}). Keep one."
            )
        return next((str(getattr(row, column)) for row in given.values()), "")

    def _is_van(self, name: str, base_name: str, calls: list[Called]) -> bool:
        problem, base = self._problem, self._place(base_name, ("hub", "depot")) if base_name else None
        if not problem.types("ev") or not problem.types("cv"):
            return bool(problem.types("ev"))
        if base is not None:
            return base in problem.hubs
        places = {place for place, _ in calls}
        is_supply = (
            places <= {*problem.hubs} or len(places & {*problem.hubs}) > 1 or places & {*problem.depots}
        )
        return not (is_supply or re.match(r"truck|lorry|cv\b", folded(name)))

    def _home(self, place: int | None, is_van: bool, row: RouteRow, name: str = "") -> int | None:
        """A van at a depot works from the hub that is part of it."""
        problem = self._problem
        if place is not None and (place in problem.hubs) == is_van:
            return place
        yards = [
            hub
            for hub, rules in problem.hubs.items()
            if is_van and place is not None and rules.depot == place
        ]
        if not yards:
            fix = "a hub, which may be part of a depot (the hubs' field `depot`)" if is_van else "a depot"
            what = "nothing in the case" if place is None else f"a {role_of(problem, place)}"
            self.faults.append(f"{row.where}: {name or row.customer} is {what}. Base {row.vehicle} at {fix}.")
        return next(iter(yards), None)

    def _trips(self, calls: list[Called], is_van: bool) -> Iterator[list[Called]]:
        """A trip ends where `trip` changes, or at a row that names the vehicle's base."""
        problem, trips = self._problem, defaultdict(list)
        for column in ("trip", "seq"):
            blank = [row for _, row in calls if getattr(row, column) in (None, "")]
            if 0 < len(blank) < len(calls):
                self.faults.append(
                    f"{blank[0].where}: {column} is blank, unlike in its other rows. Fill it in."
                )
        for called in calls:
            trips[called[1].trip].append(called)
        for trip in sorted(trips, key=_natural) if all(re.search(r"\d", trip) for trip in trips) else trips:
            ordered = sorted(
                trips[trip], key=lambda c: (c[1].seq or 0.0, inf if c[1].start is None else c[1].start)
            )
            for is_call, run in groupby(
                ordered, lambda c: c[0] in problem.customers or (not is_van and c[0] in problem.hubs)
            ):
                if is_call:
                    yield list(run)


def _natural(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"\d+", text)]
