"""Fitting a plan to its case as that now is, with as few changes as can be.

earlier plan → past + remainder → search → joined → steadied → checker
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.joining import completed, joined
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.pickups import passing_pickups
from mftw_gis._dispatch.replan.refusals import Refusals
from mftw_gis._dispatch.replan.remainder import Remainder
from mftw_gis._dispatch.replan.remarks import remarks
from mftw_gis._dispatch.replan.result import Replanned
from mftw_gis._dispatch.replan.start import change_cost, habits_of, starting_plan
from mftw_gis._dispatch.replan.steady import steadiest
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._footprint import require_memory_to_mend
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.checker.whole import hub_limits
from mftw_gis._model.errors import InputError, InvalidPlanError
from mftw_gis._model.ledger import totals
from mftw_gis._model.margin import at_true_pace, with_margin
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared
from mftw_gis._model.slack import with_slack
from mftw_gis._outputs.delays.margin import margin_faults
from mftw_gis._solvers.joint.mending import mend


def replanned(prepared: Prepared, earlier: Earlier, wishes: Wishes, monitor: Monitor) -> Replanned:
    problem, past = prepared.problem, Past(prepared, earlier, wishes)
    kept = _as_it_is(prepared, earlier, wishes, past)
    is_complete = kept is not None and len(kept.unserved) == len(prepared.feasibility.impossible)
    options = []
    if not is_complete or problem.settings.change_cost is not None:
        options = list(_options(prepared, earlier, wishes, past, monitor))
    # The search times a day by fixed rules, and can miss a place that the earlier plan had found.
    options += [(kept, past)] if kept else []
    plan, past = min(options, key=lambda option: _rank(problem, earlier, option[0]))
    plan = replace(plan, notes=tuple(remarks(problem, earlier, wishes, past)))
    return Replanned(prepared, plan, earlier, past, wishes.absent)


def _options(
    prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past, monitor: Monitor
) -> Iterator[tuple[Plan, Past]]:
    """With new pickups made in passing and without, as a detour may cost a later trip too much."""
    pickups, refusals = passing_pickups(prepared, earlier, wishes, past), []
    pasts = [Past(prepared, earlier, wishes, pickups), past] if pickups else [past]
    for each in pasts:
        try:
            yield _searched(prepared, earlier, wishes, each, monitor)
        except InputError as error:
            refusals.append(error)
    if len(refusals) == len(pasts):
        raise refusals[-1]


def _rank(problem: Problem, earlier: Earlier, plan: Plan) -> tuple[float, ...]:
    """Lower is better. At each priority, those who had a place count before the others."""
    served, rank = plan.places(), list[float]()
    for priority in np.unique(problem.priority[problem.customers])[::-1]:
        peers = served.intersection(np.flatnonzero(problem.priority == priority).tolist()) - {*problem.hubs}
        rank += -len(peers & earlier.route_of.keys()), -len(peers)
    olds = ((earlier.route_of.get(call.place), route) for route in plan.routes for call in route.calls)
    changed = sum(old is not None and old.vehicle != route.vehicle for old, route in olds)
    return *rank, totals(problem, plan).cost + changed * change_cost(problem, earlier)


def _as_it_is(prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past) -> Plan | None:
    """The earlier plan, if it has lost no order, keeps every rule and meets the wishes."""
    problem, old = prepared.problem, earlier.plan
    ahead = tuple(route for route in old.routes if route not in past.settled)
    is_whole = all(map(earlier.is_known, earlier.carriers_of)) and not past.turns and not past.sent_anew
    is_whole &= all(r.type < len(problem.vehicles) and earlier.is_known(r.base) for r in ahead)
    is_met = all(c in earlier.route_of and earlier.route_of[c].vehicle == n for c, n in wishes.moves.items())
    is_met &= not any(route.name in wishes.absent for route in ahead)
    if not (is_whole and is_met) or earlier.relocated:
        return None
    plan = completed(prepared, past, replace(old, routes=past.plan.routes + ahead))
    return None if broken_rules(problem, prepared.feasibility, plan) or margin_faults(problem, plan) else plan


def _searched(
    prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past, monitor: Monitor
) -> tuple[Plan, Past]:
    """The search counts a waiting parcel's storage only while its customer is served.

    So if a hub overflows with those of the unserved, they stay on their truck if they can, or else are given
    up, and the search is made again.
    """
    problem, given_up, kept_aboard = prepared.problem, set[int](), set[int]()
    require_memory_to_mend(problem)
    while True:
        rest = Remainder(prepared, earlier, wishes, past, given_up)
        plans = _plans(prepared, earlier, wishes, past, rest, monitor)
        if valid := [plan for plan in plans if not broken_rules(problem, prepared.feasibility, plan)]:
            return steadiest(prepared, earlier, past, valid), past
        stranded = rest.waiting.keys() - plans[0].places()
        calls = (call for route in past.plan.routes for call in route.calls if call.start > past.now)
        if undropped := stranded & {parcel for call in calls for parcel in call.parcels}:
            kept_aboard |= undropped
            past = Past(prepared, earlier, wishes, past.pickups, kept_aboard)
        elif stranded:
            given_up |= stranded
        else:
            raise _failure(prepared, plans[-1])


def _plans(
    prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past, rest: Remainder, monitor: Monitor
) -> list[Plan]:
    """The same routes in a few timetables, which have not been checked."""
    start = starting_plan(prepared.problem, earlier, wishes, past, rest)
    habits = habits_of(prepared.problem, earlier, wishes, rest)
    found = mend(with_margin(rest.problem), rest.feasibility, monitor, start, habits)
    monitor.progress("Checking the plan")
    plans = [
        joined(prepared, earlier, wishes, past, rest, p) for p in _timetables(rest, found, earlier.resumes)
    ]
    if refusals := list(Refusals(prepared, earlier, rest, found, plans[0]).of(wishes)):
        raise InputError(*refusals)
    return plans


def _failure(prepared: Prepared, plan: Plan) -> Exception:
    faults = broken_rules(prepared.problem, prepared.feasibility, plan)
    if faults == list(hub_limits(prepared.problem, plan)):
        fix = "If the load can wait elsewhere, such as on its van, raise that limit in the case."
        return InputError(*(f"With what is there or on its way back, {fault}." for fault in faults), fix)
    return InvalidPlanError("\n".join(["The changed plan breaks these rules:", *faults]))


def _timetables(rest: Remainder, found: Plan, now: float) -> Iterator[Plan]:
    """Best first. Bringing trips forward takes no notice of chargers and storage that the past holds."""
    yield at_true_pace(rest.problem, with_slack(with_margin(rest.problem), found, now))
    yield at_true_pace(rest.problem, found)
    if rest.problem.settings.margin:
        yield found
