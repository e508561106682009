"""OSMnx's GraphML as a table of lines."""

from pathlib import Path
from xml.etree.ElementTree import ParseError

import geopandas as gpd
import shapely

from mftw_gis._files.graphs import graph_lines
from mftw_gis._model.errors import InputError


def is_graphml(path: Path) -> bool:
    if ".graphml" in (suffix.lower() for suffix in path.suffixes):
        return True
    if path.is_dir():
        return False
    with path.open("rb") as file:
        return b"<graphml" in file.read(1024)


def read_graphml(path: Path) -> gpd.GeoDataFrame:
    import networkx
    import osmnx

    try:
        # As text, a merged edge's `[False, True]` and a one-way tag kept as `yes` both load.
        graph = osmnx.load_graphml(
            path, node_dtypes={"osmid": str}, edge_dtypes={"oneway": str, "osmid": str}
        )
        return graph_lines(graph)
    except (
        ParseError,
        networkx.NetworkXError,
        shapely.errors.ShapelyError,
        KeyError,
        ValueError,
        OSError,
    ) as error:
        raise InputError(
            f"{path.name} cannot be read as a street graph ({type(error).__name__}: {error}): save it again "
            "with osmnx.save_graphml."
        ) from error
