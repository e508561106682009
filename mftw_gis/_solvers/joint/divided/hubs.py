"""Which hubs a first plan opens, and for whom."""

from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._solvers.joint.divided.survey import Survey
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.choices import Choices
from mftw_gis._solvers.joint.strategy.rough_costs import serving_minutes

# The share of a van's day that its work can fill, and the legs that tell how far apart customers are.
_FILLED, _LEGS = 0.75, 100


class Areas(NamedTuple):
    is_chosen: Bools
    # For each place, its likeliest hub or -1.
    hub_of: Ints


def choose_hubs(
    survey: Survey, feasibility: Feasibility, sweep: Ints, budget: Budget, trucks_matter: bool
) -> Areas:
    """Around the vans that the plan has already. `sweep` lists neighbours close together."""
    problem, first = survey.problem, survey.problem.customers.start
    fixed = _for_idle_vans(survey, feasibility, sweep)
    servable = feasibility.servable & (fixed[first:] < 0)[:, None]
    for van in survey.vans:
        # One customer who can use no other keeps the hub among the chosen.
        servable[survey.customers[van][0] - first, survey.base_of(van) - len(problem.depots)] = True
    choices = Choices(problem, replace(feasibility, servable=servable), sweep)
    hubs = choices.likeliest_hubs(budget, trucks_matter, len(survey.trucks))
    return Areas(
        np.isin(np.arange(len(problem.hubs)), hubs), np.where(fixed < 0, choices.hub_of(hubs), fixed)
    )


def _for_idle_vans(survey: Survey, feasibility: Feasibility, sweep: Ints) -> Ints:
    """For each place, the hub of its van, or of vans that are paid for and have time for it; else -1."""
    problem, first = survey.problem, survey.problem.customers.start
    fixed, spare = np.full(len(problem.ids), -1), np.zeros(first)
    for van in survey.vans:
        hub, day = survey.base_of(van), survey.days[van]
        vehicle = problem.vehicles[day[0].type]
        fixed[survey.customers[van]] = hub
        ends = min(problem.closes[hub], vehicle.tw_end, problem.closes[problem.depots].max())
        if vehicle.fixed_cost and vehicle.max_trips > 1:
            shift = min(ends - day[0].leave, 60 * vehicle.max_hours)
            spare[hub] += max(0, _FILLED * shift - sum(route.back - route.leave for route in day))
    if not spare.any() or (fixed[first:] >= 0).sum() * 2 > len(problem.customers):
        return fixed
    van = survey.days[survey.vans[0]][0].type
    minutes = np.where(feasibility.servable, serving_minutes(problem, van), np.inf) + _usual_leg(
        survey, van, sweep
    )
    for hub in np.flatnonzero(spare).tolist():
        own = minutes[:, hub - len(problem.depots)]
        rows = np.flatnonzero((fixed[first:] < 0) & (own < np.inf))
        rows = rows[np.argsort(own[rows] - minutes[rows].min(axis=1), kind="stable")]
        has_room = problem.demand[rows + first].cumsum() <= problem.hubs[hub].capacity / 2
        fixed[rows[(own[rows].cumsum() <= spare[hub]) & has_room] + first] = hub
    return fixed


def _usual_leg(survey: Survey, van: int, sweep: Ints) -> Floats:
    travel, legs = survey.problem.travel[van], list(pairwise(sweep.tolist()))
    return np.median([travel.leg(*leg)[1] for leg in legs[:: max(1, len(legs) // _LEGS)]])
