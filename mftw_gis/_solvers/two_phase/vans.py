"""The second phase at one hub: trips, the vans that drive them, and the drops that they need."""

from collections import Counter
from collections.abc import Mapping, Sequence
from math import inf
from typing import NamedTuple

from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.dispatch import Group, dispatch_groups
from mftw_gis._solvers.two_phase.drops import Need, needs_of
from mftw_gis._solvers.two_phase.leftovers import fit_leftovers
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.roster import Roster, Shift, rank
from mftw_gis._solvers.two_phase.routing import Routing
from mftw_gis._solvers.two_phase.timing import Day, leave_early, leave_late
from mftw_gis._solvers.two_phase.trips import Trip

Routed = Mapping[Group, Sequence[Trip]]


class HubPlan(NamedTuple):
    hub: int
    customers: frozenset[int]
    allowance: Allowance
    routed: Routed
    # Timed as late as can be, which gives the drops their deadlines.
    shifts: Sequence[Shift]
    needs: Sequence[Need]


def route_groups(
    network: Network, routing: Routing, hub: int, customers: frozenset[int], before: Routed
) -> Routed:
    """A group that is as it was keeps its trips."""
    known = [trip for trips in before.values() for trip in trips]

    def trips(group: Group) -> Sequence[Trip]:
        if group in before:
            return before[group]
        return [group.freed(trip) for trip in routing.route(group.stops, group.fleets, known)]

    return {group: trips(group) for group in dispatch_groups(network, hub, customers)}


def plan_hub(
    network: Network, routing: Routing, hub: int, routed: Routed, allowance: Allowance, lead: float
) -> HubPlan:
    """`lead` is the minutes by which a truck may miss its soonest arrival, where the windows allow."""
    stops = [stop for group in routed for stop in group.stops]
    roster = late_roster(network, hub, allowance, sum(stop.load + stop.pickup for stop in stops))
    roster.cover([held_back(network, trip, lead) for trips in routed.values() for trip in trips])
    for vans in dict.fromkeys(group.vans for group in routed):
        fit_leftovers(roster, [s for g in routed if g.vans == vans for s in g.stops], vans, routing)
    customers = frozenset(stop.place for stop in stops)
    return HubPlan(hub, customers, allowance, routed, roster.shifts, needs_of(network, hub, roster.shifts))


def late_roster(network: Network, hub: int, allowance: Allowance, load: float) -> Roster:
    limits = network.problem.hubs[hub]
    return Roster(
        allowance,
        leave_late,
        chargers=limits.chargers,
        storage=limits.storage if limits.storage < load else inf,
        unloading=float(network.problem.service[hub]),
    )


def held_back(network: Network, trip: Trip, lead: float) -> Trip:
    if not trip.dropped:
        return trip
    soonest = min(van.opens for vans in network.vans[trip.fleet.base] for van in vans if van.needs_truck)
    return trip._replace(earliest=max(trip.earliest, min(trip.latest, soonest + lead)))


def final_shifts(network: Network, plan: HubPlan, unloaded: Mapping[int, float]) -> list[Shift]:
    """With the trucks' times known, leave as soon as the parcels are there, perhaps on fewer vans."""
    limits = network.problem.hubs[plan.hub]
    late = Roster(plan.allowance, leave_late, chargers=limits.chargers)
    late.shifts = list(plan.shifts)
    late.keep_only(unloaded)

    def released(trip: Trip, leave: float) -> Trip:
        ready = max((unloaded[stop.place] for stop in trip.dropped), default=-inf) + trip.fleet.loading
        if trip.returns and limits.storage < inf:
            # Returns that came sooner would take the room of parcels.
            ready = leave
        # The store has room for the parcels only until the time that the trucks were told.
        latest = leave if limits.storage < inf else trip.latest
        return trip._replace(earliest=min(leave, max(ready, trip.soonest)), latest=latest)

    days = tuple(tuple(map(released, shift.trips, shift.leaves)) for shift in late.shifts)
    return min(network.remember(_early_shifts, days, limits.chargers), late.shifts, key=rank)


def _early_shifts(days: tuple[Day, ...], chargers: float) -> list[Shift]:
    allowance = Allowance(Counter(day[0].fleet.type for day in days))
    same, anew = (Roster(allowance, leave_early, chargers=chargers) for _ in range(2))
    same.book(days, [])
    anew.cover([trip for day in days for trip in day])
    return min(same.shifts, anew.shifts, key=rank)
