"""Running a study, and keeping its outcome in its folder so that it can be shown again."""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError
from .catalogue import SETTINGS
from .jobs import Request, run_case, setting_name
from .results import fresh_path

OUTCOME, TABLE, PAGE = ".outcome.json", "study.csv", "study.html"
# Where the engine keeps finished searches.
SEARCHES = ".searches"


@dataclass(frozen=True)
class Run:
    """A scenario, or a baseline with no hub."""

    name: str
    is_baseline: bool
    status: str
    # `recommended`, `tie` or empty.
    verdict: str
    # Both are empty if it has no plan.
    file: str
    totals: dict[str, float]


@dataclass(frozen=True)
class Study:
    folder: Path
    # A headline, and then its points.
    advice: list[str]
    runs: list[Run]
    warnings: list[str]

    @property
    def recommended(self) -> Run | None:
        return next((run for run in self.runs if run.verdict == "recommended"), None)

    @property
    def rival(self) -> Run | None:
        """The best way with no hub if a scenario is recommended, and else the best scenario."""
        best = self.recommended
        others = [run for run in self.runs if run.file and best and run.is_baseline != best.is_baseline]
        return min(others, key=lambda run: (run.totals["unserved"], run.totals["total_day"]), default=None)

    @property
    def failures(self) -> list[Run]:
        return [run for run in self.runs if run.status.startswith("failed")]

    @property
    def was_stopped(self) -> bool:
        return any(run.status in ("stopped early", "not run") for run in self.runs)

    def plan_of(self, run: Run) -> Path:
        return self.folder / run.file

    def run_in(self, plan: Path) -> Run | None:
        return next((run for run in self.runs if run.file and self.plan_of(run) == plan), None)


def lists_in(text: str) -> dict[str, str]:
    """From lines of `key = a, b`. The engine judges both."""
    lists: dict[str, str] = {}
    for line in filter(str.strip, text.splitlines()):
        key, equals, values = line.partition("=")
        if not equals:
            raise JobError(f'"{line.strip()}" is not a list: write one a line, such as max_hubs = 1, 2, 3.')
        if setting_name(key) in lists:
            raise JobError(f"{key.strip()} is varied twice: put all its values in one list.")
        lists[setting_name(key)] = values.strip()
    return lists


def run_study(
    engine: Engine, request: Request, lists: Mapping[str, str], folder: Path, listener: Listener
) -> Study:
    """A setting's list of values takes the place of the one value that the request may have for it."""
    for name in lists.keys() & request.settings.keys():
        listener.note(f"The study varies {name}, so the value {request.settings[name]} is set aside.")
    rest = replace(request, settings={k: v for k, v in request.settings.items() if k not in lists})
    flags = [f"--vary={name.replace('_', '-')}={values}" for name, values in lists.items()]
    answer = run_case(engine, "study", rest, folder, listener, flags)
    study = Study(folder, answer["advice"], [_run(each) for each in answer["runs"]], answer["warnings"])
    if study.advice:
        kept = {"advice": study.advice, "runs": [vars(run) for run in study.runs], "warnings": study.warnings}
        (folder / OUTCOME).write_text(json.dumps({**kept, "table": _digest(folder)}), "utf-8")
    return study


def read_study(folder: Path) -> Study | None:
    """None unless the plugin ran the study that the folder now holds."""
    with contextlib.suppress(OSError, ValueError, KeyError, TypeError):
        kept = json.loads((folder / OUTCOME).read_text("utf-8"))
        if kept["table"] == _digest(folder):
            return Study(folder, kept["advice"], [Run(**run) for run in kept["runs"]], kept["warnings"])
    return None


def next_folder(parent: Path) -> Path:
    """A folder with no plan to replace. It takes over the last study's searches, so none is made twice."""
    folder = fresh_path(parent, "study")
    last = folder.with_name(f"study_{int(folder.name.rpartition('_')[2]) - 1}")
    if not last.is_dir():
        return folder
    if all(path.name == SEARCHES for path in last.iterdir()):
        return last
    if (last / SEARCHES).is_dir():
        folder.mkdir()
        (last / SEARCHES).rename(folder / SEARCHES)
    return folder


def _run(told: dict[str, Any]) -> Run:
    file = Path(told["plan"]).name if told["plan"] else ""
    name = ", ".join(map(_in_panels_words, told["label"].split(", "))) if told["label"] else "With hubs"
    totals = told["totals"] if file else {}
    return Run(name, told["kind"] != "scenario", told["status"], told["verdict"], file, totals)


def _in_panels_words(part: str) -> str:
    """`Most hubs 2` for `max-hubs 2`."""
    key, _, value = part.partition(" ")
    setting = SETTINGS.get(setting_name(key))
    return f"{setting.label} {value}" if setting else part[:1].upper() + part[1:]


def _digest(folder: Path) -> str:
    return hashlib.sha256((folder / TABLE).read_bytes()).hexdigest()
