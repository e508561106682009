"""Runs inside QGIS: working the panel's widgets, which are found by their text or name."""

import time

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QEvent, QEventLoop, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAbstractButton,
    QAction,
    QComboBox,
    QDockWidget,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QPlainTextEdit,
    QTabWidget,
    QTextBrowser,
    QTreeWidget,
    QWidget,
)
from qgis.utils import iface

PATIENCE = 500


class Hands:
    def settle(self, milliseconds=20):
        loop = QEventLoop()
        QTimer.singleShot(milliseconds, loop.quit)
        loop.exec()
        QgsApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def until(self, condition, milliseconds=50):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, "Waited in vain."
            self.settle(milliseconds)

    def dock(self):
        return iface.mainWindow().findChild(QDockWidget, "mftw_gis")

    def widget(self, path):
        """`customers/demand` is the widget named demand within the one named customers."""
        found = self.dock()
        for name in path.split("/"):
            found = found.findChild(QWidget, name)
        return found

    def open_panel(self):
        action = next(a for a in iface.pluginToolBar().actions() if a.text() == "Plan Deliveries")
        if not action.isChecked():
            action.trigger()
        self.wait()

    def tab(self, title=None):
        tabs = self.dock().findChild(QTabWidget)
        if title:
            tabs.setCurrentIndex([tabs.tabText(index) for index in range(tabs.count())].index(title))
        return tabs.tabText(tabs.currentIndex())

    def buttons(self):
        return [button.text() for button in self._buttons(self.dock())]

    def click(self, text, within=None, wait=True):
        (button,) = [
            b
            for b in self._buttons(self.widget(within) if within else self.dock())
            if text in (b.text(), b.objectName())
        ]
        QTest.mouseClick(button, Qt.MouseButton.LeftButton)
        if wait:
            self.wait()

    def let_map_rest(self):
        self.settle(500)
        self.until(lambda: not iface.mapCanvas().isDrawing())

    def time_click(self, text):
        """Seconds until the job's outcome is in the panel, once the map is at rest. For the benchmark."""
        self.let_map_rest()
        started = time.perf_counter()
        self.click(text, wait=False)
        self.until(lambda: "Cancel" not in self.buttons(), milliseconds=10)
        return time.perf_counter() - started

    def menu(self, text, entry):
        (button,) = [button for button in self._buttons(self.dock()) if button.text() == text]
        menu = button.findChild(QMenu) or button.defaultAction().menu()
        menu.aboutToShow.emit()
        next(action for action in menu.actions() if action.text() == entry).trigger()
        self.wait()

    def will_browse_to(self, path):
        """Answer the next file dialog."""
        QFileDialog.getOpenFileName = lambda *_: (path, "")
        QFileDialog.getExistingDirectory = lambda *_: path

    def wait(self):
        self.until(lambda: "Cancel" not in self.buttons())

    def wait_for_status(self, words):
        self.until(lambda: words in self.text("status") or "Cancel" not in self.buttons())
        return self.text("status")

    def wait_for_text(self, path, text):
        self.until(lambda: self.text(path) == text)

    def lacking(self, paths):
        return [path for path in paths if self.widget(path) is None]

    def pick(self, path, text):
        box = self._combo(path)
        assert box.findText(text) >= 0, f"{text} is not offered."
        box.setCurrentIndex(box.findText(text))
        box.activated.emit(box.currentIndex())

    def enter(self, path, value):
        widget = self.widget(path)
        for setter in ("setPlainText", "setFilePath", "setValue", "setChecked", "setText"):
            if hasattr(widget, setter):
                return getattr(widget, setter)(value)
        raise TypeError(path)

    def type(self, path, text):
        QTest.keyClicks(self.widget(path), text)

    def text(self, path):
        widget = self.widget(path)
        if isinstance(widget, QPlainTextEdit):
            return widget.toPlainText()
        if isinstance(widget, (QLabel, QLineEdit)) or hasattr(widget, "value"):
            return widget.text()
        return widget.filePath() if hasattr(widget, "filePath") else self._combo(path).currentText()

    def fleet_labels(self):
        table = self.widget("fleet")
        return [table.verticalHeaderItem(index).text() for index in range(table.rowCount())]

    def fleet(self, label, column=None, text=None):
        """A row of the fleet table, after typing `text` into one of its columns."""
        table = self.widget("fleet")
        row = self.fleet_labels().index(label)
        if text is not None:
            table.item(row, column).setText(text)
        return [table.item(row, index).text() for index in range(table.columnCount())]

    def tree(self, *path):
        """The lines under an item of the results."""
        parent = self._item(path)
        return [parent.child(index).text(0) for index in range(parent.childCount())]

    def click_item(self, *path, adding=False):
        tree, item = self.dock().findChild(QTreeWidget), self._item(path)
        tree.scrollToItem(item)
        self.settle()
        keys = Qt.KeyboardModifier.ControlModifier if adding else Qt.KeyboardModifier.NoModifier
        QTest.mouseClick(tree.viewport(), Qt.MouseButton.LeftButton, keys, tree.visualItemRect(item).center())

    def messages(self):
        """The plugin's; QGIS adds its own after any slow task."""
        texts = [item.findChild(QTextBrowser).toPlainText() for item in iface.messageBar().items()]
        return [text for text in texts if text.startswith("MFTW-GIS")]

    def traces(self):
        """How many of the things that the plugin adds are there."""
        actions = [a for a in iface.mainWindow().findChildren(QAction) if a.text() == "Plan Deliveries"]
        provider = QgsApplication.processingRegistry().providerById("mftw")
        return {"dock": self.dock() is not None, "actions": len(actions), "provider": provider is not None}

    def _buttons(self, parent):
        return [b for b in parent.findChildren(QAbstractButton) if b.isVisible() and b.isEnabled()]

    def _combo(self, path):
        widget = self.widget(path)
        if isinstance(widget, QComboBox):
            return widget
        return next(box for box in widget.findChildren(QComboBox) if hasattr(box, "currentLayer"))

    def _item(self, path):
        item = self.dock().findChild(QTreeWidget).invisibleRootItem()
        for start in path:
            children = (item.child(index) for index in range(item.childCount()))
            item = next(child for child in children if child.text(0).startswith(start))
            item.setExpanded(True)
        return item
