"""Puts a trial together on the real roads, so that it can be planned as it is."""

from collections.abc import Callable
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mftw_gis._inputs.template import write_layers
from mftw_gis._model.arrays import Floats
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.meridians import near_meridian
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.router import Router
from mftw_gis._model.wording import counted
from mftw_gis._roads.earth import metres_between, metres_per_degree
from mftw_gis._roads.routers import open_router
from mftw_gis._roads.sites import street_points
from mftw_gis._roads.sources.area import area_around
from mftw_gis._roads.sources.features import Wanted, file_features
from mftw_gis._roads.sources.roadmap import OSM_CREDIT
from mftw_gis._studies.quiet import Quiet
from mftw_gis._studies.suggest.premises import NoPremisesError
from mftw_gis._studies.suggest.proposal import suggest_hubs
from mftw_gis._studies.trial import figures
from mftw_gis._studies.trial.town import ADDRESS, RADIUS_KM, find_town, points_of

Layers = dict[str, pd.DataFrame]

_HUBS = 6
# More doors are drawn than are wanted, since vehicles cannot get to all.
_SPARE_DOORS = 50
# So many are enough to tell which roads are needed.
_SAMPLE = 500
_INDUSTRY: Wanted = {"landuse": ("industrial",), "building": ("warehouse",), "amenity": ("post_depot",)}
_MAIN_ROADS = ("primary", "secondary", "tertiary", "unclassified")
# From the middle of the town. Depots lie outside, where land is cheap, and that is what hubs are for.
_DEPOT_KM = 10
# Industrial land that is farther from a main road is a quarry or a waterworks, at the end of a track.
_TO_MAIN_ROAD_M = 100
_AT_THE_SPOT_M = 20
_CREDIT = f"A trial: the field made_up says what is not real. Shops, addresses and premises {OSM_CREDIT}."


def make_trial(
    osm: Path, town: str | None, count: int, seed: int, read_case: Callable[..., Case], monitor: Monitor
) -> Layers:
    """Its layers, short of the settings, with points in longitude and latitude."""
    random, quiet, fleet = np.random.default_rng(seed), Quiet(monitor), figures.fleet()
    middle, doors = find_town(osm, town, count + count // 2 + _SPARE_DOORS, random, monitor)
    points = near_meridian(points_of(doors), middle[0])

    def draft(depot: gpd.GeoDataFrame, customers: gpd.GeoDataFrame, **settings: object) -> Case:
        return read_case(depots=depot, customers=customers, vehicles=fleet, roads=osm, max_hubs=0, **settings)

    central = points[[metres_between(points, middle[None]).argmin()]]
    case = draft(
        _layer(central, figures.DEPOT), _layer(points[:_SAMPLE], {"service": 1}), road_margin_km=_DEPOT_KM
    )
    router = open_router(case, quiet)
    truck = case.vehicles[0]
    rows = np.flatnonzero(~np.isnan(street_points(router, [truck], points)[:, 0]))[:count]
    if not len(rows):
        raise InputError(f"No truck can get to the shops of {osm.name}: give an extract with their streets.")
    doors, points = [doors[row] for row in rows], points[rows]

    site = _depot(osm, case, router, middle, points)
    depot = _layer(site, figures.DEPOT)
    columns = {"id": [f"C{number:0{len(str(count))}}" for number in range(1, len(doors) + 1)]}
    columns |= {"name": [door.name for door in doors], "osm_id": [door.osm_id for door in doors]}
    columns |= {"osm_kind": [door.kind for door in doors]}
    customers = _layer(points, {**columns, **figures.orders(len(doors), random), "credit": OSM_CREDIT})
    hubs = _hubs(draft(depot, customers), quiet, monitor)

    addresses = columns["osm_kind"].count(ADDRESS)
    monitor.note(
        f"The trial has {counted(len(doors), 'customer')} within {RADIUS_KM} km of {middle[1]:.3f}, "
        f"{middle[0]:.3f}{', which is all that the map has' * (len(doors) < count)}: "
        f"{len(doors) - addresses:,} at shops and {addresses:,} at other addresses ({OSM_CREDIT}). "
        "Their orders, the depot, the hubs' rents and the fleet are made up."
    )
    if (km := metres_between(site, middle[None])[0] / 1000) < _DEPOT_KM / 2:
        monitor.note(
            f"The map's best site for a depot is only {km:.1f} km out, and hubs seldom pay so near to one. "
            "If yours lies farther out, move the depot there, on an extract that holds it."
        )
    return {"depots": depot, "hubs": hubs, "customers": customers, "vehicles": fleet}


def write_trial(layers: Layers, roads: str, crs: str | None, path: Path) -> None:
    chosen = crs or layers["depots"].estimate_utm_crs()
    placed = {name: rows.to_crs(chosen) if "geometry" in rows else rows for name, rows in layers.items()}
    write_layers({**placed, "settings": pd.DataFrame({"key": ["roads"], "value": [roads]})}, path, _CREDIT)


def _layer(points: Floats, columns: dict[str, object]) -> gpd.GeoDataFrame:
    table = pd.DataFrame(columns, index=pd.RangeIndex(len(points)))
    return gpd.GeoDataFrame(table, geometry=shapely.points(near_meridian(points, 0)), crs=4326)


def _depot(osm: Path, case: Case, router: Router, middle: Floats, doors: Floats) -> Floats:
    """Out of town: on a main road by industrial land, or failing that on a main road or any."""
    spread = float(np.percentile(metres_between(doors, middle[None]), 90))
    streets, scale = router.streets(), metres_per_degree(middle[1])
    is_main = streets["highway"].isin(_MAIN_ROADS).to_numpy()
    spots = shapely.get_coordinates(shapely.line_interpolate_point(streets.geometry, 0.5, normalized=True))
    metres = metres_between(spots, middle[None])
    industry = file_features(osm, _INDUSTRY, area_around(doors, _DEPOT_KM))
    lands = shapely.transform([each.shape for each in industry], lambda lonlat: lonlat * scale)
    beside, _ = shapely.STRtree(lands).query(shapely.points(spots * scale), "dwithin", _TO_MAIN_ROAD_M)
    by_industry = np.isin(np.arange(len(spots)), beside)
    best_first = np.abs(metres - 1000 * _DEPOT_KM).argsort(kind="stable")
    for fits in (is_main & by_industry & (metres >= spread / 2), is_main, ~is_main):
        sites = spots[best_first[fits[best_first]]]
        stops = street_points(router, case.vehicles, sites)
        if (gets_there := metres_between(sites, stops) <= _AT_THE_SPOT_M).any():
            return stops[gets_there][:1]
    return doors[:1]


def _hubs(case: Case, quiet: Monitor, monitor: Monitor) -> gpd.GeoDataFrame:
    try:
        hubs = suggest_hubs(case, _HUBS, quiet, from_osm=True).hubs.assign(**figures.HUB)
    except NoPremisesError:
        monitor.note("The map has no premises that would do as hubs, so the hubs are points on the streets.")
        hubs = suggest_hubs(case, _HUBS, quiet).hubs.assign(**figures.HUB | figures.STREET_HUB)
    return hubs.drop(columns=["customers", "van_km", "truck_min"])
