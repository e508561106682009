"""The main job: case → streets → problem → solver → checked plan."""

from mftw_gis._footprint import require_memory, require_memory_to_search
from mftw_gis._model.case import Case
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.errors import InvalidPlanError
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import totals
from mftw_gis._model.margin import at_true_pace, with_margin
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.rests import with_breaks_at_vehicles
from mftw_gis._model.result import Prepared
from mftw_gis._model.router import Router
from mftw_gis._model.scenario import build_problem
from mftw_gis._model.slack import with_slack
from mftw_gis._outputs.delays.margin import margin_faults
from mftw_gis._roads.routers import open_router
from mftw_gis._solvers.methods import solve
from mftw_gis._solvers.run import Run


def prepare(
    case: Case, monitor: Monitor, router: Router | None = None, *, searches: bool = False
) -> Prepared:
    """Everything short of solving. Scenarios on the same places and roads may share a router.

    With `searches`, a case is refused at once if the search would not fit in memory either.
    """
    require_memory(case, searches=searches)
    router = router or open_router(case, monitor)
    problem = build_problem(case, router)
    return Prepared(case, router, problem, assess(problem))


def solve_checked(
    problem: Problem,
    feasibility: Feasibility,
    monitor: Monitor,
    start: Plan | None = None,
    run: Run | None = None,
) -> Plan:
    """A plan that obeys every rule, and is no worse than `start` if that obeys them too.

    With a margin, `start` is only where the search begins.
    """
    require_memory_to_search(problem)
    found = final_timetable(problem, solve(with_margin(problem), feasibility, monitor, start, run))
    monitor.progress("Checking the plan")
    if faults := broken_rules(problem, feasibility, found) or margin_faults(problem, found):
        raise InvalidPlanError("\n".join(["The solver's plan breaks these rules:", *faults]))
    return found


def final_timetable(problem: Problem, plan: Plan) -> Plan:
    """A solver's plan for `with_margin(problem)`, at the true pace and with the slack that costs nothing."""
    timed = at_true_pace(problem, with_slack(with_margin(problem), plan))
    if problem.settings.margin:
        # An earlier start that is free on the slow day may mean paid waiting on the true one.
        timed = min(timed, at_true_pace(problem, plan), key=lambda each: totals(problem, each).rank)
    return with_breaks_at_vehicles(problem, timed)
