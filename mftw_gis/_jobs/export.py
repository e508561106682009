"""A plan for other programs and for people."""

from pathlib import Path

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
        ``"shp"``, ``"geojson"``, ``"gpx"``, ``"kml"``, ``"csv"`` or ``"xlsx"``; by default that suffix.
    overwrite
        Replace what is in the way, an earlier export included.
    monitor
        Receives notes, such as the names that a shapefile has cut short.

    Returns
    -------
    list of pathlib.Path
        The files that were written.
    """
    from mftw_gis._outputs import exports

    path, monitor = Path(output).expanduser(), monitor or Monitor()
    monitor.progress("Exporting")
    files, notes = exports.export(plan, (format or path.suffix[1:]).lower(), path, overwrite=overwrite)
    for note in notes:
        monitor.note(note)
    return files


def report(
    plan: PlanOrFile,
    output: FileName,
    *,
    baseline: PlanOrFile | None = None,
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
    tiles
        The URL of tiles that the reader can switch on; by default OpenStreetMap's.
    overwrite
        Replace any other file too.

    Returns
    -------
    pathlib.Path
    """
    from mftw_gis._outputs.report import write_report
    from mftw_gis._outputs.report.map_data import OSM_TILES

    path = Path(output).expanduser()
    return write_report(plan, path, overwrite=overwrite, baseline=baseline, tiles=tiles or OSM_TILES)
