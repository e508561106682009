"""Routes both echelons for a clustering, reusing whatever it shares with an earlier one."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from mftw_gis._solvers.two_phase.assembly import unloading_times
from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.clustering import BY_TRUCK, Clustering
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.roster import Shift, trips_of
from mftw_gis._solvers.two_phase.routing import Routing
from mftw_gis._solvers.two_phase.trucks import TruckPlan, plan_trucks, saving_at_most, truck_stops
from mftw_gis._solvers.two_phase.vans import HubPlan, final_shifts, plan_hub, route_groups


class Solution(NamedTuple):
    clustering: Clustering
    # See `plan_hub`.
    lead: float
    hubs: Mapping[int, HubPlan]
    trucks: TruckPlan
    vans: Sequence[Shift]
    served: frozenset[int]
    worth: int
    cost: float

    @property
    def rank(self) -> tuple[int, float, int, int]:
        """The objective: lower is better."""
        return -self.worth, round(self.cost, 4), len(self.vans), len(self.trucks.shifts)


def second_phase(
    network: Network, routing: Routing, clustering: Clustering, lead: float, before: Solution | None = None
) -> Solution:
    """Gives `before` back if the vans alone show that the new clustering is no better."""
    members = defaultdict(list)
    for customer, home in sorted(clustering.items()):
        members[home].append(customer)
    direct, known = members.pop(BY_TRUCK, []), before.hubs if before else {}

    def solve_hub(hub: int) -> HubPlan:
        customers, allowance, old = frozenset(members[hub]), whole_allowance(network, hub), known.get(hub)
        if before and old and (old.customers, old.allowance, before.lead) == (customers, allowance, lead):
            return old
        routed = route_groups(network, routing, hub, customers, old.routed if old else {})
        return plan_hub(network, routing, hub, routed, allowance, lead)

    hubs = _share_vans(network, routing, routing.workers.map(solve_hub, sorted(members)), lead)
    if before and before.lead == lead and _hopeless(network, hubs, direct, before):
        return before
    trucks = plan_trucks(
        network, routing, [h.needs for h in hubs], direct, before.trucks if before else TruckPlan()
    )
    return hand_over(network, clustering, lead, hubs, trucks)


def _hopeless(network: Network, hubs: Sequence[HubPlan], direct: Sequence[int], before: Solution) -> bool:
    """Whether the vans have lost more than trucks would gain if all their changed stops were free."""
    if len(before.served) < sum(len(plan.customers) for plan in hubs) + len(direct):
        return False
    loss = _hub_costs(network, hubs) - _hub_costs(network, before.hubs.values())
    stops = truck_stops(network, [plan.needs for plan in hubs], direct)
    return loss > saving_at_most(before.trucks, stops)


def _hub_costs(network: Network, hubs: Iterable[HubPlan]) -> float:
    return sum(
        network.problem.hubs[p.hub].fixed_cost + sum(s.cost for s in p.shifts) for p in hubs if p.shifts
    )


def hand_over(
    network: Network, clustering: Clustering, lead: float, hubs: Sequence[HubPlan], trucks: TruckPlan
) -> Solution:
    """Time the vans by the trucks. A trip whose parcels no truck brings is cancelled."""
    unloaded = unloading_times(network, trucks.shifts)
    vans = [shift for hub in hubs for shift in final_shifts(network, hub, unloaded)]
    used = sorted({shift.trips[0].fleet.base for shift in vans})
    cost = sum(s.cost for s in (*trucks.shifts, *vans)) + sum(
        network.problem.hubs[h].fixed_cost for h in used
    )
    doors = [stop for trip in trips_of([*trucks.shifts, *vans]) for stop in trip.stops if stop.is_door]
    served, worth = frozenset(stop.place for stop in doors), sum(stop.worth for stop in doors)
    return Solution(clustering, lead, {hub.hub: hub for hub in hubs}, trucks, vans, served, worth, cost)


def whole_allowance(network: Network, hub: int) -> Allowance:
    """What a hub may use if no other hub needs vans."""
    problem = network.problem
    return Allowance({t: problem.vehicles[t].count for t in problem.types("ev")}, problem.hubs[hub].max_evs)


def _share_vans(network: Network, routing: Routing, hubs: list[HubPlan], lead: float) -> list[HubPlan]:
    """Where hubs want more vans than there are, the busiest vans stay and the other hubs plan again."""
    spare = {t: network.problem.vehicles[t].count for t in network.problem.types("ev")}
    granted: dict[int, Counter[int]] = {plan.hub: Counter() for plan in hubs}
    wishes = sorted((-shift.worth, plan.hub, shift.type) for plan in hubs for shift in plan.shifts)
    for _, hub, van in wishes:
        if spare[van] >= 1:
            spare[van] -= 1
            granted[hub][van] += 1
    shared = []
    for plan in hubs:
        if granted[plan.hub].total() < len(plan.shifts):
            allowance = plan.allowance._replace(
                by_type={t: n + granted[plan.hub][t] for t, n in spare.items()}
            )
            plan = plan_hub(network, routing, plan.hub, plan.routed, allowance, lead)
            used = Counter(shift.type for shift in plan.shifts)
            spare = {van: count - used[van] for van, count in allowance.by_type.items()}
        shared.append(plan)
    return shared
