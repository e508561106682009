"""One search of one region: all that a worker does, on this machine or another."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.bounds import Fewest, fewest_vehicles
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.divided.tries import MOST_WAITING, Tries
from mftw_gis._solvers.joint.records.plan import ROUNDING
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.kernel import Task
from mftw_gis._solvers.joint.strategy.savings import first_tours
from mftw_gis._solvers.joint.strategy.shrink import Haste
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.decode import timetable, vehicles_in_use
from mftw_gis._solvers.joint.translation.encode import encode, note_fleet
from mftw_gis._solvers.joint.translation.lessons import lessons_of_plan

# Shares of a visit after which the tries for fewer vehicles begin, for a first plan and later.
_BUILT, _ANNEALED = 0.15, 0.1
# The share of the last visit after which it is quenched, or free vehicles' trips are chained.
_COOLED = 0.8
_FROZEN = 1e-12
_AMONG_VANS = Haste(van_patience=40_000, truck_patience=10_000, van_failures=2, fullest=0.97)
_AMONG_TRUCKS = Haste(van_patience=5000, truck_patience=5000, van_failures=2, truck_failures=5, fullest=0.95)


@dataclass(frozen=True, kw_only=True, eq=False)
class Part:
    """A region's problem and plan. The last places are stand-ins, and the last types their vans."""

    problem: Problem
    feasibility: Feasibility
    start: Plan
    real_types: int
    stand_in_types: Ints
    # For each place that is tied to a shared truck, among how many its spare room is split; else -1.
    sharers: Ints
    # For each place and hub, when the parcel comes, if the trucks need no planning.
    hauled: Floats | None
    # For each place, the hub from which its first trip is to be made by savings, if any.
    hub_of: Ints | None
    has_savings: bool = False


@dataclass(frozen=True, kw_only=True)
class Effort:
    seed: int
    # Of the visit, so that each draws other lots.
    number: int = 0
    seconds: float = 0.0
    steps: float = 0.0
    # In unit costs.
    hot: float = _FROZEN
    cold: float = _FROZEN
    # Whether vans' minutes are priced, and tries are made to do with fewer vehicles.
    shrinks: bool = False
    # Whether those include tries for fewer trucks.
    cuts_trucks: bool = True
    # Whether those who wait were left by a try, and whether a try may leave any.
    takes_over: bool = False
    may_linger: bool = False
    # As `Region.leads`.
    leads: bool = False
    # Whether the trucks' own customers are what matters.
    of_trucks: bool = False
    # The last gives its best plan and not its latest, with the trips of free vehicles chained.
    is_last: bool = False
    # For a first plan, whose hubs have been chosen already.
    is_first: bool = False
    only_inserts: bool = False
    keeps_to_hubs: bool = False
    # Only a timetable is wanted. If the plan does not hold as it is, there is no result.
    only_times: bool = False


class Found(NamedTuple):
    plan: Plan
    # Of each vehicle.
    costs: dict[int, float]
    # Lower is better.
    rank: tuple[float, ...]
    # Whether the search had to take customers out of the plan that it was given.
    was_eased: bool


def visit(part: Part, effort: Effort, monitor: Monitor) -> Found | None:
    """None if the region is to stay as it was."""
    budget = Budget(effort.seconds, effort.steps, monitor.should_stop)
    worker, lessons = (
        Worker(_state(part), effort.seed, effort.number),
        lessons_of_plan(part.problem, part.start),
    )
    worker.search.exacting = True
    worker.adopt(lessons)
    worker.search.exacting = False
    given = lessons.place[lessons.place >= part.problem.customers.start]
    lost = given[worker.state.nodes.trip[given] == 0]
    if (part.sharers[lost] >= 0).any() or (effort.only_times and len(lost)):
        return None
    lingers = False
    if not effort.only_times:
        _freeze_shared_trucks(worker.state, part.sharers)
        with worker.confined_to((part.sharers < 0) & (worker.state.orders.remoteness >= 0)):
            lingers = _search(worker, part, effort, budget)
    state = worker.state
    before = np.bincount(state.orders.level[given], minlength=state.sizes.levels)
    if not lingers and worker.service > tuple((-before[::-1]).tolist()):
        return None
    worker.perform(Task.TIMETABLE)
    costs = (state.vehicles.cost + state.vehicles.extra_pay)[vehicles_in_use(state)].tolist()
    return Found(timetable(part.problem, state), dict(enumerate(costs)), worker.rank, bool(len(lost)))


def _state(part: Part) -> State:
    state = encode(part.problem, part.feasibility, part.hauled)
    skilled, real = state.skilled[:].reshape(state.sizes.places, -1), _real_places(part)
    skilled[:, part.real_types :] = skilled[real:] = False
    skilled[real + np.arange(len(part.stand_in_types)), part.stand_in_types] = True
    note_fleet(state, _with_real_fleet(part))
    return state


def _real_places(part: Part) -> int:
    return len(part.problem.ids) - len(part.stand_in_types)


def _with_real_fleet(part: Part) -> Problem:
    problem, real = part.problem, slice(part.real_types)
    return replace(problem, vehicles=problem.vehicles[real], travel=problem.travel[real])


