"""How long the panel takes on the sample, in a real QGIS.

A check is timed until the panel shows the answer. A move is timed from dropping a stop on another van until
the whole plan is drawn again.

python -m benchmarks.panel
"""

import os
import random
import statistics
import subprocess
import tempfile
from pathlib import Path

import click

from tests.qgis_plugin.desktop import ENGINE, QGIS, XVFB, Desktop, running_qgis

PLAN_SECONDS = 3
# For each move that is timed.
MOST_TRIES = 10


@click.command(help=__doc__)
@click.option(
    "--repeats", type=click.IntRange(1), default=5, show_default=True, help="Runs after the second."
)
def main(repeats: int) -> None:
    if not (QGIS and XVFB):
        raise click.ClickException("QGIS or Xvfb is absent; on Debian, install qgis, python3-qgis and xvfb.")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["MFTW_GIS_CACHE"] = str(folder / "roads")
        # The plugin's installer compiles too, so a user's first Check does not.
        for arguments in (["compile"], ["qgis-plugin", "-o", str(folder / "plugin.zip")]):
            subprocess.run([ENGINE, *arguments], check=True, stdout=subprocess.DEVNULL)
        with running_qgis(folder) as user:
            user.install(folder / "plugin.zip")
            user.start_afresh()
            user.click("Load example")
            timings = {"Check": _checks(user, 2 + repeats), "Move a stop": _moves(user, 2 + repeats)}
    click.echo(f"| | First | Second | Median of the next {repeats} | Their slowest |\n|---|--:|--:|--:|--:|")
    for job, (first, second, *later) in timings.items():
        figures = (first, second, statistics.median(later), max(later))
        click.echo(f"| {job} | {' | '.join(f'{seconds:.2f} s' for seconds in figures)} |")


def _checks(user: Desktop, count: int) -> list[float]:
    seconds = []
    for _ in range(count):
        seconds.append(user.time_click("Check"))
        if not user.text("status").startswith("Saved as"):
            raise click.ClickException(f"Check failed:\n{user.text('notes')}")
    return seconds


def _moves(user: Desktop, count: int) -> list[float]:
    """Customers drawn at random, each to another van. A refusal draws nothing, and does not count."""
    user.enter("time_limit", PLAN_SECONDS)
    user.click("Plan")
    chance, seconds = random.Random(0), []
    for _ in range(MOST_TRIES * count):
        served = zip(*(user.column("Customers served", name) for name in ("id", "vehicle")), strict=True)
        vans = {customer: vehicle for customer, vehicle in served if vehicle.startswith("van")}
        customer = chance.choice(list(vans))
        user.enter("search", customer)
        user.click_item("Found", customer)
        user.view_all("Routes")
        taken = user.time_drop(chance.choice(sorted(set(vans.values()) - {vans[customer]})))
        if user.text("story").startswith(f"Moved {customer} "):
            seconds.append(taken)
        if len(seconds) == count:
            return seconds
    raise click.ClickException(f"Too few moves could be made:\n{user.text('notes')}")


if __name__ == "__main__":
    main()
