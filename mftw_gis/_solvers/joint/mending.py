"""The joint search on a plan that is to stay as it is, as far as can be."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from mftw_gis._model.arrays import Bools, Ints
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.search import worker_count
from mftw_gis._solvers.joint import prepare_search
from mftw_gis._solvers.joint.records.state import NOBODY, State
from mftw_gis._solvers.joint.strategy.budget import Budget, default_seconds
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.phases import stages
from mftw_gis._solvers.joint.strategy.team import Team
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.decode import decode
from mftw_gis._solvers.joint.translation.encode import encode
from mftw_gis._solvers.joint.translation.lessons import lessons_of_plan

# Of the cost of a change of vehicle: that of a change of order or of trip, and the first temperature.
_REORDER, _HEAT = 0.1, 0.2
# What it costs to give a fixed trip another number.
_FIXED_TRIP = 1e6
# In unit costs.
_LEAST_HEAT, _COLD = 1.0, 0.03
_LEAST_SECONDS, _SECONDS_A_CUSTOMER = 0.05, 0.1
# Of the default time, since trucks alone are a small part of a plan.
_TRUCKS_SHARE = 0.2
_MEETINGS, _NEAR = 4, 10


@dataclass(frozen=True, kw_only=True)
class Habits:
    """What ties a search to an earlier plan, in which each vehicle is a type of its own."""

    # By type: the customers of each trip that the vehicle used to make, in order.
    days: Mapping[int, Sequence[Sequence[int]]] = field(default_factory=dict)
    change_cost: float = 0.0
    # Customers whom no step is to touch.
    fixed: Sequence[int] = ()
    # Steps are made around these, and around those for whom the start has no place.
    disturbed: Sequence[int] = ()
    # The one type that may serve each of these customers.
    moved: Mapping[int, int] = field(default_factory=dict)
    # By type: when the vehicle frees the charger that it holds.
    plugged_until: Mapping[int, float] = field(default_factory=dict)


def mend(problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan, habits: Habits) -> Plan:
    """Serves whom `start` leaves out or cannot serve. Fixed trips go in whole or not at all."""
    state = _state(problem, feasibility, monitor, habits)
    workers = _workers(problem, state, start)
    first, is_free = workers[0], state.orders.remoteness >= 0
    is_free[list(habits.fixed)] = False
    disturbed = np.union1d(first.missing(), np.array(habits.disturbed, int))
    disturbed = disturbed[is_free[disturbed]]
    usual = default_seconds(len(problem.customers))
    budget = Budget.of(problem, min(usual, _LEAST_SECONDS + _SECONDS_A_CUSTOMER * len(disturbed)))
    team = Team(workers, state.words[:], budget, monitor)
    team.each(Worker.insert_everyone)
    for customer, vehicle_type in habits.moved.items():
        team.each(_make_room, customer, habits.days.get(vehicle_type, ()), is_free)
    for worker in workers:
        disturbed = np.union1d(disturbed, _displaced(worker))
        # Trucks' routes have no price of their own, and are not to be upset for a trifle.
        worker.search.best_cost -= state.sizes.reorder_cost
    hot = max(_LEAST_HEAT, _HEAT * habits.change_cost / first.unit_cost())
    for stage in stages(0.0, 1.0, hot, _COLD, _MEETINGS) if len(disturbed) else ():
        team.each(_cool_around, disturbed, is_free, budget, *stage)
        team.share_best()
    return _finished(problem, feasibility, team)


def as_given(
    problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan, *, search: bool
) -> Plan:
    """`start` with a timetable, and with trucks for the parcels that lack one, less whatever breaks a rule.

    With `search`, the trucks' drops are then improved. No customer changes its place.
    """
    state = _state(problem, feasibility, monitor, Habits())
    workers = _workers(problem, state, start, None if search else 1)
    # Steps would put back whoever is left out, and anywhere.
    search &= workers[0].serves_everyone and bool(workers[0].state.nodes.drop.any())
    budget = Budget.of(problem, _TRUCKS_SHARE * default_seconds(len(problem.customers)))
    team = Team(workers, state.words[:], budget, monitor)
    for worker in workers:
        worker.search.keeps_calls = True
    for stage in stages(0.0, 1.0, 10 * _LEAST_HEAT, _COLD, _MEETINGS) if search else ():
        team.each(Worker.cool, budget, *stage)
        team.follow_leader()
    return _finished(problem, feasibility, team)


def _state(problem: Problem, feasibility: Feasibility, monitor: Monitor, habits: Habits) -> State:
    prepare_search(monitor)
    state = encode(problem.tabulated(), feasibility)
    state.sizes.change_cost, state.sizes.reorder_cost = habits.change_cost, _REORDER * habits.change_cost
    orders, state.sizes.has_habits = state.orders, bool(habits.days)
    for vehicle_type, day in habits.days.items():
        calls = [call for trip in day for call in trip]
        orders.usual_type[calls], orders.usual_rank[calls] = vehicle_type, range(len(calls))
        orders.usual_trip[calls] = [position for position, trip in enumerate(day) for _ in trip]
    orders.trip_cost = state.sizes.reorder_cost
    orders.trip_cost[list(habits.fixed)] = _FIXED_TRIP
    state.types.plugged_until[list(habits.plugged_until)] = list(habits.plugged_until.values())
    return state


def _workers(problem: Problem, state: State, start: Plan, count: int | None = None) -> list[Worker]:
    settings, lessons = problem.settings, lessons_of_plan(problem, start)
    workers = [Worker(state, settings.seed, number) for number in range(count or worker_count(settings))]
    for worker in workers:
        worker.search.exacting = True
        worker.adopt(lessons)
        worker.search.exacting = False
    return workers


def _make_room(worker: Worker, customer: int, day: Sequence[Sequence[int]], is_free: Bools) -> None:
    """Has a customer who fits nowhere in a day go first, and then one of its trips, or all, go back in.

    Steps would seldom find that, as the time may have to be made far from the customer.
    """
    if worker.state.nodes[customer].trip:
        return
    trips = [np.array(trip) for trip in day if is_free[trip[0]]]
    start = best = worker.saved()
    least = worker.rank
    for others in (*trips, *([np.concatenate(trips)] if len(trips) > 1 else [])):
        worker.load(start)
        worker.perform_on(Task.REMOVE, others[worker.state.nodes.trip[others] > 0])
        worker.perform_on(Task.INSERT, np.append(customer, others))
        if worker.rank < least:
            best, least = worker.saved(), worker.rank
    worker.load(best)


def _displaced(worker: Worker) -> Ints:
    """Customers who are not on their usual vehicles."""
    state, usual = worker.state, worker.state.orders.usual_type
    trips = state.nodes.trip[: len(usual)]
    return np.flatnonzero((usual != NOBODY) & (trips > 0) & (state.trips.type[trips] != usual))


def _cool_around(worker: Worker, disturbed: Ints, is_free: Bools, budget: Budget, *stage: float) -> None:
    """Room for a customer may have to be made anywhere on the trips that pass near it."""
    missing, trips = worker.missing(), worker.state.nodes.trip[: len(is_free)]
    near = worker.neighbours[np.union1d(disturbed, missing[is_free[missing]]), :_NEAR]
    with worker.confined_to(is_free, is_free & np.isin(trips, trips[near])):
        worker.cool(budget, stage[0], stage[1], stage[2])


def _finished(problem: Problem, feasibility: Feasibility, team: Team) -> Plan:
    team.share_best()
    team.first.perform(Task.TIMETABLE)
    return decode(problem, feasibility, team.first.state, None)
