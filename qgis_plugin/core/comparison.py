"""Two plans side by side: their figures, and both on one map."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsProject,
    QgsRendererCategory,
    QgsVectorLayer,
)

from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError
from .geopackage import open_layer, pairs_of, rows_of
from .groups import COMPARISON, PART, PROPOSAL, add_group, hide_groups, remove_results
from .labels import label_by_id
from .results import CHECK, PLAN
from .study import read_study

# Each with its label and its decimals.
FIGURES = {
    "total_day": ("Total a day", 2),
    "cost": ("Operating cost", 2),
    "served": ("Served", 0),
    "hubs": ("Hubs", 0),
    "evs": ("Electric vehicles", 0),
    "cvs": ("Trucks", 0),
    "hours": ("Driver hours", 1),
    "distance": ("All km", 1),
    "cv_distance": ("Truck km", 1),
    "co2_kg": ("CO₂, kg", 1),
}


class Look(NamedTuple):
    letter: str
    color: str
    opacity: float
    # In mm.
    line: float
    hub: float


# A is broad and pale and lies under B, so both show where they share a street or a hub.
LOOKS = Look("A", "#0072b2", 0.45, 1.4, 9), Look("B", "#d55e00", 1, 0.35, 5)


@dataclass(frozen=True)
class Side:
    name: str
    path: Path
    figures: dict[str, float]
    # Those in use that are not part of a depot.
    hubs: list[str]
    served: frozenset[str]


def read_side(path: Path, name: str = "") -> Side:
    if not path.is_file():
        raise JobError(f"{path} is not there. Put it back, or choose another plan.")
    summary = pairs_of(path, "summary")
    if summary.get("content") != "plan":
        raise JobError(f"{path.name} is not a plan of mftw-gis: choose one that Plan or a study wrote.")
    hubs = [hub["id"] for hub in rows_of(open_layer(path, "hubs"), "used = 1") if not hub.get("depot")]
    served = frozenset(row["id"] for row in rows_of(open_layer(path, "assignments"), "status <> 'unserved'"))
    figures = {key: float(summary[key]) for key in FIGURES if key in summary}
    if (study := read_study(path.parent)) and (run := study.run_in(path)):
        figures["total_day"] = run.totals["total_day"]
    return Side(name or path.stem, path, {**figures, "hubs": len(hubs)}, hubs, served)


def figure_rows(a: Side, b: Side) -> list[list[str]]:
    """A label, A, B, and B less A, for each figure that both have."""
    rows = []
    for key, (label, decimals) in FIGURES.items():
        if key in a.figures and key in b.figures:
            first, second = (round(side.figures[key], decimals) for side in (a, b))
            change = f"{second - first:+,.{decimals}f}" if first != second else ""
            rows.append([label, f"{first:,.{decimals}f}", f"{second:,.{decimals}f}", change])
    return rows


def remarks(a: Side, b: Side) -> list[str]:
    found = [f"{look.letter} uses {', '.join(side.hubs) or 'no hub'}." for look, side in zip(LOOKS, (a, b))]
    if a.served != b.served:
        found.append(
            f"The costs are not like for like: of the customers, only A serves {len(a.served - b.served):,} "
            f"and only B {len(b.served - a.served):,}."
        )
    return found


def load_comparison(project: QgsProject, a: Side, b: Side, with_streets: bool = True) -> list[QgsVectorLayer]:
    """Replace the last comparison, and hide our other results. Returns the two layers of routes."""
    from_the_top = list(zip((b, a), reversed(LOOKS)))
    routes = [_routes(side, look) for side, look in from_the_top]
    layers = [_hubs(side, look) for side, look in from_the_top if side.hubs]
    layers += [_as_stored(a, "depots", "Depots of A"), *routes]
    if with_streets and (streets := _as_stored(a, "streets", "Streets of A")).featureCount() > 0:
        layers.append(streets)
    for layer in layers:
        layer.setCustomProperty(PART, "compared")
    remove_results(project, COMPARISON)
    hide_groups(project, PLAN, CHECK, PROPOSAL)
    add_group(project, COMPARISON, layers)
    return routes


def write_page(engine: Engine, a: Side, b: Side, page: Path, listener: Listener) -> Path:
    engine.run(["report", a.path, f"--against={b.path}", f"--output={page}"], listener)
    return page


def _routes(side: Side, look: Look) -> QgsVectorLayer:
    def category(kind: str, label: str, style: str) -> QgsRendererCategory:
        pen = {"color": look.color, "width": str(look.line), "line_style": style, "joinstyle": "round"}
        return QgsRendererCategory(kind, QgsLineSymbol.createSimple(pen), label)

    layer = open_layer(side.path, "routes", f"{look.letter}: {side.name}")
    kinds = [category("ev", "Electric vehicles", "solid"), category("cv", "Trucks", "dash")]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", kinds))
    layer.setOpacity(look.opacity)
    return layer


def _hubs(side: Side, look: Look) -> QgsVectorLayer:
    layer = open_layer(side.path, "hubs", f"Hubs of {look.letter}")
    marker = {"name": "triangle", "size": str(look.hub), "color": look.color, "outline_color": "white"}
    # In QGIS 3.22, a filter on one layer keeps the file's other layers from opening. So the style picks.
    in_use = QgsRendererCategory(1, QgsMarkerSymbol.createSimple(marker), "In use")
    layer.setRenderer(QgsCategorizedSymbolRenderer("used", [in_use]))
    label_by_id(layer, look.color)
    return layer


def _as_stored(side: Side, part: str, title: str) -> QgsVectorLayer:
    layer = open_layer(side.path, part, title)
    layer.loadDefaultStyle()
    return layer
