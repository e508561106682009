"""Made-up customers who hold the place of the vans outside a region.

One stands for parcels that a drop brings for such vans. It lives at the hub itself, and a free van of its own
loads them at the very time at which the first real one does. So trucks can be replanned around those vans,
and the hub's stock is right, with no rule of their own in the search.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools
from mftw_gis._model.ledger import loading_starts, returns
from mftw_gis._model.plan import Call, Route
from mftw_gis._solvers.joint.divided.regions import Region
from mftw_gis._solvers.joint.divided.survey import Survey, has_storage_limit

# Where trucks are searched for their own sake, a drop can be taken apart into pieces of this share of a load.
_PIECE = 0.15


class Drop(NamedTuple):
    truck: int
    trip: int
    call: int


class StandIn(NamedTuple):
    hub: int
    # When its van leaves, and how long it loads before that. With no time it only keeps a drop in being.
    leave: float | None
    load_min: float
    drop: Drop | None = None
    parcels: tuple[int, ...] = ()
    # Load that a van brings back.
    pickup: float = 0.0


def drops_of(survey: Survey, trucks: Iterable[int]) -> Iterator[tuple[Drop, Route, Call]]:
    for truck in trucks:
        for trip, route in enumerate(survey.days[truck]):
            for position, call in enumerate(route.calls):
                if call.place in survey.problem.hubs:
                    yield Drop(truck, trip, position), route, call


def stand_ins_for(survey: Survey, region: Region, is_real: Bools) -> list[StandIn]:
    """Every drop of a shared truck gets one, since it is known by that when the regions are joined."""
    problem, found = survey.problem, []
    least_load_min = min((problem.vehicles[van].load_min for van in problem.types("ev")), default=0.0)
    for drop, route, call in drops_of(survey, (*region.trucks, *region.shared)):
        is_divisible = region.of_trucks and drop.truck not in region.shared
        piece = _PIECE * problem.vehicles[route.type].capacity if is_divisible else np.inf
        limited = has_storage_limit(problem.hubs[call.place])
        own = list(_for_drop(survey, drop, call, is_real, -1.0 if limited else piece))
        found += own or [StandIn(call.place, None, least_load_min, drop)] * (drop.truck in region.shared)
    ours = set(region.vans)
    for route in survey.plan.routes if problem.pickup.any() else ():
        is_stored = route.base in problem.hubs and has_storage_limit(problem.hubs[route.base])
        if is_stored and route.vehicle not in ours and (brought := returns(problem, route)):
            found.append(StandIn(route.base, route.back, least_load_min, pickup=brought))
    return found


def _for_drop(survey: Survey, drop: Drop, call: Call, is_real: Bools, piece: float) -> Iterator[StandIn]:
    """Van trips in the order of their loading, and together as long as they weigh no more than `piece`."""
    problem, routes, parcels = survey.problem, survey.plan.routes, np.array(call.parcels, int)
    parcels = parcels[~is_real[parcels]]
    trip_of, pieces, load = survey.route[parcels], list[tuple[Route, list[int]]](), 0.0
    for trip in sorted(np.unique(trip_of).tolist(), key=lambda trip: loading_starts(problem, routes[trip])):
        own = parcels[trip_of == trip]
        weight = float(problem.demand[own].sum())
        if not pieces or load + weight > piece:
            pieces.append((routes[trip], []))
            load = 0.0
        pieces[-1][1].extend(own.tolist())
        load += weight
    for first, members in pieces:
        yield StandIn(call.place, first.leave, problem.vehicles[first.type].load_min, drop, tuple(members))
