"""What a plan is compared with: trucks alone, and its own vans working from the depots."""

from dataclasses import replace
from math import inf

from mftw_gis._model.case import Case
from mftw_gis._model.ledger import hubs_used
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._model.settings import Settings
from mftw_gis._outputs.report.nouns import vans_called
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare, solve_checked
from mftw_gis._studies.depot_baseline import AtDepots, at_depots, obstacle
from mftw_gis._studies.scenarios import SAME_TRUCKS

NO_TRUCK = "The fleet has no truck, so trucks alone are not planned. Add one to `vehicles` to compare."


def compare_with_baselines(result: Solved, monitor: Monitor) -> bool:
    """Plans them, each in the same search time, and tells whether the result has gained any."""
    prepared, problem = result._prepared, result._prepared.problem
    if not problem.types("cv"):
        monitor.note(NO_TRUCK)
    elif not monitor.should_stop():
        record_trucks(result, _search(trucks_alone(prepared, monitor), monitor))
    used = [problem.hubs[hub] for hub in hubs_used(problem, result._plan)]
    # Its vans may all work from the depots as it is.
    yards = None if used and all(hub.depot is not None for hub in used) else vans_from_depots(prepared)
    if yards and not monitor.should_stop():
        there = yards.prepare(prepared.router, monitor)
        if why_not := obstacle(there):
            record_depot(result, None, why_not)
        elif found := _search(there, monitor):
            record_depot(result, found, yards.assumption)
    if monitor.should_stop():
        monitor.note("The baseline is left out: a search that was cut short would flatter the hubs.")
    return bool(result._compared)


def trucks_alone(prepared: Prepared, monitor: Monitor) -> Prepared:
    case = _as_rival(prepared.case)
    reset = {name: value for name, value in vars(Settings()).items() if name in SAME_TRUCKS}
    settings = replace(replace(case.settings, **reset), max_hubs=0, direct="any")
    return prepare(replace(case, settings=settings), monitor, prepared.router)


def vans_from_depots(prepared: Prepared) -> AtDepots | None:
    return at_depots(_as_rival(prepared.case), prepared)


def record_trucks(result: Solved, trucks: Solved | None, noise: float | None = None) -> None:
    """`noise` is that of the comparison, where a study has measured it."""
    if trucks:
        result.baseline, result._compared["baseline"] = trucks, _measured(noise)


def record_depot(result: Solved, depot: Solved | None, note: str, noise: float | None = None) -> None:
    totals = depot.summary | {"vans": vans_in(depot)} | _measured(noise) if depot else {}
    result.depot_baseline, result._compared["depot"] = depot, totals | {"note": note}


def vans_in(*results: Solved) -> str:
    used = (result._prepared.problem.vehicles[r.type] for result in results for r in result._plan.routes)
    return vans_called(vehicle.profile for vehicle in used if vehicle.is_van)


def _as_rival(case: Case) -> Case:
    """Trucks are unlimited, since a fleet that is sized to feed hubs would be an unfair rival to them."""
    vehicles = tuple(v if v.is_van or v.count < 1 else replace(v, count=inf) for v in case.vehicles)
    usual = Settings()
    settings = replace(case.settings, method=usual.method, intervals=usual.intervals)
    return replace(case, settings=settings, vehicles=vehicles)


def _search(prepared: Prepared, monitor: Monitor) -> Solved | None:
    plan = solve_checked(prepared.problem, prepared.feasibility, monitor)
    return None if monitor.should_stop() else Solved(prepared, plan)


def _measured(noise: float | None) -> dict[str, float]:
    return {} if noise is None else {"noise": round(noise, 2)}
