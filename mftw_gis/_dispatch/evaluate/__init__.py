"""Timing and costing someone's own routes, and listing the rules that they break.

rows → vehicles → days → parcels on drops → eased problem → the search's timetable → checker
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from mftw_gis._dispatch.evaluate.defaults import Completed
from mftw_gis._dispatch.evaluate.given import GivenDay
from mftw_gis._dispatch.evaluate.table import Listed, listed_vehicles
from mftw_gis._dispatch.evaluate.timing import drop_count, timed
from mftw_gis._footprint import require_memory_to_mend
from mftw_gis._inputs.routes import RouteRow
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.plan import Plan
from mftw_gis._model.reasons import unserved_list
from mftw_gis._model.rests import with_breaks_at_vehicles
from mftw_gis._model.result import Prepared
from mftw_gis._model.scenario import build_problem
from mftw_gis._model.slack import with_slack
from mftw_gis._model.wording import counted
from mftw_gis._outputs.layers import Layers, plan_layers
from mftw_gis._outputs.solved import Solved
from mftw_gis._outputs.summary import with_section


class Evaluated(Solved):
    """The one kind of plan that may break rules."""

    def __init__(self, prepared: Prepared, plan: Plan, faults: Sequence[str]) -> None:
        super().__init__(prepared, plan)
        self._faults = faults

    def with_note(self, note: str) -> "Evaluated":
        return Evaluated(self._prepared, replace(self._plan, notes=(note, *self._plan.notes)), self._faults)

    @cached_property
    def _own_layers(self) -> Layers:
        layers = plan_layers(self._prepared, self._plan)
        faults = {f"fault_{number}": fault for number, fault in enumerate(self._faults, 1)}
        return layers | {"summary": with_section(layers["summary"], "fault", faults)}


def evaluated(
    prepared: Prepared, rows: Sequence[RouteRow], notes: Sequence[str], monitor: Monitor
) -> Evaluated:
    vehicles = listed_vehicles(prepared.problem, rows)
    prepared = _with_roads_for_trucks(prepared, vehicles)
    problem, feasibility, given = prepared.problem, prepared.feasibility, Completed(prepared, vehicles)
    require_memory_to_mend(problem)
    plan = (
        with_breaks_at_vehicles(problem, timed(problem, given.days, monitor, given.hints))
        if given.days
        else Plan()
    )
    unserved = (
        replace(left, reason="It is on none of the given routes.") if left.code == "fleet" else left
        for left in unserved_list(problem, feasibility, plan.routes)
    )
    plan = replace(plan, unserved=tuple(unserved))
    monitor.progress("Checking the routes")
    faults = broken_rules(problem, feasibility, plan)
    remarks = (*_remarks(prepared, given.days, plan), *given.notes, *notes)
    plan = plan if faults else with_slack(problem, plan)
    return Evaluated(prepared, replace(plan, notes=remarks), [*given.faults, *faults])


def _with_roads_for_trucks(prepared: Prepared, vehicles: Sequence[Listed]) -> Prepared:
    """Trucks' legs are measured only to the customers whom they may serve, and these may serve others."""
    case, problem = prepared.case, prepared.problem
    called = {
        place for vehicle in vehicles if not vehicle.is_van for trip in vehicle.trips for place, _ in trip
    }
    if all(called <= problem.travel[number].row.keys() for number in problem.types("cv")):
        return prepared
    anywhere = build_problem(replace(case, settings=replace(case.settings, direct="any")), prepared.router)
    return replace(prepared, problem=replace(problem, travel=anywhere.travel))


def _remarks(prepared: Prepared, days: Sequence[GivenDay], plan: Plan) -> Iterator[str]:
    problem, settings = prepared.problem, prepared.problem.settings
    drops = sum(call.place in problem.hubs for route in plan.routes for call in route.calls)
    if drops and not drop_count(problem, days):
        yield "The routes have no truck that calls at a hub, so those calls were planned."
    elif (idle := drop_count(problem, days) - drops) > 0:
        yield f"Left out, since the truck has nothing to bring: {counted(idle, 'call')} at a hub."
    direct = (c.place for route in plan.routes if route.base in problem.depots for c in route.calls)
    if settings.direct != "any" and any(
        p in problem.customers and p not in prepared.feasibility.outliers for p in direct
    ):
        yield "If trucks may serve any customer, give --direct any."
    if settings.margin:
        yield "No margin is added to given routes. `mftw-gis stress` tells how they stand delay."
