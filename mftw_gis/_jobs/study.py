"""Scenarios side by side."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from mftw_gis._inputs.settings import apply_settings
from mftw_gis._jobs.arguments import FileName, refuse_options
from mftw_gis._jobs.read import read_case
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings.reading import ReadingSettings
from mftw_gis._outputs.result import Result
from mftw_gis._studies.figures import figures_of
from mftw_gis._studies.runs import Reader, Run, warnings_of
from mftw_gis._studies.scenarios import LAYERS, Variations, parse_scenarios
from mftw_gis._studies.study import Compared, run_study

# To change one of these, the case must be read again.
_READ_WITH_THE_CASE = {
    *LAYERS,
    "roads",
    "matrix",
    "cv_matrix",
    *(each.name for each in fields(ReadingSettings)),
}


@dataclass(frozen=True, eq=False)
class StudyRun:
    """One scenario of a study, or one of its baselines.

    Attributes
    ----------
    label : str
    values : dict
        The keys that were varied, with this run's values as text.
    is_baseline : bool
    result : Result or None
    status : str
        ``"done"``, ``"stopped early"``, ``"not run"``, or ``"failed: "`` and the reason.
    error : Exception or None
        What made it fail. The other runs go on.
    kind : str
        ``"scenario"``, ``"trucks"`` for trucks alone, or ``"depot"`` for the vans working from the depots.
    verdict : str
        ``"recommended"``, ``"tie"`` where the searches cannot tell it from that, or empty.
    files : dict
        The paths of its ``"plan"`` and ``"report"``; from the depots also of its ``"hubs"``.
    total_day : float or None
        Its operating cost plus a day's share of its investment.
    """

    label: str
    values: dict[str, str]
    is_baseline: bool
    result: Result | None
    status: str
    error: Exception | None
    kind: str = "scenario"
    verdict: str = ""
    files: dict[str, Path] = field(default_factory=dict)
    total_day: float | None = None


@dataclass(frozen=True, eq=False)
class Study:
    """What `study` returns.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each scenario, as in `study.csv`.
    advice : list of str
        A headline, and the points that follow it. Empty where no scenario has a plan.
    runs : list of StudyRun
        The scenarios in their order, and then their baselines.
    files : dict
        The paths of the ``"table"`` and the ``"page"``, where any scenario has a plan.
    warnings : tuple of str
        Those of its cases, and then those of its plans, each after the labels of the plans that have it.
    """

    table: pd.DataFrame
    advice: list[str]
    runs: list[StudyRun]
    files: dict[str, Path]
    warnings: tuple[str, ...] = ()


def study(
    case: Case | FileName | None,
    output: FileName,
    *,
    vary: Variations = (),
    scheduler: str | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
    **options: Any,
) -> Study:
    """Plan every combination of some settings, and compare them with each other and with having no hub.

    Parameters
    ----------
    case
        What `read_case` returned. To vary a layer, the roads or how they are read, give the case's file
        instead, or None where `options` give all the layers.
    output
        The folder for the plans, the table and the page. An interrupted study resumes from it.
    vary
        The values of each setting or the files of each layer: ``{"max_hubs": [2, 3]}``, or as the command
        takes them, ``["max-hubs=2,3"]``.
    scheduler
        The address of a Dask cluster to search on, instead of the local cores.
    overwrite
        Replace files in the folder that are not an earlier study's.
    monitor
        Receives progress and notes, and can end the study early.
    **options
        Layers and settings for `read_case`, unless the case has been read already.

    Returns
    -------
    Study
    """
    monitor, scenarios = monitor or Monitor(), parse_scenarios(vary)
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(case, Case):
        refuse_options(options)
        read = _changing(case, scenarios[0].values)
    else:
        read = _reading(case, options, scenarios[0].values, monitor)
    done = run_study(
        read, scenarios, Path(output).expanduser(), monitor, scheduler=scheduler, overwrite=overwrite
    )
    warnings = warnings_of(done.runs)
    if warnings and any(run.prepared and run.prepared.case.settings.fail_on_warning for run in done.runs):
        raise InputError(*warnings, f"The study is in {output}.")
    return Study(
        table=done.table.infer_objects(),
        advice=[done.advice.headline, *done.advice.points] if done.advice else [],
        runs=[_public(run, done) for run in done.runs],
        files={"table": done.folder.table, "page": done.folder.page} if done.advice else {},
        warnings=warnings,
    )


def _public(run: Run, done: Compared) -> StudyRun:
    return StudyRun(
        label=run.label,
        values=dict(run.scenario.typed),
        is_baseline=run.is_baseline,
        result=run.result,
        status=run.status,
        error=run.error,
        kind=run.kind,
        verdict=done.advice.verdict_on(run) if done.advice else "",
        files={what: done.folder.path / name for what, name in run.files.items()},
        total_day=figures_of([run])["total_day"] if run.result else None,
    )


def _changing(case: Case, varied: Mapping[str, str]) -> Reader:
    # A case that was read for trucks alone may lack the hubs and the vans.
    fixed = _READ_WITH_THE_CASE | ({"max_hubs"} if case.settings.max_hubs == 0 else set())
    if names := [name for name in varied if name in fixed]:
        raise InputError(
            f"To vary {', '.join(names)}, the case must be read again: give `study` the arguments of "
            "`read_case` instead of its result."
        )
    return lambda changes: replace(case, settings=apply_settings(case.settings, changes, "vary"))


def _reading(
    path: FileName | None, options: dict[str, Any], varied: Mapping[str, str], monitor: Monitor
) -> Reader:
    """Reads the case for each scenario that changes its files, and gives each note once."""
    if twice := [name for name in varied if name in options]:
        raise InputError(
            *(f"{name} is both varied and given one value: keep one of the two." for name in twice)
        )
    given: set[str] = set()

    def read(changes: Mapping[str, Any]) -> Case:
        case = read_case(path, monitor=monitor, **options, **changes)
        for note in case.notes:
            if note not in given:
                given.add(note)
                monitor.note(note)
        return case

    return read
