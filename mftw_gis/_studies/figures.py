"""A run's figures, and the table of a study."""

from collections.abc import Sequence
from statistics import fmean

import pandas as pd

from mftw_gis._model.ledger import charger_changes, hubs_used, peak, stock_changes
from mftw_gis._outputs.solved import Solved
from mftw_gis._studies.investment import Item, enough_for_all, per_day, purchases
from mftw_gis._studies.runs import Run

COLUMNS = (
    *("outliers", "unserved", "evs", "cvs", "ev_distance", "cv_distance", "hubs", "cost", "kwh", "co2_kg"),
    *("peak_chargers", "peak_storage", "distance", "capital", "capital_day", "total_day"),
)
BASELINE_COLUMNS = ("unserved", "cvs", "distance", "co2_kg", "cost", "total_day")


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


def fair_baseline(run: Run) -> Run | None:
    """One whose search was cut short would flatter the hubs."""
    baseline = run.baseline
    return baseline if baseline and baseline.result and not baseline.cut_short else None


def study_table(runs: Sequence[Run]) -> pd.DataFrame:
    """A row for each scenario. The figures of one that has no plan are blank."""
    rows = []
    for run in runs:
        ours = figures_of([run]) if run.result else {}
        trucks = figures_of([baseline]) if (baseline := fair_baseline(run)) else {}
        rows.append(
            {f"{key}_file" if key in COLUMNS else key: value for key, value in run.scenario.typed.items()}
            | {name: _cell(ours.get(name)) for name in COLUMNS}
            | {f"baseline_{name}": _cell(trucks.get(name)) for name in BASELINE_COLUMNS}
            | {"hub_ids": "+".join(hub_ids(run.result)) if run.result else "", "plan": run.file}
            | {"status": run.status}
        )
    return pd.DataFrame(rows, dtype=object)


def _cell(value: float | None) -> float | None:
    return value if value is None else int(value) if value % 1 == 0 else round(value, 4)


def _day(result: Solved) -> dict[str, float]:
    problem, plan = result._prepared.problem, result._plan
    totals = {
        name: len(value) if isinstance(value, list) else value for name, value in result.summary.items()
    }
    return totals | {
        "peak_chargers": max(map(peak, charger_changes(plan).values()), default=0),
        "peak_storage": max(map(peak, stock_changes(problem, plan).values()), default=0),
    }
