"""An OSMnx graph as a table of lines."""

from typing import Any

import geopandas as gpd
import numpy as np
import shapely


def graph_lines(graph: Any) -> gpd.GeoDataFrame:
    """A row for each edge, with the heights of its ends as Z."""
    rows = [_row(graph, *edge) for edge in graph.edges(data=True)]
    return gpd.GeoDataFrame(rows, geometry="geometry", crs=graph.graph.get("crs"))


def _row(graph: Any, tail: Any, head: Any, data: dict[str, Any]) -> dict[str, Any]:
    ends = [graph.nodes[tail], graph.nodes[head]]
    line = data.get("geometry") or shapely.LineString([(end["x"], end["y"]) for end in ends])
    points = shapely.get_coordinates(line)
    if np.hypot(*(points[0] - (ends[0]["x"], ends[0]["y"]))) > np.hypot(
        *(points[-1] - (ends[0]["x"], ends[0]["y"]))
    ):
        ends.reverse()
    heights = np.full(len(points), np.nan)
    heights[[0, -1]] = [end.get("elevation", np.nan) for end in ends]
    row = {"oneway": str(graph.is_directed() and not graph.has_edge(head, tail)), **data}
    return row | {"u": tail, "v": head, "geometry": shapely.linestrings(*points.T, heights)}
