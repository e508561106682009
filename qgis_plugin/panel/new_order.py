"""Adding an order with QGIS's own tool and form, so that the layer's defaults and constraints hold."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt, pyqtSignal

from ..errors import JobError


class NewOrder(QObject):
    """The order is an unsaved edit like any other: saving the layer is left to the user."""

    added = pyqtSignal()
    # With an order or without.
    ended = pyqtSignal()
    _placed = pyqtSignal()

    def __init__(self, iface: Any) -> None:
        super().__init__()
        self._iface = iface
        self._layer: QgsVectorLayer | None = None
        self._selects = False
        # Queued, so that QGIS has finished with the feature.
        self._placed.connect(self._finish, Qt.ConnectionType.QueuedConnection)

    def begin(self, layer: QgsVectorLayer, selected_only: bool) -> None:
        self.give_up()
        if not (layer.isEditable() or layer.startEditing()):
            raise JobError(
                f'QGIS cannot edit the layer "{layer.name()}": export it as a GeoPackage and choose that, '
                "or add the order to its file and reload it."
            )
        self._iface.setActiveLayer(layer)
        # The tool opens a table's form only as it is taken up.
        self._iface.actionPan().trigger()
        self._layer, self._selects = layer, selected_only
        layer.featureAdded.connect(self._take)
        layer.beforeCommitChanges.connect(self.give_up)
        self._iface.actionAddFeature().toggled.connect(self._follow_tool)
        self._iface.actionAddFeature().trigger()

    def give_up(self) -> None:
        layer, self._layer = self._layer, None
        if layer is None:
            return
        if not sip.isdeleted(layer):
            layer.featureAdded.disconnect(self._take)
            layer.beforeCommitChanges.disconnect(self.give_up)
        self._iface.actionAddFeature().toggled.disconnect(self._follow_tool)
        self.ended.emit()

    def _follow_tool(self, is_in_hand: bool) -> None:
        if not is_in_hand:
            self.give_up()

    def _take(self, feature_id: int) -> None:
        if self._selects and self._layer is not None:
            self._layer.select(feature_id)
        self.give_up()
        self._placed.emit()

    def _finish(self) -> None:
        self._iface.actionPan().trigger()
        self.added.emit()
