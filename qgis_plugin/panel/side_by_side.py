"""Choosing two plans, and their figures side by side."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from qgis.core import QgsProject
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtWidgets import QComboBox, QFileDialog, QLabel, QToolButton, QVBoxLayout, QWidget

from ..core.comparison import LOOKS, Side, figure_rows, read_side, remarks
from ..errors import JobError
from .figure_table import FigureTable
from .widgets import button, choice, choose, prose, row


class SideBySide(QWidget):
    comparison_requested = pyqtSignal()
    page_requested = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self._boxes = [choice({}) for _ in LOOKS]
        self._table = FigureTable("compared")
        self._remarks = prose()
        self._remarks.setObjectName("compared_remarks")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for look, box in zip(LOOKS, self._boxes):
            box.setObjectName(f"plan_{look.letter}")
            box.setAccessibleName(f"Plan {look.letter}")
            box.currentIndexChanged.connect(self._forget_figures)
            browse = QToolButton(text="…", objectName=f"browse_{look.letter}", toolTip="Another plan's file.")
            browse.clicked.connect(partial(self._browse, box))
            layout.addLayout(
                line := row(QLabel(f'<b style="color: {look.color}">{look.letter}</b>'), box, browse)
            )
            line.setStretch(1, 1)
        compare = button("Compare", self.comparison_requested.emit, "Their figures, and both on the map.")
        layout.addLayout(row(compare, button("Page of both", self.page_requested.emit)))
        layout.addWidget(self._table, 1)
        layout.addWidget(self._remarks)
        self._forget_figures()

    def offer(self, plan: Path, name: str = "") -> None:
        """Until two differ, the newer is B."""
        for box in self._boxes:
            if box.findData(str(plan)) < 0:
                box.addItem(name or plan.stem, str(plan))
                box.setItemData(box.count() - 1, str(plan), Qt.ItemDataRole.ToolTipRole)
        a, b = self._boxes
        if a.currentData() == b.currentData():
            choose(b, str(plan))

    def choose(self, a: Path, b: Path) -> None:
        for box, plan in zip(self._boxes, (a, b)):
            choose(box, str(plan))

    def withdraw(self, folder: Path | None = None) -> None:
        """The plans of one folder, or all."""
        for box in self._boxes:
            for index in reversed(range(box.count())):
                if folder in (None, Path(box.itemData(index)).parent):
                    box.removeItem(index)

    def sides(self) -> tuple[Side, Side]:
        if len({box.currentData() for box in self._boxes}) < len(self._boxes):
            raise JobError('Choose two different plans to compare. The buttons "…" take any plan\'s file.')
        a, b = (read_side(Path(box.currentData()), box.currentText()) for box in self._boxes)
        return a, b

    def show_figures(self, a: Side, b: Side) -> None:
        self._table.fill(["", "A", "B", "B less A"], figure_rows(a, b))
        self._remarks.setText(" ".join(remarks(a, b)))

    def _forget_figures(self) -> None:
        self._table.fill([], [])
        self._remarks.clear()

    def _browse(self, box: QComboBox, *_: object) -> None:
        start = box.currentData() or QgsProject.instance().homePath()
        name, _filter = QFileDialog.getOpenFileName(self, "Choose a plan", start, "GeoPackage (*.gpkg)")
        if name:
            self.offer(Path(name))
            choose(box, str(Path(name)))
