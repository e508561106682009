"""A layer's fields: the column that the engine takes for each, a value from it, and the user's say."""

from __future__ import annotations

import html

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import Qt, pyqtSignal
from qgis.PyQt.QtGui import QShowEvent
from qgis.PyQt.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from ..core.catalogue import Field, Role
from ..core.cells import first_cells
from .matcher import Matcher, Question
from .widgets import choose, narrow

AUTOMATIC = "Automatic"
SAMPLE_LETTERS = 7


class FieldForm(QWidget):
    changed = pyqtSignal()

    def __init__(self, role: Role, matcher: Matcher) -> None:
        super().__init__(visible=False)
        self._role, self._matcher = role, matcher
        self._layer: QgsVectorLayer | None = None
        self._rows = {field.name: _Row(field) for field in role.fields}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 4, 0, 0)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(1, 1)
        for number, row in enumerate(self._rows.values()):
            for column, widget in enumerate(row.widgets):
                grid.addWidget(widget, number, column)
            row.box.activated.connect(self.changed)
        self.changed.connect(self.match)

    def chosen(self) -> dict[str, str]:
        """The user's own choices. An empty name means no column."""
        return {name: row.box.currentData() for name, row in self._rows.items() if row.box.currentIndex() > 0}

    def list_columns(self, layer: QgsVectorLayer | None, chosen: dict[str, str]) -> None:
        self._layer = layer
        names = [] if layer is None else layer.fields().names()
        for name, row in self._rows.items():
            row.offer(names, chosen.get(name))
            if row.field.type == "coordinate":
                row.set_visible(name in chosen or (layer is not None and not layer.isSpatial()))
        self.match()

    def match(self) -> None:
        """A form that is folded away costs no reading of its layer."""
        self._matcher.forget(self._role.name)
        if self._layer is not None and self.isVisible():
            table = first_cells(self._layer)
            question = Question(self._role.name, table, self.chosen(), lambda found: self._show(table, found))
            self._matcher.ask(question)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.match()

    def _show(self, table: dict[str, list[str]], found: dict[str, list[str]]) -> None:
        for name, row in self._rows.items():
            columns = found.get(name, [])
            cells = table[columns[0]] if len(columns) == 1 else []
            row.show_match(columns, next(filter(None, cells), ""))


class _Row:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.box = narrow(QComboBox(objectName=field.name, toolTip=field.help))
        label = QLabel(field.title, toolTip=field.help)
        label.setBuddy(self.box)
        self._sample = QLabel(objectName=f"{field.name}_sample", textFormat=Qt.TextFormat.PlainText)
        self._sample.setFixedWidth(self._sample.fontMetrics().horizontalAdvance("0" * SAMPLE_LETTERS))
        self.widgets = label, self.box, self._sample

    def offer(self, names: list[str], chosen: str | None) -> None:
        self.box.clear()
        self.box.addItem(AUTOMATIC)
        self.box.addItem("None", "")
        # A chosen column that has gone stays, for the engine to name.
        for name in filter(None, dict.fromkeys([*names, chosen])):
            self.box.addItem(name, name)
        choose(self.box, chosen)
        self._show_sample("")

    def set_visible(self, visible: bool) -> None:
        for widget in self.widgets:
            widget.setVisible(visible)

    def show_match(self, columns: list[str], sample: str) -> None:
        if self.box.currentIndex() > 0:
            self.box.setItemText(0, AUTOMATIC)
        elif len(columns) > 1:
            self.box.setItemText(0, f"Choose: {' or '.join(columns)}")
        else:
            self.box.setItemText(0, f"Auto: {columns[0]}" if columns else "Not found")
        self._show_sample(sample)

    def _show_sample(self, text: str) -> None:
        line, metrics = " ".join(text.split()), self._sample.fontMetrics()
        self._sample.setText(metrics.elidedText(line, Qt.TextElideMode.ElideRight, self._sample.width()))
        self._sample.setToolTip(f"<p>{html.escape(text)}</p>" if text else "")
