"""The folder that a study writes."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path, PureWindowsPath

import pandas as pd

from mftw_gis._files import atomic
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.geopackage import check_plan_destination, write_plan
from mftw_gis._outputs.report import check_page_destination
from mftw_gis._studies.figures import COLUMNS, fair_baseline
from mftw_gis._studies.journal import Journal
from mftw_gis._studies.runs import Run


class Folder:
    def __init__(self, path: Path, overwrite: bool) -> None:
        self._path, self._overwrite = path, overwrite
        self.table, self.page = path / "study.csv", path / "study.html"
        self.journal = Journal(path / ".searches")

    def claim(self, runs: Sequence[Run]) -> None:
        """Name the plans, and find out before any search whether everything can be written."""
        if self._path.exists() and not self._path.is_dir():
            raise InputError(f"{self._path} is a file: name a folder for the study.")
        with atomic.write_errors(self._path):
            self._path.mkdir(parents=True, exist_ok=True)
        inputs = {path for run in runs if run.prepared for path in run.prepared.case.inputs}
        atomic.check_destination(self.table, overwrite=self._overwrite, inputs=inputs, is_ours=_is_table)
        check_page_destination(self.page, overwrite=self._overwrite, inputs=inputs)
        self._names = dict(zip(runs, _file_names(runs), strict=True))
        for name in self._names.values():
            check_plan_destination(self._path / name, overwrite=self._overwrite, inputs=inputs)

    def write_plans(self, runs: Sequence[Run], monitor: Monitor) -> None:
        solved = [run for run in runs if run.result]
        for number, run in enumerate(solved):
            monitor.progress("Writing the plans", number / len(solved))
            with run.failing_alone(monitor):
                path, baseline = self._path / self._names[run], fair_baseline(run)
                write_plan(
                    run.solved,
                    path,
                    overwrite=self._overwrite,
                    baseline=baseline.result if baseline else None,
                )
                run.file = path.name

    def write_table(self, table: pd.DataFrame) -> None:
        with atomic.replacing(self.table) as temporary:
            table.map(_inert).to_csv(temporary, index=False, lineterminator="\n", errors="replace")


def _file_names(runs: Iterable[Run]) -> list[str]:
    """From the scenario, so that a study which is extended keeps its names. Some disks ignore case."""
    names: dict[str, None] = {}
    for run in runs:
        values = [f"{key}-{PureWindowsPath(value).name}" for key, value in run.scenario.typed.items()]
        words = "_".join(["trucks-only", *values] if run.is_baseline else values).replace("%", "pct")
        stem = name = re.sub(r"[^a-z0-9._+-]+", "-", words.lower())[:100] or "plan"
        while f"{name}.gpkg" in names:
            name = f"{stem}_{len(names) + 1}" if name == stem else f"{name}_"
        names[f"{name}.gpkg"] = None
    return list(names)


def _is_table(path: Path) -> bool:
    with path.open("rb") as file:
        return ",".join(COLUMNS[:8]).encode() in file.readline(4096)


def _inert(cell: object) -> object:
    """A spreadsheet would run text that starts like a formula."""
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell
