"""Runs the method that the settings name."""

from dataclasses import replace

from mftw_gis._model.checker import broken_rules
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import totals
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import unserved_list
from mftw_gis._model.settings.search import is_divided
from mftw_gis._solvers.run import Run


def solve(
    problem: Problem,
    feasibility: Feasibility,
    monitor: Monitor,
    start: Plan | None = None,
    run: Run | None = None,
) -> Plan:
    """The method's plan, or `start` if that is valid here and better."""
    run, resumed = run or Run(), None
    if saved := run.keeper.recall():
        if resumed := _if_valid(problem, feasibility, saved.plan):
            monitor.note(f"The search goes on from where it was saved, at {saved.done:.0%}.")
            start, run = resumed, replace(run, done=saved.done)
        else:
            monitor.note("The saved search breaks a rule of this case, so the search begins anew.")
    valid = resumed or (start and _if_valid(problem, feasibility, start))
    # A divided search sees one region at a time, and must be able to trust the rest.
    begun = valid if is_divided(problem.settings, len(problem.customers)) else start
    found = _run_method(problem, feasibility, monitor, begun, run)
    return min(found, valid, key=lambda plan: totals(problem, plan).rank) if valid else found


def _if_valid(problem: Problem, feasibility: Feasibility, plan: Plan) -> Plan | None:
    """A plan from elsewhere, with its unserved as they are here; None if it breaks a rule here."""
    if not _fits_numbering(problem, plan):
        return None
    plan = replace(plan, unserved=unserved_list(problem, feasibility, plan.routes), notes=())
    return None if broken_rules(problem, feasibility, plan) else plan


def _run_method(
    problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan | None, run: Run
) -> Plan:
    # Imported as needed, because OR-Tools and Numba each take a while to load.
    if problem.settings.method == "joint":
        from mftw_gis._solvers import joint

        return joint.solve(problem, feasibility, monitor, start, run)
    problem = problem.tabulated()
    if problem.settings.method == "exact":
        from mftw_gis._solvers.exact import solve as solve_in_phases
    else:
        from mftw_gis._solvers.two_phase import solve as solve_in_phases
    return _with_last_insertions(
        problem, feasibility, monitor, solve_in_phases(problem, feasibility, monitor)
    )


def _with_last_insertions(problem: Problem, feasibility: Feasibility, monitor: Monitor, plan: Plan) -> Plan:
    """Nobody stays unserved while a vehicle of any type has room."""
    if len(plan.unserved) == len(feasibility.impossible):
        return plan
    from mftw_gis._solvers.joint import insert_unserved

    fuller = insert_unserved(problem, feasibility, monitor, plan)
    gained = len(plan.unserved) - len(fuller.unserved)
    if gained <= 0:
        return plan
    note = f"A last insertion pass served {gained} more; notes above describe the plan before it."
    return replace(fuller, notes=(*plan.notes, note))


def _fits_numbering(problem: Problem, plan: Plan) -> bool:
    places = (place for route in plan.routes for call in route.calls for place in (call.place, *call.parcels))
    types_exist = all(route.type < len(problem.vehicles) for route in plan.routes)
    return types_exist and all(place < len(problem.ids) for place in places)
