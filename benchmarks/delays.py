"""What a margin costs, and what the free slack gains. The figures are in docs/delays.md.

python -m benchmarks.delays data/city.gpkg --margins 0,5,15
"""

from dataclasses import replace
from pathlib import Path

import click
import pandas as pd

from mftw_gis import Case, Monitor, keep_roads, read_case
from mftw_gis._model.ledger import totals
from mftw_gis._model.margin import at_true_pace, with_margin
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.delays.margin import timetable_layers
from mftw_gis._outputs.delays.pace import Trial
from mftw_gis._outputs.delays.risk import risk_figures, with_risk
from mftw_gis._pipeline import final_timetable, prepare
from mftw_gis._solvers.methods import solve

SEEDS = (1, 2, 3)
TRIALS = {"15 % slower": Trial(slower=15, days=None), "random days": Trial(days=2000)}


def figures(problem: Problem, plan: Plan) -> dict[str, float | None]:
    sums, layers = totals(problem, plan), timetable_layers(problem, plan)
    found: dict[str, float | None] = {
        "served": sums.served,
        "cost": sums.cost,
        "hours": sums.hours,
        "vans": sums.evs,
    }
    for name, trial in TRIALS.items():
        outcome = risk_figures(with_risk(layers, trial))
        found |= {f"{key}, {name}": outcome[key] for key in ("late", "overruns")}
    return found


def measure(case: Case) -> list[dict[str, object]]:
    """For each seed, the solver's own timetable and the final one."""
    prepared, about = prepare(case, Monitor()), {"case": case.name, "margin": case.settings.margin}
    rows: list[dict[str, object]] = []
    for seed in SEEDS:
        problem = replace(prepared.problem, settings=replace(case.settings, seed=seed))
        plan = solve(with_margin(problem), prepared.feasibility, Monitor())
        for name, timed in (("solver's", at_true_pace), ("final", final_timetable)):
            rows.append({**about, "timetable": name, **figures(problem, timed(problem, plan))})
    return rows


@click.command(help=__doc__)
@click.argument("cases", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--margins", default="0")
@click.option("--method", default="joint")
@click.option("--iterations", default=100_000, help="Of each search.")
def main(cases: tuple[Path, ...], margins: str, method: str, iterations: int) -> None:
    keep_roads()
    rows = [
        row
        for path in cases
        for margin in margins.split(",")
        for row in measure(read_case(path, margin=margin, method=method, iterations=iterations, workers=1))
    ]
    runs = pd.DataFrame(rows).groupby(["case", "margin", "timetable"], sort=False)
    print(runs.mean().assign(worst_cost=runs["cost"].max()).round(2).to_string())


if __name__ == "__main__":
    main()
