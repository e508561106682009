"""What follows from a plan: legs, loads, energy, breaks, stock and cost."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, pairwise

from mftw_gis._model.doors import Footwork
from mftw_gis._model.energy import leg_kwh
from mftw_gis._model.plan import Break, Call, Plan, Route
from mftw_gis._model.problem import Problem

# Minutes, load or kWh: room for rounding in a solver's arithmetic and in a written plan.
TOLERANCE = 2e-3


@dataclass(frozen=True)
class Leg:
    km: float
    # From door to door.
    minutes: float
    # On board during the leg.
    load: float
    kwh: float
    footwork: Footwork

    @property
    def driving(self) -> float:
        return self.minutes - sum(self.footwork)


@dataclass(frozen=True)
class BreakSite:
    """Where a break is taken. One between trips is at the end of the earlier trip."""

    route: Route
    # 0 is the base before the first call, 1 the first call, and so on to the base again.
    stop: int
    place: int


@dataclass(frozen=True, kw_only=True)
class Totals:
    # For each priority that the problem has, from the highest down.
    served_by_priority: tuple[int, ...]
    vehicle_cost: float
    km_cost: float
    hour_cost: float
    hub_cost: float
    # The drivers' shifts, waits and breaks included.
    hours: float
    # Load collected.
    returns: float
    ev_distance: float
    cv_distance: float
    evs: int
    cvs: int
    hubs: int
    kwh: float
    co2_kg: float

    @property
    def served(self) -> int:
        return sum(self.served_by_priority)

    @property
    def cost(self) -> float:
        return self.vehicle_cost + self.km_cost + self.hour_cost + self.hub_cost

    @property
    def distance(self) -> float:
        return self.ev_distance + self.cv_distance

    @property
    def rank(self) -> tuple[float, ...]:
        """The objective: lower is better."""
        return *(-served for served in self.served_by_priority), round(self.cost, 4), self.evs, self.cvs


def parcels_of(problem: Problem, call: Call) -> tuple[int, ...]:
    """The customers whose parcels leave the vehicle at a call."""
    return call.parcels if call.place in problem.hubs else (call.place,)


def unloaded(problem: Problem, call: Call) -> float:
    return call.surplus + sum(float(problem.demand[parcel]) for parcel in parcels_of(problem, call))


def legs(problem: Problem, route: Route) -> list[Leg]:
    """The leg to each call, and last the leg home."""
    vehicle, travel = problem.vehicles[route.type], problem.travel[route.type]
    backwards = (unloaded(problem, call) for call in reversed(route.calls))
    to_deliver = list(accumulate(backwards, initial=route.surplus))[::-1]
    collected = accumulate((float(problem.pickup[call.place]) for call in route.calls), initial=0.0)
    on_board = [sum(parts) for parts in zip(to_deliver, collected, strict=True)]
    past = zip(route.driven, on_board, strict=False)
    found = [Leg(leg.km, leg.minutes, load, leg.kwh, leg.footwork) for leg, load in past]
    for (source, target), load in zip(
        pairwise(route.path[len(found) :]), on_board[len(found) :], strict=True
    ):
        km, minutes, effort = travel.leg(source, target)
        kwh = leg_kwh(vehicle, problem.settings, effort, load) if vehicle.is_van else 0.0
        found.append(Leg(km, minutes, load, kwh, travel.footwork(source, target)))
    return found


def returns(problem: Problem, route: Route) -> float:
    """The load that a trip collects and brings to its base."""
    return sum(float(problem.pickup[call.place]) for call in route.calls)


def loading_starts(problem: Problem, route: Route) -> float:
    return route.leave - problem.loading(route.type, route.base)


def shift_minutes(problem: Problem, day: list[Route]) -> float:
    first, last = day[0], day[-1]
    return last.back - first.leave + problem.loading(first.type, first.base)


def break_site(problem: Problem, day: list[Route], rest: Break) -> BreakSite | None:
    """None if the break overlaps loading, service or driving, or lies outside the shift."""

    def within(free: float, due: float) -> bool:
        return free - TOLERANCE <= rest.start and rest.end <= due + TOLERANCE

    for route, following in pairwise(day):
        if within(route.back, loading_starts(problem, following)):
            return BreakSite(route, len(route.calls) + 1, route.base)
    for route in day:
        places = route.path
        frees = [route.leave, *(call.start + float(problem.service[call.place]) for call in route.calls)]
        dues = [*(call.start for call in route.calls), route.back]
        for stop, (free, leg, due) in enumerate(zip(frees, legs(problem, route), dues, strict=True)):
            if within(free + leg.minutes, due):
                return BreakSite(route, stop + 1, places[stop + 1])
            walked = min(leg.footwork.back, max(0.0, rest.start - free))
            if within(free, due - leg.minutes + walked):
                return BreakSite(route, stop, places[stop])
    return None


def hubs_used(problem: Problem, plan: Plan) -> set[int]:
    return {route.base for route in plan.routes if route.base in problem.hubs}


def throughput(problem: Problem, plan: Plan) -> dict[int, float]:
    """For each hub in use, the load that its vans deliver."""
    loads: dict[int, float] = defaultdict(float)
    for route in plan.routes:
        if route.base in problem.hubs:
            loads[route.base] += sum(float(problem.demand[call.place]) for call in route.calls)
    return dict(loads)


def stock_changes(problem: Problem, plan: Plan) -> dict[int, list[tuple[float, float]]]:
    """For each hub, the times at which load comes (positive) and goes (negative). Returns never go."""
    dropped = {parcel for route in plan.routes for call in route.calls for parcel in call.parcels}
    changes: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for route in plan.routes:
        for call in route.calls:
            load = unloaded(problem, call)
            if call.place in problem.hubs:
                changes[call.place].append((call.start, load))
            elif call.place in dropped and route.base in problem.hubs:
                changes[route.base].append((route.leave, -load))
        if route.base in problem.hubs and (brought := returns(problem, route) + route.surplus):
            changes[route.base] += [(route.leave, -route.surplus), (route.back, brought)]
    return dict(changes)


def charger_changes(plan: Plan) -> dict[int, list[tuple[float, float]]]:
    """For each hub, the times at which a charger is taken (1) and freed (-1)."""
    base = {route.vehicle: route.base for route in plan.routes}
    changes: dict[int, list[tuple[float, float]]] = defaultdict(list)
    for charge in plan.charges:
        if charge.vehicle in base:
            changes[base[charge.vehicle]] += [(charge.start, 1.0), (charge.end, -1.0)]
    return dict(changes)


def peak(changes: Iterable[tuple[float, float]]) -> float:
    """The highest level reached. What goes at the moment when something else comes, goes first."""
    ordered = sorted((time - TOLERANCE if change < 0 else time, change) for time, change in changes)
    return max(accumulate((change for _, change in ordered), initial=0.0))


def _served_by_priority(problem: Problem, plan: Plan) -> tuple[int, ...]:
    priority = problem.priority.tolist()
    places = (call.place for route in plan.routes for call in route.calls)
    served = Counter(priority[place] for place in places if place in problem.customers)
    levels = {priority[customer] for customer in problem.customers}
    return tuple(served[level] for level in sorted(levels, reverse=True))


def day_cost(problem: Problem, day: list[Route]) -> float:
    vehicle, km = problem.vehicles[day[0].type], sum(leg.km for route in day for leg in legs(problem, route))
    return vehicle.fixed_cost + vehicle.cost_km * km + vehicle.cost_hour * shift_minutes(problem, day) / 60


def totals(problem: Problem, plan: Plan) -> Totals:
    used = hubs_used(problem, plan)
    vehicle_cost = km_cost = hour_cost = hours = kwh = co2 = 0.0
    distance, vehicles = {"ev": 0.0, "cv": 0.0}, {"ev": 0, "cv": 0}
    for day in plan.days().values():
        vehicle = problem.vehicles[day[0].type]
        driven = [leg for route in day for leg in legs(problem, route)]
        km, shift = sum(leg.km for leg in driven), shift_minutes(problem, day) / 60
        vehicle_cost += vehicle.fixed_cost
        km_cost += vehicle.cost_km * km
        hour_cost += vehicle.cost_hour * shift
        hours += shift
        kwh += sum(leg.kwh for leg in driven)
        co2 += vehicle.co2_per_km * km
        distance[vehicle.kind] += km
        vehicles[vehicle.kind] += 1
    return Totals(
        served_by_priority=_served_by_priority(problem, plan),
        vehicle_cost=vehicle_cost,
        km_cost=km_cost,
        hour_cost=hour_cost,
        hub_cost=sum(problem.hubs[hub].fixed_cost for hub in used),
        hours=hours,
        returns=sum(returns(problem, route) for route in plan.routes),
        ev_distance=distance["ev"],
        cv_distance=distance["cv"],
        evs=vehicles["ev"],
        cvs=vehicles["cv"],
        hubs=len(used),
        kwh=kwh,
        co2_kg=co2,
    )
