"""Real premises from OpenStreetMap that the fleet can drive onto."""

from collections import Counter
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from scipy.spatial.distance import cdist

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.case import Case, RoadFile
from mftw_gis._model.errors import InputError
from mftw_gis._model.meridians import near_meridian
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.earth import geocentric
from mftw_gis._roads.entrances import motor_vehicles, standing_points
from mftw_gis._roads.routers import open_router
from mftw_gis._roads.shifts import driver_at_work
from mftw_gis._roads.sources.area import Area, area_around
from mftw_gis._roads.sources.features import Feature, downloaded_features, file_features
from mftw_gis._roads.sources.osm_objects import NoOsmFileError
from mftw_gis._roads.sources.roadmap import OSM_CREDIT
from mftw_gis._studies.suggest.suitability import PREMISES, Drawback, drawbacks

_MARGIN_KM = 1.0
_SUCH_AS = "car parks, charging stations, filling stations or warehouses"
_OR_STREETS = "or leave out --from-osm for sites on the streets"


class NoPremisesError(InputError):
    """The map has none that would do."""


def premises_near(case: Case, near: Floats, most: int, monitor: Monitor) -> gpd.GeoDataFrame:
    """Points with `osm_id`, `osm_kind` and `name`: the nearest to each of `near`, then the next nearest."""
    area = area_around(near, _MARGIN_KM)
    label, found = _on_map(case, area, monitor)
    if not found:
        raise NoPremisesError(
            f"{label} has no {_SUCH_AS} around the customers ({area}). Some extracts hold only roads: give "
            f"a full one, such as those of download.geofabrik.de, {_OR_STREETS}."
        )
    fleet = [each for each in case.vehicles if each.count >= 1]
    fleet = [each for each in fleet if not each.is_van or case.settings.van_type in (None, each.id)]
    faults = drawbacks(found, [driver_at_work(case, each) for each in motor_vehicles(fleet)])
    fit = [each for each, fault in zip(found, faults, strict=True) if fault is None]
    points = standing_points(open_router(case, monitor), fleet, [each.shape for each in fit])
    rows = np.flatnonzero(~np.isnan(points[:, 0]))
    left_out = Counter(filter(None, faults)) + Counter({Drawback.CUT_OFF: len(fit) - len(rows)})
    why = "; ".join(f"{count:,} {drawback.value}" for drawback, count in left_out.most_common())
    if not len(rows):
        raise NoPremisesError(
            f"None of the premises in {label} would do as a hub ({why}): give a fuller extract, check "
            f"the sizes in `vehicles` and any `zones`, {_OR_STREETS}."
        )
    monitor.note(
        f"Of the {len(found):,} premises in {label} ({OSM_CREDIT}), {len(rows):,} could hold a hub."
        + f" Left out: {why}." * bool(why)
    )
    rows = rows[_nearest_first(points[rows], near)[:most]]
    columns = [(fit[row].osm_id, fit[row].kind, fit[row].name) for row in rows]
    spots = shapely.points(near_meridian(points[rows], 0))
    return gpd.GeoDataFrame(columns, columns=["osm_id", "osm_kind", "name"], geometry=spots, crs=4326)


def _on_map(case: Case, area: Area, monitor: Monitor) -> tuple[str, list[Feature]]:
    """They come from where addresses would. With what to call that."""
    settings, roads = case.settings, case.roads
    if not (settings.addresses or settings.roads or roads):
        return "the download", downloaded_features(settings.overpass_url, PREMISES, area, monitor)
    lacking = InputError(
        f"The roads of {case.name} are no OpenStreetMap file, and so have no premises: give an extract with "
        f"--roads or with --set addresses=FILE, {_OR_STREETS}."
    )
    monitor.progress("Reading the map's premises")
    if settings.addresses:
        return Path(settings.addresses).name, file_features(Path(settings.addresses), PREMISES, area)
    if not isinstance(roads, RoadFile):
        raise lacking
    try:
        return roads.label, file_features(roads.path, PREMISES, area)
    except NoOsmFileError:
        raise lacking from None


def _nearest_first(points: Floats, near: Floats) -> Ints:
    by_rank = cdist(geocentric(points), geocentric(near)).argsort(axis=0, kind="stable").ravel()
    return by_rank[np.sort(np.unique(by_rank, return_index=True)[1])]
