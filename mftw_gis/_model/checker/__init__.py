"""The rules of a valid plan, in plain Python. It takes a plan's word for nothing but its times."""

from mftw_gis._model.checker import days, parcels, trips, whole
from mftw_gis._model.checker.faults import Faults
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem


def broken_rules(problem: Problem, feasibility: Feasibility, plan: Plan) -> list[str]:
    """A line for each broken rule; empty when the plan can be driven."""
    # The later checks take the shape of the routes for granted.
    if faults := [fault for route in plan.routes for fault in trips.shape(problem, route)]:
        return faults
    faults += whole.nobody_vanishes(problem, feasibility, plan)
    faults += vehicle_faults(problem, feasibility, plan)
    faults += parcels.hand_over(problem, plan)
    faults += whole.no_strays(plan)
    faults += whole.fleet_limits(problem, plan)
    faults += whole.hub_limits(problem, plan)
    return faults


def vehicle_faults(problem: Problem, feasibility: Feasibility, plan: Plan) -> Faults:
    """Of the rules that each vehicle obeys by itself, so that they can be put to a part of a plan."""
    for route in plan.routes:
        yield from trips.who_may_serve(problem, feasibility, route)
        for trip_rule in (trips.skills, trips.timing, trips.windows, trips.loads, parcels.from_depot):
            yield from trip_rule(problem, route)
    for vehicle, day in plan.days().items():
        for day_rule in (days.base, days.trips, days.stops, days.shift):
            yield from day_rule(problem, day)
        yield from days.rest(problem, day, [rest for rest in plan.breaks if rest.vehicle == vehicle])
        charges = [charge for charge in plan.charges if charge.vehicle == vehicle]
        yield from days.battery(problem, day, charges, plan.now)
