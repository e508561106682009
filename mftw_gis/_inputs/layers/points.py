"""Where each row is: its geometry or coordinate columns, and their CRS."""

from functools import partial

import geopandas as gpd
import numpy as np
import pyproj
import shapely

from mftw_gis._files.cells.numbers import parse_degrees, parse_number
from mftw_gis._files.cells.text import CellError, as_text, folded, is_blank
from mftw_gis._inputs.layers.amounts import decimal_mark
from mftw_gis._inputs.layers.crs import WGS84, choose_crs
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.fields.common import COORDINATES
from mftw_gis._model.wording import some

_COORDINATES = tuple(field.name for field in COORDINATES)
# What a geocoder or a spreadsheet's look-up leaves where it fails.
_NOT_FOUND = ("n/a", "#n/a", "na", "nan", "#nv", "not found")


def read_points(table: Table) -> tuple[gpd.GeoSeries, pyproj.CRS]:
    """A point in longitude and latitude for each row, or None, and the CRS that they came in."""
    shapes, in_degrees = read_shapes(table)
    for row in shapes.index[shapes.notna() & (shapes.geom_type != "Point")]:
        shapes[row] = _inner_point(table, row, shapes[row])
    return to_lon_lat(table, shapes, in_degrees=in_degrees)


def read_shapes(table: Table) -> tuple[gpd.GeoSeries, bool]:
    """The rows' geometry as it is given, and whether its columns are named for degrees."""
    given = table.sheet.geometry
    if given is not None and not given.isna().all() and not table.chosen.intersection(_COORDINATES):
        shapes, in_degrees = given.loc[table.rows].copy(), False
    elif fields := _coordinate_fields(table):
        found = _from_columns(table, fields)
        shapes = gpd.GeoSeries([found.get(row) for row in table.rows], index=table.rows)
        in_degrees = fields[0] in ("lon", "lat_lon")
    else:
        if not has_addresses(table):
            table.ask(_no_coordinates(table))
        return gpd.GeoSeries([None] * len(table.rows), index=table.rows), False
    lacking = ~np.isfinite(shapely.bounds(shapes.to_numpy())).all(axis=1)
    for row in () if has_addresses(table) else set(shapes.index[lacking]) - table.refused(_COORDINATES):
        table.refuse(row, "geometry", "it has no location. Give its address, draw it, or remove the row.")
    shapes[lacking] = None
    return shapes, in_degrees


def has_addresses(table: Table) -> bool:
    return table.has("address") or table.has("street")


def _coordinate_fields(table: Table) -> tuple[str, ...]:
    pairs = [("lon", "lat"), ("x", "y"), ("lat_lon",), ("wkt",)]
    present = [pair for pair in pairs if all(map(table.has, pair))]
    return max(present, key=lambda pair: bool(table.chosen.intersection(pair)), default=())


def _no_coordinates(table: Table) -> str:
    if table.layer == "zones":
        return "it has no polygons. Give a GIS layer, or a column of WKT."
    if table.sheet.cells.columns.empty:
        return "it has no coordinates, and no columns. Give each row a point."
    return f"it has no coordinates. Give it an address, or {how_to_give_coordinates(table)}"


def how_to_give_coordinates(table: Table) -> str:
    return (
        f"lon and lat, x and y, or wkt, or name them as in --field {table.layer}.lon=COLUMN. "
        f"Its columns are: {some(table.sheet.cells.columns)}."
    )


def _from_columns(table: Table, fields: tuple[str, ...]) -> dict[int, shapely.Geometry]:
    if len(fields) == 1:
        return table.parse(fields[0], _parse_wkt if fields == ("wkt",) else _parse_pair)
    xs, ys = (
        table.parse(field, partial(_parse_coordinate, sides=sides, mark=_mark(table, field)))
        for field, sides in zip(fields, ("ew", "ns"), strict=True)
    )
    rows = [row for row in xs if row in ys]
    return dict(
        zip(rows, gpd.points_from_xy([xs[row] for row in rows], [ys[row] for row in rows]), strict=True)
    )


def _mark(table: Table, field: str) -> str | None:
    """No longitude is in the thousands, so 6,083 under that name needs no question."""
    if field in ("x", "y"):
        return decimal_mark(table, field)
    return "degrees"


def _parse_coordinate(cell: object, sides: str, mark: str | None) -> float:
    if isinstance(cell, str) and folded(cell) in _NOT_FOUND:
        return np.nan
    if mark == "degrees" or "°" in as_text(cell):
        try:
            return parse_degrees(cell, sides)
        except CellError:
            # Metres with separators, under the name of degrees.
            mark = None
    value, unit = parse_number(cell, mark)
    if unit:
        raise CellError("give a number alone.")
    return value


def _parse_pair(cell: object) -> shapely.Point:
    text = folded(cell).strip("()[]")
    for separator in (";", ", ", ",", " "):
        parts = [part.strip() for part in text.split(separator)]
        if len(parts) == 2 and not any(map(is_blank, parts)):
            return shapely.Point(parse_degrees(parts[1], "ew"), parse_degrees(parts[0], "ns"))
    raise CellError("give latitude and longitude, such as 50.7753, 6.0839.")


def _parse_wkt(cell: object) -> shapely.Geometry:
    try:
        return shapely.force_2d(shapely.from_wkt(as_text(cell)))
    except (shapely.errors.GEOSException, NotImplementedError):
        raise CellError("give WKT, such as POINT (6.0839 50.7753).") from None


def _inner_point(table: Table, row: int, shape: shapely.Geometry) -> shapely.Point | None:
    if shapely.get_dimensions(shape) == 2 or shapely.get_num_coordinates(shape) == 1:
        return shape.representative_point()
    table.refuse(row, "geometry", f"its geometry is a {shape.geom_type}. Give one point, or a polygon.")
    return None


def to_lon_lat(table: Table, shapes: gpd.GeoSeries, *, in_degrees: bool) -> tuple[gpd.GeoSeries, pyproj.CRS]:
    crs = choose_crs(table, shapes, in_degrees=in_degrees)
    if crs is None:
        return gpd.GeoSeries([None] * len(shapes), index=shapes.index, crs=WGS84), WGS84
    moved = shapes.set_crs(crs, allow_override=True).to_crs(WGS84)
    bounds = shapely.bounds(shapes.to_numpy())
    on_earth = (np.abs(shapely.bounds(moved.to_numpy())) <= (180, 90, 180, 90)).all(axis=1)
    off_earth = shapes.notna().to_numpy() & ~on_earth
    for row, (x, y, *_) in zip(shapes.index[off_earth], bounds[off_earth], strict=True):
        table.refuse(
            row, "geometry", f"{x:.10g}, {y:.10g} is no place in {crs.name}. Correct its coordinates."
        )
    moved[off_earth] = None
    # What a geocoder gives when it fails must stay recognisable, whatever the CRS.
    moved[(bounds == 0).all(axis=1)] = shapely.Point(0, 0)
    return moved, crs
