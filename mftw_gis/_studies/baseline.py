"""The same orders delivered by trucks alone."""

from dataclasses import fields, replace
from math import inf

from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.scenario import ScenarioSettings
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare, solve_checked


def trucks_only(prepared: Prepared, monitor: Monitor) -> Solved:
    """The best plan that we can find with no hubs, in the same search time."""
    alone = without_hubs(prepared, monitor)
    return Solved(alone, solve_checked(alone.problem, alone.feasibility, monitor))


def without_hubs(prepared: Prepared, monitor: Monitor) -> Prepared:
    """Trucks are unlimited, since a fleet that is sized to feed hubs would be an unfair rival to them."""
    case, defaults = prepared.case, Settings()
    reset = [*(field.name for field in fields(ScenarioSettings)), "method", "intervals"]
    settings = replace(case.settings, **{name: getattr(defaults, name) for name in reset})
    if all(vehicle.is_van for vehicle in case.vehicles):
        monitor.note(
            "The fleet has no truck, so trucks alone serve nobody. Add one to `vehicles` to compare."
        )
    vehicles = tuple(v if v.is_van or v.count < 1 else replace(v, count=inf) for v in case.vehicles)
    alone = replace(case, settings=replace(settings, max_hubs=0, direct="any"), vehicles=vehicles)
    return prepare(alone, monitor, prepared.router)
