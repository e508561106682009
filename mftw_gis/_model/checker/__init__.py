"""The rules of a valid plan, in plain Python. It takes a plan's word for nothing but its times."""

from mftw_gis._model.checker import days, parcels, trips, whole
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem


def broken_rules(problem: Problem, feasibility: Feasibility, plan: Plan) -> list[str]:
    """A line for each broken rule; empty when the plan can be driven."""
    # The later checks take the shape of the routes for granted.
    if faults := [fault for route in plan.routes for fault in trips.shape(problem, route)]:
        return faults
    faults += whole.nobody_vanishes(problem, feasibility, plan)
    for route in plan.routes:
        faults += trips.who_may_serve(problem, feasibility, route)
        for trip_rule in (trips.skills, trips.timing, trips.windows, trips.loads, parcels.from_depot):
            faults += trip_rule(problem, route)
    faults += parcels.hand_over(problem, plan)
    for vehicle, day in plan.days().items():
        for day_rule in (days.base, days.trips, days.stops, days.shift):
            faults += day_rule(problem, day)
        faults += days.rest(problem, day, [rest for rest in plan.breaks if rest.vehicle == vehicle])
        faults += days.battery(problem, day, [charge for charge in plan.charges if charge.vehicle == vehicle])
    faults += whole.no_strays(plan)
    faults += whole.fleet_limits(problem, plan)
    faults += whole.hub_limits(problem, plan)
    return faults
