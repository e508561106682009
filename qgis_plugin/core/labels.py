"""Labels for the layers that bring no style of their own."""

from __future__ import annotations

from qgis.core import QgsPalLayerSettings, QgsTextFormat, QgsVectorLayer, QgsVectorLayerSimpleLabeling
from qgis.PyQt.QtGui import QColor

GAP_MM = 3


def label_by_id(layer: QgsVectorLayer, color: str) -> None:
    text = QgsTextFormat()
    font, halo = text.font(), text.buffer()
    font.setBold(True)
    halo.setEnabled(True)
    text.setFont(font)
    text.setBuffer(halo)
    text.setColor(QColor(color))
    settings = QgsPalLayerSettings()
    settings.fieldName, settings.dist = "id", GAP_MM
    settings.setFormat(text)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)
