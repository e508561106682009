"""QGIS styles. QGIS applies them by itself when it finds them in a GeoPackage's `layer_styles` table."""

from collections.abc import Mapping
from functools import cache

import jinja2
import pandas as pd

from mftw_gis._outputs.templating import templates
from mftw_gis._outputs.timetable import TRUCK_COLOR

STYLES = "layer_styles"

# From one hub to many, from light to dark.
_REACH_COLORS = ("#b3e0dc", "#62c0cf", "#2b95c4", "#1f5fa8", "#1b2a78")
# Out of 255: of one hub's area, and of all that overlap together.
_AREA_ALPHA, _OVERLAP_ALPHA = 32, 80


def style_table(layers: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """A row for each layer with a geometry, in the fields that QGIS itself would create."""
    if "routes" in layers:
        vans = layers["vehicles"].query("kind == 'ev'")
        folder, facts = "plan", {"vans": vans.to_dict("records"), "stops": len(layers["stops"])}
    else:
        most = int(max(layers["assignments"]["hubs"], default=0))
        # However many areas overlap, the map shows through.
        alpha = f"{min(_AREA_ALPHA, _OVERLAP_ALPHA // max(most, 1)):02x}"
        areas = layers["reach"][["id", "color"]].to_dict("records")
        folder, facts = "check", {"classes": _reach_classes(most), "areas": areas, "alpha": alpha}
    return pd.DataFrame(
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": name,
            "f_geometry_column": "geom",
            "styleName": name,
            "styleQML": _templates().get_template(f"{folder}/{name}.qml").render(facts, truck=TRUCK_COLOR),
            "styleSLD": "",
            "useAsDefault": True,
            "description": f"mftw-gis {name}",
            "owner": "",
            "ui": "",
            "update_time": pd.Timestamp.now("UTC").floor("s"),
        }
        for name, frame in layers.items()
        if "geometry" in frame
    )


@cache
def _templates() -> jinja2.Environment:
    return templates(__name__, rgba=_rgba, inert=_inert, quoted=_quoted)


def _inert(label: object) -> str:
    """A legend evaluates what stands between `[%` and `%]`, unless something unseen parts the signs."""
    return str(label).replace("[%", "[\N{ZERO WIDTH SPACE}%")


def _quoted(text: str) -> str:
    """As a string in a QGIS expression."""
    for sign, escaped in (("\\", "\\\\"), ("'", "''"), ("\n", "\\n"), ("\t", "\\t")):
        text = text.replace(sign, escaped)
    return f"'{text}'"


def _rgba(color: str) -> str:
    """QGIS's `31,119,180,255` from `#1f77b4`, or from `#1f77b4ff`."""
    return ",".join(map(str, bytes.fromhex(f"{color[1:]}ff")[:4]))


def _reach_classes(most: int) -> list[tuple[int, int, str]]:
    """Ranges of ones in a row of matrix A, with their colours. Having one hub only is a class of its own."""
    steps = min(most, len(_REACH_COLORS)) - 1
    if steps < 1:
        return [(1, 1, _REACH_COLORS[2])]
    ends = [1 + round(step * (most - 1) / steps) for step in range(steps + 1)]
    starts = [1, *(end + 1 for end in ends[:-1])]
    return list(zip(starts, ends, _REACH_COLORS, strict=False))
