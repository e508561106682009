"""The rows of the layers that follow vehicles: routes, stops, vehicles, charging and breaks."""

import colorsys
import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import inf
from typing import Any

from mftw_gis._model.clock import clock
from mftw_gis._model.doors import ON_FOOT, Footwork
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.ledger import TOLERANCE, Leg, break_site, legs, shift_minutes
from mftw_gis._model.plan import Break, Charge, Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._model.street_hours import IN_HOURS
from mftw_gis._model.travel import Travel

Row = dict[str, Any]

# What vehicles are named after.
VEHICLE_WORDS = {"cv": "truck", "ev": "van"}
TRUCK_COLOR = "#37474f"
# Red is kept for the unserved, and grey for trucks.
_VAN_COLORS = "#1f77b4 #f28e00 #2ca02c #9450c8 #00a5b5 #e05fb0 #8c564b #a0a000 #3f3fd0 #00795f"


@dataclass(frozen=True)
class Day:
    """A vehicle's day, under the name that users see."""

    name: str
    color: str
    vehicle: VehicleType
    # In the order in which they are driven.
    routes: list[Route]
    route_ids: list[str]
    charges: list[Charge]
    breaks: list[Break]


class Timetable:
    """Rows also carry what the layers are drawn from: a route's `path` and `model`, a place's `number`."""

    def __init__(self, problem: Problem, days: list[Day]) -> None:
        self.routes: list[Row] = []
        self.stops: list[Row] = []
        self.vehicles: list[Row] = []
        self.charging: list[Row] = []
        self.breaks: list[Row] = []
        self._problem = problem
        self.supply = {
            parcel: {"supply": route_id, "supply_seq": seq}
            for day in days
            for route_id, route in zip(day.route_ids, day.routes, strict=True)
            for seq, call in enumerate(route.calls, 1)
            for parcel in call.parcels
        }
        for day in days:
            self._add_day(day)

    def _add_day(self, day: Day) -> None:
        problem, vehicle, first = self._problem, day.vehicle, day.routes[0]
        who: Row = {"vehicle": day.name, "type": vehicle.id, "kind": vehicle.kind, "color": day.color}
        who["base"] = problem.ids[first.base]
        level = vehicle.battery if vehicle.is_van else float("nan")
        waiting, routes = list(day.charges), []
        # A trip pays for the time since the one before it, and the first for the vehicle too.
        paid_until = start = day.routes[-1].back - shift_minutes(problem, day.routes)
        for trip, route in enumerate(day.routes, 1):
            while waiting and waiting[0].start <= route.leave + TOLERANCE:
                level = self._add_charge(day, waiting.pop(0), level)
            driven, named = legs(problem, route), {**who, "route_id": day.route_ids[trip - 1], "trip": trip}
            rests = self._breaks_on(day, route)
            stops = [named | stop for stop in self._stops(route, driven, level, rests)]
            self.stops += stops
            self.breaks += [
                stops[seq] | {"start_min": rest.start, "end_min": rest.end} for seq, rest in rests.items()
            ]
            row = named | _route(vehicle, route, driven)
            row["cost"] += vehicle.cost_hour * (route.back - paid_until) / 60 + vehicle.fixed_cost * (
                trip == 1
            )
            routes.append(row)
            level, paid_until = level - row["kwh"], route.back
        for charge in waiting:
            level = self._add_charge(day, charge, level)
        self.routes += routes
        self.vehicles.append(
            who
            | {"profile": vehicle.profile, "trips": len(routes), "start_min": start, "end_min": paid_until}
            | {name: sum(row[name] for row in routes) for name in ("dist_km", "kwh", "co2_kg", "cost")}
            | {"capacity": vehicle.capacity, "max_hours": vehicle.max_hours, "until_min": vehicle.tw_end}
            | {"break_h": vehicle.unbroken_minutes / 60}
            | ({"battery": vehicle.battery, "reserve": vehicle.reserve} if vehicle.is_van else {})
        )

    def _add_charge(self, day: Day, charge: Charge, level: float) -> float:
        level += charge.kwh
        self.charging.append(
            {
                "vehicle": day.name,
                "hub": self._problem.ids[day.routes[0].base],
                "start_min": charge.start,
                "end_min": charge.end,
                "kwh": charge.kwh,
                "kwh_left": level,
            }
        )
        return level

    def _breaks_on(self, day: Day, route: Route) -> dict[int, Break]:
        """By the `seq` of the stop at which each is taken."""
        sites = ((break_site(self._problem, day.routes, rest), rest) for rest in day.breaks)
        return {site.stop: rest for site, rest in sites if site and site.route is route}

    def _stops(self, route: Route, driven: list[Leg], level: float, rests: dict[int, Break]) -> Iterator[Row]:
        problem = self._problem
        loading = route.leave - problem.loading(route.type, route.base)
        visits = [
            (route.base, loading, route.leave),
            *((c.place, c.start, c.start + float(problem.service[c.place])) for c in route.calls),
            (route.base, route.back, route.back),
        ]
        arrivals = [Leg(0.0, 0.0, driven[0].load, 0.0, Footwork()), *driven]
        departures = [*driven, Leg(0.0, 0.0, 0.0, 0.0, Footwork())]
        travel, left = problem.travel[route.type], loading
        surplus = [route.surplus, *(call.surplus for call in route.calls), 0.0]
        for seq, ((place, start, done), leg, onward) in enumerate(
            zip(visits, arrivals, departures, strict=True)
        ):
            level -= leg.kwh
            collected, load, back = float(problem.pickup[place]), onward.load, onward.footwork.back
            leave, rolls = _leaving(done, back, rests.get(seq))
            yield {
                "seq": seq,
                "number": place,
                "place": problem.ids[place],
                "role": role_of(problem, place),
                "arrive_min": min(max(left + leg.driving, _admitted(travel, place, start, leg)), start),
                "start_min": start,
                "leave_min": leave,
                **_window(problem, place, start),
                "leg_km": leg.km,
                "leg_min": leg.driving,
                "park_min": leg.footwork.park,
                "walk_min": leg.footwork.out + back,
                "back_min": back,
                "access": _access(travel, place),
                "load": load,
                "unloaded": leg.load - load + collected,
                "collected": collected,
                "surplus": surplus[seq],
                "kwh_left": level,
                **self.supply.get(place, {}),
            }
            left = rolls


