"""The second phase at the depots: truck routes for the drops and the outliers."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.dispatch import interval_minutes
from mftw_gis._solvers.two_phase.drops import Need, group_drops
from mftw_gis._solvers.two_phase.leftovers import fit_leftovers
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.roster import Roster, Shift, rank, trips_of
from mftw_gis._solvers.two_phase.routing import Routing
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.timing import leave_early
from mftw_gis._solvers.two_phase.trips import make_trip


class TruckPlan(NamedTuple):
    stops: Sequence[Stop] = ()
    shifts: Sequence[Shift] = ()


def truck_roster(network: Network) -> Roster:
    return Roster(Allowance({truck.type: truck.vehicle.count for truck in network.trucks}), leave_early)


def truck_stops(network: Network, needs: Sequence[Sequence[Need]], direct: Sequence[int]) -> list[Stop]:
    drops = [drop for at_hub in needs for drop in group_drops(network, at_hub, interval_minutes(network))]
    return drops + [network.stop(customer) for customer in direct]


def plan_trucks(
    network: Network,
    routing: Routing,
    needs: Sequence[Sequence[Need]],
    direct: Sequence[int],
    before: TruckPlan,
) -> TruckPlan:
    """`needs` has an entry for each hub, and `direct` lists the customers that trucks serve."""
    stops = truck_stops(network, needs, direct)
    plan = _plan(network, routing, stops, before)
    if len(stops) == sum(len(trip.stops) for trip in trips_of(plan.shifts)):
        return plan
    # Small drops fit where whole ones do not.
    small = [need.drop for at_hub in needs for need in at_hub] + [network.stop(c) for c in direct]
    plans = [plan, _plan(network, routing, small, before)] if len(small) > len(stops) else [plan]
    return min(plans, key=lambda plan: rank(plan.shifts))


def saving_at_most(plan: TruckPlan, stops: Sequence[Stop]) -> float:
    """What the routes save by skipping every stop that is no longer among these."""
    wanted, saving = set(stops), 0.0
    for trip in trips_of(plan.shifts):
        kept = [stop for stop in trip.stops if stop in wanted]
        if len(kept) < len(trip.stops):
            shorter = make_trip(trip.fleet, kept)
            saving += trip.cost - (shorter.cost if shorter else -trip.fleet.vehicle.fixed_cost)
    return saving


def _plan(network: Network, routing: Routing, stops: list[Stop], before: TruckPlan) -> TruckPlan:
    # Whether a truck has time for a second route shows only when the routes are chained.
    fleets = [replace(t, trips=t.vehicle.count * min(t.vehicle.max_trips, 2)) for t in network.trucks]
    roster = truck_roster(network)
    roster.cover(routing.route(stops, fleets, trips_of(before.shifts)))
    fit_leftovers(roster, stops, network.trucks, routing)
    return TruckPlan(stops, roster.shifts)
