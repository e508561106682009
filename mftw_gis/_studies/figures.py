"""A run's figures."""

from collections.abc import Sequence
from statistics import fmean

from mftw_gis._model.ledger import charger_changes, hubs_used, peak, stock_changes
from mftw_gis._outputs.solved import Solved
from mftw_gis._studies.investment import Item, enough_for_all, per_day, purchases
from mftw_gis._studies.runs import Run


def figures_of(runs: Sequence[Run]) -> dict[str, float]:
    """The mean of the runs' days, with one fleet and investment that serve them all."""
    days = [_day(run.solved) for run in runs]
    mean = {name: fmean(day[name] for day in days) for name in days[0]}
    fleet = {name: max(day[name] for day in days) for name in ("evs", "cvs")}
    capital = sum(item.capital for item in bill_of(runs))
    daily = fmean(per_day(capital, run.solved._prepared.problem.settings) for run in runs)
    return mean | fleet | {"capital": capital, "capital_day": daily, "total_day": mean["cost"] + daily}


def bill_of(runs: Sequence[Run]) -> list[Item]:
    return enough_for_all(purchases(run.solved._prepared.problem, run.solved._plan) for run in runs)


def hub_ids(result: Solved) -> list[str]:
    problem = result._prepared.problem
    return [problem.ids[hub] for hub in sorted(hubs_used(problem, result._plan))]


def money_of(result: Solved) -> str:
    """The figure to judge by. A benchmark file's cost is a distance, to which no price can be added."""
    return "cost" if result._prepared.case.planar else "total_day"


def noise_of(run: Run) -> float | None:
    """In percent: from the cheapest of its plans to the dearest, of those that serve as many as its best."""
    alike = [plan for plan in run.found if plan._totals.served == run.solved._totals.served]
    if len(alike) < 2:
        return None
    prices = [_price(plan) for plan in {*alike, run.solved}]
    return 100 * (max(prices) / min(prices) - 1) if min(prices) > 0 else None


def fair(baseline: Run | None) -> Run | None:
    """One whose search was cut short would flatter the hubs."""
    return baseline if baseline and baseline.result and not baseline.cut_short else None


def _price(result: Solved) -> float:
    problem = result._prepared.problem
    capital = sum(item.capital for item in purchases(problem, result._plan))
    return result._totals.cost + (0 if money_of(result) == "cost" else per_day(capital, problem.settings))


def _day(result: Solved) -> dict[str, float]:
    problem, plan = result._prepared.problem, result._plan
    totals = {
        name: len(value) if isinstance(value, list) else value for name, value in result.summary.items()
    }
    return totals | {
        "peak_chargers": max(map(peak, charger_changes(plan).values()), default=0),
        "peak_storage": max(map(peak, stock_changes(problem, plan).values()), default=0),
    }
