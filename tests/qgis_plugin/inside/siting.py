"""Runs inside QGIS: what a planner does with a study, and sees of it."""

from pathlib import Path

import processing
from dispatching import Dispatching
from qgis.core import QgsProcessingFeedback, QgsProject, QgsRenderContext
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QAbstractButton, QLabel, QTabWidget


class Impatient(QgsProcessingFeedback):
    def setProgressText(self, stage):  # noqa: N802
        if stage.startswith("Planning"):
            self.cancel()


class Siting(Dispatching):
    def advice(self):
        return self.widget("advice").toPlainText()

    def table(self, name):
        """By its first cell, each row's other cells under their headers."""
        table = self.widget(name)
        headers = {n: table.horizontalHeaderItem(n).text() for n in range(1, table.columnCount())}
        return {
            table.item(row, 0).text(): {header: table.item(row, n).text() for n, header in headers.items()}
            for row in range(table.rowCount())
        }

    def click_row(self, name, words):
        table = self.widget(name)
        (item,) = [i for i in table.findItems(words, Qt.MatchFlag.MatchContains) if i.column() == 0]
        table.scrollToItem(item)
        QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.visualItemRect(item).center())

    def selected_rows(self, name):
        return [item.text() for item in self.widget(name).selectedItems() if item.column() == 0]

    def wait_for_file(self, path):
        self.until(lambda: Path(path).exists() or "Cancel" not in self.buttons())

    def cancel_once_planning(self, name, **values):
        return processing.run(name, values, feedback=Impatient())

    def shown_groups(self):
        groups = QgsProject.instance().layerTreeRoot().findGroups()
        return [group.name() for group in groups if group.isVisible()]

    def drawn(self, name, field):
        """The features that the layer's style has a symbol for."""
        layer, context = self._layer(name), QgsRenderContext()
        renderer = layer.renderer().clone()
        renderer.startRender(context, layer.fields())
        values = [row[field] for row in layer.getFeatures() if renderer.willRenderFeature(row, context)]
        renderer.stopRender(context)
        return values

    def captions(self):
        """Of every button, label and tab, in sight or not."""
        tabs = self.dock().findChild(QTabWidget)
        widgets = self.dock().findChildren((QAbstractButton, QLabel))
        return [*(widget.text() for widget in widgets), *map(tabs.tabText, range(tabs.count()))]
