"""Judging a plan against its case."""

from typing import Any

from mftw_gis._dispatch.verify import plan_faults
from mftw_gis._jobs.arguments import FileName
from mftw_gis._jobs.stored_case import case_of_plan
from mftw_gis._model.case import Case
from mftw_gis._model.default_day import without_default_day
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.migration import is_first_release
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.stored import PlanOrFile, layers_of
from mftw_gis._pipeline import prepare


def verify(
    case: Case | FileName | None, plan: PlanOrFile, *, monitor: Monitor | None = None, **options: Any
) -> list[str]:
    """Work out every rule and figure of a plan again, trusting nothing that it says of itself.

    Only a plan from an earlier road model is judged on the legs that it states, with a note on
    how they differ now.

    Parameters
    ----------
    case
        What `read_case` returned, and then its settings hold. Or the case's file, and then those that the
        plan was made with hold. None where `options` give all the layers.
    plan
        A result, or a plan's file.
    monitor
        Receives progress and notes.
    **options
        Layers and settings for `read_case`, unless the case has been read already. They override the plan's.

    Returns
    -------
    list of str
        A line for each rule that is broken or figure that is misstated. It is empty for a valid plan.
    """
    monitor = monitor or Monitor()
    layers, file = layers_of(plan, list(PLAN_LAYERS))
    case = case_of_plan(case, layers, file, options, monitor)
    if is_first_release(layers["summary"]):
        case = without_default_day(case)
    prepared = prepare(case, monitor)
    monitor.progress("Checking the plan")
    return plan_faults(prepared, layers, monitor)
