"""Solves one hub's or the trucks' subproblem, and says how near to the optimum a plan of it is."""

import threading
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import Any, NamedTuple

from ortools.sat.python import cp_model

from mftw_gis._solvers.exact.model import RoutingModel
from mftw_gis._solvers.exact.team import WAIT_STEP, Team
from mftw_gis._solvers.exact.variables import BASE
from mftw_gis._solvers.two_phase.budget import Budget
from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.encoding import SCALE
from mftw_gis._solvers.two_phase.roster import Shift
from mftw_gis._solvers.two_phase.routing import later_way_round
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.timing import Day
from mftw_gis._solvers.two_phase.trips import Fleet, make_trip

# CP-SAT's own measure of work, near to seconds but the same on every run.
_WORK_WITHOUT_TIME_LIMIT = 10.0
# For the rare model on which that measure stands still.
_LONGEST_SECONDS = 120.0


class Limits(NamedTuple):
    budget: Budget
    seconds: float = inf
    seed: int = 0
    workers: int = 1


class Outcome(NamedTuple):
    days: list[Day]
    # No plan serves more customers, and none that serves as many costs less.
    most_served: int
    least_cost: float
    # How far the model's whole numbers may put a plan's cost off.
    rounding: float = 0.0

    def verdict(self, shifts: Sequence[Shift]) -> str:
        served, cost = sum(shift.served for shift in shifts), sum(shift.cost for shift in shifts)
        if served < self.most_served:
            return f"cost {cost:.3f}, not proven: it serves {served} and the bound is {self.most_served}"
        if cost <= self.least_cost + self.rounding:
            return f"cost {cost:.3f}, proven optimal"
        gap = (cost - self.least_cost) / cost
        return f"cost {cost:.3f}, gap {100 * gap:.2f} % to the bound of {self.least_cost:.3f}"


def solve_exactly(
    stops: Sequence[Stop],
    fleets: Sequence[Fleet],
    allowance: Allowance,
    known: Sequence[Shift],
    limits: Limits,
) -> Outcome:
    """`known` is a plan to start from. There are no days if time ran out before the first solution."""
    customers = sum(len(stop.customers) for stop in stops)
    if not (stops and fleets and limits.budget.seconds_left):
        return Outcome([], customers, 0.0)
    model = RoutingModel(stops, fleets, allowance, serve_all=sum(s.served for s in known) == customers)
    _hint(model, known)
    solver, status = _best_effort(model, limits)
    if status in (cp_model.INFEASIBLE, cp_model.MODEL_INVALID):
        return Outcome([], customers, 0.0)
    left_out, cost = divmod(max(0.0, solver.best_objective_bound), model.penalty)
    teams = model.teams if status != cp_model.UNKNOWN else []
    days = [day for team in teams for tours in _tours(solver, team) if (day := _day(team, tours))]
    wage = max(fleet.vehicle.cost_hour for fleet in fleets) / 60
    rounding = len(stops) * (wage * 2 * WAIT_STEP / SCALE + 10 / model.cost_scale)
    return Outcome(days, customers - int(left_out), cost / model.cost_scale, rounding)


def _best_effort(model: RoutingModel, limits: Limits) -> tuple[Any, Any]:
    """Where waiting is paid, cuts stall, and each of two relaxations proves what the other cannot."""
    solver = cp_model.CpSolver()
    if any(team.fleet.vehicle.cost_hour for team in model.teams):
        status = _run(solver, model, limits._replace(seconds=limits.seconds / 4), share=0.05)
        if status == cp_model.OPTIMAL:
            return solver, status
        solver, limits = cp_model.CpSolver(), limits._replace(seconds=limits.seconds * 3 / 4)
        solver.parameters.cut_level = 0
    solver.parameters.linearization_level = 2
    return solver, _run(solver, model, limits)


def _run(solver: Any, model: RoutingModel, limits: Limits, share: float = 1.0) -> Any:
    parameters = solver.parameters
    parameters.random_seed, parameters.num_workers = limits.seed, limits.workers
    # Workers that take turns give the same answer on every run.
    parameters.interleave_search = limits.workers > 1
    parameters.catch_sigint_signal = False
    parameters.max_time_in_seconds = limits.seconds
    if limits.seconds == inf:
        parameters.max_time_in_seconds = share * _LONGEST_SECONDS
        parameters.max_deterministic_time = share * _WORK_WITHOUT_TIME_LIMIT
    finished = threading.Event()

    def watch() -> None:
        while not finished.wait(0.1):
            if not limits.budget.seconds_left:
                solver.stop_search()

    threading.Thread(target=watch, daemon=True).start()
    try:
        return solver.solve(model.cp)
    finally:
        finished.set()


def _hint(model: RoutingModel, known: Sequence[Shift]) -> None:
    number = {stop: k for k, stop in enumerate(model.stops)}
    for team in model.teams:
        trips = (trip for shift in known for trip in shift.trips)
        ours = (t for t in trips if (t.fleet.type, t.fleet.base) == (team.fleet.type, team.fleet.base))
        driven = {(number[a], number[b]) for trip in ours for a, b in pairwise(trip.stops)}
        for arc, chosen in team.direct.items():
            if BASE not in arc:
                model.cp.add_hint(chosen, arc in driven)


def _tours(solver: Any, team: Team) -> Iterator[list[list[Stop]]]:
    """For each vehicle, the stops of each trip."""
    arcs = [arc for arcs in (team.direct, team.via) for arc, chosen in arcs.items() if solver.value(chosen)]
    after = dict(arcs)
    for at in (j for i, j in arcs if i == BASE):
        tours: list[list[Stop]] = []
        while at != BASE:
            tours += [[]] if solver.value(team.begins[at]) else []
            tours[-1].append(team.model.stops[at])
            at = after[at]
        yield tours


def _day(team: Team, tours: list[list[Stop]]) -> Day:
    """Each trip goes without a truck if it can, or else behind the one that lets it leave soonest."""
    fleets = sorted(team.fleets, key=lambda fleet: (fleet.needs_truck, fleet.opens))
    trips = [next(filter(None, (make_trip(fleet, stops) for fleet in fleets)), None) for stops in tours]
    day = tuple(filter(None, trips))
    return (later_way_round(day[0]),) if len(day) == 1 else day
