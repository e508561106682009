"""The course of a divided search: a first plan region by region, and then rounds with ever new borders."""

from dataclasses import replace

import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.bounds import fewest_vehicles
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.ledger import day_cost
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._solvers.joint.divided.atlas import draw_map, split
from mftw_gis._solvers.joint.divided.hubs import Areas, choose_hubs
from mftw_gis._solvers.joint.divided.joining import Draft
from mftw_gis._solvers.joint.divided.regions import Divider, with_leaders
from mftw_gis._solvers.joint.divided.rounds import Ground, Rounds
from mftw_gis._solvers.joint.divided.survey import Survey
from mftw_gis._solvers.joint.divided.venues import OnCluster, ThisMachine
from mftw_gis._solvers.joint.divided.visit import Effort
from mftw_gis._solvers.joint.strategy.budget import Budget
from mftw_gis._solvers.joint.strategy.worker import heat_at, is_urgent
from mftw_gis._solvers.joint.translation.conveyor import find_conveyor
from mftw_gis._solvers.joint.translation.decode import completed
from mftw_gis._solvers.joint.translation.encode import is_timed
from mftw_gis._solvers.run import Run, Snapshot

# What a customer gets in a round, of one worker. Less would go mostly into measuring and joining.
_SECONDS_A_ROUND, _STEPS_A_ROUND, _MOST_ROUNDS = 0.0015, 80, 100
# The share of the budget by which the tries for fewer vehicles end.
_SHRUNK = 0.75
# Temperatures, in unit costs: while shrinking, and then. Windows raise the ridges between good plans.
_HOT, _COOL, _WARM, _COLD, _WITH_WINDOWS = 1.5, 0.25, 0.7, 0.04, 3
# Customers who count as neighbours when hubs are chosen.
_LEAF = 25
# Urgent customers go first only if they are no more than this share.
_FEW = 0.1
# A truck's call gets so many times a van's share of a round, and more if the truck only supplies hubs.
_TRUCK_CALL, _SUPPLY_CALL = 5, 20
# In a first plan, a customer who goes first gets so many times the share of another.
_HARD_CUSTOMER = 20


def default_seconds(customers: int) -> float:
    return max(60.0, 0.007 * customers)


def search(
    problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan | None, run: Run
) -> Plan:
    """`start` must obey every rule."""
    return _Course(problem, feasibility, monitor, start, run).run()


def _end_of_round(began: float, length: float) -> float:
    return 1.0 if began + 1.5 * length > 1 else began + length


def _shrinks(began: float, until: float) -> bool:
    return began < _SHRUNK and until < 1


