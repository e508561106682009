"""The joint method beside its peers: same matrices, cores and seconds, every plan checked.

python -m benchmarks.solvers FILE... --seconds 10 --peers pyvrp,two-phase [--reference FILE.csv]
"""

import csv
import statistics
import time
from dataclasses import replace
from itertools import product
from pathlib import Path

import click

from mftw_gis import Monitor, read_case
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import Totals, totals
from mftw_gis._model.result import Prepared
from mftw_gis._pipeline import prepare
from mftw_gis._solvers.methods import solve


def _run(prepared: Prepared, method: str, seconds: float) -> tuple[Totals, float]:
    """A method's checked totals, and the seconds that it really took."""
    problem, feasibility, began = prepared.problem, prepared.feasibility, time.perf_counter()
    settings = replace(problem.settings, time_limit=seconds)
    if method == "pyvrp":
        from benchmarks import peer

        plan = peer.solve(problem, feasibility, seconds, settings.workers or 1, settings.seed)
    else:
        settings = replace(settings, method="joint" if method == "joint" else "two-phase")
        plan = solve(replace(problem, settings=settings), feasibility, Monitor())
    took = time.perf_counter() - began
    if faults := broken_rules(problem, feasibility, plan):
        raise click.ClickException(f"{method} on {prepared.case.name}: {faults[0]}")
    return totals(problem, plan), took


def _known_costs(path: Path | None) -> dict[str, float]:
    rows = csv.DictReader(path.read_text().splitlines()) if path else ()
    return {row["instance"]: float(row.get("optimum") or row["best_known"]) for row in rows}


def _cell(found: Totals, took: float, most_served: int) -> str:
    missing = f", {most_served - found.served} fewer served" if found.served < most_served else ""
    return f"{found.cost:.2f} ({found.evs} vans, {found.cvs} trucks, {took:.0f} s{missing})"


@click.command(help=__doc__)
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--seconds", default=10.0, show_default=True)
@click.option("--workers", default=2, show_default=True)
@click.option(
    "--seed", "seeds", multiple=True, default=[0], show_default=True, help="May be given several times."
)
@click.option("--peers", default="", help="Any of pyvrp and two-phase, with commas between.")
@click.option("--reference", type=click.Path(exists=True, path_type=Path), help="Optima or best known costs.")
def main(
    files: tuple[Path, ...],
    seconds: float,
    workers: int,
    seeds: tuple[int, ...],
    peers: str,
    reference: Path | None,
) -> None:
    methods, known = ["joint", *filter(None, peers.split(","))], _known_costs(reference)
    rivals = methods[1:] + ["reference"] * bool(known)
    columns = ["case", *methods, *(f"joint / {rival}" for rival in rivals)]
    click.echo(f"| {' | '.join(columns)} |\n{'|---' * len(columns)}|")
    ratios: list[list[float]] = []
    for seed, path in product(seeds, files):
        prepared = prepare(read_case(path, workers=workers, seed=seed), Monitor())
        if not ratios:
            # Loading or compiling the search happens once, and is no part of a solve.
            _run(prepared, "joint", 0)
        runs = [_run(prepared, method, seconds) for method in methods]
        costs = [found.cost for found, _ in runs[1:]] + ([known[path.stem]] if known else [])
        ratios.append([runs[0][0].cost / cost for cost in costs])
        cells = [_cell(*run, max(found.served for found, _ in runs)) for run in runs]
        cells += [f"{ratio:.4f}" for ratio in ratios[-1]]
        click.echo(f"| {path.stem}, seed {seed} | {' | '.join(cells)} |")
    for name, summarise in (("mean", statistics.mean), ("worst", max)):
        cells = [f"{summarise(column):.4f}" for column in zip(*ratios, strict=True)]
        click.echo(f"| {' | '.join([name, *[''] * len(methods), *cells])} |")


if __name__ == "__main__":
    main()
