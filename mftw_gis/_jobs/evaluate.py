"""Judging someone's own routes."""

import os
from dataclasses import replace
from typing import Any

import pandas as pd

from mftw_gis._dispatch.evaluate import Evaluated, evaluated
from mftw_gis._dispatch.evaluate.stops import rows_of_plan
from mftw_gis._files.tables.sources import split_layer
from mftw_gis._inputs.routes import route_rows, route_sheet
from mftw_gis._jobs.arguments import FileName
from mftw_gis._jobs.destinations import Destinations
from mftw_gis._jobs.stored_case import case_of_plan
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs import database
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.solved import Solved
from mftw_gis._outputs.stored import PlanOrFile, as_result, layers_of
from mftw_gis._pipeline import prepare, solve_checked
from mftw_gis._solvers.compiling import compiling_search


def evaluate(
    case: Case | FileName | None,
    routes: PlanOrFile | pd.DataFrame,
    *,
    against: PlanOrFile | None = None,
    output: FileName | None = None,
    report: FileName | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
    **options: Any,
) -> Result:
    """Time and cost given routes by the same model as a plan, and list the rules that they break.

    Parameters
    ----------
    case
        What `read_case` returned, or the case's file. None where `options` give all the layers.
    routes
        A table or its file, with a row for each call: `vehicle` and `customer`, and optionally `type`,
        `base`, `trip` and `seq`. Unless a truck calls at a hub there, the trucks are planned. Or a plan,
        whose `stops` may have been edited by hand; the settings that it was made with then hold.
    against
        A plan to set beside the routes. With a `report` and none of these, the case is planned for that.
    output, report, overwrite, monitor
        As for `plan`.
    **options
        Layers and settings for `read_case`, unless the case has been read already.

    Returns
    -------
    Result
        Its `faults` are the broken rules.

    Raises
    ------
    InputError
        If the table cannot be read, names what the case lacks, or has a customer twice.
    """
    monitor, ours = monitor or Monitor(), None if against is None else as_result(against)
    sources = [ours._path] if ours and ours._path else []
    if isinstance(routes, Result) or (not isinstance(routes, pd.DataFrame) and _is_plan(routes)):
        layers, file = layers_of(routes, ("routes", "stops", "assignments", "breaks"))
        case = case_of_plan(case, layers, file, options, monitor, has_changed=True)
        rows, notes = rows_of_plan(layers, file.name if file else "The plan")
    else:
        case = case_of_plan(case, None, None, options, monitor, has_changed=True)
        sheet = route_sheet(routes, case.settings.encoding)
        rows, notes = route_rows(sheet)
        case = replace(case, warnings=(*case.warnings, *sheet.warnings))
        sources += [] if isinstance(routes, pd.DataFrame) else [split_layer(routes)[0]]
    destinations = Destinations(case, output, report, overwrite, monitor, sources)
    with compiling_search(monitor):
        prepared = prepare(case, monitor, searches=True)
    result = evaluated(prepared, rows, notes, monitor)
    if ours is None and destinations.page:
        destinations.keep(result)
        ours = Solved(prepared, solve_checked(prepared.problem, prepared.feasibility, monitor))
    result = _compared(result, ours) if ours else result
    destinations.keep(result)
    return destinations.finish(result, ours)


def _is_plan(routes: FileName) -> bool:
    if not isinstance(routes, str | os.PathLike):
        raise InputError(
            f"A {type(routes).__name__} holds no routes: give a table, a plan, or the file of one."
        )
    file, layer = split_layer(routes)
    return layer is None and file.is_file() and database.content(file) == "plan"


def _compared(result: Evaluated, ours: Result) -> Evaluated:
    given, planned = result.summary, ours.summary
    saving = given["cost"] - planned["cost"]
    fleets = [totals["evs"] + totals["cvs"] for totals in (planned, given)]
    note = (
        f"The plan beside them costs {planned['cost']:,.2f}, which is {abs(saving):,.2f} "
        f"{'less' if saving >= 0 else 'more'}. It has {fleets[0]:,} vehicles to their {fleets[1]:,}, and "
        f"serves {planned['served']:,} customers to their {given['served']:,}."
    )
    return result.with_note(note)
