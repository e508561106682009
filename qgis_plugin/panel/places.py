"""The tab for the layers of places, zones and streets."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsMapLayer, QgsMapLayerProxyModel, QgsProject, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QVBoxLayout, QWidget

from ..core.catalogue import HUBS, PLACES, ROAD_FILES, ROADS, SETTINGS, STRAIGHT_LINES, ZONES
from ..core.field_choices import take_choices
from ..core.jobs import Request
from ..core.snapshot import road_file_of
from ..errors import JobError
from .layer_picker import LayerPicker
from .matcher import Matcher
from .widgets import choice, choose

Filter = QgsMapLayerProxyModel.Filter
STREET_SOURCES = {
    "layer": "A line layer",
    "file": "An OSM or other file",
    "download": "Download from OpenStreetMap",
    STRAIGHT_LINES: "None: straight lines",
}


class PlacesTab(QWidget):
    changed = pyqtSignal()

    def __init__(self, matcher: Matcher) -> None:
        super().__init__()
        # The engine takes a polygon by an inner point, and a plain table by its coordinates or addresses.
        located = Filter.PointLayer | Filter.PolygonLayer | Filter.NoGeometry
        self._places = [LayerPicker(role, located, matcher) for role in PLACES]
        self._zones = LayerPicker(ZONES, Filter.PolygonLayer, matcher, " (optional)")
        self._roads = LayerPicker(ROADS, Filter.LineLayer, matcher)
        self._pickers = [*self._places, self._zones, self._roads]
        self._source = choice(STREET_SOURCES)
        self._source.setObjectName("street_source")
        self._file = QgsFileWidget(objectName="street_file")
        self._file.setFilter(ROAD_FILES)
        self._lay_out()
        for signal in (self._source.currentIndexChanged, self._file.fileChanged):
            signal.connect(self.changed)
        for picker in self._pickers:
            picker.changed.connect(self.changed)
        self._source.currentIndexChanged.connect(self._show_source)
        self._show_source()

    def add_to(self, request: Request) -> None:
        without_hubs = request.can_do_without_hubs()
        missing = [picker.role for picker in self._places if picker.layer() is None]
        if missing == [HUBS] and not without_hubs:
            raise JobError(
                "On the Places tab, choose a layer of hubs, or plan with trucks only: "
                f'on the Options tab, set "{SETTINGS["max_hubs"].label}" to 0. The Study tab proposes hubs.'
            )
        if names := [role.label.lower() for role in missing if role is not HUBS or not without_hubs]:
            raise JobError(
                f'On the Places tab, choose a layer of {" and of ".join(names)}, or press "Load example".'
            )
        for picker in (*self._places, self._zones):
            picker.add_to(request)
        if "roads" in request.settings:
            raise JobError('roads is chosen on the Places tab: take it out of "More settings".')
        self._add_streets(request)

    def match_fields(self) -> None:
        for picker in self._pickers:
            picker.fields.match()

    def layers(self) -> dict[str, QgsVectorLayer]:
        chosen = {picker.role.name: picker.layer() for picker in self._pickers}
        return {name: layer for name, layer in chosen.items() if layer is not None}

    def has_street_layer(self) -> bool:
        return self._source.currentData() == "layer" and self._roads.layer() is not None

    def guess_layers(self, layers: list[QgsMapLayer]) -> None:
        """Fill the empty pickers from the layers' names. Zones ban vehicles, so they are never guessed."""
        for picker in (*self._places, self._roads):
            name = picker.role.named_among(layer.name() for layer in layers)
            if name and picker.layer() is None:
                picker.layers.setLayer(next(layer for layer in layers if layer.name() == name))

    def take(self, layers: dict[str, QgsVectorLayer], settings: dict[str, str]) -> None:
        """A case's layers. The settings that this tab shows are removed from `settings`."""
        state: dict[str, Any] = {}
        for role in (picker.role for picker in self._pickers if picker.role.name in layers):
            columns, constants = take_choices(role, settings)
            state[role.name] = {"layer": layers[role.name].id(), "fields": columns, "constants": constants}
        road_file = settings.pop("roads", None)
        if road_file == STRAIGHT_LINES:
            state["streets"] = STRAIGHT_LINES
        elif road_file:
            state.update(streets="file", street_file=road_file)
        self.restore(state)

    def take_hubs(self, layer: QgsVectorLayer) -> None:
        """What was the same for all the earlier hubs, such as a rent, holds for these too."""
        picker = self._places[PLACES.index(HUBS)]
        picker.restore({"layer": layer.id(), "constants": picker.fields.chosen().constants})

    def state(self) -> dict[str, Any]:
        return {
            **{picker.role.name: picker.state() for picker in self._pickers},
            "streets": self._source.currentData(),
            "street_file": QgsProject.instance().writePath(self._file.filePath()),
        }

    def restore(self, state: dict[str, Any]) -> None:
        for picker in self._pickers:
            picker.restore(state.get(picker.role.name, {}))
        choose(self._source, state.get("streets"))
        self._file.setFilePath(QgsProject.instance().readPath(state.get("street_file", "")))

    def _add_streets(self, request: Request) -> None:
        source, layer = self._source.currentData(), self._roads.layer()
        if source == STRAIGHT_LINES:
            request.settings["roads"] = STRAIGHT_LINES
        elif source == "file" and self._file.filePath():
            request.settings["roads"] = self._file.filePath()
        elif source == "layer" and layer is not None:
            if not self._roads.selected.isChecked() and (path := road_file_of(layer)):
                request.settings["roads"] = path
            else:
                self._roads.add_to(request)
        elif source != "download":
            raise JobError(
                f"On the Places tab, choose the {source} with the streets, or another source for them."
            )

    def _lay_out(self) -> None:
        streets = self._roads.layout()
        streets.insertWidget(streets.indexOf(self._roads.layers), self._source)
        streets.addWidget(self._file)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        for picker in (*self._places, self._roads, self._zones):
            layout.addWidget(picker)
        layout.addStretch()

    def _show_source(self) -> None:
        for widget in (self._roads.layers, self._roads.selected):
            widget.setVisible(self._source.currentData() == "layer")
        self._file.setVisible(self._source.currentData() == "file")
