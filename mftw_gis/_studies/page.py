"""The page that compares a study's scenarios."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import geopandas as gpd

from mftw_gis._model.result import Prepared
from mftw_gis._outputs.report.map_data import OSM_TILES, MapData, tile_source
from mftw_gis._outputs.report.page import write_page
from mftw_gis._outputs.report.plan_page import settings_rows
from mftw_gis._outputs.streets import base_map
from mftw_gis._outputs.summary import as_text
from mftw_gis._studies.advice import Advice
from mftw_gis._studies.baseline import vans_in
from mftw_gis._studies.figures import fair
from mftw_gis._studies.options import Option, alternatives
from mftw_gis._studies.runs import Run, warnings_of

# In place of a hub's number, for a customer whom no van serves.
_BY_TRUCK, _UNSERVED = -1, -2


def write_study_page(
    path: Path, runs: Sequence[Run], options: Sequence[Option], advice: Advice, caveats: Sequence[str]
) -> None:
    best, scenarios = advice.option, [run for run in runs if not run.is_baseline]
    chosen = advice.chosen or best
    case, varied = best.runs[0].solved._prepared.case, scenarios[0].scenario
    # Under a limit on hubs, each scenario may have settled on its own.
    unshared = {*varied.values, *(["open_hubs"] if case.settings.max_hubs else [])}
    settings = {name: as_text(value) for name, value in asdict(case.settings).items() if name not in unshared}
    plans = {run: Option((run,)) for run in runs if run.result}
    figures = {run: {**o.figures, "hubs": o.side.hubs, "drivers": o.side.drivers} for run, o in plans.items()}
    hub_use = {run: _customers_by_hub(run) for run in figures}
    candidates = dict.fromkeys(hub for run in figures for hub in run.solved._prepared.case.hubs["id"])
    context = {
        "title": case.name,
        "tile_source": tile_source(OSM_TILES),
        "advice": advice,
        "chosen": chosen,
        "storage": max(figures[run]["peak_storage"] for run in chosen.runs),
        "alternatives": _alternatives(chosen, best, options),
        "vans": vans_in(*(run.solved for run in plans)),
        "plans": plans,
        "keys": list(varied.typed),
        "runs": runs,
        "figures": figures,
        "hub_use": hub_use,
        "hub_ids": [hub for hub in candidates if any(use[hub] for use in hub_use.values())],
        "caveats": caveats,
        "prices": case.settings,
        "settings": settings_rows(settings),
        "notes": case.notes,
        "warnings": warnings_of(runs),
    }
    geometry = MapData(case.planar)
    cities = {run.solved._prepared.router: run.solved._prepared for run in figures}
    data = {
        "map": _base_map(geometry, best.runs[0].solved._prepared),
        "cities": [_places(geometry, prepared) for prepared in cities.values()],
        "first": runs.index((best if chosen.kind == "trucks" else chosen).runs[0]),
        "runs": [
            run.result
            and {
                "label": run.label,
                "city": list(cities).index(run.solved._prepared.router),
                "servedBy": _served_by(run),
            }
            for run in runs
        ],
        "charts": _charts(scenarios, figures),
    }
    write_page(path, "study", context, data)


def _alternatives(chosen: Option, best: Option, options: Sequence[Option]) -> list[Option]:
    near = [best, *alternatives(best, options), best.depot, best.trucks]
    return [option for option in dict.fromkeys(near) if option and option != chosen]


def _base_map(geometry: MapData, prepared: Prepared) -> dict[str, Any]:
    case, problem, streets = prepared.case, prepared.problem, prepared.router.streets()
    in_town = [place for place in range(len(problem.ids)) if place not in prepared.feasibility.impossible]
    bounds = gpd.GeoSeries([*case.depots.geometry, *case.hubs.geometry, *case.customers.geometry])[
        in_town
    ].total_bounds
    highways, lines = base_map(streets, bounds)
    return geometry.base(highways, gpd.GeoSeries(lines), streets.attrs.get("credit", ""), OSM_TILES)


def _places(geometry: MapData, prepared: Prepared) -> dict[str, Any]:
    tables = {name: getattr(prepared.case, name) for name in ("depots", "hubs", "customers")}
    return {
        name: list(zip(table["id"], geometry.points(table.geometry), strict=True))
        for name, table in tables.items()
    }


def _served_by(run: Run) -> list[int]:
    """For each customer, the hub counted from zero."""
    problem = run.solved._prepared.problem
    by = {
        call.place: int(route.base) - len(problem.depots) if route.base in problem.hubs else _BY_TRUCK
        for route in run.solved._plan.routes
        for call in route.calls
    }
    return [by.get(customer, _UNSERVED) for customer in problem.customers]


def _customers_by_hub(run: Run) -> Counter[str]:
    ids = run.solved._prepared.case.hubs["id"].tolist()
    return Counter(ids[hub] for hub in _served_by(run) if hub >= 0)


def _charts(runs: Sequence[Run], figures: dict[Run, dict[str, float]]) -> dict[str, Any] | None:
    """The key with the most values runs along the bottom, and each combination of the others is a line."""
    if len(runs) < 2:
        return None
    values = {
        key: list(dict.fromkeys(run.scenario.typed[key] for run in runs)) for key in runs[0].scenario.typed
    }
    along = max(values, key=lambda key: len(values[key]))
    lines = defaultdict(list)
    for run in runs:
        lines[
            ", ".join(f"{key} {value}" for key, value in run.scenario.typed.items() if key != along)
        ].append(run)
    trucks = {label: [fair(run.trucks) for run in line] for label, line in lines.items()}
    depot = {label: [fair(run.depot) for run in line] for label, line in lines.items()}
    return {
        "along": along,
        "labels": values[along],
        "lines": [[label, [figures.get(run) for run in line]] for label, line in lines.items()],
        "trucks": _baseline_lines(trucks, figures),
        "depot": _baseline_lines(depot, figures),
    }


def _baseline_lines(lines: dict[str, list[Run | None]], figures: dict[Run, dict[str, float]]) -> list[Any]:
    """One with no label, where all scenarios share it."""
    if len(set(map(tuple, lines.values()))) == 1:
        lines = {"": next(iter(lines.values()))}
    return [[label, [run and figures[run] for run in line]] for label, line in lines.items()]
