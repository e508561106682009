"""mftw-gis report"""

from pathlib import Path

import click

import mftw_gis

from ._monitors import printable
from ._options import PATH, overwrite_option


@click.command("report")
@click.argument("plan", type=PATH)
@click.option("-o", "--output", type=PATH, metavar="FILE.html", help="The page. [default: PLAN.html]")
@click.option("--baseline", type=PATH, metavar="PLAN", help="A trucks-only plan to compare with.")
@click.option("--against", type=PATH, metavar="OTHER", help="Any other plan, to show side by side.")
@click.option(
    "--tiles", metavar="URL", help="Tiles that the reader can switch on. [default: OpenStreetMap's]"
)
@overwrite_option
def command(
    plan: Path,
    output: Path | None,
    baseline: Path | None,
    against: Path | None,
    tiles: str | None,
    overwrite: bool,
) -> None:
    """Show a plan as one web page that works offline.

    It has the totals, a map, each vehicle's day and battery, each hub's stock, and who was left out and why.
    """
    output = output or plan.parent / f"{plan.stem}.html"
    mftw_gis.report(plan, output, overwrite=overwrite, baseline=baseline, against=against, tiles=tiles)
    click.echo(f"The report is in {click.style(printable(str(output)), bold=True)}")
