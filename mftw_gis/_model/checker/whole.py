"""The rules that count over the whole plan: customers, vehicles and hubs."""

from collections import Counter

from mftw_gis._model.checker.faults import Faults, over
from mftw_gis._model.clock import clock
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import (
    charger_changes,
    hubs_used,
    peak,
    stock_changes,
    throughput,
)
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem


def nobody_vanishes(problem: Problem, feasibility: Feasibility, plan: Plan) -> Faults:
    seen = Counter(call.place for route in plan.routes for call in route.calls)
    seen.update(unserved.customer for unserved in plan.unserved)
    for customer in problem.customers:
        if seen[customer] != 1:
            yield f"customer {problem.ids[customer]} is in the plan {seen[customer]} times, not once"
    for unserved in plan.unserved:
        name = problem.ids[unserved.customer]
        if not unserved.reason:
            yield f"customer {name} is unserved with no reason"
        if unserved.code != "fleet" and unserved.customer not in feasibility.impossible:
            yield f"customer {name} is listed as impossible ({unserved.code}) but could be served"


def no_strays(plan: Plan) -> Faults:
    vehicles = {route.vehicle for route in plan.routes}
    for what, spells in (("charge", plan.charges), ("break", plan.breaks)):
        yield from (
            f"a {what} at {clock(s.start)} is for no vehicle" for s in spells if s.vehicle not in vehicles
        )


def fleet_limits(problem: Problem, plan: Plan) -> Faults:
    for vehicle_type, used in Counter(day[0].type for day in plan.days().values()).items():
        vehicle = problem.vehicles[vehicle_type]
        if used > vehicle.count:
            yield f"{used} of type {vehicle.id} are used, and there are {vehicle.count:g}"
    if (used := len(hubs_used(problem, plan))) > problem.max_hubs:
        yield f"{used} hubs are used, over max_hubs={problem.max_hubs}"


def hub_limits(problem: Problem, plan: Plan) -> Faults:
    passing, stock, plugs = throughput(problem, plan), stock_changes(problem, plan), charger_changes(plan)
    vans = Counter(day[0].base for day in plan.days().values())
    for place, hub in problem.hubs.items():
        for what, amount, limit in (
            ("capacity", passing.get(place, 0), hub.capacity),
            ("storage", peak(stock.get(place, [])), hub.storage),
            ("max_evs", vans[place], hub.max_evs),
            ("chargers", peak(plugs.get(place, [])), hub.chargers),
        ):
            if over(amount, limit):
                yield f"hub {problem.ids[place]} needs {amount:g} and its {what} is {limit:g}"
