"""How a study spends its time: two short searches for every plan, and two full ones in a close call."""

from dataclasses import replace
from math import ceil

from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared
from mftw_gis._solvers.joint.strategy.budget import default_seconds
from mftw_gis._studies.jobs import Job

_SEEDS = 2**31
# Far apart, so that the further searches of seed 1 are not the first ones of seed 2.
_SEED_STRIDE = 1_000_003


def is_repeated(prepared: Prepared) -> bool:
    """The published methods run once and in full, so that their figures are those of `plan`."""
    return prepared.problem.settings.method == "joint"


def first_searches(prepared: Prepared, start: Plan | None = None) -> list[Job]:
    if not is_repeated(prepared):
        return [Job(prepared.problem, prepared.feasibility, start)]
    return [short_search(prepared, start), Job(_halved(_reseeded(prepared.problem, 1)), prepared.feasibility)]


def short_search(prepared: Prepared, start: Plan | None) -> Job:
    return Job(_halved(prepared.problem), prepared.feasibility, start)


def further_searches(prepared: Prepared) -> list[Job]:
    return [Job(_reseeded(prepared.problem, repeat), prepared.feasibility) for repeat in (2, 3)]


def _reseeded(problem: Problem, repeat: int) -> Problem:
    seed = (problem.settings.seed + repeat * _SEED_STRIDE) % _SEEDS
    return replace(problem, settings=replace(problem.settings, seed=seed))


def _halved(problem: Problem) -> Problem:
    seconds, steps = problem.settings.time_limit, problem.settings.iterations
    if seconds is None and steps is None:
        seconds = default_seconds(len(problem.customers))
    half = replace(problem.settings, time_limit=seconds and seconds / 2, iterations=steps and ceil(steps / 2))
    return replace(problem, settings=half)
