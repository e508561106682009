"""What a margin costs, and what the free slack gains. The figures are in docs/delays.md.

python -m benchmarks.delays data/city.gpkg --margins 0,10,15,25
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

import pandas as pd

from mftw_gis import Monitor, keep_roads, read_case
from mftw_gis._model.ledger import totals
from mftw_gis._model.margin import at_true_pace, with_margin
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.delays.margin import timetable_layers
from mftw_gis._outputs.delays.pace import Trial
from mftw_gis._outputs.delays.risk import risk_figures, with_risk
from mftw_gis._pipeline import final_timetable, prepare
from mftw_gis._solvers.methods import solve

_TRIALS = {"15 % slower": Trial(slower=15, days=None), "random days": Trial(days=2000)}


def figures(problem: Problem, plan: Plan) -> dict[str, float | None]:
    sums, layers = totals(problem, plan), timetable_layers(problem, plan)
    found: dict[str, float | None] = {"served": sums.served, "cost": sums.cost, "hours": sums.hours}
    for name, trial in _TRIALS.items():
        outcome = risk_figures(with_risk(layers, trial))
        found |= {f"{key}, {name}": outcome[key] for key in ("late", "overruns")}
    return found


def measure(path: Path, margin: float, iterations: int, seeds: int) -> list[dict[str, object]]:
    """For each seed, the solver's own timetable and the final one."""
    prepared = prepare(read_case(path, margin=margin, iterations=iterations, workers=1), Monitor())
    rows: list[dict[str, object]] = []
    for seed in range(seeds):
        problem = replace(prepared.problem, settings=replace(prepared.problem.settings, seed=seed))
        plan = solve(with_margin(problem), prepared.feasibility, Monitor())
        began = time.process_time()
        final = final_timetable(problem, plan)
        seconds = time.process_time() - began
        about = {"case": path.stem, "margin": margin}
        rows.append({**about, "timetable": "solver's", **figures(problem, at_true_pace(problem, plan))})
        rows.append({**about, "timetable": "final", **figures(problem, final), "seconds": seconds})
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="+", type=Path)
    parser.add_argument("--margins", default="0")
    parser.add_argument("--iterations", type=int, default=100_000)
    parser.add_argument("--seeds", type=int, default=3)
    given = parser.parse_args()
    keep_roads()
    rows = [
        row
        for path in given.cases
        for margin in given.margins.split(",")
        for row in measure(path, float(margin), given.iterations, given.seeds)
    ]
    runs = pd.DataFrame(rows).groupby(["case", "margin", "timetable"], sort=False)
    print(runs.mean().assign(worst_cost=runs["cost"].max()).round(2).to_string())


if __name__ == "__main__":
    main()
