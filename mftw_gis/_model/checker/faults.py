"""What every rule needs in order to find a fault and to word it."""

from collections.abc import Iterator

from mftw_gis._model.clock import clock
from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.plan import Route
from mftw_gis._model.problem import Problem

Faults = Iterator[str]


def over(amount: float, limit: float) -> bool:
    # Written so that NaN fails.
    return not amount <= limit + TOLERANCE


def named(problem: Problem, route: Route) -> str:
    vehicle = route.name or f"the {problem.vehicles[route.type].id}"
    return f"{vehicle} leaving {problem.ids[route.base]} at {clock(route.leave)}"
