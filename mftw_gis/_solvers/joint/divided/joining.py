"""Makes one plan again of the regions that were searched side by side."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import charger_changes, hubs_used, peak
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.divided.regions import Region
from mftw_gis._solvers.joint.divided.shares import Share
from mftw_gis._solvers.joint.divided.stand_ins import Drop
from mftw_gis._solvers.joint.divided.survey import Survey, has_storage_limit, may_queue
from mftw_gis._solvers.joint.divided.view import Change, View
from mftw_gis._solvers.joint.divided.visit import Effort, visit


class Draft(NamedTuple):
    """A valid plan, but for its list of the unserved."""

    survey: Survey
    # Of each vehicle.
    costs: dict[int, float]

    @property
    def cost(self) -> float:
        problem = self.survey.problem
        return sum(self.costs.values()) + sum(
            problem.hubs[h].fixed_cost for h in hubs_used(problem, self.survey.plan)
        )

    def rank(self) -> tuple[float, ...]:
        """Lower is better."""
        return *self.survey.service(), self.cost


def joined(draft: Draft, feasibility: Feasibility, changes: Sequence[Change]) -> Draft:
    """With all the changes, or if they clash over something that they share, with as many as go together."""
    if changes and (whole := _with_all(draft, feasibility, changes)):
        return whole
    kept, best = list[Change](), draft
    for change in changes:
        if len(kept) + 1 < len(changes) and (more := _with_all(draft, feasibility, [*kept, change])):
            kept, best = [*kept, change], more
    return best


def _with_all(draft: Draft, feasibility: Feasibility, changes: Sequence[Change]) -> Draft | None:
    boarded = {drop.truck for change in changes for drop, parcels in change.riders.items() if parcels}
    # One region has put parcels on a truck that another has planned anew without them.
    if any(boarded.intersection(change.region.trucks) for change in changes):
        return None
    plan, costs = _replaced(draft, changes, _reloaded(draft.survey, changes))
    survey = Survey(draft.survey.problem, plan)
    if not _chargers_suffice(survey.problem, plan):
        return None
    shared = {truck for change in changes for truck in change.region.shared if truck in costs}
    if shared or any(map(has_storage_limit, survey.problem.hubs.values())):
        return _retimed(Draft(survey, costs), feasibility, shared | survey.stock_trucks)
    return Draft(survey, costs)


def _reloaded(survey: Survey, changes: Sequence[Change]) -> Plan:
    """The plan with the regions' parcels on the shared trucks as they now have them."""
    shared = {truck for change in changes for truck in change.region.shared}
    replanned = set(survey.customers_of(van for change in changes for van in change.region.vans).tolist())

    def reloaded(trip: int, route: Route) -> Route:
        calls = []
        for position, call in enumerate(route.calls):
            drop = Drop(route.vehicle, trip, position)
            riders = (parcel for change in changes for parcel in change.riders.get(drop, ()))
            calls.append(replace(call, parcels=(*(p for p in call.parcels if p not in replanned), *riders)))
        return replace(route, calls=tuple(calls))

    routes = (
        reloaded(trip, route) if vehicle in shared else route
        for vehicle, day in survey.days.items()
        for trip, route in enumerate(day)
    )
    return replace(survey.plan, routes=tuple(routes))


def _replaced(draft: Draft, changes: Sequence[Change], plan: Plan) -> tuple[Plan, dict[int, float]]:
    """The changes' vehicles get numbers that the draft does not have."""
    gone = {vehicle for change in changes for vehicle in (*change.region.vans, *change.region.trucks)}
    costs = {vehicle: cost for vehicle, cost in draft.costs.items() if vehicle not in gone}
    plan, first = plan.of_vehicles(costs), max(draft.costs, default=-1) + 1
    for change in changes:
        plan = plan.together_with(change.days.renumbered({old: first + old for old in change.costs}))
        costs |= {first + old: cost for old, cost in change.costs.items()}
        first += max(change.costs, default=-1) + 1
    return plan, costs


def _chargers_suffice(problem: Problem, plan: Plan) -> bool:
    if not any(map(may_queue, problem.hubs.values())):
        return True
    return all(peak(changes) <= problem.hubs[hub].chargers for hub, changes in charger_changes(plan).items())


def _retimed(draft: Draft, feasibility: Feasibility, trucks: set[int]) -> Draft | None:
    """With a new timetable for the trucks, and without their empty drops. The vans keep their times."""
    problem, region = draft.survey.problem, Region(trucks=tuple(sorted(trucks)))
    hubs = [replace(hub, capacity=np.inf, max_evs=np.inf, chargers=np.inf) for hub in problem.hubs.values()]
    share = Share(np.zeros(len(problem.vehicles)), hubs, np.zeros(len(hubs), bool))
    view = View(draft.survey, feasibility, region, share)
    found = visit(view.part(None, None), Effort(seed=0, only_times=True), Monitor())
    if found is None:
        return None
    plan, costs = _replaced(draft, [view.change(found)], draft.survey.plan)
    return Draft(Survey(problem, plan), costs)
