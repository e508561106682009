"""New pickups for the vans on the road. They need no parcel, so a loaded trip can still take them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.plan import Route
from mftw_gis._model.result import Prepared

# Trips that are tried for each pickup.
_NEAREST = 3


def passing_pickups(
    prepared: Prepared, earlier: Earlier, wishes: Wishes, past: Past
) -> dict[Route, list[int]]:
    """For trips of the earlier plan, the pickups that each can make on its way with nobody else left out."""
    problem, taken = prepared.problem, defaultdict[Route, list[int]](list)
    new = (c for c in problem.customers if not problem.has_parcel[c] and c not in earlier.route_of)
    for customer in sorted(new, key=lambda customer: -problem.priority[customer]):
        near = sorted(_passing(prepared, wishes, past, customer), key=lambda pair: pair[0])[:_NEAREST]
        for _, route in near:
            calls = [*taken[route], customer]
            if {*past.continued(route, calls).path} >= {*past.continued(route, taken[route]).path, customer}:
                taken[route] = calls
                break
    return {route: calls for route, calls in taken.items() if calls}


def _passing(prepared: Prepared, wishes: Wishes, past: Past, customer: int) -> Iterator[tuple[float, Route]]:
    """The trips under way that may serve the customer, each with about the km that this would add."""
    problem = prepared.problem
    for route in past.under_way:
        is_free = route not in wishes.locked_trips and route.name not in wishes.absent
        is_wanted = wishes.moves.get(customer, route.vehicle) == route.vehicle
        if not (is_free and is_wanted and route.base in problem.hubs):
            continue
        hub, travel = problem.hubs[route.base], problem.travel[route.type]
        row, column = customer - problem.customers.start, route.base - len(problem.depots)
        # Whether a hub that may fill up has room, only the search can tell.
        if (
            prepared.feasibility.servable[row, column]
            and hub.storage >= problem.demand.sum() + problem.pickup.sum()
        ):
            ahead = [c.place for c in route.calls if c.start > past.now and c.place in travel.row]
            legs = pairwise([*(ahead or [route.base]), route.base])
            km = (
                travel.leg(a, customer)[0] + travel.leg(customer, b)[0] - travel.leg(a, b)[0] for a, b in legs
            )
            yield min(km), route
