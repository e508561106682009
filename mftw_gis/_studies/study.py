"""A study from start to end: many scenarios planned, compared and written."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._solvers.compiling import compile_search
from mftw_gis._studies.advice import Advice, advise
from mftw_gis._studies.caveats import caveats
from mftw_gis._studies.effort import first_searches, further_searches, is_repeated
from mftw_gis._studies.folder import Folder
from mftw_gis._studies.hub_choice import settle_on_chosen_hubs
from mftw_gis._studies.options import close_calls, options_of
from mftw_gis._studies.page import write_study_page
from mftw_gis._studies.pools import Pool, cluster_pool, local_pool
from mftw_gis._studies.runs import Reader, Run, prepare_runs
from mftw_gis._studies.scenarios import Scenario
from mftw_gis._studies.searches import Searches
from mftw_gis._studies.seeding import adopt_better_plans, share_plans
from mftw_gis._studies.table import study_table


@dataclass(frozen=True)
class Compared:
    # The scenarios in the order given, and after them their baselines.
    runs: list[Run]
    table: pd.DataFrame
    # None where no scenario has a plan. An earlier table and page then stay as they are.
    advice: Advice | None
    folder: Folder


def run_study(
    read: Reader,
    scenarios: Sequence[Scenario],
    path: Path,
    monitor: Monitor,
    *,
    scheduler: str | None = None,
    overwrite: bool = False,
) -> Compared:
    runs = prepare_runs(read, scenarios, monitor)
    if all(run.error for run in runs):
        errors = [run.error for run in runs if run.error]
        if bugs := [error for error in errors if not isinstance(error, InputError)]:
            raise bugs[0]
        raise InputError(*dict.fromkeys(line for error in errors for line in str(error).splitlines()))
    folder = Folder(path, overwrite)
    folder.claim(runs)
    if not scheduler and any(run.prepared and run.prepared.case.settings.method == "joint" for run in runs):
        # Else each worker would compile it, and in silence.
        compile_search(monitor)
    with _pool(runs, scheduler, monitor) as pool:
        narrowed = _solve(runs, Searches(pool, folder.journal, monitor), monitor)
    folder.write_plans(runs, monitor)
    options = options_of(runs)
    advice = advise(options, stopped=any(run.stopped for run in runs)) if options else None
    table = study_table(runs[: len(scenarios)], advice)
    if advice is not None:
        monitor.progress("Writing the page")
        folder.write_table(table)
        write_study_page(folder.page, runs, options, advice, caveats(runs, narrowed))
    return Compared(runs, table, advice, folder)


def _pool(runs: Sequence[Run], scheduler: str | None, monitor: Monitor) -> AbstractContextManager[Pool]:
    cores = next((run.prepared.case.settings.workers for run in runs if run.prepared), None)
    problems = (run.prepared.problem for run in runs if run.prepared)
    return cluster_pool(scheduler) if scheduler else local_pool(cores, problems, monitor)


def _solve(runs: Sequence[Run], searches: Searches, monitor: Monitor) -> list[Run]:
    """Returns the runs that were planned again with their chosen hubs."""
    # Baselines go first, so that a study which is stopped half-way has something to compare with.
    ordered = sorted(runs, key=lambda run: not run.is_baseline)
    wanted = {run: (run.prepared, first_searches(run.prepared)) for run in ordered if run.prepared}
    searches.run("Planning scenarios", wanted)
    share_plans(runs, runs, searches)
    adopt_better_plans(runs)
    if narrowed := settle_on_chosen_hubs(runs, searches, monitor):
        share_plans(narrowed, runs, searches)
        adopt_better_plans(runs)
    if not any(run.stopped for run in runs):
        _search_close_calls(runs, searches)
    return narrowed


def _search_close_calls(runs: Sequence[Run], searches: Searches) -> None:
    close = {run: run.solved._prepared for option in close_calls(options_of(runs)) for run in option.runs}
    wanted = {run: (known, further_searches(known)) for run, known in close.items() if is_repeated(known)}
    searches.run("Searching the close contenders again", wanted)
    adopt_better_plans(runs)