def _access(travel: Travel, place: int) -> str | None:
    if place in travel.hours:
        return IN_HOURS if travel.hours[place].at_door else ON_FOOT
    return travel.doors.access.get(place) if travel.doors else None


def _admitted(travel: Travel, place: int, start: float, leg: Leg) -> float:
    """The soonest arrival for a call at `start`, of a vehicle that waits outside until the street opens."""
    at_door = travel.hours[place].at_door if place in travel.hours else ()
    since = max((first for first, _ in at_door if first <= start + TOLERANCE), default=0.0)
    return since - leg.footwork.park - leg.footwork.out


def _leaving(done: float, walk_back: float, rest: Break | None) -> tuple[float, float]:
    """When a call ends, and when the wheels may roll. A break on the way back ends the call early."""
    leave = done + walk_back
    if rest is None or rest.end <= done + TOLERANCE:
        return leave, leave
    unwalked = min(walk_back, max(0.0, leave - rest.start))
    return leave - unwalked, rest.end + unwalked


def role_of(problem: Problem, place: int) -> str:
    return "customer" if place in problem.customers else "hub" if place in problem.hubs else "depot"


def _window(problem: Problem, place: int, start: float) -> Row:
    """The window in which service starts, and all of them where there are several."""
    spans = problem.windows_of(place)
    opens, closes = next((span for span in spans if start <= span[1] + TOLERANCE), spans[-1])
    listed = "; ".join(f"{clock(a)}-{clock(b)}" if b < inf else f"after {clock(a)}" for a, b in spans)
    return {"open_min": opens, "close_min": closes, "windows": listed if len(spans) > 1 else None}


def _route(vehicle: VehicleType, route: Route, driven: list[Leg]) -> Row:
    km = sum(leg.km for leg in driven)
    return {
        "model": vehicle,
        "path": route.path,
        "leave_min": route.leave,
        "return_min": route.back,
        "stops": len(route.calls),
        "dist_km": km,
        "load": driven[0].load,
        "returns": driven[-1].load,
        "kwh": sum(leg.kwh for leg in driven),
        "co2_kg": vehicle.co2_per_km * km,
        "cost": vehicle.cost_km * km,
    }


def named_days(problem: Problem, plan: Plan) -> Iterator[Day]:
    """Trucks, then vans. New names go by base and time of leaving, so that a hub's vans are neighbours."""
    days = sorted(
        plan.days().values(), key=lambda day: (day[0].name, day[0].base, day[0].leave, day[0].vehicle)
    )
    charges = sorted(plan.charges, key=lambda charge: charge.start)
    for kind, word in VEHICLE_WORDS.items():
        fleet = [day for day in days if problem.vehicles[day[0].type].kind == kind]
        digits = max(2, len(str(len(fleet))))
        for index, routes in enumerate(fleet):
            name = routes[0].name or f"{word}-{index + 1:0{digits}d}"
            numbered = re.fullmatch(r"van-0*([1-9][0-9]{0,5})", name)
            color = van_color(int(numbered[1]) - 1 if numbered else index)
            yield Day(
                name=name,
                color=color if kind == "ev" else TRUCK_COLOR,
                vehicle=problem.vehicles[routes[0].type],
                routes=routes,
                route_ids=[f"{name}.{trip}" for trip in range(1, len(routes) + 1)],
                charges=[charge for charge in charges if charge.vehicle == routes[0].vehicle],
                breaks=[rest for rest in plan.breaks if rest.vehicle == routes[0].vehicle],
            )


def van_color(index: int) -> str:
    chosen = _VAN_COLORS.split()
    if index < len(chosen):
        return chosen[index]
    # Steps of the golden ratio keep consecutive vans far apart in hue.
    hue = 0.07 + 0.83 * (index * 0.618034 % 1)
    channels = colorsys.hls_to_rgb(hue, (0.30, 0.38, 0.46)[index % 3], 0.7)
    return "#" + "".join(f"{round(255 * channel):02x}" for channel in channels)
