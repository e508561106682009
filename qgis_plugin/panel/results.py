"""The tab for the last plan or check."""

from __future__ import annotations

import html
from collections.abc import Mapping
from functools import partial
from typing import Any

from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QHideEvent, QShowEvent
from qgis.PyQt.QtWidgets import QLabel, QMenu, QPushButton, QVBoxLayout, QWidget

from ..core.jobs import EXPORT_FORMATS
from ..core.results import PLAN, Result
from . import map_view
from .change_tools import ChangeTools
from .outline import Outline, Search, check_outline, plan_outline
from .selection import Selection
from .tree import Tree
from .widgets import button, prose, row

# By the percent that all driving and service take longer; 0 stands for random days.
STRESS_TESTS = {0: "Random delays", **{percent: f"All {percent} % slower" for percent in (10, 15, 25)}}
# Four buttons of the usual width would widen the dock.
BUTTON_PIXELS = 60


class ResultsTab(QWidget):
    export_requested = pyqtSignal(str)
    report_requested = pyqtSignal()
    stress_requested = pyqtSignal(int)
    result_changed = pyqtSignal()
    came_into_view = pyqtSignal()

    def __init__(self, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self.result: Result | None = None
        self._canvas = canvas
        self._totals = QLabel(objectName="totals", wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.tools, self.tree = ChangeTools(), Tree()
        self.tree.addActions(self.tools.context_actions())
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.selection = Selection(self.tree, canvas)
        self.selection.changed.connect(self._show_detail)
        self._search: Search | None = None
        self.tools.search.textChanged.connect(self._find)
        # A reason is a sentence, too long for a line of the tree.
        self._detail = prose()
        self._detail.setObjectName("detail")
        self._play = QPushButton("Play", objectName="play", checkable=True)
        self._play.setToolTip("Run the day in the Temporal Controller. Press again to see the whole day.")
        self._play.toggled.connect(self._toggle_play)
        canvas.temporalRangeChanged.connect(self._show_time)
        self.buttons = self._make_buttons()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 6, 4, 4)
        layout.setSpacing(3)
        for widget in (self._totals, self.tools, self.tree, self._detail, self.buttons):
            layout.addWidget(widget)
        self.show_result(None)

    def show_result(self, result: Result | None, keep_view: bool = False) -> None:
        """`keep_view` is for another version of the same plan."""
        self.result, self._search = result, None
        is_plan = result is not None and result.title == PLAN
        self._play.setChecked(False)
        self.selection.follow(result)
        for widget in (self.tools, self.buttons):
            widget.setVisible(is_plan)
        if result is None:
            self._totals.setText("Press <b>Check</b> or <b>Plan</b> to see results here.")
            self.tree.fill([""], [])
        else:
            outline = plan_outline(result.path) if is_plan else check_outline(result.path)
            self._show_totals(outline)
            self._totals.setToolTip(str(result.path))
            self.tree.fill(outline.headers, outline.lines, keep_view)
        if keep_view:
            self._find()
        else:
            self.tools.search.clear()
        self.result_changed.emit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.came_into_view.emit()

    def hideEvent(self, event: QHideEvent) -> None:
        """The halo goes when the line that it belongs to is out of sight."""
        self.selection.clear()
        super().hideEvent(event)

    def _make_buttons(self) -> QWidget:
        formats = {name: f"{label}…" for name, label in EXPORT_FORMATS.items()}
        export = _menu_button("Export", formats, self.export_requested)
        stress = _menu_button("Stress", STRESS_TESTS, self.stress_requested)
        stress.setToolTip("Replay the day with delays, and see who would be late.")
        report = button("Report", self.report_requested.emit, "Open a page with a map, timelines and charts.")
        buttons = QWidget()
        buttons.setLayout(row(self._play, stress, export, report))
        buttons.layout().setContentsMargins(0, 0, 0, 0)
        for each in (self._play, stress, export, report):
            each.setMinimumWidth(BUTTON_PIXELS)
        return buttons

    def _toggle_play(self, playing: bool) -> None:
        if playing and self.result and (routes := self.result.layer("routes")) is not None:
            map_view.set_clock(self._canvas, routes)
        self.selection.clear()
        map_view.play(self._canvas, playing)
        self._show_time()

    def _show_time(self) -> None:
        now = self._canvas.temporalRange().begin().toString("HH:mm")
        self._play.setText(now if self._play.isChecked() and now else "Play")

    def _show_totals(self, outline: Outline) -> None:
        cells = [
            f"<td>{name}</td><td><b>{html.escape(value)}</b></td>" for name, value in outline.totals.items()
        ]
        rows = "".join(f"<tr>{left}{right}</tr>" for left, right in zip(cells[::2], cells[1::2]))
        remarks = html.escape(" ".join(outline.remarks))
        warnings = "".join(f"<div><b>Warning:</b> {html.escape(text)}</div>" for text in outline.warnings)
        self._totals.setText(f'<table width="100%">{rows}</table>{remarks}{warnings}')

    def _find(self) -> None:
        if self.result is None or not self.tools.search.text().strip():
            self.tree.show_found(None)
            return
        self._search = self._search or Search(self.result.path)
        self.tree.show_found(self._search.line(self.tools.search.text()))

    def _show_detail(self) -> None:
        lines = self.selection.lines()
        is_sentence = len(lines) == 1 and len(lines[0].cells) == 1 and lines[0].children is None
        self._detail.setText(lines[0].cells[0] if is_sentence else "")
        self._detail.setVisible(is_sentence)


def _menu_button(text: str, entries: Mapping[Any, str], signal: Any) -> QPushButton:
    made = QPushButton(text)
    made.setMenu(QMenu(made))
    for value, label in entries.items():
        made.menu().addAction(label, partial(signal.emit, value))
    return made
