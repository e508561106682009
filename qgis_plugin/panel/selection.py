"""What the user has selected of a result, in the tree or on the map, whichever came last."""

from __future__ import annotations

from qgis.core import QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QApplication

from ..compat import is_null
from ..core.results import Result
from ..core.stored import among, rows
from .lines import Line
from .spotlight import Spotlight
from .tree import Tree

# The layers on which customers can be selected, with the field that names them.
CUSTOMER_FIELDS = {"assignments": "id", "unserved": "id", "stops": "place"}


class Selection(QObject):
    changed = pyqtSignal()

    def __init__(self, tree: Tree, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._tree, self._spotlight = tree, Spotlight(canvas)
        self._result: Result | None = None
        tree.itemSelectionChanged.connect(self._follow_tree)
        tree.itemClicked.connect(self._spotlight.bring_into_view)
        tree.itemActivated.connect(self._spotlight.bring_into_view)

    def follow(self, result: Result | None) -> None:
        for layer in self._layers().values():
            layer.selectionChanged.disconnect(self._follow_map)
        self._result = result
        for layer in self._layers().values():
            layer.selectionChanged.connect(self._follow_map)
        self.clear()

    def clear(self) -> None:
        self._tree.clearSelection()
        self._spotlight.clear()
        self.changed.emit()

    def lines(self) -> list[Line]:
        return self._tree.selected_lines()

    def has_customers(self) -> bool:
        return any(line.customer or line.lock for line in self.lines()) or bool(self._on_map())

    def customers(self) -> list[str]:
        """A trip or a vehicle stands for all of its own."""
        lines = self.lines()
        if not lines or self._result is None:
            return self._on_map()
        names = [line.customer for line in lines if line.customer]
        if driven := _any_of([line for line in lines if line.lock]):
            stops = rows(self._result.path, "stops", f"role = 'customer' AND ({driven})")
            names += [stop["place"] for stop in stops]
        return list(dict.fromkeys(names))

    def _follow_tree(self) -> None:
        self._spotlight.clear()
        if (lines := self.lines()) and self._result is not None:
            for layer in self._layers().values():
                layer.removeSelection()
            self._point_at(self._result, lines)
            # A press may begin a drag, during which the map should keep still.
            if QApplication.mouseButtons() == Qt.MouseButton.NoButton:
                self._spotlight.bring_into_view()
        self.changed.emit()

    def _point_at(self, result: Result, lines: list[Line]) -> None:
        last = lines[-1]
        where = _any_of([line for line in lines if line.part == last.part])
        if (layer := result.layer(last.part)) is not None:
            is_one_colour = all(line.color == last.color for line in lines)
            self._spotlight.point_at(layer, where, last.color if is_one_colour else "")
        if last.part == "routes" and (stops := result.layer("stops")) is not None:
            self._spotlight.number(stops, where)

    def _follow_map(self) -> None:
        names = self._on_map()
        if names or not self.lines():
            self._tree.clearSelection()
            self._spotlight.clear()
        if names and (layer := self._layers().get("assignments")) is not None:
            self._spotlight.point_at(layer, among("id", names), "")
        self.changed.emit()

    def _on_map(self) -> list[str]:
        names = [
            feature[CUSTOMER_FIELDS[part]]
            for part, layer in self._layers().items()
            for feature in layer.selectedFeatures()
            if part != "stops" or feature["role"] == "customer"
        ]
        return list(dict.fromkeys(name for name in names if not is_null(name)))

    def _layers(self) -> dict[str, QgsVectorLayer]:
        found = {part: self._result.layer(part) for part in CUSTOMER_FIELDS} if self._result else {}
        return {part: layer for part, layer in found.items() if layer is not None}


def _any_of(lines: list[Line]) -> str:
    return " OR ".join(f"({line.where()})" for line in lines)
