"""What the working day's rules cost in steps a second, on one core.

python -m benchmarks.steps FOLDER OTHER/bin/mftw-gis

FOLDER holds `data/cities` and `data/osm`. Cases without the rules are set against the other install, and a
case with all of them against the same places and fleet without.
"""

import tempfile
import time
from functools import partial
from pathlib import Path
from statistics import mean

import click
import pandas as pd

from benchmarks.cities import city
from benchmarks.commands import OURS, plan

_STEPS, _SEEDS = 50_000, range(3)
_RULES = {
    "depots": [],
    "hubs": ["depot"],
    "customers": ["pickup", "needs", "priority", "depot", "release"],
    "vehicles": ["break_min", "break_h", "skills", "tw_start", "tw_end", "max_stops", "base"],
}


def _paces(command: Path, folder: Path, case: list[object]) -> list[float]:
    """Steps a second for each seed, less the time of a run with no steps."""

    def seconds(steps: int, seed: int) -> float:
        began = time.perf_counter()
        plan(command, folder, *case, "--workers", 1, "--iterations", steps, "--seed", seed)
        return time.perf_counter() - began

    # The first of these fills the caches.
    idle = min(seconds(0, 0), seconds(0, 0))
    return [_STEPS / (seconds(_STEPS, seed) - idle) for seed in _SEEDS]


def _working_day(data: Path, folder: Path, with_rules: bool) -> list[object]:
    flags: list[object] = ["--roads", data / "osm" / "aachen.osm.pbf"]
    for name, columns in _RULES.items():
        table = pd.read_csv(data / "cities" / "aachen-day" / f"{name}.csv", dtype=str)
        if not with_rules:
            table = table.drop(columns=columns)
            if "window" in table:
                table["window"] = table["window"].str.split(";").str[0]
        table.to_csv(folder / f"{name}.csv", index=False)
        flags += [f"--{name}", f"{name}.csv"]
    return flags


def _row(name: str, ours: list[float], theirs: list[float]) -> None:
    ratios = f"{mean(ours) / mean(theirs):.2f} | {min(a / b for a, b in zip(ours, theirs, strict=True)):.2f}"
    click.echo(f"| {name} | {mean(ours):,.0f} | {mean(theirs):,.0f} | {ratios} |")


@click.command(help=__doc__)
@click.argument("shared", metavar="FOLDER", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("other", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(shared: Path, other: Path) -> None:
    data = shared.absolute() / "data"
    click.echo("| Case | Steps a second | Against | Ratio | Worst seed |\n|---|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        ours, wages = partial(_paces, OURS, folder), ["--vehicles", data / "cities" / "wages.csv"]
        for label, case in (
            ("aachen-300", city(data, "aachen-300")),
            ("aachen-300 with wages", [*city(data, "aachen-300"), *wages]),
        ):
            _row(label, ours(case), _paces(other, folder, case))
        _row("aachen-day", ours(_working_day(data, folder, True)), ours(_working_day(data, folder, False)))


if __name__ == "__main__":
    main()
