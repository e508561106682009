"""Judging a written plan against its case, trusting nothing that the file says of itself."""

from mftw_gis._dispatch.verify.earlier_roads import StatedRoads, is_from_earlier_roads
from mftw_gis._dispatch.verify.rebuild import Rebuilt
from mftw_gis._dispatch.verify.statements import misstatements
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.clock import clock
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.layers import Layers


def plan_faults(prepared: Prepared, layers: Layers, monitor: Monitor | None = None) -> list[str]:
    """Rows that make no plan; or else the rules that it breaks; or else the figures that it misstates."""
    rebuilt = Rebuilt(prepared.problem, layers)
    if rebuilt.faults:
        return rebuilt.faults
    if is_from_earlier_roads(prepared, layers):
        roads = StatedRoads(prepared, rebuilt, layers)
        if roads.faults:
            return roads.faults
        (monitor or Monitor()).note(roads.differences())
        prepared = roads.prepared()
    faults = broken_rules(prepared.problem, prepared.feasibility, rebuilt.plan)
    if any(route.driven for route in rebuilt.plan.routes):
        now = clock(rebuilt.plan.now)
        (monitor or Monitor()).note(f"Trips that had begun by {now} are judged on the legs that they state.")
    return faults or list(misstatements(prepared, rebuilt, layers))