def _fewest(part: Part) -> Fewest:
    """Each stand-in has a van, too."""
    is_real = np.array(part.problem.customers)[:, None] < _real_places(part)
    real = fewest_vehicles(
        _with_real_fleet(part), replace(part.feasibility, servable=part.feasibility.servable & is_real)
    )
    return real._replace(vans=real.vans + len(part.stand_in_types))


def _freeze_shared_trucks(state: State, sharers: Ints) -> None:
    nodes, trips, tied = state.nodes, state.trips, np.flatnonzero(sharers >= 0)
    calls = np.where(nodes.drop[tied], nodes.drop[tied], tied)
    state.vehicles.frozen[trips.vehicle[nodes.trip[calls]]] = True
    own = nodes.trip[calls]
    room = trips.room[own] / np.maximum(1, sharers[tied])
    trips.quota[own] = np.where(sharers[tied] > 0, trips.load[own] + room + ROUNDING, -np.inf)


def _serve_from_own_hubs(worker: Worker, part: Part, hub_of: Ints) -> None:
    """Left to itself, insertion would fill the first vans from afar, and open few of the chosen hubs."""
    access, places = worker.state.access, np.flatnonzero(hub_of >= 0)
    allowed = access.allowed.reshape(len(hub_of), -1).copy()
    only_own = allowed.copy()
    only_own[places] &= np.arange(allowed.shape[1]) == hub_of[places, None]
    access.allowed = only_own.ravel()
    # Vans that were opened for the urgent customers are to be filled, and not to get company.
    bases, vans = worker.state.bases, _with_real_fleet(part).types("ev")
    staffed = [route.base for route in part.start.routes if route.type in vans]
    bases.barred[staffed] = True
    if part.has_savings:
        worker.adopt_tours(list(first_tours(part.problem, worker, hub_of, vans)))
    # Nor is a truck to be opened for their sake, since the vans would soon depend on it.
    fillers = np.flatnonzero(np.isin(hub_of, staffed))
    with worker.limited_to(worker.search.most_vans, worker.tally.trucks):
        worker.insert(np.intersect1d(worker.missing(), fillers))
    worker.insert(np.setdiff1d(worker.missing(), fillers))
    access.allowed = allowed.ravel()
    worker.insert_everyone()
    bases.barred = False


def _haste(part: Part, effort: Effort) -> Haste:
    """Among vans, only those trucks are worth a try that do nothing but supply them."""
    haste = _AMONG_TRUCKS if effort.of_trucks else _AMONG_VANS
    van_types = _with_real_fleet(part).types("ev")
    vans = sum(day[0].type in van_types for day in part.start.days().values())
    haste = haste._replace(
        pliant=range(_real_places(part), len(part.problem.ids)),
        # One van's day is slack enough, however many share it.
        fullest=max(haste.fullest, 1 - 1 / max(1, vans)) + effort.leads * MOST_WAITING / max(1, vans),
    )
    if not effort.cuts_trucks:
        haste = haste._replace(truck_failures=0)
    if effort.of_trucks:
        return haste
    trucks_own = part.feasibility.by_truck & ~part.feasibility.servable.any(axis=1)
    return haste._replace(spared=(np.flatnonzero(trucks_own) + part.problem.customers.start).tolist())


def _search(worker: Worker, part: Part, effort: Effort, budget: Budget) -> bool:
    """Returns whether a try lingers."""
    worker.search.single_trips, worker.search.rents_paid = True, effort.is_first
    worker.steer(effort.shrinks)
    if part.hub_of is not None:
        _serve_from_own_hubs(worker, part, part.hub_of)
    if not effort.takes_over:
        worker.insert_everyone()
    worker.search.rents_paid = False
    if effort.shrinks:
        return _shrink(worker, part, effort, budget)
    if effort.is_last:
        _finish(worker, effort, budget)
    else:
        worker.cool(budget, 1.0, effort.hot, effort.cold)
    return False


def _shrink(worker: Worker, part: Part, effort: Effort, budget: Budget) -> bool:
    tries = Tries(worker, budget, _fewest(part), _haste(part, effort), effort.leads)
    if effort.takes_over and not worker.serves_everyone:
        tries.take_over(effort.cold, effort.may_linger)
    elif budget.spent(worker.steps) < 1:
        tries.borrow()
    worker.cool(budget, _BUILT if effort.is_first else _ANNEALED, effort.hot, effort.cold)
    tries.shrink(1.0, effort.cold)
    if not tries.lingers:
        tries.give_back()
        worker.level()
        worker.cool(budget, 1.0, effort.cold, effort.cold)
    # Rivals are ranked by the same prices.
    worker.steer(True)
    return tries.lingers


def _finish(worker: Worker, effort: Effort, budget: Budget) -> None:
    types = worker.state.types
    worker.cool(budget, _COOLED, effort.hot, effort.cold)
    if (types.is_free & (types.max_trips > 1)).any():
        worker.load(worker.state.best[:])
        worker.search.single_trips = False
        worker.cool(budget, 1.0, _FROZEN, _FROZEN, Task.CHAIN)
    else:
        worker.cool(budget, 1.0, effort.cold, effort.cold / 10)
    worker.load(worker.state.best[:])
