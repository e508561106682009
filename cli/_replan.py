"""mftw-gis replan"""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

import mftw_gis
from mftw_gis import InputError

from ._options import (
    PATH,
    case_and_file,
    input_options,
    json_option,
    overwrite_option,
    progress_options,
    report_option,
    search_options,
    strict_option,
)
from ._terminal import print_json, print_list, watching
from ._totals import exit_if_unserved, print_totals

_WORDS = {
    "added": "added",
    "cancelled": "cancelled",
    "unserved": "left out",
    "served": "now served",
    "vehicle": "on another vehicle",
    "hub": "from another hub",
    "trip": "on another trip",
    "time": "at another time",
}


@click.command("replan")
@click.argument("files", nargs=-1, required=True, type=PATH, metavar="[CASE] PLAN")
@click.option("-o", "--output", type=PATH, metavar="FILE.gpkg", help="The new plan. [default: PLAN_new.gpkg]")
@click.option("--now", metavar="TIME", help="Keep all that has begun by then: 11:30.")
@click.option("--lock", multiple=True, metavar="NAMES", help="Vehicles or trips to keep: van-01,van-02.1.")
@click.option("--without", multiple=True, metavar="NAMES", help="Vehicles that are out of service.")
@click.option("--restore", multiple=True, metavar="NAMES", help="Vehicles that are back in service.")
@click.option("--move", multiple=True, metavar="CUSTOMER=VEHICLE", help="Give a customer away: C17=van-02.")
@report_option
@search_options
@input_options
@strict_option
@overwrite_option
@json_option
@progress_options
def command(
    files: tuple[Path, ...],
    output: Path | None,
    move: tuple[str, ...],
    strict: bool,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Fit a plan to its case as that now is, changing little.

    Add, change or delete orders in the case first. The settings that the plan was made with hold, unless
    flags or --config say otherwise. A move or a lock that cannot be had is refused with the rule it breaks.
    """
    wishes = {
        name: options.pop(name) for name in ("now", "lock", "without", "restore", "report", "overwrite")
    }
    usage = "Give a case and a plan: mftw-gis replan city.gpkg city_plan.gpkg -o new.gpkg"
    arguments, plan = case_and_file(files, options, usage)
    output = output or plan.with_name(f"{plan.stem}_new.gpkg")
    with watching(progress, stop_file) as monitor:
        mftw_gis.compile_kernels(wait=False)
        wishes |= {"move": _moves(move), "output": output}
        result = mftw_gis.replan(arguments.pop("path"), plan, **wishes, monitor=monitor, **arguments)
    written = {name: str(path) for name, path in (("plan", output), ("report", wishes["report"])) if path}
    changes = result.changes.astype(object).where(result.changes.notna(), None).to_dict("records")
    if as_json:
        print_json({**result.summary, **written, "changes": changes})
    else:
        _print_changes(changes, result.summary["cost"] - result.summary["cost_before"])
        print_totals(output.stem, result, written, monitor.told)
    exit_if_unserved(result, output, strict)


def _moves(texts: Sequence[str]) -> dict[str, str]:
    """In C17=van-02,C18=van-03 the comma separates. Elsewhere it may be part of an id, as may a `=`."""
    found: dict[str, str] = {}
    for text in texts:
        parts = text.split(",")
        for part in parts if all("=" in part for part in parts) else [text]:
            customer, _, vehicle = (word.strip() for word in part.rpartition("="))
            if not (customer and vehicle):
                raise InputError(f"--move {part}: give a customer and a vehicle, such as --move C17=van-02.")
            if found.setdefault(customer, vehicle) != vehicle:
                raise InputError(f"--move gives {customer} to {found[customer]} and to {vehicle}: keep one.")
    return found


def _print_changes(changes: list[dict[Any, Any]], extra: float) -> None:
    counts = Counter(row["change"] for row in changes)
    listed = ", ".join(f"{counts[change]:,} {words}" for change, words in _WORDS.items() if counts[change])
    click.echo(f"\nCustomers: {listed or 'no change'}. The cost changes by {extra:+,.2f}.")
    lines = [
        f"{row['id']}: {_WORDS[row['change']]}, "
        + " -> ".join(row[side] or "none" for side in ("before", "after"))
        for row in changes
        if row["change"] not in ("time", "hub", "trip")
    ]
    print_list("Changes", lines, most=10, rest="see the plan's `changes` table")
