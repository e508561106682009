"""A town with premises and shops, drawn in metres. Its high street runs from (-2000, 0) to (2000, 0)."""

import geopandas as gpd
import pandas as pd
import shapely

from mftw_gis import read_case
from tests.roads.maps import Osm, degrees


def streets():
    """A ladder, so that a vehicle need not go far to turn."""
    osm, rungs = Osm(), range(-2000, 2001, 100)
    osm.way(*((x, 0) for x in rungs), highway="secondary")
    osm.way(*((x, -100) for x in rungs))
    for x in rungs:
        osm.way((x, 0), (x, -100))
    return osm


def outline(osm, x, y, width=40, depth=30, **tags):
    """Its side that is nearest to the high street has its middle at x, y."""
    corners = [(x - width / 2, y), (x + width / 2, y), (x + width / 2, y + depth), (x - width / 2, y + depth)]
    return f"way/{osm.way(*corners, corners[0], **{'highway': None, **tags})}"


def case_in(folder, osm, truck=(), **options):
    """With customers around the middle of the high street, and no hubs."""

    def layer(*points):
        return gpd.GeoDataFrame(geometry=shapely.points(degrees(points)), crs=4326)

    fleet = pd.DataFrame([{"id": "truck", "kind": "cv", **dict(truck)}, {"id": "van", "kind": "ev"}])
    options = {"roads": osm.write(folder / "town.osm"), "max_hubs": 0, "workers": 1} | options
    customers = layer((-50, -10), (50, -10), (150, -10))
    return read_case(depots=layer((-1950, -10)), customers=customers, vehicles=fleet, **options)
