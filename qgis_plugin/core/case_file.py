"""Opening a case's GeoPackage as layers, a fleet and settings."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsFillSymbol, QgsLineSymbol, QgsMarkerSymbol, QgsProject, QgsVectorLayer

from ..errors import JobError
from .catalogue import CUSTOMERS, FILE_SETTINGS, PLACES, ROADS, STRAIGHT_LINES, ZONES
from .fleet import Vehicle, fleet_of
from .geopackage import open_layer, pairs_of
from .groups import add_group
from .jobs import setting_name

# Quiet, so that a plan stands out above them.
SYMBOLS = {
    "depots": (
        QgsMarkerSymbol,
        {"name": "square", "size": "3", "color": "#37474f", "outline_color": "white"},
    ),
    "hubs": (
        QgsMarkerSymbol,
        {"name": "triangle", "size": "3", "color": "#37474f", "outline_color": "white"},
    ),
    "customers": (QgsMarkerSymbol, {"size": "1.4", "color": "#607d8b", "outline_style": "no"}),
    "zones": (
        QgsFillSymbol,
        {"color": "102,187,106,35", "outline_color": "#66bb6a", "outline_style": "dash"},
    ),
    "roads": (QgsLineSymbol, {"width": "0.15", "color": "#b8bfc6"}),
}


@dataclass(frozen=True)
class OpenCase:
    layers: dict[str, QgsVectorLayer]
    fleet: list[Vehicle]
    settings: dict[str, str]


def open_case(project: QgsProject, path: Path) -> OpenCase:
    """Add the layers that the project does not have yet."""
    found = {role.name: open_layer(path, role.name, role.label) for role in (*PLACES, ZONES, ROADS)}
    layers = {name: layer for name, layer in found.items() if layer.isValid()}
    if CUSTOMERS.name not in layers:
        raise JobError(
            f"{path.name} has no layer called customers. Add its layers to the map, then choose them here."
        )
    present = {layer.source(): layer for layer in project.mapLayers().values()}
    new = {name: layer for name, layer in layers.items() if layer.source() not in present}
    for name, layer in new.items():
        _style(layer, name)
    if new:
        add_group(project, path.stem, list(new.values()))
    layers = {name: present.get(layer.source(), layer) for name, layer in layers.items()}
    return OpenCase(layers, fleet_of(open_layer(path, "vehicles")), _settings(path))


def _style(layer: QgsVectorLayer, name: str) -> None:
    kind, properties = SYMBOLS[name]
    _, has_its_own = layer.loadDefaultStyle()
    if not has_its_own and layer.renderer() and isinstance(layer.renderer().symbol(), kind):
        layer.renderer().setSymbol(kind.createSimple(properties))


def _settings(path: Path) -> dict[str, str]:
    settings = {setting_name(key): value for key, value in pairs_of(path, "settings").items() if value}
    for name in FILE_SETTINGS:
        if settings.get(name, STRAIGHT_LINES) != STRAIGHT_LINES:
            settings[name] = os.path.normpath(path.parent / Path(settings[name]).expanduser())
    return settings
