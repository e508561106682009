"""What the working day's rules cost in steps a second, on one core.

python -m benchmarks.steps FOLDER OTHER/bin/mftw-gis

FOLDER holds `data/cities` and `data/osm`. Cases without the rules are set against the other install, and a
case with all of them against the same places and fleet without. The two of a pair run at the same time, on a
core each, so that a change in the machine's speed falls on both.
"""

import json
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

import click
import numpy as np
import pandas as pd

from benchmarks.cities import city
from benchmarks.commands import OURS

_STEPS, _SEEDS = 50_000, range(3)
_RULES = {
    "depots": [],
    "hubs": ["depot"],
    "customers": ["pickup", "needs", "priority", "depot", "release"],
    "vehicles": ["break_min", "break_h", "skills", "tw_start", "tw_end", "max_stops", "base"],
}


Entry = tuple[Path, list[object]]


def _pace(entry: Entry, seed: int) -> float:
    """Steps a second, between the command's own reports that it searches and that it checks the plan."""
    effort = ("--workers", 1, "--iterations", _STEPS, "--seed", seed)
    words = [entry[0].absolute(), "plan", *entry[1], *effort, "--progress", "json", "-o", "plan.gpkg"]
    reached: dict[str | None, float] = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        Popen(list(map(str, words)), cwd=folder, stdout=DEVNULL, stderr=PIPE, text=True) as child,
    ):
        for line in child.stderr or ():
            reached.setdefault(json.loads(line).get("stage"), time.perf_counter())
    if child.returncode:
        raise click.ClickException(f"{entry[0]} failed: {line}")
    return _STEPS / (reached["Checking the plan"] - reached["Searching"])


def _compare(name: str, *pair: Entry) -> None:
    """Each entry is a command and its case."""
    with ThreadPoolExecutor(2) as pool:
        paces = np.array([list(pool.map(_pace, pair, [seed] * 2)) for seed in _SEEDS])
    (ours, theirs), ratios = paces.mean(axis=0), paces[:, 0] / paces[:, 1]
    click.echo(f"| {name} | {ours:,.0f} | {theirs:,.0f} | {ratios.mean():.2f} | {ratios.min():.2f} |")


def _working_day(data: Path, folder: Path, with_rules: bool) -> list[object]:
    flags: list[object] = ["--roads", data / "osm" / "aachen.osm.pbf"]
    for name, columns in _RULES.items():
        table = pd.read_csv(data / "cities" / "aachen-day" / f"{name}.csv", dtype=str)
        if not with_rules:
            table = table.drop(columns=columns)
            if "window" in table:
                table["window"] = table["window"].str.split(";").str[0]
        path = folder / f"{name}-{with_rules}.csv"
        table.to_csv(path, index=False)
        flags += [f"--{name}", path]
    return flags


@click.command(help=__doc__)
@click.argument("shared", metavar="FOLDER", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("other", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(shared: Path, other: Path) -> None:
    data = shared.absolute() / "data"
    click.echo("| Case | Steps a second | Against | Ratio | Worst seed |\n|---|--:|--:|--:|--:|")
    plain = city(data, "aachen-300")
    paid = [*plain, "--vehicles", data / "cities" / "wages.csv"]
    _compare("aachen-300", (OURS, plain), (other, plain))
    _compare("aachen-300 with wages", (OURS, paid), (other, paid))
    with tempfile.TemporaryDirectory() as folder:
        _compare("aachen-day", *((OURS, _working_day(data, Path(folder), rules)) for rules in (True, False)))


if __name__ == "__main__":
    main()
