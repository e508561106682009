"""mftw-gis study"""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import mftw_gis
from mftw_gis import InputError

from ._monitors import printable
from ._options import (
    PATH,
    case_arguments,
    case_options,
    json_option,
    overwrite_option,
    progress_options,
    search_options,
)
from ._terminal import Exit, print_error, print_json, print_table, print_warnings, watching
from ._totals import figures_of, print_advice

if TYPE_CHECKING:
    from mftw_gis import Study, StudyRun


@click.command("study")
@click.option("--vary", multiple=True, metavar="KEY=A,B,...", help="A setting or a layer, and its values.")
@click.option("-o", "--output", type=PATH, required=True, metavar="DIR", help="The folder for the study.")
@click.option("--scheduler", metavar="ADDRESS", help="Search on this Dask cluster instead of local cores.")
@search_options
@case_options
@overwrite_option
@json_option
@progress_options
def command(
    vary: Sequence[str],
    output: Path,
    scheduler: str | None,
    overwrite: bool,
    as_json: bool,
    progress: str,
    stop_file: Path | None,
    **options: Any,
) -> None:
    """Compare scenarios, with each other, with trucks alone and with vans from the depot.

    Every combination of the --vary lists is planned, as in --vary max-hubs=2,3,4 --vary ev-range=30km,60km.
    DIR gets the plans, their reports, study.csv and study.html. Run an interrupted study again to resume it.
    """
    varies_customers = any(text.lstrip("- ").lower().startswith("customers") for text in vary)
    arguments = case_arguments(options, needs_case=not varies_customers)
    with watching(progress, stop_file) as monitor:
        study = mftw_gis.study(
            arguments.pop("path"),
            output,
            vary=vary,
            scheduler=scheduler,
            overwrite=overwrite,
            monitor=monitor,
            **arguments,
        )
    files = {name: str(path) for name, path in study.files.items()}
    if as_json:
        rows = [{key: _plain(cell) for key, cell in row.items()} for row in study.table.to_dict("records")]
        runs = [_described(run) for run in study.runs]
        best = next((run for run in runs if run["verdict"] == "recommended"), None)
        told = {"advice": study.advice, "warnings": study.warnings}
        print_json({"scenarios": rows, "runs": runs, "recommended": best, **told, **files})
    else:
        _print(study, files)
    if failed := [run for run in study.runs if run.error]:
        print_error(*(f"{run.label} {run.status}".strip() for run in failed))
        ours = any(not isinstance(run.error, InputError) for run in failed)
        raise click.exceptions.Exit(Exit.BUG if ours else Exit.BAD_INPUT)
    if any(run.status != "done" for run in study.runs):
        monitor.note("The same command resumes the study.")


def _plain(cell: object) -> object:
    """JSON has no NaN, and counts stay whole although a blank has made floats of them."""
    if not isinstance(cell, float):
        return cell
    return None if math.isnan(cell) else int(cell) if cell.is_integer() else cell


def _described(run: "StudyRun") -> dict[str, Any]:
    about = {"label": run.label, "kind": run.kind, "status": run.status, "verdict": run.verdict}
    files = {what: str(path) for what, path in run.files.items()}
    totals = run.result and figures_of(run.result) | {"total_day": run.total_day}
    return about | {"plan": None, "report": None} | files | {"totals": totals}


def _print(study: "Study", files: Mapping[str, str]) -> None:
    rows = []
    for run in study.runs:
        if run.result is None:
            continue
        figures = figures_of(run.result)
        outliers = "" if run.kind == "trucks" else f"{figures['outliers']:,}"
        counts = (figures["unserved"], 0 if run.is_baseline else figures["hubs"], figures["drivers"])
        label = run.label if run.is_baseline else ", ".join(run.values.values()) or "with hubs"
        amounts = f"{figures['hours']:,.1f}", f"{figures['distance']:,.1f}", f"{figures['cost']:,.2f}"
        rows.append([label, outliers, *(f"{count:,}" for count in counts), *amounts])
    click.echo()
    headings = ["Outliers", "Unserved", "Hubs", "Drivers", "Hours", "Km", "Cost"]
    print_table([", ".join(study.runs[0].values), *headings], rows)
    print_warnings(study.warnings)
    print_advice(study.advice)
    click.echo()
    for name, path in files.items():
        click.echo(f"The {name} is in {click.style(printable(path), bold=True)}")
