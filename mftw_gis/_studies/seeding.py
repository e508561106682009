"""Scenarios learn from one another, so that a looser one never looks worse by the luck of its search.

All scenarios are first solved on their own, which keeps every core busy and makes the outcome
independent of the order in which they finish.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import legs
from mftw_gis._model.plan import Charge, Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import unserved_list
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.delays.margin import margin_faults
from mftw_gis._outputs.solved import Solved
from mftw_gis._studies.effort import is_repeated, short_search
from mftw_gis._studies.runs import Run
from mftw_gis._studies.scenarios import PRICES, SEARCH
from mftw_gis._studies.searches import Searches

# The keys whose values run from tight to loose. `_room` measures them.
_ORDERED = {"ev_range", "cold_factor", "max_hubs", "charger_kw", "chargers", "direct"}


def share_plans(runs: Sequence[Run], among: Sequence[Run], searches: Searches) -> None:
    """Search again wherever one of the others did better under rules that are no looser."""
    # The other methods cannot start from a plan.
    able = [run for run in runs if run.result and is_repeated(run.result._prepared)]
    seeds = {run: seed for run in able if (seed := _seed(run, among)) is not None}
    wanted = {r: (r.solved._prepared, [short_search(r.solved._prepared, seed)]) for r, seed in seeds.items()}
    searches.run("Improving from tighter scenarios", wanted)


def adopt_better_plans(runs: Sequence[Run]) -> None:
    """Afterwards no scenario is beaten by the plan of another that is valid in it."""
    changed = True
    while changed:
        changed = False
        for run in (run for run in runs if run.result):
            if (better := _best_valid(run, runs)) is not None:
                run.result, changed = better, True


def is_tighter(run: Run, than: Run) -> bool:
    if run.is_baseline or than.is_baseline:
        return False
    ours, theirs = _room(run.solved._prepared.problem), _room(than.solved._prepared.problem)
    alike = run.scenario.apart_from(_ORDERED | PRICES) == than.scenario.apart_from(_ORDERED | PRICES)
    return alike and ours != theirs and all(a <= b for a, b in zip(ours, theirs, strict=True))


def carry_over(result: Solved, target: Prepared) -> Plan | None:
    """The same routes at the same times, with the charging and the reasons of another scenario."""
    source, problem = result._prepared.problem, target.problem
    numbers = {vehicle.id: number for number, vehicle in enumerate(problem.vehicles)}
    if any(source.vehicles[route.type].id not in numbers for route in result._plan.routes):
        return None
    routes = tuple(replace(r, type=numbers[source.vehicles[r.type].id]) for r in result._plan.routes)
    charges = tuple(_least_charges(problem, replace(result._plan, routes=routes)))
    unserved = unserved_list(problem, target.feasibility, routes)
    return Plan(routes, charges, unserved, breaks=result._plan.breaks)


def _seed(run: Run, runs: Sequence[Run]) -> Plan | None:
    if (better := _best_valid(run, runs)) is not None:
        return better._plan
    # More range can forbid a truck's calls, as outliers come within reach. The solver repairs those.
    for rival in _rivals(run, runs):
        if is_tighter(rival, run) and rival.solved._totals.rank < run.solved._totals.rank:
            return carry_over(rival.solved, run.solved._prepared)
    return None


def _best_valid(run: Run, runs: Sequence[Run]) -> Solved | None:
    prepared, rank = run.solved._prepared, run.solved._totals.rank
    for rival in _rivals(run, runs):
        if rival.solved._totals.rank >= rank:
            break
        plan = carry_over(rival.solved, prepared)
        if plan is None or broken_rules(prepared.problem, prepared.feasibility, plan):
            continue
        result = Solved(prepared, plan)
        if result._totals.rank < rank and not margin_faults(prepared.problem, plan):
            return result
    return None


def _rivals(run: Run, runs: Sequence[Run]) -> list[Run]:
    """Best first. Ways of searching are kept apart, since a study of them is there to tell them apart."""

    def comparable(other: Run) -> bool:
        ours, theirs = run.solved._prepared, other.solved._prepared
        settings = ours.problem.settings, theirs.problem.settings
        same_search = all(getattr(settings[0], name) == getattr(settings[1], name) for name in SEARCH)
        return ours.router is theirs.router and (same_search or run.is_baseline)

    others = [other for other in runs if other is not run and other.result and comparable(other)]
    return sorted(others, key=lambda other: other.solved._totals.rank)


def _room(problem: Problem) -> tuple[float, ...]:
    vans = [van for van in problem.vehicles if van.is_van and van.kwh_per_km]
    return (
        problem.max_hubs,
        ("never", "outliers", "any").index(problem.settings.direct),
        -problem.settings.cold_factor,
        *(van.usable_kwh for van in vans),
        *(amount for hub in problem.hubs.values() for amount in (hub.charger_kw, hub.chargers)),
    )


def _least_charges(problem: Problem, plan: Plan) -> Iterator[Charge]:
    """The plan's charges, cut down to what this scenario's vans need."""
    for vehicle, day in plan.days().items():
        charges = sorted((c for c in plan.charges if c.vehicle == vehicle), key=lambda c: c.start)
        used = [(route.leave, sum(leg.kwh for leg in legs(problem, route))) for route in day if charges]
        owed, taken = sum(kwh for _, kwh in used) - problem.vehicles[day[0].type].usable_kwh, 0.0
        for charge in charges:
            room = sum(kwh for leave, kwh in used if leave < charge.start) - taken
            if (kwh := min(charge.kwh, owed - taken, room)) > 1e-9:
                taken += kwh
                end = min(charge.end, charge.start + kwh * problem.hubs[day[0].base].minutes_per_kwh)
                yield Charge(vehicle, charge.start, end, kwh)
