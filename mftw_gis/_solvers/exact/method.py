"""Take the heuristic's clustering, then solve each hub and the trucks with the exact model."""

from collections import Counter
from dataclasses import replace
from math import inf

from mftw_gis._model.errors import InputError
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.settings.search import worker_count
from mftw_gis._solvers.exact.subproblem import Limits, Outcome, solve_exactly
from mftw_gis._solvers.two_phase.assembly import assemble
from mftw_gis._solvers.two_phase.budget import Budget
from mftw_gis._solvers.two_phase.clustering import BY_TRUCK, Choices
from mftw_gis._solvers.two_phase.drops import needs_of
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.roster import rank
from mftw_gis._solvers.two_phase.routing import Routing
from mftw_gis._solvers.two_phase.search import search
from mftw_gis._solvers.two_phase.second_phase import Solution, hand_over
from mftw_gis._solvers.two_phase.trucks import TruckPlan, plan_trucks, truck_roster
from mftw_gis._solvers.two_phase.vans import HubPlan, held_back, late_roster
from mftw_gis._solvers.two_phase.workers import Workers

# Stops in one subproblem. Beyond this the model's bounds say little in any time that a user would wait.
LARGEST = 20


def solve(problem: Problem, feasibility: Feasibility, monitor: Monitor) -> Plan:
    network = Network(problem, feasibility)
    _refuse_large(network)
    run = ExactRun(network, monitor)
    return run.plan(search(network, Budget(problem, monitor, share=0.3)))


def _refuse_large(network: Network) -> None:
    sizes = Counter(Choices(network).nearest().values())
    truck_stops = sizes.pop(BY_TRUCK, 0) + len(sizes)
    parts = [(n, f"hub {network.problem.ids[hub]} has {n} customers") for hub, n in sizes.items()]
    size, what = max([(truck_stops, f"the trucks have {truck_stops} places to call at"), *parts])
    if size > LARGEST:
        raise InputError(
            f"method is exact, which solves at most {LARGEST} stops at once, and {what}: "
            "use --method joint or --method two-phase."
        )


class ExactRun:
    def __init__(self, network: Network, monitor: Monitor) -> None:
        self.network, self.monitor, settings = network, monitor, network.problem.settings
        self.budget = Budget(network.problem, monitor)
        self.budget.seconds = inf if settings.time_limit is None else settings.time_limit
        self.limits = Limits(self.budget, inf, settings.seed, worker_count(settings))

    def plan(self, heuristic: Solution) -> Plan:
        hubs, outcomes = self.solve_hubs(heuristic)
        exact_vans = self._with_hubs(heuristic, hubs)
        best, trucks = self.solve_trucks(min(exact_vans, heuristic, key=lambda found: found.rank))
        ids = self.network.problem.ids
        notes = [
            "The clustering is heuristic: each proof below is for one subproblem, not for the whole plan."
        ]
        if heuristic.rank < exact_vans.rank:
            notes.append(
                "The heuristic's van trips are kept, because with their trucks they make the better plan."
            )
        for hub, outcome in outcomes.items():
            vans = [shift for shift in best.vans if shift.trips[0].fleet.base == hub]
            notes.append(f"Vans of hub {ids[hub]}: {outcome.verdict(vans)}.")
        notes.append(f"Trucks, for these drops: {trucks.verdict(best.trucks.shifts)}.")
        plan = assemble(self.network, [*best.trucks.shifts, *best.vans])
        if plan.notes:
            notes.append("The proofs hold for the simplified rules, and count every customer alike.")
        return replace(plan, notes=(*plan.notes, *notes))

    def solve_hubs(self, heuristic: Solution) -> tuple[list[HubPlan], dict[int, Outcome]]:
        """One by one, each with the vans that the others leave."""
        plans, outcomes = dict(heuristic.hubs), {}
        for number, hub in enumerate(plans):
            self.monitor.progress("Solving each hub exactly", number / len(plans), heuristic.cost)
            elsewhere = Counter(shift.type for h, plan in plans.items() if h != hub for shift in plan.shifts)
            spare = {
                t: self.network.problem.vehicles[t].count - elsewhere[t] for t in plans[hub].allowance.by_type
            }
            plan = plans[hub]._replace(allowance=plans[hub].allowance._replace(by_type=spare))
            limits = self._share(1 / (len(plans) - number + 1))
            plans[hub], outcomes[hub] = self._solve_hub(plan, heuristic.lead, limits)
        return list(plans.values()), outcomes

    def _solve_hub(self, plan: HubPlan, lead: float, limits: Limits) -> tuple[HubPlan, Outcome]:
        """The model lacks shared chargers, storage and the break, so its days are timed afterwards."""
        network = self.network
        stops = [network.stop(customer) for customer in sorted(plan.customers)]
        fleets = [van for vans in network.vans[plan.hub] for van in vans]
        outcome = solve_exactly(stops, fleets, plan.allowance, plan.shifts, limits)
        trips = [trip for day in outcome.days for trip in day]
        held, as_found = (late_roster(network, plan.hub, plan.allowance, inf) for _ in range(2))
        held.cover([held_back(network, trip, lead) for trip in trips])
        as_found.book(outcome.days, trips)
        shifts = min(held.shifts, as_found.shifts, plan.shifts, key=lambda shifts: rank(shifts)[:2])
        return plan._replace(shifts=shifts, needs=needs_of(network, plan.hub, shifts)), outcome

    def _with_hubs(self, heuristic: Solution, hubs: list[HubPlan]) -> Solution:
        network, clustering = self.network, heuristic.clustering
        direct = [customer for customer, home in sorted(clustering.items()) if home == BY_TRUCK]
        with Workers(1) as workers:
            routing = Routing(workers, self.budget, len(clustering))
            trucks = plan_trucks(network, routing, [plan.needs for plan in hubs], direct, TruckPlan())
        return hand_over(network, clustering, heuristic.lead, hubs, trucks)

    def solve_trucks(self, found: Solution) -> tuple[Solution, Outcome]:
        self.monitor.progress("Solving the trucks exactly", None, found.cost)
        network, known = self.network, found.trucks
        chained, as_found = truck_roster(network), truck_roster(network)
        outcome = solve_exactly(known.stops, network.trucks, chained.allowance, known.shifts, self._share(1))
        trips = [trip for day in outcome.days for trip in day]
        chained.cover(trips)
        as_found.book(outcome.days, trips)
        trucks = known._replace(shifts=min(chained.shifts, as_found.shifts, known.shifts, key=rank))
        exact = hand_over(network, found.clustering, found.lead, list(found.hubs.values()), trucks)
        return min(exact, found, key=lambda solution: solution.rank), outcome

    def _share(self, share: float) -> Limits:
        return self.limits._replace(seconds=share * self.budget.seconds_left)
