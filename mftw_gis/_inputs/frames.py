"""Layers and roads that are given in memory. What we were given is copied, and never changed."""

from typing import TypeAlias

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj.exceptions import CRSError

from mftw_gis._files.graphs import graph_lines
from mftw_gis._files.tables.sheet import Sheet, unique_names
from mftw_gis._inputs.headers import recognise
from mftw_gis._model.case import RoadLines
from mftw_gis._model.errors import InputError
from mftw_gis._model.fields import FIELDS

Frame: TypeAlias = pd.DataFrame | gpd.GeoSeries

# A column that matches more loosely than this holds names rather than ids.
_LOOSEST_ID = 2
_COLLECTIONS = list, tuple, set, frozenset, np.ndarray


def frame_sheet(layer: str, frame: Frame) -> Sheet:
    """Rows are numbered as `iloc` numbers them."""
    label = f"the {layer} {type(frame).__name__}"
    if isinstance(frame, gpd.GeoSeries):
        frame = frame.to_frame("geometry")
    shapes = _geometry(frame)
    columns = [
        (_header(name), column) for name, column in frame.items() if shapes is None or name != shapes.name
    ]
    columns = [*_index_columns(layer, frame.index, [name for name, _ in columns]), *columns]
    names = unique_names(name for name, _ in columns)
    cells = pd.DataFrame(
        {name: _cells(column) for name, (_, column) in zip(names, columns, strict=True)},
        index=pd.RangeIndex(len(frame)),
    )
    if shapes is None:
        return Sheet(label, cells)
    return Sheet(label, cells, gpd.GeoSeries(shapely.force_2d(shapes.to_numpy()), crs=shapes.crs))


def road_lines(roads: object) -> RoadLines:
    if isinstance(roads, gpd.GeoSeries):
        roads = roads.to_frame("geometry")
    if isinstance(roads, pd.DataFrame) and (shapes := _geometry(roads)) is not None:
        table = pd.DataFrame(roads).drop(columns=shapes.name).reset_index(drop=True)
        if len(twice := table.columns[table.columns.duplicated()]):
            raise InputError(f"The roads GeoDataFrame has two columns called {twice[0]!r}: drop one.")
        lines = gpd.GeoDataFrame(table.astype(object), geometry=shapes.to_numpy().copy(), crs=shapes.crs)
        return RoadLines("the roads GeoDataFrame", lines)
    if not (hasattr(roads, "edges") and hasattr(roads, "graph")):
        raise InputError(
            f"roads cannot be this {type(roads).__name__}: give an OSMnx graph, a GeoDataFrame of lines "
            "such as its edges, or a file's name."
        )
    if not len(roads.edges):
        raise InputError("The roads graph has no edges: give one that covers the case.")
    try:
        return RoadLines("the roads graph", graph_lines(roads))
    except CRSError as error:
        raise InputError(
            f"The roads graph's CRS, {roads.graph['crs']!r}, is not known: set graph.graph['crs'] to one "
            "such as 'EPSG:4326'."
        ) from error
    except (KeyError, TypeError, ValueError) as error:
        raise InputError(
            f"The roads graph is no street graph ({type(error).__name__}: {error}): as in OSMnx, each node "
            "needs x and y, and an edge's geometry must be a line."
        ) from error


def _geometry(frame: pd.DataFrame) -> gpd.GeoSeries | None:
    """The active geometry, or else the first column of shapes."""
    if isinstance(frame, gpd.GeoDataFrame) and frame.active_geometry_name in frame:
        return frame.geometry
    for _, column in frame.items():
        if column.dtype.name in ("object", "geometry"):
            cells = column.to_numpy(object)
            is_shape = shapely.is_geometry(cells)
            if is_shape.any() and (is_shape | column.isna()).all():
                crs = getattr(column.array, "crs", None)
                return gpd.GeoSeries(np.where(is_shape, cells, None), name=column.name, crs=crs)
    return None


def _header(name: object) -> str:
    return " ".join(map(str, name)).strip() if isinstance(name, tuple) else str(name)


def _index_columns(layer: str, index: pd.Index, headers: list[str]) -> list[tuple[str, pd.Series]]:
    """Named levels are columns like any other. The index also gives the ids, unless a column does so."""
    levels = [
        (_header(name), index.get_level_values(level).to_series())
        for level, name in enumerate(index.names)
        if name is not None and _header(name) not in headers
    ]
    if layer not in FIELDS:
        return levels
    found = filter(None, (recognise(layer, name) for name in (*headers, *dict(levels))))
    ranks = [column.rank for field, column in found if field == "id"]
    is_other_field = len(levels) == index.nlevels == 1 and recognise(layer, levels[0][0]) is not None
    # Bare numbers are often only what is left of a filter.
    is_bare = index.names == [None] and index.dtype.kind in "iu"
    if is_bare and (ranks or index.equals(pd.RangeIndex(len(index)))):
        return []
    if is_other_field or not index.is_unique or any(rank <= _LOOSEST_ID for rank in ranks):
        return levels
    if index.nlevels == 1:
        return [("id", index.to_series())]
    return [("id", pd.Series(["/".join(map(str, key)) for key in index])), *levels]


def _cells(column: pd.Series) -> pd.Series:
    """Plain numbers and date-times stay as they are. All else becomes Python's values, and None if blank."""
    column = column.reset_index(drop=True)
    # A plan passes these columns on, and a GeoPackage has neither finer times nor half floats.
    if column.dtype.kind == "M":
        return column.dt.as_unit("ms")
    if isinstance(column.dtype, np.dtype) and column.dtype.kind in "biuf":
        return column.astype(float) if column.dtype == np.float16 else column.copy()
    cells = zip(pd.Series(column).astype(object), column.isna(), strict=True)
    return pd.Series([None if blank else _cell(cell) for cell, blank in cells], dtype=object)


def _cell(cell: object) -> object:
    if isinstance(cell, np.ndarray) and not cell.ndim:
        cell = cell[()]
    if isinstance(cell, _COLLECTIONS):
        # Several windows or skills, as one cell of a file would hold them.
        parts = ("-".join(map(str, part)) if isinstance(part, _COLLECTIONS) else str(part) for part in cell)
        return "; ".join(sorted(parts) if isinstance(cell, set | frozenset) else parts)
    if isinstance(cell, dict):
        return str(cell)
    if isinstance(cell, shapely.Geometry):
        return cell.wkt
    return cell.item() if isinstance(cell, np.number | np.bool_) else cell
