"""First trips by Clarke and Wright's savings, for cases with no windows.

They have a far better shape than insertion gives, which matters where there is no time to anneal it away.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.strategy.worker import Worker
from mftw_gis._solvers.joint.translation.lessons import Tour


def first_tours(problem: Problem, worker: Worker, hub_of: Ints, vans: Sequence[int]) -> Iterator[Tour]:
    """For the missing customers of each hub at which just one of the types may be based."""
    state, waiting = worker.state, worker.missing()
    skilled, allowed = (
        table.reshape(len(problem.ids), -1) for table in (state.skilled[:], state.access.allowed)
    )
    for hub in np.intersect1d(hub_of[waiting], list(problem.hubs)).tolist():
        able = [van for van in vans if problem.may_base(van, hub)]
        if len(able) == 1:
            customers = waiting[(hub_of[waiting] == hub) & allowed[waiting, hub] & skilled[waiting, able[0]]]
            yield from savings_tours(problem, able[0], hub, customers, worker.neighbours)


def savings_tours(problem: Problem, van: int, hub: int, customers: Ints, neighbours: Ints) -> Iterator[Tour]:
    """`neighbours` has a row for each place. Legs are taken to be about as long in both directions."""
    vehicle, travel = problem.vehicles[van], problem.travel[van]
    rows, home = np.searchsorted(travel.places, customers), travel.row[hub]
    position = np.full(len(problem.ids), -1)
    position[customers] = np.arange(len(customers))
    near = position[neighbours[customers]]
    ones, ranks = np.nonzero(near > np.arange(len(customers))[:, None])
    others = near[ones, ranks]

    def both_ways(matrix: Floats) -> tuple[Floats, Floats]:
        """Each customer's round trip, and what joining each pair saves."""
        alone = matrix[home, rows].astype(float) + matrix[rows, home]
        between = matrix[rows[ones], rows[others]].astype(float) + matrix[rows[others], rows[ones]]
        return alone, (alone[ones] + alone[others] - between) / 2

    (km, saved_km), (minutes, saved_minutes) = both_ways(travel.km), both_ways(travel.minutes)
    load = np.maximum(problem.demand, problem.pickup)[customers]
    totals = np.column_stack(
        [load, problem.volume[customers], km, minutes + problem.service[customers]]
    ).tolist()
    hours = min(problem.closes[hub], vehicle.tw_end) - max(problem.opens[hub], vehicle.tw_start)
    reach = vehicle.usable_kwh / vehicle.kwh_per_km if vehicle.kwh_per_km else np.inf
    limits = (vehicle.capacity, vehicle.volume, reach, min(hours, 60 * vehicle.max_hours) - vehicle.load_min)
    order = np.argsort(-saved_km, kind="stable")[: np.count_nonzero(saved_km > 0)]
    # Each tour is known by the customers at its two ends.
    tours = {end: [end] for end in range(len(customers))}
    for one, other, less_km, less_minutes in zip(
        *(column[order].tolist() for column in (ones, others, saved_km, saved_minutes)), strict=True
    ):
        if one not in tours or other not in tours or tours[one] is tours[other]:
            continue
        less = (0, 0, less_km, less_minutes)
        joined = [a + b - saved for a, b, saved in zip(totals[one], totals[other], less, strict=True)]
        if all(total <= limit for total, limit in zip(joined, limits, strict=True)):
            first, second = tours.pop(one), tours.pop(other)
            tour = (first if first[-1] == one else first[::-1]) + (
                second if second[0] == other else second[::-1]
            )
            for end in (tour[0], tour[-1]):
                tours[end], totals[end] = tour, joined
    for end in sorted(
        (end for end, tour in tours.items() if end == tour[0]), key=lambda end: -totals[end][0]
    ):
        yield Tour(van, hub, customers[tours[end]].tolist())
