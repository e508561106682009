"""Gaps to the records of public files, planned through the command and judged by an outside referee.

python -m benchmarks.records FOLDER [FAMILY...] [--seeds 3] [--peer]

FOLDER holds `data/records` and the referee, `tools/records.py`. Each run is printed as it ends.
"""

import csv
import importlib
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from math import isfinite
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import click

from benchmarks.commands import OURS

SECONDS = {
    "clrp_schneider": 30,
    "gh1000": 60,
    "hfvrp": 30,
    "cvrp_belgium": 100,
    "cvrp_x": 30,
    "ortec": 30,
    "mdvrptw": 30,
    "mtvrp_taillard": 10,
    "mtvrptwr": 20,
    "2ecvrp": 30,
}
# PyVRP has neither hubs with rents and capacities, nor a second echelon.
_BEYOND_THE_PEER = ("clrp_schneider", "2ecvrp")
_CORES = 2


class Run(NamedTuple):
    """The gap is in percent, and infinite where a rule is broken or a customer left out."""

    gap: float
    extra_vans: int


def _ours(referee: Any, instance: str, seconds: int, seed: int) -> Run:
    row = referee.trial(instance, seconds, f"--seed={seed}", f"--workers={_CORES}")
    click.echo(f"seed {seed}: {row}", err=True)
    return Run(float("inf") if row["faults"] else row["gap"], row.get("extra_vans", 0))


def _peers(job: Any, record: dict[str, str], seconds: int) -> Run:
    """PyVRP uses one core, so it gets a seed on each, and the best counts."""
    from benchmarks.record_peer import solve

    with ProcessPoolExecutor(_CORES) as pool:
        found = list(pool.map(solve, [job] * _CORES, [seconds] * _CORES, range(_CORES)))
    click.echo(f"PyVRP: {record['instance']} {found}", err=True)
    best = min(found, key=lambda one: (not isfinite(one.cost), one.vans * job.fleet_first, one.cost))
    extra_vans = best.vans - int(record["vehicles"]) if job.fleet_first and best.vans else 0
    return Run(100 * best.cost / float(record["best"]) - 100, extra_vans)


def summary(seeds: list[list[Run]]) -> str:
    """Of each seed's runs. Distance is compared only where the fleet is the record's."""
    gaps = [[run.gap for run in runs if isfinite(run.gap) and run.extra_vans <= 0] for runs in seeds]
    means, words = [mean(each) for each in gaps if each], []
    if means:
        words.append(f"mean {mean(means):.2f} %")
        words += [f"by seed {min(means):.2f} to {max(means):.2f}"] * (len(seeds) > 1)
        words.append(f"worst run {max(gap for each in gaps for gap in each):.2f}")
    if any(extra := [sum(run.extra_vans for run in runs) for runs in seeds]):
        words.append(f"extra vans {', '.join(map(str, extra))}")
    if failed := sum(not isfinite(run.gap) for runs in seeds for run in runs):
        words.append(f"{failed} of {sum(map(len, seeds))} runs without a whole plan")
    return "; ".join(words)


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("families", nargs=-1, type=click.Choice(list(SECONDS)))
@click.option("--seeds", type=click.IntRange(1), default=3, show_default=True)
@click.option("--peer", is_flag=True, help="Run PyVRP too, where it can express the family.")
def main(folder: Path, families: tuple[str, ...], seeds: int, peer: bool) -> None:
    sys.path.insert(0, str(folder / "tools"))
    referee = importlib.import_module("records")
    os.environ.setdefault("MFTW_GIS", str(OURS))
    click.echo("| Family | Seconds | Joint | PyVRP |\n|---|--:|---|---|")
    for family in families or SECONDS:
        records = list(csv.DictReader((referee.FOLDER / family / "best.csv").read_text().splitlines()))
        seconds, theirs = SECONDS[family], []
        ours = [
            [_ours(referee, f"{family}/{record['instance']}", seconds, seed) for record in records]
            for seed in range(seeds)
        ]
        if peer and family not in _BEYOND_THE_PEER:
            theirs = [[_peers(referee.vrplib(family, row["instance"]), row, seconds) for row in records]]
        click.echo(f"| {family} | {seconds} | {summary(ours)} | {summary(theirs)} |")


if __name__ == "__main__":
    main()
