"""The folder that a study writes."""

import re
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path, PureWindowsPath

import pandas as pd

from mftw_gis._files import atomic
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.geopackage import check_plan_destination, write_plan
from mftw_gis._outputs.report import check_page_destination, write_report
from mftw_gis._studies.baseline import record_depot, record_trucks
from mftw_gis._studies.figures import fair, noise_of
from mftw_gis._studies.journal import Journal
from mftw_gis._studies.runs import Run
from mftw_gis._studies.table import COLUMNS
from mftw_gis._studies.yards_file import check_yards_destination, write_yards

_PREFIXES = {"scenario": [], "trucks": ["trucks-only"], "depot": ["from-depot"]}
_CHECKS: dict[str, Callable[..., None]] = {
    "plan": check_plan_destination,
    "report": check_page_destination,
    "hubs": check_yards_destination,
}
_WRITERS: dict[str, Callable[..., object]] = {"plan": write_plan, "report": write_report, "hubs": write_yards}


class Folder:
    def __init__(self, path: Path, overwrite: bool) -> None:
        self.path, self._overwrite = path, overwrite
        self.table, self.page = path / "study.csv", path / "study.html"
        self.journal = Journal(path / ".searches")

    def claim(self, runs: Sequence[Run]) -> None:
        """Name the plans, and find out before any search whether everything can be written."""
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"{self.path} is a file: name a folder for the study.")
        with atomic.write_errors(self.path):
            self.path.mkdir(parents=True, exist_ok=True)
        inputs = {path for run in runs if run.prepared for path in run.prepared.case.inputs}
        atomic.check_destination(self.table, overwrite=self._overwrite, inputs=inputs, is_ours=_is_table)
        check_page_destination(self.page, overwrite=self._overwrite, inputs=inputs)
        self._names = {
            run: _names(run, stem) for run, stem in zip(runs, _stems(runs), strict=True) if run.prepared
        }
        for names in self._names.values():
            for what, name in names.items():
                _CHECKS[what](self.path / name, overwrite=self._overwrite, inputs=inputs)

    def write_plans(self, runs: Sequence[Run], monitor: Monitor) -> None:
        solved = [run for run in runs if run.result]
        for number, run in enumerate(solved):
            monitor.progress("Writing the plans", number / len(solved))
            with run.failing_alone(monitor):
                _record_baselines(run)
                for what, name in self._names[run].items():
                    _WRITERS[what](run.solved, self.path / name, overwrite=self._overwrite)
                    run.files[what] = name

    def write_table(self, table: pd.DataFrame) -> None:
        with atomic.replacing(self.table) as temporary:
            table.map(_inert).to_csv(temporary, index=False, lineterminator="\n", errors="replace")


def _record_baselines(run: Run) -> None:
    def noise_against(baseline: Run) -> float | None:
        return max(
            (noise for noise in (noise_of(run), noise_of(baseline)) if noise is not None), default=None
        )

    if trucks := fair(run.trucks):
        record_trucks(run.solved, trucks.solved, noise_against(trucks))
    if depot := fair(run.depot):
        record_depot(run.solved, depot.solved, run.depot_note, noise_against(depot))
    elif run.depot_note and not run.depot:
        record_depot(run.solved, None, run.depot_note)


def _names(run: Run, stem: str) -> dict[str, str]:
    names = {"plan": f"{stem}.gpkg", "report": f"{stem}.html"}
    has_yards = run.kind == "depot" and run.prepared and not run.prepared.case.planar
    return names | {"hubs": f"{stem}_hubs.geojson"} if has_yards else names


def _stems(runs: Iterable[Run]) -> list[str]:
    """From the scenario, so that a study which is extended keeps its names. Some disks ignore case."""
    names: dict[str, None] = {}
    for run in runs:
        values = [f"{key}-{PureWindowsPath(value).name}" for key, value in run.scenario.typed.items()]
        words = "_".join([*_PREFIXES[run.kind], *values]).replace("%", "pct")
        stem = name = re.sub(r"[^a-z0-9._+-]+", "-", words.lower())[:100] or "plan"
        while name in names:
            name = f"{stem}_{len(names) + 1}" if name == stem else f"{name}_"
        names[name] = None
    return list(names)


def _is_table(path: Path) -> bool:
    with path.open("rb") as file:
        return ",".join(COLUMNS[:8]).encode() in file.readline(4096)


def _inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell
