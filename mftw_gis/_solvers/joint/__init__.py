"""The joint method: trucks, drops, hubs and vans' days, improved together."""

from typing import Any, cast

from mftw_gis._jit import announce_compilation
from mftw_gis._model.bounds import fewest_vehicles
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.search import is_divided, worker_count
from mftw_gis._solvers.joint.divided import course
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.choices import Choices
from mftw_gis._solvers.joint.strategy.kernel import Task, perform
from mftw_gis._solvers.joint.strategy.phases import search
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.conveyor import find_conveyor
from mftw_gis._solvers.joint.translation.decode import decode
from mftw_gis._solvers.joint.translation.encode import encode
from mftw_gis._solvers.joint.translation.kernels import SIGNATURES
from mftw_gis._solvers.joint.translation.lessons import lessons_of_plan
from mftw_gis._solvers.run import Run, Snapshot


def solve(
    problem: Problem,
    feasibility: Feasibility,
    monitor: Monitor,
    start: Plan | None = None,
    run: Run | None = None,
) -> Plan:
    """Search from `start`, or from nothing."""
    prepare_search(monitor)
    run = run or Run()
    if is_divided(problem.settings, len(problem.customers)):
        return course.search(problem, feasibility, monitor, start, run)
    problem = problem.tabulated()
    conveyor, settings = find_conveyor(problem, feasibility), problem.settings
    state = encode(problem, feasibility, conveyor.ready if conveyor else None)
    workers = [Worker(state, settings.seed, number) for number in range(worker_count(settings))]
    if start is not None:
        lessons = lessons_of_plan(problem, start)
        for worker in workers:
            worker.adopt(lessons)
    choices, fewest = Choices(problem, feasibility, state.sweep[:]), fewest_vehicles(problem, feasibility)

    def save_if_due(team: Team) -> None:
        if run.keeper.is_due() and (leader := team.best_worker()).state.best_levels[:].any():
            scribe = Worker(state, settings.seed, len(workers))
            scribe.go_on_from(leader.state.best[:])
            scribe.perform(Task.TIMETABLE)
            run.keeper.keep(Snapshot(decode(problem, feasibility, scribe.state, conveyor), team.spent()))

    team = Team(workers, state.words[:], Budget.of(problem, done=run.done), monitor, save_if_due)
    best = search(team, choices, fewest, conveyor is None)
    return decode(problem, feasibility, best.state, conveyor)


def insert_unserved(problem: Problem, feasibility: Feasibility, monitor: Monitor, plan: Plan) -> Plan:
    """The plan with as many of its unserved added as find room on any vehicle."""
    prepare_search(monitor)
    worker = Worker(encode(problem, feasibility), problem.settings.seed, 0)
    worker.adopt(lessons_of_plan(problem, plan))
    worker.insert_everyone()
    worker.perform(Task.TIMETABLE)
    return decode(problem, feasibility, worker.state, None)


def compile_kernels() -> None:
    """Compile the search, or load it from the cache, with no problem at hand."""
    if hasattr(perform, "compile"):
        for function, signature in SIGNATURES.items():
            cast(Any, function).compile(signature)
        perform.compile("(int64[::1], int64, int64, float64)")


def prepare_search(monitor: Monitor) -> None:
    """Compiles first, so that this does not eat into a time limit."""
    monitor.progress("Preparing the search")
    announce_compilation(perform, "the search", monitor)
    compile_kernels()
