"""Changing a plan."""

from collections.abc import Mapping
from typing import Any

from mftw_gis._dispatch.replan import replanned
from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.wishes import Names, Time, read_now, read_wishes
from mftw_gis._jobs.arguments import FileName
from mftw_gis._jobs.destinations import Destinations
from mftw_gis._jobs.stored_case import case_of_plan
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.contradictions import agreeing_layers
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.stored import PlanOrFile
from mftw_gis._pipeline import prepare
from mftw_gis._solvers.compiling import compiling_search


def replan(
    case: Case | FileName | None,
    plan: PlanOrFile,
    *,
    now: Time | None = None,
    lock: Names = (),
    without: Names = (),
    restore: Names = (),
    move: Mapping[str, str] | None = None,
    output: FileName | None = None,
    report: FileName | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
    **options: Any,
) -> Result:
    """Fit a plan to its case as that now is, changing as little as can be. Vehicles keep their names.

    Parameters
    ----------
    case
        What `read_case` returned, and then its settings hold. Or the case's file, and then those that the
        plan was made with hold. None where `options` give all the layers.
    plan
        A result, or a plan's file.
    now
        A time of day, such as ``"11:30"``, or minutes since midnight. All that has begun by then stays as
        it was planned. By default it is the time that the plan was last changed at, if any.
    lock
        Vehicles or trips, such as ``["van-01", "van-02.1"]``, that keep their customers and their order.
    without, restore
        Vehicles that go out of service from `now` on, and those that come back.
    move
        The vehicle that a customer is to have, as in ``{"C17": "van-02"}``.
    output, report, overwrite, monitor
        As for `plan`. The output may be the plan's own file.
    **options
        Layers and settings for `read_case`, unless the case has been read already.

    Returns
    -------
    Result
        It has passed the rule checker, and its `changes` tell what is different.

    Raises
    ------
    InputError
        If a move or a lock cannot be had, with the rule that it breaks. Or if the case contradicts the past.
    """
    monitor = monitor or Monitor()
    layers, file = agreeing_layers(
        plan, [name for name in PLAN_LAYERS if name not in ("streets", "feasibility")]
    )
    case = case_of_plan(case, layers, file, options, monitor, has_changed=True)
    destinations = Destinations(case, output, report, overwrite, monitor)
    minutes = read_now(now, layers, case.planar)
    with compiling_search(monitor):
        prepared = prepare(case, monitor, searches=True)
    earlier = Earlier(prepared, layers, minutes)
    wishes = read_wishes(prepared.problem, earlier, lock, without, restore, move or {})
    result = replanned(prepared, earlier, wishes, monitor)
    destinations.keep(result)
    return destinations.finish(result)
