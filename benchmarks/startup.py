"""The time that `plan --iterations 0` takes on the sample, against another install's command.

python -m benchmarks.startup OTHER/bin/mftw-gis
"""

import os
import statistics
import tempfile
import time
from pathlib import Path

import click

from benchmarks.commands import OURS, run


class Install:
    """A command, with a copy of its own sample and with caches that start empty."""

    def __init__(self, command: Path, folder: Path) -> None:
        folder.mkdir()
        self._command, self._folder = command, folder
        self._caches = {"NUMBA_CACHE_DIR": str(folder / "compiled"), "MFTW_GIS_CACHE": str(folder / "roads")}
        self._run("init", "--example", "city.gpkg")

    def plan(self) -> tuple[float, float]:
        """Seconds by the clock, and of CPU."""
        before, started = os.times(), time.perf_counter()
        self._run("plan", "city.gpkg", "--iterations", "0")
        seconds, after = time.perf_counter() - started, os.times()
        return (
            seconds,
            after.children_user + after.children_system - before.children_user - before.children_system,
        )

    def _run(self, *arguments: str) -> None:
        run(self._command, self._folder, *arguments, env={**os.environ, **self._caches})


@click.command(help=__doc__)
@click.argument("other", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--repeats", type=click.IntRange(1), default=5, show_default=True, help="Warm runs of each.")
def main(other: Path, repeats: int) -> None:
    with tempfile.TemporaryDirectory() as folder:
        ours = Install(OURS, Path(folder, "ours"))
        theirs = Install(other, Path(folder, "theirs"))
        # In turns, so that a change in the machine's load falls on both.
        first, *warm = [(*ours.plan(), *theirs.plan()) for _ in range(1 + repeats)]
    click.echo(
        "| Run | Ours | Other | Ratio | Our CPU | Other's CPU | Ratio |\n|---|--:|--:|--:|--:|--:|--:|"
    )
    for name, runs in ("First", [first]), (f"Warm, median of {repeats}", warm):
        clock, cpu, other_clock, other_cpu = map(statistics.median, zip(*runs, strict=True))
        cells = [
            f"{a:.2f} s | {b:.2f} s | {a / b:.2f}" for a, b in ((clock, other_clock), (cpu, other_cpu)) if b
        ]
        click.echo(f"| {name} | {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
