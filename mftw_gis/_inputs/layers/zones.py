"""Low-emission zones and closures."""

import geopandas as gpd
import shapely

from mftw_gis._files.cells.text import CellError, squeezed
from mftw_gis._inputs.layers.ids import read_ids
from mftw_gis._inputs.layers.points import read_shapes, to_lon_lat
from mftw_gis._inputs.layers.table import Table

_WORDS = {"cv": "cv truck trucks", "ev": "ev van vans", "all": "all both cvev evcv"}
_BANS = {word: ban for ban, words in _WORDS.items() for word in words.split()}
# Degrees. A zone further than this from every place is in the wrong CRS, or of another city.
_NEAR = 0.5


def read_zones(table: Table, places: gpd.GeoSeries) -> gpd.GeoDataFrame:
    ids = read_ids(table, "Z")
    bans = table.parse("bans", _parse_ban)
    if len(bans) < len(table.rows):
        table.defaults.append("a zone bans trucks (cv)")
    shapes, _ = read_shapes(table)
    for row, shape in shapes.dropna().items():
        if shapely.get_dimensions(shape) < 2:
            table.refuse(row, "geometry", f"its geometry is a {shape.geom_type}. Give a polygon.")
    polygons = to_lon_lat(table, shapes, in_degrees=False)[0]
    if not shapely.dwithin(polygons.to_numpy(), shapely.multipoints(places.dropna().to_numpy()), _NEAR).any():
        table.remarks.append("No zone is near any place. Check its CRS, and that its axes are not swapped.")
    columns = {"id": list(ids.values()), "bans": [bans.get(row, "cv") for row in table.rows]}
    return gpd.GeoDataFrame(
        columns, geometry=shapely.make_valid(polygons.to_numpy(), method="structure"), crs=polygons.crs
    )


def _parse_ban(cell: object) -> str:
    if squeezed(cell) not in _BANS:
        raise CellError("give cv for trucks, ev for vans, or all.")
    return _BANS[squeezed(cell)]
