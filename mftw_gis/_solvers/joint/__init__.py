"""The joint method: trucks, drops, hubs and vans' days, improved together."""

import numpy as np

from mftw_gis._jit import announce_compilation
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.search import worker_count
from mftw_gis._model.travel import Travel
from mftw_gis._solvers.joint.moves.adopt import adopt
from mftw_gis._solvers.joint.records.decode import decode
from mftw_gis._solvers.joint.records.encode import encode
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.strategy.anneal import anneal
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.first_hubs import first_hubs
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker


def solve(problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan | None = None) -> Plan:
    """Search from `start`, or from nothing."""
    settings, state = problem.settings, _ready_state(problem, feasibility, monitor, start)
    count = worker_count(settings)
    workers = [Worker(state, (settings.seed, number)) for number in range(count)]
    if start is None:
        for number, hubs in first_hubs(problem, feasibility, count).items():
            workers[number].start_from(hubs)
    return decode(problem, feasibility, Team(workers, Budget(problem), monitor).search().state)


def insert_unserved(problem: Problem, feasibility: Feasibility, monitor: Monitor, plan: Plan) -> Plan:
    """The plan with as many of its unserved added as find room on any vehicle."""
    worker = Worker(_ready_state(problem, feasibility, monitor, plan), (problem.settings.seed, 0))
    worker.insert_everyone()
    return decode(problem, feasibility, worker.state)


def compile_kernels() -> None:
    """Compile the search, or load it from the cache, with no problem at hand."""
    places, nothing = np.arange(2), np.zeros(2)
    legs = np.zeros((2, 2), np.float32)
    problem = Problem(
        ids=("depot", "customer"),
        depots=range(1),
        hubs={},
        customers=range(1, 2),
        opens=nothing,
        closes=nothing + 1,
        service=nothing,
        demand=nothing,
        volume=nothing,
        vehicles=(VehicleType(id="truck", kind="cv", profile="truck"),),
        travel=(Travel(places, legs, legs),),
        settings=Settings(),
    )
    anneal(encode(problem, assess(problem)), 0, 1.0, False)


def _ready_state(problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan | None) -> State:
    """Compiles too, so that this does not eat into a time limit."""
    monitor.progress("Preparing the search")
    state = encode(problem, feasibility)
    announce_compilation(anneal, "the search", monitor)
    anneal(state, 0, 1.0, False)
    if start is not None:
        adopt(problem, start, state)
    return state
