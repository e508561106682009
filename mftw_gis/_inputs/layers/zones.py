"""Low-emission zones and closures."""

import geopandas as gpd
import shapely

from mftw_gis._files.cells.opening_hours import opening_hours
from mftw_gis._files.cells.text import CellError, squeezed
from mftw_gis._files.cells.times import Moment, parse_windows
from mftw_gis._inputs.layers.ids import read_ids
from mftw_gis._inputs.layers.moments import read_times
from mftw_gis._inputs.layers.points import read_shapes, to_lon_lat
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.clock import DAY, clock
from mftw_gis._model.wording import some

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
    columns["hours"] = _read_hours(table, ids)
    return gpd.GeoDataFrame(
        columns, geometry=shapely.make_valid(polygons.to_numpy(), method="structure"), crs=polygons.crs
    )


def _read_hours(table: Table, ids: dict[int, str]) -> list[str]:
    """As opening hours, and blank for always. Cities' own layers have prose here, which is no error."""
    hours = table.parse("hours", _parse_hours)
    if unread := [ids[row] for row, text in hours.items() if text is None]:
        table.remarks.append(
            f"Taken to ban all day, since their hours cannot be read: {some(unread)}. "
            "Write them as 10:00-18:00 or Mo-Fr 07:00-19:00."
        )
    starts, ends = read_times(table, ["tw_start", "tw_end"]).values()
    for row in starts.keys() | ends.keys():
        if row in hours:
            table.refuse_cell(row, "hours", "give either this or tw_start and tw_end.")
        hours[row] = _daily(starts.get(row, Moment()), ends.get(row, Moment()))
    return [hours.get(row) or "" for row in table.rows]


def _parse_hours(cell: object) -> str | None:
    try:
        windows = parse_windows(cell)
    except CellError:
        return opening_hours(str(cell))
    if any(start.date for start, _ in windows):
        return opening_hours(str(cell))
    return ",".join(_daily(*window) for window in windows)


def _daily(start: Moment, end: Moment) -> str:
    return f"{clock((start.minutes or 0) % DAY)}-{clock((end.minutes or 0) % DAY or DAY)}"


def _parse_ban(cell: object) -> str:
    if squeezed(cell) not in _BANS:
        raise CellError("give cv for trucks, ev for vans, or all.")
    return _BANS[squeezed(cell)]
