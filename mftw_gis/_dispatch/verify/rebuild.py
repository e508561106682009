"""From written layers back to a Plan."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import pairwise
from math import inf

import pandas as pd

from mftw_gis._model.doors import Footwork
from mftw_gis._model.plan import Break, Call, Charge, DrivenLeg, Plan, Route, Unserved
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import stated_now
from mftw_gis._outputs.timetable import Day, Row, role_of

# What a plan is made from. Every other field follows from these.
_NEEDED = {
    "routes": ("route_id", "vehicle", "type"),
    "stops": ("route_id", "seq", "place", "role", "start_min", "leave_min"),
    "charging": ("vehicle", "start_min", "end_min", "kwh"),
    "breaks": ("vehicle", "start_min", "end_min"),
    "unserved": ("id", "code"),
}
_LEG = ("leg_km", "leg_min", "park_min", "walk_min", "back_min")


class Rebuilt:
    """The plan that the layers describe. It means nothing while there are `faults`.

    Trips that had begun by `now`, which is by default the plan's own, keep the legs that they state. If the
    case `has_changed`, places and vehicle types that it lacks are no faults, and get the next free numbers.
    """

    def __init__(
        self, problem: Problem, layers: Layers, now: float | None = None, *, has_changed: bool = False
    ) -> None:
        self.plan = Plan(now=stated_now(layers) if now is None else now)
        self.faults = list(_blanks(layers))
        self.places = {(role_of(problem, place), name): place for place, name in enumerate(problem.ids)}
        self.types = {vehicle.id: number for number, vehicle in enumerate(problem.vehicles)}
        self.vehicles = {name: n for n, name in enumerate(layers["routes"]["vehicle"].unique())}
        # By route id.
        self.routes: dict[str, Route] = {}
        self.stops: dict[str, list[Row]] = {}
        self._problem = problem
        if self.faults:
            return
        stops, unserved = (
            _records(layers["stops"].sort_values("seq", kind="stable")),
            _records(layers["unserved"]),
        )
        left_out = [row | {"role": "customer", "place": row["id"]} for row in unserved]
        for row in (*stops, *left_out) if has_changed else ():
            self.places.setdefault((row["role"], row["place"]), len(self.places))
        for name in layers["routes"]["type"] if has_changed else ():
            self.types.setdefault(name, len(self.types))
        self._add_routes(_records(layers["routes"]), stops)
        if not self.faults:
            self._add_parcels([*stops, *left_out])
        self.plan = Plan(
            routes=tuple(self.routes.values()),
            charges=tuple(map(self._charge, _records(layers["charging"]))),
            unserved=tuple(map(self._unserved, unserved)),
            breaks=tuple(map(self._break, _records(layers["breaks"]))),
            now=self.plan.now,
        )

    def days(self) -> list[Day]:
        """The vehicles' days, under the names that the file gives them."""
        names, ids = list(self.vehicles), {route: name for name, route in self.routes.items()}
        charges = sorted(self.plan.charges, key=lambda charge: charge.start)
        return [
            Day(
                name=names[number],
                color="",
                vehicle=self._problem.vehicles[routes[0].type],
                routes=routes,
                route_ids=[ids[route] for route in routes],
                charges=[charge for charge in charges if charge.vehicle == number],
                breaks=[rest for rest in self.plan.breaks if rest.vehicle == number],
            )
            for number, routes in self.plan.days().items()
        ]

    def _add_routes(self, routes: list[Row], stops: list[Row]) -> None:
        calls = defaultdict(list)
        for stop in stops:
            calls[stop["route_id"]].append(stop)
        for row in routes:
            name, own = row["route_id"], calls.pop(row["route_id"], [])
            places = [self._place(stop["role"], stop["place"], f"route {name}") for stop in own]
            vehicle_type = self._find(self.types, row["type"], f"route {name}: the case has no vehicle type")
            if name in self.routes:
                self.faults.append(f"route {name} is in `routes` twice")
            elif len(own) < 2 or places[0] != places[-1]:
                self.faults.append(f"route {name} does not begin and end at one base in `stops`")
            elif [stop["seq"] for stop in own] != list(range(len(own))):
                self.faults.append(f"route {name}: its stops are not numbered from 0 to {len(own) - 1}")
            else:
                self.stops[name] = own
                self.routes[name] = Route(
                    vehicle=self.vehicles[row["vehicle"]],
                    type=vehicle_type,
                    base=places[0],
                    leave=own[0]["leave_min"],
                    calls=tuple(
                        Call(place, stop["start_min"], surplus=stop["surplus"] or 0.0)
                        for place, stop in zip(places[1:-1], own[1:-1], strict=True)
                    ),
                    back=own[-1]["start_min"],
                    surplus=own[0]["surplus"] or 0.0,
                    driven=tuple(self._stated_legs(row, own)) if own[0]["start_min"] <= self.plan.now else (),
                )
        self.faults += (f"route {name} is in `stops` but not in `routes`" for name in calls)

    def _stated_legs(self, route: Row, stops: list[Row]) -> Iterator[DrivenLeg]:
        if blank := [field for field in _LEG if any(stop[field] is None for stop in stops)]:
            self.faults.append(f"route {route['route_id']} has begun, and a stop's `{blank[0]}` is blank")
            return
        for before, stop in pairwise(stops):
            footwork = Footwork(before["back_min"], stop["park_min"], stop["walk_min"] - stop["back_min"])
            if None in (before["kwh_left"], stop["kwh_left"]):
                # With no limit on its battery, a van states only the sum.
                kwh = (route["kwh"] or 0.0) * stop["leg_km"] / (route["dist_km"] or inf)
            else:
                kwh = before["kwh_left"] - stop["kwh_left"]
            yield DrivenLeg(stop["leg_km"], stop["leg_min"] + sum(footwork), kwh, footwork)

    def _add_parcels(self, stops: list[Row]) -> None:
        parcels = defaultdict(list)
        for stop in (stop for stop in stops if stop["supply"] and stop["role"] == "customer"):
            route, seq = self.routes.get(stop["supply"]), stop["supply_seq"]
            if route is None or seq is None or not 1 <= seq <= len(route.calls):
                self.faults.append(f"the drop that supplies {stop['place']} is no stop of {stop['supply']}")
            else:
                parcels[stop["supply"], int(seq)].append(self._place("customer", stop["place"], "`unserved`"))
        for name, route in self.routes.items():
            calls = (replace(c, parcels=tuple(parcels[name, seq])) for seq, c in enumerate(route.calls, 1))
            self.routes[name] = replace(route, calls=tuple(calls))

    def _charge(self, row: Row) -> Charge:
        vehicle = self._find(self.vehicles, row["vehicle"], "`charging`: no route is driven by")
        return Charge(vehicle, row["start_min"], row["end_min"], row["kwh"])

    def _break(self, row: Row) -> Break:
        vehicle = self._find(self.vehicles, row["vehicle"], "`breaks`: no route is driven by")
        return Break(vehicle, row["start_min"], row["end_min"])

    def _unserved(self, row: Row) -> Unserved:
        return Unserved(self._place("customer", row["id"], "`unserved`"), row["code"], row["reason"] or "")

    def _place(self, role: str, name: str, where: str) -> int:
        if (role, name) not in self.places:
            self.faults.append(f"{where}: the case has no {role} {name}")
        return self.places.get((role, name), 0)

    def _find(self, numbers: Mapping[str, int], name: str, fault: str) -> int:
        if name not in numbers:
            self.faults.append(f"{fault} {name}")
        return numbers.get(name, 0)


def _records(frame: pd.DataFrame) -> list[Row]:
    cells = frame.to_numpy(object, copy=True)
    cells[frame.isna().to_numpy(bool)] = None
    return [dict(zip(frame.columns, row, strict=True)) for row in cells.tolist()]


def _blanks(layers: Layers) -> Iterator[str]:
    for name, fields in _NEEDED.items():
        for field in fields:
            for row in layers[name].index[layers[name][field].isna()]:
                yield f"`{name}`, row {row + 1}: `{field}` is blank"
