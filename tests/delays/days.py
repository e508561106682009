"""Random problems with every rule of the working day, and their solvers' own plans."""

from dataclasses import replace
from functools import cache

import numpy as np

from mftw_gis import Monitor
from mftw_gis._model.doors import Doors
from mftw_gis._model.margin import with_margin
from mftw_gis._model.outliers import assess
from mftw_gis._outputs.delays.margin import timetable_layers
from mftw_gis._outputs.delays.pace import Trial
from mftw_gis._outputs.delays.risk import with_risk
from mftw_gis._solvers.methods import solve
from tests.problems import random_problem


@cache
def solved(seed, customers=25, iterations=300, **settings):
    """The problem, its feasibility, and the plan as the solver left it. Every other seed has walks."""
    chance, day = (0.3, 0.6, 1.0)[seed % 3], (0.5, 1.0)[seed // 3 % 2]
    problem = random_problem(seed, customers, chance=chance, day=day, iterations=iterations, **settings)
    if seed % 2:
        problem = _with_walks(problem, np.random.default_rng([seed, 2]))
    feasibility = assess(problem)
    return problem, feasibility, solve(with_margin(problem), feasibility, Monitor())


def _with_walks(problem, rng):
    is_door = np.arange(len(problem.ids)) >= problem.customers.start
    offset = rng.uniform(-100, 100, (len(is_door), 2)) * is_door[:, None]
    doors = Doors(stop=np.arange(len(is_door)), park=1.0 * is_door, offset=offset, minutes_per_m=0.02)
    return replace(problem, travel=tuple(replace(travel, doors=doors) for travel in problem.travel))


def replayed(problem, plan, slower=0, days=None):
    return with_risk(timetable_layers(problem, plan), Trial(slower=slower, days=days))
