"""A public routing file as PyVRP's own problem, with one echelon and no allowances."""

import warnings
from math import inf, isfinite
from typing import Any, NamedTuple

import numpy as np
import pyvrp
from pyvrp.stop import MaxRuntime

# PyVRP's numbers are whole. Its own reader scales fractional files by the first of these.
_FINE, _CENTS = 1000, 100


class Outcome(NamedTuple):
    """Without the fixed cost of vans where that only puts fewer vans first. Infinite if no plan was found."""

    cost: float
    vans: int


def solve(job: Any, seconds: float, seed: int) -> Outcome:
    """`job` is a file as the referee's readers give it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        best = pyvrp.solve(_problem(job), MaxRuntime(seconds), seed, collect_stats=False).best
    if not best.is_feasible():
        return Outcome(inf, 0)
    hubs, cost = len(job.hubs), 0.0
    for route in best.routes():
        van = job.vans.iloc[route.vehicle_type() // hubs]
        path = [visit.idx + hubs * visit.is_client() for visit in route]
        cost += van.cost_km * job.cost[path[:-1], path[1:]].sum()
        cost += 0 if job.fleet_first else van.get("fixed_cost", 0)
    return Outcome(float(cost), best.num_routes())


def _problem(job: Any) -> pyvrp.ProblemData:
    scale = 1 if (job.cost % 1 == 0).all() else _FINE
    money = 1 if (job.vans.cost_km % 1 == 0).all() else _CENTS
    hubs, legs = len(job.hubs), np.round(job.cost * scale).astype(np.int64)
    np.fill_diagonal(legs, 0)

    def whole(**figures: float) -> dict[str, Any]:
        return {name: round(value * scale) for name, value in figures.items() if isfinite(value)}

    clients = [
        pyvrp.Client(
            row,
            [round(call["demand"] * scale * money)],
            **whole(
                service_duration=call.get("service", 0),
                tw_early=call.get("tw_start", 0),
                tw_late=call.get("tw_end", inf),
                release_time=call.get("release", 0),
            ),
        )
        for row, call in enumerate(job.customers.to_dict("records"), hubs)
    ]
    fleets = [
        pyvrp.VehicleType(
            int(min(van.get("count", len(clients)), hub.get("max_evs", inf))),
            [round(van["capacity"] * scale * money)],
            home,
            home,
            unit_distance_cost=round(van["cost_km"] * money),
            reload_depots=[] if "max_trips" in van else [home],
            **whole(
                fixed_cost=van.get("fixed_cost", 0) * money,
                tw_late=job.horizon,
                shift_duration=van.get("max_hours", inf),
            ),
        )
        for van in job.vans.to_dict("records")
        for home, (_, hub) in enumerate(job.hubs.iterrows())
    ]
    return pyvrp.ProblemData(
        locations=[pyvrp.Location(*point) for point in job.xy],
        clients=clients,
        depots=[pyvrp.Depot(home) for home in range(hubs)],
        vehicle_types=fleets,
        distance_matrices=[legs],
        duration_matrices=[legs if isfinite(job.horizon) else 0 * legs],
    )
