"""Milan at scale, from the PBF to the written plan: time, memory, and what dividing and a second core gain.

python -m benchmarks.metropolis FOLDER [sizes] [undivided] [workers]

FOLDER holds `data/cities`, `data/osm` and `tools/city_referee.py`. It takes about an hour, on Linux.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import mean
from typing import Any, NamedTuple

import click

from benchmarks.cities import city
from benchmarks.commands import OURS, run

_SEEDS = range(3)
# Two workers get 0.6 of one's time to search, and then about 0.6 of its whole run.
_WORKERS_AND_SECONDS = ((1, 70), (2, 42), (2, 35))


class Measured(NamedTuple):
    seconds: float
    # Of those, from the measured travel to the end of the search.
    searching: float
    megabytes: float
    totals: dict[str, Any]


def _measured(shared: Path, customers: int, *flags: object) -> Measured:
    """With an empty road cache."""
    case, *roads = city(shared / "data", f"milan-{customers}")
    words = [OURS, "plan", case, *roads, "-o", "plan.gpkg", "--json", "--progress", "json", *flags]
    with tempfile.TemporaryDirectory() as folder, Path(folder, "totals").open("w+") as totals:
        env, began = os.environ | {"MFTW_GIS_CACHE": folder}, time.monotonic()
        child = subprocess.Popen(
            [*map(str, words)], cwd=folder, env=env, stdout=totals, stderr=subprocess.PIPE
        )
        events = [(time.monotonic(), json.loads(line)) for line in child.stderr or ()]
        _, child.returncode, usage = os.wait4(child.pid, 0)
        seconds = time.monotonic() - began
        if child.returncode:
            raise click.ClickException(f"milan-{customers} failed: {events[-1][1]}")
        run(Path(sys.executable), Path(folder), shared / "tools" / "city_referee.py", case, "plan.gpkg")
        totals.seek(0)
        searching = [
            at for at, event in events if event.get("stage") in ("Preparing the search", "Searching")
        ]
        megabytes = usage.ru_maxrss * 1024 / 1e6
        return Measured(seconds, searching[-1] - searching[0], megabytes, json.load(totals))


def _row(shared: Path, label: str, customers: int, *flags: object) -> None:
    runs = [_measured(shared, customers, "--seed", seed, *flags) for seed in _SEEDS]
    seconds, costs = [each.seconds for each in runs], [each.totals["cost"] for each in runs]
    unserved = "/".join(str(count) for count in sorted({len(each.totals["unserved"]) for each in runs}))
    click.echo(
        f"| {customers:,} | {label} | {mean(each.searching for each in runs):.0f} s "
        f"| {mean(seconds):.0f} s ({max(seconds):.0f}) "
        f"| {max(each.megabytes for each in runs) / 1000:.2f} GB | {mean(costs):,.0f} ({max(costs):,.0f}) "
        f"| {unserved} |"
    )


def _sizes(shared: Path) -> None:
    for customers in 1000, 10000, 50000:
        _row(shared, "Default", customers)


def _undivided(shared: Path) -> None:
    _row(shared, "Undivided", 10000, "--set", "divide_above=10000", "--time-limit", 180)


def _workers(shared: Path) -> None:
    for workers, seconds in _WORKERS_AND_SECONDS:
        _row(shared, f"{workers} × {seconds} s", 10000, "--workers", workers, "--time-limit", seconds)


_PARTS: dict[str, Callable[[Path], None]] = {
    "sizes": _sizes,
    "undivided": _undivided,
    "workers": _workers,
}


@click.command(help=__doc__)
@click.argument("shared", metavar="FOLDER", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("parts", nargs=-1, type=click.Choice(list(_PARTS)))
def main(shared: Path, parts: tuple[str, ...]) -> None:
    run(OURS, shared, "compile")
    click.echo("| Customers | Run | Search | In all (worst) | Peak memory | Cost (worst) | Unserved |")
    click.echo("|--:|---|--:|--:|--:|--:|--:|")
    for part in parts or _PARTS:
        _PARTS[part](shared.absolute())


if __name__ == "__main__":
    main()