class _Course:
    def __init__(
        self, problem: Problem, feasibility: Feasibility, monitor: Monitor, start: Plan | None, run: Run
    ) -> None:
        self._problem, self._feasibility, self._keeper = problem, feasibility, run.keeper
        budget = Budget.of(problem, default_seconds(len(problem.customers)), run.done)
        monitor.progress("Choosing the hubs")
        self._conveyor = find_conveyor(problem, feasibility)
        customers, by_van = np.array(problem.customers), feasibility.servable.any(axis=1)
        self._of_vans, self._of_trucks = customers[by_van], customers[feasibility.by_truck & ~by_van]
        self._fewest_vans = fewest_vehicles(problem, feasibility).vans
        servable = np.union1d(self._of_vans, self._of_trucks)
        points = draw_map(problem, servable if len(servable) else customers)
        self._divider = Divider(points, problem.settings)
        venue = (
            OnCluster(problem.settings, run.cluster, monitor)
            if run.cluster
            else ThisMachine(problem.settings)
        )
        rows = split(
            points[customers], np.ones(len(customers)), len(customers) // _LEAF, np.random.default_rng(0)
        )
        self._sweep, draft = customers[np.concatenate(rows)], self._draft(start or Plan())
        ground = Ground(
            feasibility=feasibility,
            areas=self._areas(draft, budget),
            hauled=self._conveyor.ready if self._conveyor else None,
            has_savings=not is_timed(problem),
        )
        self._rounds = Rounds(draft, ground, budget, venue, monitor, self._save_if_due)
        self._is_built, self._heat = start is not None, 1 if ground.has_savings else _WITH_WINDOWS

    def run(self) -> Plan:
        rounds = self._rounds
        if not self._is_built:
            self._build(self._shortest_round())
        until, trucks, in_vain, shrank = 0.0, 0, 0, True
        # A round with nothing to search spends no steps.
        while (began := max(until, rounds.spent())) < 1:
            length = max(self._shortest_round(), 1 / _MOST_ROUNDS)
            until = _end_of_round(began, length)
            had, trucks = trucks, len(rounds.draft.survey.trucks)
            in_vain = in_vain + 1 if trucks == had else 0
            effort = replace(
                self._effort(began, until),
                # Trucks are few, so tries that have failed mostly fail again.
                cuts_trucks=in_vain in (0, 2) or in_vain % 8 == 7,
                may_linger=_shrinks(until, _end_of_round(until, length)),
            )
            if shrank and not effort.shrinks:
                self._go_on_from_best()
            shrank = effort.shrinks
            self._round(began, until, effort)
        self._go_on_from_best()
        self._serve_the_rest()
        return self._completed(rounds.best)

    def _areas(self, draft: Draft, budget: Budget) -> Areas:
        return choose_hubs(draft.survey, self._feasibility, self._sweep, budget, self._conveyor is None)

    def _draft(self, plan: Plan) -> Draft:
        problem, days = self._problem, plan.days()
        own = [number for number, day in days.items() if not self._conveyor or day[0].base in problem.hubs]
        each = {number: day_cost(problem, days[number]) for number in own}
        return Draft(Survey(problem, plan.of_vehicles(set(own))), each)

    def _shortest_round(self) -> float:
        budget, each = self._rounds.budget, len(self._problem.customers) / self._rounds.venue.workers()
        shares = (
            _SECONDS_A_ROUND * each / max(budget.seconds, 1e-9),
            _STEPS_A_ROUND * each / max(budget.steps, 1),
        )
        return min(0.25, max(shares))

    def _effort(self, began: float, until: float) -> Effort:
        shrinks = _shrinks(began, until)
        course = (0, _SHRUNK, _HOT, _COOL) if shrinks else (min(began, _SHRUNK), 1, _WARM, _COLD)
        hot, cold = (self._heat * heat_at(spent, *course) for spent in (began, until))
        return Effort(
            seed=self._problem.settings.seed, hot=hot, cold=cold, shrinks=shrinks, is_last=until == 1
        )

    def _build(self, length: float) -> None:
        """Trucks' own customers and urgent ones go first, since they decide how many vehicles it takes."""
        rounds, problem = self._rounds, self._problem
        bases = slice(problem.customers.start)
        is_hard = is_urgent(problem.opens, problem.closes, problem.opens[bases], problem.closes[bases])
        urgent = self._of_vans[is_hard[self._of_vans]]
        hard = np.union1d(self._of_trucks, urgent if len(urgent) < _FEW * len(self._of_vans) else urgent[:0])
        others = np.setdiff1d(self._of_vans, hard)
        began, weights = rounds.spent(), np.cumsum([_HARD_CUSTOMER * len(hard), len(others)])
        effort = replace(self._effort(0, length), is_first=True)
        for customers, weight in zip((hard, others), weights.tolist(), strict=True):
            if rounds.draft.survey.vans:
                rounds.ground = replace(rounds.ground, areas=self._areas(rounds.draft, rounds.budget))
            workers = rounds.venue.workers()
            regions = self._divider.first_regions(
                rounds.draft.survey, customers, rounds.ground.areas.hub_of, workers, rounds.rng
            )
            rounds.sweep(
                regions,
                min(1.0, began + length * weight / max(1, weights[-1])),
                replace(effort, keeps_to_hubs=customers is others, of_trucks=customers is hard),
            )
        self._is_built = True

    def _round(self, began: float, until: float, effort: Effort) -> None:
        rounds = self._rounds
        survey, waiting = rounds.draft.survey, self._waiting(self._of_vans)
        by_van = len(survey.customers_of(survey.vans)) + len(waiting)
        by_truck = _TRUCK_CALL * len(self._waiting(self._of_trucks))
        for truck in survey.trucks:
            calls = sum(len(route.calls) for route in survey.days[truck])
            by_truck += calls * (_TRUCK_CALL if len(survey.customers[truck]) else _SUPPLY_CALL)
        # Only if all have been served before are those who wait known to be a try's.
        is_known = effort.shrinks and bool((rounds.best.survey.route[self._of_vans] >= 0).all())
        may_linger = is_known and effort.may_linger
        regions = self._divider.van_regions(survey, waiting, rounds.venue.workers(), rounds.rng)
        if may_linger and len(survey.vans) > self._fewest_vans:
            regions = with_leaders(survey, regions)
        rounds.sweep(
            regions,
            began + (until - began) * by_van / max(1, by_van + by_truck),
            replace(effort, takes_over=is_known, may_linger=may_linger),
        )
        regions = self._divider.truck_regions(rounds.draft.survey, self._waiting(self._of_trucks), rounds.rng)
        rounds.sweep(regions, until, replace(effort, of_trucks=True, may_linger=False))

    def _lingers(self) -> bool:
        return self._rounds.draft.survey.service() > self._rounds.best.survey.service()

    def _go_on_from_best(self) -> None:
        """While tries linger no plan is whole, so the latest may be far better than the best."""
        if self._lingers():
            self._serve_the_rest()
        self._rounds.draft = self._rounds.best

    def _serve_the_rest(self) -> None:
        """One region at a time, so that each has all that is spare."""
        rounds, effort = self._rounds, Effort(seed=self._problem.settings.seed, only_inserts=True)
        survey = rounds.draft.survey
        regions = self._divider.van_regions(survey, self._waiting(self._of_vans), 1, rounds.rng)
        rounds.sweep([region for region in regions if len(region.waiting)], 0.0, effort, workers=1)
        regions = self._divider.truck_regions(rounds.draft.survey, self._waiting(self._of_trucks), rounds.rng)
        rounds.sweep([region for region in regions if len(region.waiting)], 0.0, effort, workers=1)

    def _waiting(self, customers: Ints) -> Ints:
        return customers[self._rounds.draft.survey.route[customers] < 0]

    def _completed(self, draft: Draft) -> Plan:
        plan = draft.survey.plan.renumbered({old: new for new, old in enumerate(draft.survey.days)})
        return completed(self._problem, self._feasibility, plan, self._conveyor)

    def _save_if_due(self) -> None:
        if self._is_built and self._keeper.is_due():
            draft = self._rounds.draft if self._lingers() else self._rounds.best
            self._keeper.keep(Snapshot(self._completed(draft), self._rounds.spent()))
