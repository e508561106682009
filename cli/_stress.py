"""mftw-gis stress"""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import click

import mftw_gis

from ._options import PATH, json_option, overwrite_option, progress_option
from ._terminal import print_files, print_json, print_list, print_table, watching

Row = Mapping[str, Any]

_MOST_LINES = 8


def _percentage(text: str) -> float:
    try:
        return float(text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise click.BadParameter(f"{text!r} is no percentage: give one such as 15.") from None


@click.command("stress")
@click.argument("plan", type=PATH)
@click.option("--slower", type=_percentage, metavar="PERCENT", help="All driving and service take longer.")
@click.option(
    "--days", type=int, metavar="N", help="Random days to replay. [default: 500, or none if slower]"
)
@click.option("--seed", type=int, metavar="N", help="Seed of the random days. [default: 0]")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="Write a copy with the outcome in it.")
@overwrite_option
@json_option
@progress_option
def command(plan: Path, output: Path | None, as_json: bool, progress: str, **options: Any) -> None:
    """Replay a plan with delays, and show who is late.

    Delays pass from trucks through hand-overs to vans, and on to later trips. The random days follow our own
    assumptions. For a plan that stands a slow day, use: mftw-gis plan --set margin=15
    """
    with watching(progress) as monitor:
        outcome = mftw_gis.stress(plan, output=output, monitor=monitor, **options).summary
    files = {"copy": str(output)} if output else {}
    if as_json:
        print_json(outcome | files)
    else:
        _print_totals(outcome)
        _print_risks(outcome)
        print_files(files)


def _print_totals(outcome: Row) -> None:
    days, slower = outcome["days"], f"{outcome['slower']:g} % slower"
    trial = f"{days:,} random {'day' if days == 1 else 'days'}" if days else "One day"
    form = ",.2f" if days else ",.0f"
    rows = [
        ("Customers served", f"{outcome['served']:,}"),
        ("Late", format(outcome["late"], form)),
        *[("  on 19 days in 20, at most", f"{outcome['late_p95']:,}")] * bool(days),
        ("Shifts that overrun", format(outcome["overruns"], form)),
        ("Arrivals at a closed depot or hub", format(outcome["closed"], form)),
    ]
    click.echo()
    print_table([f"{trial}, {slower}" if outcome["slower"] or not days else trial, "A day"], rows)


def _named(stop: Row) -> str:
    return f"{stop['place']} ({stop['vehicle']}, stop {stop['stop']})"


def _print_risks(outcome: Row) -> None:
    def often(share: float) -> str:
        return f" on {100 * share:.3g} % of days" if outcome["days"] else ""

    def late(stop: Row) -> str:
        return f"{_named(stop)}: {stop['late_min']:,.1f} min late{often(1 - stop['on_time'])}"

    def held(drop: Row) -> str:
        late_through_it = f"{drop['at_risk']:,.2f} a day" if outcome["days"] else f"{drop['at_risk']:,.0f}"
        return (
            f"{_named(drop)}: holds up a van{often(drop['holds_up'])}; customers made late: {late_through_it}"
        )

    def over(shift: Row) -> str:
        past = f"{shift['over_min']:,.1f} min past its {shift['over_rule']}"
        return f"{shift['vehicle']}: {past}{often(shift['overrun'])}"

    for title, key, line in (
        ("Late customers", "late_customers", late),
        ("Hand-overs that put most at risk", "hand_overs", held),
        ("Shifts that overrun", "overrun_shifts", over),
        ("Depots and hubs that have closed", "closed_bases", late),
    ):
        print_list(title, [line(row) for row in outcome[key]], most=_MOST_LINES, rest="--json lists them all")
