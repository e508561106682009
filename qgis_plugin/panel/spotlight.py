"""Pointing at features on the map. QGIS's own selection colour is lost among a dozen routes.

It is all drawn over the map, so no layer's style changes and nothing is rendered again.
"""

from __future__ import annotations

from typing import Any

from qgis.core import QgsFeatureRequest, QgsGeometry, QgsPointXY, QgsVectorLayer
from qgis.gui import QgsMapCanvas, QgsMapCanvasItem, QgsRubberBand
from qgis.PyQt.QtCore import QRectF, Qt
from qgis.PyQt.QtGui import QColor, QPainter, QPen

from .lines import stop_number
from .map_view import frame

PLAIN = "#e6007e"
ALPHA = 110
VEIL = QColor(255, 255, 255, 175)
LINE_PIXELS = 4
POINT_PIXELS = 28
BADGE_PIXELS = 17
# The rendered map is at -10, and rubber bands are at 0.
UNDER_BANDS, OVER_BANDS = -5, 5


class Spotlight:
    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self._band: QgsRubberBand | None = None
        self._overlays: list[_Overlay] = []

    def point_at(self, layer: QgsVectorLayer, expression: str, color: str) -> None:
        """Put a halo on points. Draw lines anew, and dim all else."""
        self.clear()
        features = layer.getFeatures(QgsFeatureRequest().setFilterExpression(expression))
        shapes = [feature.geometry() for feature in features if feature.hasGeometry()]
        if not shapes:
            return
        shape, ink = QgsGeometry.collectGeometry(shapes), QColor(color or PLAIN)
        is_line = shape.length() > 0
        if is_line:
            self._overlays.append(_Veil(self._canvas, UNDER_BANDS))
        else:
            ink.setAlpha(ALPHA)
        self._band = QgsRubberBand(self._canvas, layer.geometryType())
        self._band.setColor(ink)
        self._band.setWidth(LINE_PIXELS if is_line else 0)
        self._band.setIcon(QgsRubberBand.IconType.ICON_CIRCLE)
        self._band.setIconSize(POINT_PIXELS)
        self._band.setToGeometry(shape, layer)

    def number(self, stops: QgsVectorLayer, expression: str) -> None:
        """Draw the stops anew too, since the map's own numbers are dimmed."""
        to_map = self._canvas.mapSettings().layerToMapCoordinates
        badges = [
            (to_map(stops, stop.geometry().asPoint()), stop_number(stop), QColor(stop["color"]))
            for stop in stops.getFeatures(f"role = 'customer' AND ({expression})")
            if stop.hasGeometry()
        ]
        self._overlays.append(_Badges(self._canvas, badges))

    def bring_into_view(self) -> None:
        if self._band is not None:
            frame(self._canvas, [self._band.asGeometry().boundingBox()])

    def clear(self) -> None:
        for item in (self._band, *self._overlays):
            if item is not None:
                self._canvas.scene().removeItem(item)
        self._band, self._overlays = None, []


class _Overlay(QgsMapCanvasItem):
    """It covers whatever the canvas shows."""

    def __init__(self, canvas: QgsMapCanvas, height: int) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.setZValue(height)

    def boundingRect(self) -> QRectF:
        return QRectF(self._canvas.viewport().rect())

    def updatePosition(self) -> None:
        self.prepareGeometryChange()
        self.update()


class _Veil(_Overlay):
    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.fillRect(self.boundingRect(), VEIL)


class _Badges(_Overlay):
    def __init__(self, canvas: QgsMapCanvas, badges: list[tuple[QgsPointXY, str, QColor]]) -> None:
        super().__init__(canvas, OVER_BANDS)
        self._badges = badges

    def paint(self, painter: QPainter, *_: Any) -> None:
        font = painter.font()
        font.setBold(True)
        font.setPixelSize(round(0.6 * BADGE_PIXELS))
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor("white")))
        for point, number, color in self._badges:
            width = painter.fontMetrics().horizontalAdvance(number) + BADGE_PIXELS / 2
            box = QRectF(0, 0, width, BADGE_PIXELS)
            box.moveCenter(self.toCanvasCoordinates(point))
            painter.setBrush(color)
            painter.drawRoundedRect(box, BADGE_PIXELS / 2, BADGE_PIXELS / 2)
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, number)
