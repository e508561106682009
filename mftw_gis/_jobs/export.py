"""A plan for other programs and for people."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from mftw_gis._jobs.arguments import FileName
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.stored import PlanOrFile


def export(
    plan: PlanOrFile,
    output: FileName,
    *,
    format: str | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
) -> list[Path]:
    """Write a plan for other programs, drivers and loaders, whole or not at all.

    Parameters
    ----------
    plan
        A result, or a plan's file.
    output
        A folder, or one file with the format's suffix.
    format
        ``"shp"``, ``"geojson"``, ``"gpx"``, ``"kml"``, ``"csv"``, ``"xlsx"``, or ``"html"`` for a page
        for each driver and hub; by default that suffix.
    overwrite
        Replace what is in the way, an earlier export included.
    monitor
        Receives notes, such as the names that a shapefile has cut short.

    Returns
    -------
    list of pathlib.Path
        The files that were written.

    Raises
    ------
    InputError
        If the plan's rows contradict each other, as after an edit by hand. `evaluate` times such routes.
    """
    from mftw_gis._outputs import exports

    path, monitor = Path(output).expanduser(), monitor or Monitor()
    monitor.progress("Exporting")
    form = (format or path.suffix[1:]).lower()
    files, notes = exports.export(plan, form, path, _customer_columns, overwrite=overwrite)
    for note in notes:
        monitor.note(note)
    return files


def _customer_columns(own: pd.DataFrame, settings: Mapping[str, str]) -> dict[str, str]:
    """The reader knows an address by its header, so a plan of any age need not say which column that is."""
    from mftw_gis._inputs.choices import Choices
    from mftw_gis._inputs.guessing.contents import sample_of
    from mftw_gis._inputs.matching import match_columns

    samples, choices = {name: sample_of(own[name]) for name in own}, Choices(settings)
    chosen = choices.columns("customers", list(samples))
    columns, _ = match_columns("customers", samples, chosen, choices.constants("customers"))
    return {field: column.name for field, column in columns.items()}


def report(
    plan: PlanOrFile,
    output: FileName,
    *,
    baseline: PlanOrFile | None = None,
    against: PlanOrFile | None = None,
    tiles: str | None = None,
    overwrite: bool = False,
) -> Path:
    """Write a plan as one web page that works offline.

    Parameters
    ----------
    plan
        A result, or a plan's file.
    output
        A name ending in `.html`. An earlier report there is replaced.
    baseline
        A trucks-only plan to compare with; by default the plan's own, if it has one.
    against
        Any other plan to show beside it: the totals, the drivers and both maps.
    tiles
        The URL of tiles that the reader can switch on; by default OpenStreetMap's.
    overwrite
        Replace any other file too.

    Returns
    -------
    pathlib.Path

    Raises
    ------
    InputError
        If a plan's rows contradict each other, as after an edit by hand. `evaluate` times such routes.
    """
    from mftw_gis._outputs.report import write_report
    from mftw_gis._outputs.report.map_data import OSM_TILES

    path = Path(output).expanduser()
    return write_report(
        plan, path, overwrite=overwrite, baseline=baseline, against=against, tiles=tiles or OSM_TILES
    )
