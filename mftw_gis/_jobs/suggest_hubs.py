"""Candidate hubs near the demand."""

import geopandas as gpd

from mftw_gis._jobs.arguments import FileName, as_path, require_case
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._studies.suggest import proposal

_MOST_HUBS = 100


def suggest_hubs(
    case: Case,
    *,
    count: int = 8,
    from_osm: bool = False,
    output: FileName | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
) -> gpd.GeoDataFrame:
    """Propose hubs near the demand, on streets or premises that a truck can reach.

    Parameters
    ----------
    case
        What `read_case` returned. Read it with ``max_hubs=0`` if it has no hubs yet.
    count
        How many, up to 100. There are fewer if no further hub would bring any customer nearer.
    from_osm
        Choose among OpenStreetMap's car parks, charging and filling stations and warehouses. They come from
        the case's road file, or are downloaded if its roads are.
    output
        A GeoPackage to write them to.
    overwrite
        Replace a file that is there.
    monitor
        Receives progress and notes.

    Returns
    -------
    geopandas.GeoDataFrame
        With `id`, `customers`, `van_km` and `truck_min`, ready for ``read_case(hubs=...)``.
        Premises also have `osm_id`, `osm_kind` and `name`.
        ``attrs["out_of_reach"]`` counts the customers that none of them can serve.
    """
    require_case(case)
    if count not in range(1, _MOST_HUBS + 1):
        raise InputError(f"count is {count!r}: give a whole number from 1 to {_MOST_HUBS}.")
    if file := as_path(output):
        proposal.check_hubs_destination(file, case, overwrite)
    found = proposal.suggest_hubs(case, int(count), monitor or Monitor(), from_osm=from_osm)
    if file:
        proposal.write_hubs(found, file)
    found.hubs.attrs["out_of_reach"] = found.out_of_reach
    return found.hubs
