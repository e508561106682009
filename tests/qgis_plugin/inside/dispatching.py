"""Runs inside QGIS: what a dispatcher does to a plan, and sees of it."""

import time

from hands import Hands
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProject
from qgis.gui import QgsAttributeDialog
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QPoint, Qt
from qgis.PyQt.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QPushButton
from qgis.utils import iface

LEFT, NO_KEYS = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Dispatching(Hands):
    def cells(self, *path):
        item = self._item(path)
        return [item.text(column) for column in range(item.columnCount())]

    def state_of(self, *path):
        """What a padlock or grey text shows."""
        return self._item(path).data(0, Qt.ItemDataRole.AccessibleDescriptionRole)

    def open_lines(self):
        root = self.widget("tree").invisibleRootItem()
        return [item.text(0) for item in map(root.child, range(root.childCount())) if item.isExpanded()]

    def drop_on(self, *path):
        self._carry_to(path)()
        self.wait()

    def time_drop(self, *path):
        """Seconds until the map has drawn what comes of a drop. For the benchmark."""
        canvas, drawn = iface.mapCanvas(), []
        # Looking for buttons again and again would slow what is timed.
        (cancel,) = [button for button in self.dock().findChildren(QPushButton) if button.text() == "Cancel"]
        self.let_map_rest()

        def note_time():
            drawn.append(time.perf_counter())

        canvas.mapCanvasRefreshed.connect(note_time)
        let_go = self._carry_to(path)
        started = time.perf_counter()
        let_go()
        self.until(cancel.isHidden)
        answered = time.perf_counter()
        self.let_map_rest()
        canvas.mapCanvasRefreshed.disconnect(note_time)
        return max([answered, *drawn]) - started

    def view_all(self, name):
        iface.setActiveLayer(self._layer(name))
        iface.zoomToActiveLayer()

    def click_map(self, lon, lat):
        self.let_map_rest()
        QTest.mouseClick(iface.mapCanvas().viewport(), LEFT, NO_KEYS, self._pixel(lon, lat))

    def fill_form(self, **values):
        """QGIS's form for a new feature."""
        (dialog,) = [
            w for w in QApplication.topLevelWidgets() if w.inherits("QgsAttributeDialog") and w.isVisible()
        ]
        form = sip.cast(dialog, QgsAttributeDialog).attributeForm()
        for name, value in values.items():
            form.changeAttribute(name, value)
        dialog.accept()
        self.settle()
        self.wait()

    def edit(self, name, where, field, value):
        layer = self._layer(name)
        layer.startEditing()
        for feature in layer.getFeatures(where):
            layer.changeAttributeValue(feature.id(), layer.fields().indexOf(field), value)

    def end_editing(self, name, save):
        return self._layer(name).commitChanges() if save else self._layer(name).rollBack()

    def is_shown(self, name, shown=None):
        node = QgsProject.instance().layerTreeRoot().findLayer(self._layer(name))
        if shown is not None:
            node.setItemVisibilityChecked(shown)
        return node.isVisible()

    def staleness(self):
        """Once the panel has read the inputs again."""
        watch = self.dock()._parts.watch
        self.until(lambda: not watch._settled.isActive() and (not watch._reading or watch._reading.done()))
        self.settle()
        return self.text("stale")

    def darkness(self, lon, lat):
        """Of the map as it is on the screen, from 0 to 255, in the darkest pixel near a place."""
        self.let_map_rest()
        picture, centre = iface.mapCanvas().viewport().grab().toImage(), self._pixel(lon, lat)
        near = [centre + QPoint(x, y) for x in range(-3, 4) for y in range(-3, 4)]
        return 255 - min(picture.pixelColor(point).lightness() for point in near)

    def _carry_to(self, path):
        """Drags the selected lines, and returns what lets go. Qt's own drag would wait for a real pointer."""
        tree, item = self.widget("tree"), self._item(path)
        tree.scrollToItem(item)
        data, point = tree.model().mimeData(tree.selectedIndexes()), tree.visualItemRect(item).center()

        def send(kind):
            QApplication.sendEvent(
                tree.viewport(), kind(point, Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)
            )

        send(QDragEnterEvent)
        send(QDragMoveEvent)
        return lambda: send(QDropEvent)

    def _pixel(self, lon, lat):
        canvas = iface.mapCanvas()
        crs = QgsCoordinateReferenceSystem("EPSG:4326"), canvas.mapSettings().destinationCrs()
        point = QgsCoordinateTransform(*crs, QgsProject.instance()).transform(QgsPointXY(lon, lat))
        return canvas.getCoordinateTransform().transform(point).toQPointF().toPoint()

    def _layer(self, name):
        (layer,) = QgsProject.instance().mapLayersByName(name)
        return layer
