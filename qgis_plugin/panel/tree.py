"""The results' tree, in which customers are dragged to other vehicles."""

from __future__ import annotations

import html
import json
import math
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QMimeData, QRect, Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QIcon, QPainter, QPixmap
from qgis.PyQt.QtWidgets import QAbstractItemView, QHeaderView, QTreeWidget, QTreeWidgetItem

from .lines import Line

MIME_TYPE = "application/x-mftw-gis-selection"
SWATCH_PIXELS = 14
# Legible on a light theme and on a dark one.
PAST = QColor("#858585")


class Tree(QTreeWidget):
    # The selected lines were dropped on this vehicle.
    dropped = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__(objectName="tree", indentation=10, uniformRowHeights=True)
        self._locks: Collection[str] = ()
        self._now = -math.inf
        self._found: _Item | None = None
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(1)
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QAbstractItemView.DragDropMode.DragDrop)
        self.invisibleRootItem().setFlags(Qt.ItemFlag.ItemIsEnabled)
        self.itemExpanded.connect(self._fetch_children)

    def fill(self, headers: Sequence[str], lines: list[Line], keep_view: bool = False) -> None:
        """With `keep_view`, the lines that were open are opened again."""
        opened = {item.key for item in self._items() if keep_view and item.isExpanded()}
        scrolled = self.verticalScrollBar().value() if keep_view else 0
        self._found = None
        self.clear()
        self.setHeaderHidden(len(headers) < 2)
        self.setColumnCount(len(headers))
        self.setHeaderLabels(headers)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for line in lines:
            self._add(self.invisibleRootItem(), line).setExpanded(len(headers) == 1)
        for item in self._items():
            if item.key in opened:
                item.setExpanded(True)
        # The scroll bar learns its range only from a layout.
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def show_found(self, line: Line | None) -> None:
        """Above the vehicles, which stay, so that what is found can be dragged to them."""
        if self._found is not None:
            self.takeTopLevelItem(0)
        self._found = line and self._add(self.invisibleRootItem(), line, 0)
        if self._found is not None:
            self._found.setExpanded(True)
            self.scrollToTop()

    def mark(self, locks: Collection[str], now: float) -> None:
        """Padlocks, and grey for the past."""
        self._locks, self._now = locks, now
        for item in self._items():
            self._dress(item)

    def selected_lines(self) -> list[Line]:
        """Each has its vehicle's colour."""
        return [item.line._replace(color=item.color) for item in self.selectedItems()]

    def mimeTypes(self) -> list[str]:
        return [MIME_TYPE]

    def mimeData(self, items: Sequence[_Item]) -> QMimeData:
        data = QMimeData()
        data.setData(MIME_TYPE, json.dumps([item.line.cells[0] for item in items]).encode())
        return data

    def supportedDropActions(self) -> Any:
        """Were it a move, Qt would take the lines away before the engine has agreed."""
        return Qt.DropAction.CopyAction

    def dropMimeData(self, parent: _Item | None, _index: int, _data: QMimeData, _action: Any) -> bool:
        if parent is not None:
            self.dropped.emit(parent.line.vehicle)
        return parent is not None

    def _items(self, parent: QTreeWidgetItem | None = None) -> Iterator[_Item]:
        """Parents first, so that it also finds the children of one that is opened on the way."""
        parent = self.invisibleRootItem() if parent is None else parent
        for index in range(parent.childCount()):
            yield parent.child(index)
            yield from self._items(parent.child(index))

    def _fetch_children(self, item: _Item) -> None:
        if item.line.children and not item.childCount():
            for line in item.line.children():
                self._add(item, line)

    def _add(self, parent: QTreeWidgetItem, line: Line, index: int | None = None) -> _Item:
        item = _Item(line, line.color or getattr(parent, "color", ""))
        parent.insertChild(parent.childCount() if index is None else index, item)
        item.setFirstColumnSpanned(len(line.cells) == 1)
        self._dress(item)
        return item

    def _dress(self, item: _Item) -> None:
        line = item.line
        is_locked, is_past = line.lock in self._locks, line.ends <= self._now
        if line.lock:
            item.setIcon(0, _swatch(line.color, is_locked))
        for column in range(len(line.cells)):
            item.setData(column, Qt.ItemDataRole.ForegroundRole, PAST if is_past else None)
        states = ["locked"] * is_locked + ["past"] * is_past
        item.setData(0, Qt.ItemDataRole.AccessibleDescriptionRole, ", ".join(states))


class _Item(QTreeWidgetItem):
    def __init__(self, line: Line, color: str) -> None:
        super().__init__(list(line.cells))
        self.line, self.color = line, color
        # The same in the next plan, where a heading has another count.
        self.key = line.lock or line.cells[0].partition(" (")[0]
        tip = "<br>".join(html.escape(text) for text in (line.cells[0], line.tip) if text)
        for column in range(len(line.cells)):
            self.setToolTip(column, f"<p>{tip}</p>")
        for column in range(2, len(line.cells)):
            self.setTextAlignment(column, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if line.customer or line.trip:
            flags |= Qt.ItemFlag.ItemIsDragEnabled
        self.setFlags(flags | Qt.ItemFlag.ItemIsDropEnabled if line.vehicle else flags)
        if line.children:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)


def _swatch(color: str, is_locked: bool) -> QIcon:
    if not (color or is_locked):
        return QIcon()
    square = QPixmap(SWATCH_PIXELS, SWATCH_PIXELS)
    square.fill(QColor(color or "transparent"))
    if is_locked:
        painter = QPainter(square)
        QgsApplication.getThemeIcon("/locked.svg").paint(painter, QRect(square.rect()))
        painter.end()
    return QIcon(square)
