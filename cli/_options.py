"""Options that several commands share. Settings stay text here: the library parses and bounds them."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

import mftw_gis
from mftw_gis import InputError, Monitor

from ._terminal import PROGRESS

if TYPE_CHECKING:
    from mftw_gis import Case

Command = TypeVar("Command", bound=Callable[..., Any])

# The library says what is wrong with a file, in one line.
PATH = click.Path(path_type=Path, readable=False)

_FILES = ("depots", "hubs", "customers", "vehicles", "zones", "config")
# The library's functions take these beside the settings.
_ARGUMENTS = (
    "path",
    "fields",
    "constants",
    "case",
    "plan",
    "output",
    "vary",
    "report",
    "routes",
    "against",
    "now",
    "lock",
    "without",
    "restore",
    "move",
    "scheduler",
    "overwrite",
    "monitor",
)


def _together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def _file(name: str, meaning: str) -> Callable[[Command], Command]:
    return click.option(name, type=PATH, metavar="FILE", help=meaning)


def _remember_progress(context: click.Context, _: click.Parameter, value: str) -> str:
    context.meta[PROGRESS] = value
    return value


input_options = _together(
    _file("--customers", "Customers from a file of their own, such as orders.xlsx."),
    _file("--hubs", "Candidate hubs from a file of their own."),
    _file("--depots", "Depots from a file of their own."),
    _file("--vehicles", "Vehicle types from a file of their own."),
    _file("--zones", "Low-emission zones and closures."),
    click.option("--roads", metavar="FILE", help="An OSM file, a line layer, or 'straight' for none."),
    click.option("--matrix", metavar="FILE", help="Your own travel times, instead of ours."),
    click.option("--field", multiple=True, metavar="FIELD=COLUMN", help="Name a column: demand=Weight."),
    click.option("--constant", multiple=True, metavar="FIELD=VALUE", help="Fill a field: vehicles.count=1."),
    click.option("--crs", metavar="CRS", help="The CRS of files that state none: EPSG:25832."),
    click.option("--encoding", metavar="NAME", help="The encoding of files that state none: cp1252."),
    click.option("--date", metavar="DAY", help="The planning day: 2026-03-17."),
    click.option("--skip-bad-rows", is_flag=True, default=None, help="List unreadable rows as unserved."),
    click.option("--fail-on-warning", is_flag=True, default=None, help="Treat every warning as an error."),
    click.option("--ev-range", metavar="60km|40%", help="The usable range of every van."),
    click.option("--direct", metavar="outliers|any|never", help="Whom trucks may serve. [default: outliers]"),
    click.option("--max-hubs", metavar="N", help="Use at most this many hubs; 0 plans trucks only."),
    _file("--config", "Settings in a TOML file."),
    click.option("--set", multiple=True, metavar="KEY=VALUE", help="Any other setting: chargers=2."),
)

case_options = _together(click.argument("case", type=PATH, required=False), input_options)

search_options = _together(
    click.option("--method", metavar="joint|two-phase|exact", help="The solver. [default: joint]"),
    click.option("--time-limit", metavar="SECONDS", help="Length of the search. [default: by size]"),
    click.option("--iterations", metavar="N", help="Stop after this many steps, for a repeatable plan."),
    click.option("--intervals", metavar="M", help="Dispatch intervals of the two-phase method."),
    click.option("--seed", metavar="N", help="Seed of the search's random choices."),
    click.option("--workers", metavar="N", help="Cores to use. [default: all]"),
)

progress_option = click.option(
    "--progress",
    type=click.Choice(["bar", "json", "none"]),
    default="bar",
    is_eager=True,
    callback=_remember_progress,
    help="How to show progress on standard error.",
)

progress_options = _together(
    progress_option, _file("--stop-file", "End the search with its best plan once this file exists.")
)

report_option = click.option(
    "--report", type=PATH, metavar="FILE.html", help="Also write a page with a map and charts."
)

strict_option = click.option("--strict", is_flag=True, help="Exit with 3 if anyone is unserved.")

overwrite_option = click.option("--overwrite", is_flag=True, help="Replace a file that is in the way.")

json_option = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")


def load_case(options: Mapping[str, Any], monitor: Monitor) -> "Case":
    """Read the case that the values of `case_options` and `search_options` describe, and show its notes."""
    arguments = case_arguments(options)
    monitor.progress("Reading the case")
    case = mftw_gis.read_case(**arguments, monitor=monitor)
    for note in case.notes:
        monitor.note(note)
    return case


def case_arguments(options: Mapping[str, Any], *, needs_case: bool = True) -> dict[str, Any]:
    """The keyword arguments for `read_case`."""
    if needs_case and options["case"] is None and options["customers"] is None:
        raise InputError("No case was given: name a GeoPackage, or give --depots, --hubs and --customers.")
    return {
        "path": options["case"],
        "fields": _pairs("--field", options["field"], "demand=Weight"),
        "constants": _pairs("--constant", options["constant"], "vehicles.count=1"),
        **{name: options[name] for name in _FILES},
        **_given_settings(options),
    }


def case_and_file(
    files: Sequence[Path], options: Mapping[str, Any], usage: str
) -> tuple[dict[str, Any], Path]:
    """For a command that takes [CASE] FILE: the keyword arguments for `read_case`, and the file."""
    if len(files) > 2 or (len(files) == 1 and options["customers"] is None):
        raise click.UsageError(usage)
    return case_arguments({**options, "case": files[0] if len(files) == 2 else None}), files[-1]


def _given_settings(options: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that flags and --set state."""
    others = {"case", "field", "constant", "set", *_FILES}
    settings = {name: value for name, value in options.items() if name not in others and value is not None}
    for key, value in _pairs("--set", options["set"], "chargers=2").items():
        name = key.lower().replace("-", "_")
        if name in {*_FILES, *_ARGUMENTS}:
            raise InputError(f"--set {key}: that is not a setting. Files and fields have flags; see --help.")
        if settings.setdefault(name, value) != value:
            raise InputError(f"{name} is given twice, as {settings[name]} and as {value}: keep one.")
    return settings


def _pairs(flag: str, texts: Sequence[str], example: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not (key and equals):
            raise InputError(f"{flag} {text}: give a name and a value, such as {flag} {example}.")
        if found.setdefault(key, value) != value:
            raise InputError(f"{flag} gives {key} twice, as {found[key]} and as {value}: keep one.")
    return found
