"""The work itself. Each job blocks, so it belongs on a background thread."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis.core import QgsProject

from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError
from .snapshot import Table, write_table
from .wording import as_file_name, reword

EXPORT_FORMATS = {
    "shp": "Shapefiles",
    "geojson": "GeoJSON",
    "gpx": "GPX",
    "kml": "KML",
    "csv": "CSV manifests",
    "xlsx": "Excel manifests",
    "html": "Drivers' pack",
}
SEARCHES = ("plan", "replan", "study")


@dataclass
class Request:
    """A case as the user has put it together."""

    # What its plan and report are called. If empty, they are called after the customers' layer.
    name: str = ""
    # By their names in a case: depots, hubs, customers, vehicles, roads, zones.
    tables: dict[str, Table] = field(default_factory=dict)
    # From `customers.demand` to a column.
    fields: dict[str, str] = field(default_factory=dict)
    # From `customers.service` to the value of every row.
    constants: dict[str, str] = field(default_factory=dict)
    settings: dict[str, str] = field(default_factory=dict)
    # False for a job that proposes them.
    needs_hubs: bool = True

    def can_do_without_hubs(self) -> bool:
        return not self.needs_hubs or bool(re.fullmatch(r"0+(\.0*)?", self.settings.get("max_hubs", "")))

    def add_settings(self, text: str) -> None:
        """From lines of `key = value`. The engine judges both."""
        for line in filter(str.strip, text.splitlines()):
            key, equals, value = line.partition("=")
            if not equals:
                raise JobError(f'"{line.strip()}" is not a setting: write one a line, such as max_hubs = 3.')
            if setting_name(key) in self.settings:
                raise JobError(f'{key.strip()} is set twice: take it out of "More settings".')
            self.settings[setting_name(key)] = value.strip()


def project_name(project: QgsProject | None) -> str:
    return "" if project is None else project.title().strip() or project.baseName()


def setting_name(key: str) -> str:
    return key.strip().lower().replace("-", "_").replace(" ", "_")


def run_case(
    engine: Engine,
    command: str,
    request: Request,
    output: Path,
    listener: Listener,
    more: Sequence[str | Path] = (),
) -> dict[str, Any]:
    """Run a command on a case, with `more` arguments after it, and return what it printed."""
    with tempfile.TemporaryDirectory(prefix="mftw-gis-") as folder:
        # The engine calls a case after its file.
        case = Path(folder, f"{as_file_name(request.name or request.tables['customers'].label)}.gpkg")
        stop_file = Path(folder, "stop")
        for name, table in request.tables.items():
            listener.progress(f"Reading {table.label}")
            write_table(table, case, name, listener)
        arguments = [command, case, *more, f"--output={output}", "--json", "--progress=json"]
        arguments += [f"--field={name}={column}" for name, column in request.fields.items()]
        arguments += [f"--constant={name}={value}" for name, value in request.constants.items()]
        arguments += [f"--set={key}={value}" for key, value in request.settings.items()]
        if command in SEARCHES:
            arguments.append(f"--stop-file={stop_file}")
        relay = _Relay(listener, case, request)
        try:
            answer = engine.run(arguments, relay, stop_file)
        except JobError as error:
            raise JobError(relay.reword(str(error))) from error
        return {**answer, "warnings": [relay.reword(text) for text in answer.get("warnings", ())]}


def export_plan(
    engine: Engine, plan: Path, file_format: str, folder: Path, listener: Listener, overwrite: bool = False
) -> Path:
    arguments = ["export", str(plan), f"--format={file_format}", f"--output={folder}", "--progress=json"]
    engine.run([*arguments, "--overwrite"] if overwrite else arguments, listener)
    return folder


def write_report(engine: Engine, plan: Path, listener: Listener) -> Path:
    page = plan.with_suffix(".html")
    engine.run(["report", plan, f"--output={page}"], listener)
    return page


def write_example(engine: Engine, path: Path, listener: Listener) -> Path:
    """An example that is already there may hold the user's edits, and is kept."""
    if not path.exists():
        listener.progress("Loading the example")
        path.parent.mkdir(parents=True, exist_ok=True)
        engine.run(["init", "--example", path], listener)
    return path


class _Relay(Listener):
    """Passes messages on, naming the user's layers in place of our temporary copy."""

    def __init__(self, listener: Listener, case: Path, request: Request) -> None:
        self._listener = listener
        self._case = case
        self._labels = {name: table.label for name, table in request.tables.items()}

    def reword(self, text: str) -> str:
        return reword(text, self._case, self._labels)

    def progress(self, stage: str, done: float | None = None, best_cost: float | None = None) -> None:
        self._listener.progress(stage, done, best_cost)

    def note(self, text: str) -> None:
        self._listener.note(self.reword(text))

    def cancelled(self) -> bool:
        return self._listener.cancelled()

    def should_stop(self) -> bool:
        return self._listener.should_stop()
