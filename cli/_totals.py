"""The table that closes a run."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ._monitors import printable
from ._terminal import Exit, print_error, print_files, print_list, print_table, print_warnings

if TYPE_CHECKING:
    from mftw_gis import Result

_ROWS = (
    ("Customers served", "served", ",d"),
    ("Unserved", "unserved", ",d"),
    ("Outliers", "outliers", ",d"),
    ("Hubs used", "hubs", ",d"),
    ("Trucks", "cvs", ",d"),
    ("Vans", "evs", ",d"),
    ("Truck km", "cv_distance", ",.1f"),
    ("Van km", "ev_distance", ",.1f"),
    ("Total km", "distance", ",.1f"),
    ("Van kWh", "kwh", ",.1f"),
    ("CO2 kg", "co2_kg", ",.1f"),
    ("Load collected", "returns", ",.1f"),
    ("Drivers", "drivers", ",d"),
    ("Driver hours", "hours", ",.1f"),
    ("Cost", "cost", ",.2f"),
    ("  of vehicles", "vehicle_cost", ",.2f"),
    ("  of km", "km_cost", ",.2f"),
    ("  of hours", "hour_cost", ",.2f"),
    ("  of hubs", "hub_cost", ",.2f"),
)
# Where a plan's electric vehicles are all of one of these profiles, they are no vans.
_NOUNS = {"cargo_bike": "cargo bike", "truck": "electric truck"}


def print_totals(title: str, result: "Result", files: Mapping[str, str], told: Collection[str]) -> None:
    """`told` are the notes that were shown as the case was read."""
    ours, van = figures_of(result), _van(result, result.depot_baseline)
    click.echo()
    if result.baseline or result.depot_baseline:
        _print_comparison(title, result, van)
    else:
        idle = ["drivers", *(key for key in ("co2_kg", "returns") if not ours[key])]
        rows = [(label, format(ours[key], form)) for label, key, form in _rows(van) if key not in idle]
        print_table([title, "Plan"], rows)
    fleets = {"evs": _van(result), "cvs": "truck"}
    if bounds := [_bound(ours, key, noun) for key, noun in fleets.items() if ours[f"fewest_{key}"]]:
        click.echo(f"\n{' '.join(bounds)}")
    if result.baseline or result.depot_baseline:
        print_advice(result.advice)
    print_warnings(result.warnings)
    unserved = [f"{left.id}: {left.reason}" for left in result.unserved.itertuples()]
    print_list("Unserved", unserved, most=5, rest="see the plan's `unserved` layer")
    notes = [note for note in result.notes if note not in told]
    print_list("Notes", notes, most=5, rest="see the plan's `summary` table")
    print_files(files)


def exit_if_unserved(result: "Result", output: Path, strict: bool) -> None:
    if strict and (unserved := len(result.summary["unserved"])):
        print_error(f"--strict: {unserved:,} of the customers cannot be served; see `unserved` in {output}.")
        raise click.exceptions.Exit(Exit.RULE_BROKEN)


def print_advice(advice: Sequence[str]) -> None:
    if advice:
        click.secho(f"\n{printable(advice[0])}", bold=True)
    for point in advice[1:]:
        click.echo(click.wrap_text(printable(point), 100, "  - ", "    "))


def comparison_json(result: "Result") -> dict[str, Any]:
    """The keys that --baseline adds."""
    plans = {"baseline": result.baseline, "depot_baseline": result.depot_baseline}
    totals = {key: plan.summary for key, plan in plans.items() if plan}
    return {**totals, "saving": result.saving, "advice": result.advice} if totals else {}


def figures_of(result: "Result") -> dict[str, Any]:
    totals = {key: len(value) if isinstance(value, list) else value for key, value in result.summary.items()}
    return totals | {"drivers": totals["evs"] + totals["cvs"]}


def _van(*results: "Result | None") -> str:
    fleets = [result.vehicles for result in results if result]
    profiles = {profile for fleet in fleets for profile in fleet["profile"][fleet["kind"] == "ev"]}
    nouns = {_NOUNS.get(profile, "van") for profile in profiles} or {"van"}
    return nouns.pop() if len(nouns) == 1 else "electric vehicle"


def _rows(van: str) -> list[tuple[str, str, str]]:
    return [(label.replace("Van", van.capitalize()), key, form) for label, key, form in _ROWS]


def _bound(figures: Mapping[str, Any], key: str, noun: str) -> str:
    used, fewest = figures[key], figures[f"fewest_{key}"]
    needed = f"at least {fewest:,} {'is' if fewest == 1 else 'are'} needed"
    return f"{used:,} {noun}{'s' * (used != 1)}; {needed if fewest < used else 'no fewer will do'}."


def _print_comparison(name: str, result: "Result", van: str) -> None:
    columns = {"Plan": figures_of(result)}
    if result.depot_baseline:
        columns["From the depot"] = figures_of(result.depot_baseline) | {"hubs": 0}
    if result.baseline:
        columns["Trucks only"] = figures_of(result.baseline)
    ours, *others = columns.values()
    rows = [
        [label, *(format(figures[key], form) for figures in columns.values())]
        + [format(ours[key] - others[0][key], f"+{form}")] * (len(others) == 1)
        for label, key, form in _rows(van)
        if key != "outliers" and (key != "returns" or any(figures[key] for figures in columns.values()))
    ]
    print_table([name, *columns, *["Difference"] * (len(others) == 1)], rows)
