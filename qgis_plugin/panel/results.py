"""The tab for the last plan or check."""

from __future__ import annotations

import html
from functools import partial

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QColor, QHideEvent
from qgis.PyQt.QtWidgets import (
    QHeaderView,
    QLabel,
    QMenu,
    QPushButton,
    QTreeWidget,
    QTreeWidgetItem,
    QVBoxLayout,
    QWidget,
)

from ..core.jobs import EXPORT_FORMATS
from ..core.results import PLAN, Result
from . import map_view
from .outline import Line, Outline, check_outline, plan_outline
from .spotlight import Spotlight
from .widgets import button, prose, row


class ResultsTab(QWidget):
    export_requested = pyqtSignal(str)
    report_requested = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.result: Result | None = None
        self._canvas = canvas
        self._spotlight = Spotlight(canvas)
        self._totals = QLabel(objectName="totals", wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self._tree = QTreeWidget(objectName="tree", indentation=14, uniformRowHeights=True)
        self._tree.header().setStretchLastSection(False)
        self._tree.itemSelectionChanged.connect(self._show_selected)
        self._tree.itemExpanded.connect(_Item.fetch_children)
        self._tree.itemActivated.connect(self._show_selected)
        # A reason is a sentence, too long for a line of the tree.
        self._detail = prose()
        self._detail.setObjectName("detail")
        self._play = QPushButton("Play", objectName="play", checkable=True)
        self._play.setToolTip("Run the day in the Temporal Controller. Press again to see the whole day.")
        self._play.toggled.connect(self._toggle_play)
        canvas.temporalRangeChanged.connect(self._show_time)
        self.buttons = self._make_buttons()
        layout = QVBoxLayout(self)
        for widget in (self._totals, self._tree, self._detail, self.buttons):
            layout.addWidget(widget)
        self.show_result(None)

    def show_result(self, result: Result | None) -> None:
        self.result = result
        self._play.setChecked(False)
        self._tree.clear()
        self._spotlight.clear()
        self._detail.hide()
        self._tree.setHeaderHidden(result is None or result.title != PLAN)
        self.buttons.setVisible(result is not None and result.title == PLAN)
        if result is None:
            self._totals.setText("Press <b>Check</b> or <b>Plan</b> to see results here.")
        else:
            self._totals.setToolTip(str(result.path))
            self._fill(plan_outline(result.path) if result.title == PLAN else check_outline(result.path))

    def hideEvent(self, event: QHideEvent) -> None:
        """The halo goes when the line that it belongs to is out of sight."""
        self._tree.clearSelection()
        super().hideEvent(event)

    def _make_buttons(self) -> QWidget:
        export = QPushButton("Export")
        export.setMenu(QMenu(export))
        for name, label in EXPORT_FORMATS.items():
            export.menu().addAction(f"{label}…", partial(self._request_export, name))
        report = button("Report", self.report_requested.emit, "Open a page with a map, timelines and charts.")
        buttons = QWidget()
        buttons.setLayout(row(self._play, export, report))
        buttons.layout().setContentsMargins(0, 0, 0, 0)
        return buttons

    def _request_export(self, file_format: str) -> None:
        self.export_requested.emit(file_format)

    def _toggle_play(self, playing: bool) -> None:
        if playing and self.result and (routes := self.result.layer("routes")) is not None:
            map_view.set_clock(self._canvas, routes)
        self._tree.clearSelection()
        map_view.play(self._canvas, playing)
        self._show_time()

    def _show_time(self) -> None:
        now = self._canvas.temporalRange().begin().toString("HH:mm")
        self._play.setText(now if self._play.isChecked() and now else "Play")

    def _fill(self, outline: Outline) -> None:
        cells = [
            f"<td>{name}</td><td><b>{html.escape(value)}</b></td>" for name, value in outline.totals.items()
        ]
        rows = "".join(f"<tr>{left}{right}</tr>" for left, right in zip(cells[::2], cells[1::2]))
        remarks = html.escape(" ".join(outline.remarks))
        warnings = "".join(f"<div><b>Warning:</b> {html.escape(text)}</div>" for text in outline.warnings)
        self._totals.setText(f'<table width="100%">{rows}</table>{remarks}{warnings}')
        self._tree.setColumnCount(len(outline.headers))
        self._tree.setHeaderLabels(outline.headers)
        self._tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self._tree.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        for line in outline.lines:
            item = _Item(self._tree, line)
            item.setExpanded(len(outline.headers) == 1)

    def _show_selected(self) -> None:
        item = next(iter(self._tree.selectedItems()), None)
        self._detail.hide()
        self._spotlight.clear()
        if item is None or self.result is None:
            return
        self._detail.setText(item.text(0))
        self._detail.setVisible(item.isFirstColumnSpanned() and item.parent() is not None)
        if (layer := self.result.layer(item.line.part)) is not None:
            where = item.line.expression
            self._spotlight.point_at(layer, where() if callable(where) else where, item.color)


class _Item(QTreeWidgetItem):
    def __init__(self, parent: QTreeWidget | _Item, line: Line) -> None:
        super().__init__(parent, list(line.cells))
        self.line = line
        self.color: str = line.color or getattr(parent, "color", "")
        self.setToolTip(0, f"<p>{html.escape(line.cells[0])}</p>")
        self.setTextAlignment(2, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.setFirstColumnSpanned(len(line.cells) == 1)
        if line.color:
            self.setData(0, Qt.ItemDataRole.DecorationRole, QColor(line.color))
        if line.children:
            self.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)

    def fetch_children(self) -> None:
        if self.line.children and not self.childCount():
            for child in self.line.children():
                _Item(self, child)
