"""Which hubs to start from, where their number is limited or they, or their trucks, cost money.

Inserting customers one by one would open whichever hubs the first few happen to lie near, and later moves
seldom trade a busy hub for another. So the start is chosen as a facility location problem on rough costs.
"""

from collections.abc import Iterator

import numpy as np

from mftw_gis._model.arrays import Bools, Floats
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.records.state import MUST_SERVE, NO_ROAD

# However light their parcels, a trip is taken to serve no more customers than this.
_MOST_CALLS = 30


def first_hubs(problem: Problem, feasibility: Feasibility, workers: int) -> dict[int, Bools]:
    """By worker, a choice that is true for its hubs. A worker without one may start from any."""
    if not feasibility.servable.any():
        return {}
    if problem.max_hubs < len(problem.hubs) or any(hub.fixed_cost for hub in problem.hubs.values()):
        return dict(enumerate(_best_choices(problem, feasibility, 0.0)[:workers]))
    # One truck that shuttles to a few hubs can replace several, which a start from all hubs seldom finds.
    # So every second worker starts as if each hub took a truck of its own.
    trucks = [problem.vehicles[truck] for truck in problem.types("cv")]
    truck_cost = min((truck.fixed_cost for truck in trucks if truck.max_trips > 1), default=0.0)
    if truck_cost == 0 or workers == 1:
        return {}
    return dict(zip(range(1, workers, 2), _best_choices(problem, feasibility, truck_cost), strict=False))


def _best_choices(problem: Problem, feasibility: Feasibility, surcharge: float) -> list[Bools]:
    """A local optimum and its neighbours, best first, with a surcharge on every hub."""
    serving, opening = _serving_costs(problem, feasibility), _opening_costs(problem) + surcharge
    unreached = np.where(feasibility.by_truck, serving[feasibility.servable].max(), MUST_SERVE)

    def cost(hubs: frozenset[int]) -> tuple[float, list[int]]:
        columns = sorted(hubs)
        nearest = serving[:, columns].min(axis=1, initial=MUST_SERVE)
        return float(np.minimum(nearest, unreached).sum() + opening[columns].sum()), columns

    chosen: frozenset[int] = frozenset()
    while True:
        ranked = sorted({chosen, *_changes(chosen, len(problem.hubs), problem.max_hubs)}, key=cost)
        if ranked[0] == chosen:
            return [np.isin(np.arange(len(problem.hubs)), list(hubs)) for hubs in ranked]
        chosen = ranked[0]


def _changes(chosen: frozenset[int], candidates: int, most: int) -> Iterator[frozenset[int]]:
    """One hub more, one less, or one for another."""
    smaller = [chosen - {hub} for hub in chosen]
    yield from smaller
    for hubs in [*smaller, chosen] if len(chosen) < most else smaller:
        yield from (hubs | {hub} for hub in range(candidates))


def _round_trips(problem: Problem, vehicle_type: int, bases: list[int], places: list[int]) -> Floats:
    """The cost from each base to each place and back, with the vehicle's day priced by the minute."""
    vehicle, travel = problem.vehicles[vehicle_type], problem.travel[vehicle_type]
    here, there = np.array(bases), np.array(places)
    km, minutes = (
        np.minimum(travel.block(matrix, here, there).T + travel.block(matrix, there, here), NO_ROAD)
        for matrix in (travel.km, travel.minutes)
    )
    day = np.clip(problem.closes[here] - problem.opens[here], 1, max(1, vehicle.max_hours * 60))
    return vehicle.cost_km * km + (vehicle.cost_hour / 60 + vehicle.fixed_cost / day) * minutes


def _serving_costs(problem: Problem, feasibility: Feasibility) -> Floats:
    """Each customer's share of the way out from each hub and back."""
    hubs, customers = list(problem.hubs), list(problem.customers)
    costs = []
    for van in problem.types("ev"):
        share = problem.demand[customers] / max(problem.vehicles[van].capacity, 1e-9)
        costs.append(
            _round_trips(problem, van, hubs, customers) * np.clip(share, 1 / _MOST_CALLS, 1)[:, None]
        )
    return np.asfortranarray(np.where(feasibility.servable, np.min(costs, axis=0), MUST_SERVE))


def _opening_costs(problem: Problem) -> Floats:
    """A hub's rent, and half of a truck's way there and back, since trucks call at several."""
    hauls = [
        _round_trips(problem, truck, list(problem.depots), list(problem.hubs))
        for truck in problem.types("cv")
    ]
    return np.array([hub.fixed_cost for hub in problem.hubs.values()]) + np.min(hauls, axis=(0, 2)) / 2
