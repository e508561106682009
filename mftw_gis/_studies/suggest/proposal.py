"""Tries many sites as hubs, on the real roads and by the rules of a plan, and keeps the best few."""

from dataclasses import asdict, dataclass, replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely

from mftw_gis._files import atomic
from mftw_gis._inputs.template import write_layers
from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.fields import FIELDS
from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.meridians import near_meridian
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.problem import Hub, Problem
from mftw_gis._model.result import Prepared
from mftw_gis._outputs import database
from mftw_gis._pipeline import prepare
from mftw_gis._roads.routers import open_router
from mftw_gis._roads.sites import street_points
from mftw_gis._roads.sources.roadmap import OSM_CREDIT
from mftw_gis._studies.quiet import Quiet
from mftw_gis._studies.suggest.medians import medians
from mftw_gis._studies.suggest.premises import premises_near
from mftw_gis._studies.suggest.sites import groups, on_streets

# More customers than this are judged in groups of neighbours.
_MOST_GROUPS = 1000
_LEAST_SITES = 200


@dataclass(frozen=True)
class Proposal:
    # id, customers, van_km, truck_min; for real premises also osm_id, osm_kind, name
    hubs: gpd.GeoDataFrame
    # How many customers none of them can serve.
    out_of_reach: int


def suggest_hubs(case: Case, count: int, monitor: Monitor, *, from_osm: bool = False) -> Proposal:
    if case.planar or case.settings.matrix:
        raise InputError(
            "New hubs need roads, and a benchmark file or your own matrix has none: give a case with --roads."
        )
    customers = case.customers[(case.customers["fault_code"] == "") & case.customers.geometry.notna()]
    if customers.empty:
        raise InputError(f"{case.name} has no customer with a usable point: add some to suggest hubs for.")
    if not _trucks(case):
        raise InputError(f"{case.name} has no truck to supply a hub: add one to `vehicles`.")
    points = near_meridian(shapely.get_coordinates(customers.geometry), case.depots.geometry.iloc[0].x)
    hearts, group = groups(points, _MOST_GROUPS)
    most = max(_LEAST_SITES, 4 * count)
    centres = points[groups(points, most)[0]]
    sites = premises_near(case, centres, most, monitor) if from_osm else _street_sites(case, centres, monitor)
    trial = prepare(_trial(case, sites.geometry, customers.index.to_numpy()[hearts]), Quiet(monitor))
    km = _round_trips(trial)
    if not np.isfinite(km).any():
        why = next(iter(trial.feasibility.outliers.values()))
        raise InputError(f"No place near the customers would work as a hub. For example: {why}")

    sizes, loads = np.bincount(group), np.bincount(group, customers["demand"])
    # Stops and load both make van kilometres, so each has half of the say.
    weights = sizes / sizes.sum() + (loads / loads.sum() if loads.sum() else 0)
    # Reaching one more customer outweighs any saving in distance.
    unreached = (km[np.isfinite(km)].max() + 1) * weights.sum() / weights.min()
    usable = np.flatnonzero(np.isfinite(km).any(axis=0))
    chosen = usable[medians(weights[:, None] * np.minimum(km[:, usable], unreached), count)]
    return _proposal(trial, sites, chosen, km[:, chosen], sizes)


def check_hubs_destination(path: Path, case: Case, overwrite: bool) -> None:
    """Earlier proposals are not replaced unasked, since they are there to be edited."""
    atomic.check_destination(path, overwrite=overwrite, inputs=case.inputs)
    if path.suffix.lower() != ".gpkg":
        raise InputError(f"{path}: the hubs are written as a GeoPackage, so end the name in .gpkg.")


def write_hubs(proposal: Proposal, path: Path) -> None:
    credit = f"Premises {OSM_CREDIT}" if "osm_id" in proposal.hubs else ""
    with atomic.replacing(path, database.move) as temporary:
        write_layers({"hubs": proposal.hubs}, temporary, credit)


def _trucks(case: Case) -> list[VehicleType]:
    return [vehicle for vehicle in case.vehicles if not vehicle.is_van and vehicle.count >= 1]


def _street_sites(case: Case, near: Floats, monitor: Monitor) -> gpd.GeoDataFrame:
    router = open_router(case, monitor)
    wanted = on_streets(near, case, router.streets())
    sites = np.concatenate([street_points(router, [truck], wanted) for truck in _trucks(case)])
    if np.isnan(sites).all():
        raise InputError(f"No truck of {case.name} can get near its customers: check `vehicles` and `zones`.")
    sites = np.unique(sites[~np.isnan(sites[:, 0])], axis=0)
    return gpd.GeoDataFrame(geometry=shapely.points(near_meridian(sites, 0)), crs=4326)


def _trial(case: Case, sites: gpd.GeoSeries, rows: Ints) -> Case:
    columns = {
        "id": [f"site {number}" for number in range(1, len(sites) + 1)],
        "tw_start": case.depots["tw_start"].min(),
        "tw_end": case.depots["tw_end"].max(),
        "service": FIELDS["hubs"]["service"].default,
        **asdict(Hub()),
    }
    return replace(
        case,
        hubs=gpd.GeoDataFrame(columns, geometry=sites),
        customers=case.customers.loc[rows].reset_index(drop=True),
        customer_columns=case.customer_columns.loc[rows].reset_index(drop=True),
        settings=replace(case.settings, direct="never", max_hubs=None, open_hubs=None),
    )


def _round_trips(trial: Prepared) -> Floats:
    """Van km by customer and site; infinite where the site could not serve the customer."""
    problem = trial.problem
    sites, customers = np.array(list(problem.hubs), int), np.array(problem.customers)
    km = _least(problem, "ev", "km", customers, sites) + _least(problem, "ev", "km", sites, customers).T
    return np.where(trial.feasibility.servable, km, np.inf)


def _least(problem: Problem, kind: Kind, measure: str, sources: Ints, targets: Ints) -> Floats:
    """Over the vehicle types of a kind."""
    tables = [problem.travel[number] for number in problem.types(kind)]
    blocks = [table.block(getattr(table, measure), sources, targets) for table in tables]
    return np.minimum.reduce([np.full((len(sources), len(targets)), np.inf), *blocks])


def _proposal(trial: Prepared, sites: gpd.GeoDataFrame, chosen: Ints, km: Floats, sizes: Ints) -> Proposal:
    problem, reached = trial.problem, np.isfinite(km).any(axis=1)
    nearest, sizes_reached = km[reached].argmin(axis=1), sizes[reached]
    customers = np.bincount(nearest, sizes_reached, len(chosen))
    one_way = np.bincount(nearest, sizes_reached * km[reached].min(axis=1) / 2, len(chosen))
    minutes = _least(problem, "cv", "minutes", np.array(problem.depots), chosen + len(problem.depots))
    columns = {
        "customers": customers.astype(int),
        "van_km": (one_way / np.maximum(customers, 1)).round(2),
        "truck_min": minutes.min(axis=0).round(1),
    }
    hubs = sites.iloc[chosen].assign(**columns)[[*columns, *sites]]
    hubs = hubs[customers > 0].sort_values("customers", ascending=False, kind="stable", ignore_index=True)
    hubs.insert(0, "id", [f"H{number}" for number in range(1, len(hubs) + 1)])
    return Proposal(hubs.to_crs(trial.case.crs), int(sizes[~reached].sum()))
