"""A study's advice, and the table of its scenarios."""

from __future__ import annotations

import html
from pathlib import Path

from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QTextBrowser, QVBoxLayout, QWidget

from ..core.study import Run, Study
from .figure_table import FigureTable
from .widgets import button, prose, row

MARKS = {"recommended": "★ ", "tie": "≈ ", "": ""}
MOST_ROWS = 6


class StudyOutcome(QWidget):
    plan_requested = pyqtSignal(object)
    page_requested = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.study: Study | None = None
        self._advice = QTextBrowser(objectName="advice", openLinks=False)
        self._advice.document().setIndentWidth(14)
        self._table = FigureTable("scenarios")
        self._table.itemSelectionChanged.connect(self._request_plan)
        # The map may have moved on since the row was selected.
        self._table.itemActivated.connect(self._request_plan)
        self._foot = QWidget()
        page = button("Page", self.page_requested.emit, "Open the study as a page with charts, to hand on.")
        self._foot.setLayout(row(prose("★ recommended, ≈ a tie. Click a row for its map."), page))
        self._foot.layout().setContentsMargins(0, 0, 0, 0)
        self._foot.layout().setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._advice, self._table, self._foot):
            layout.addWidget(widget)
        self.show_study(None)

    def show_study(self, study: Study | None) -> None:
        self.study = study
        self.mark(None)
        for widget in (self._table, self._foot):
            widget.setVisible(study is not None)
        if study is None:
            self._advice.setHtml("Press <b>Run study</b> to see its advice here.")
        else:
            self._advice.setHtml(_markup(study))
            self._fill(study.runs)

    def mark(self, plan: Path | None) -> None:
        """Select the row of the plan that is on the map, if it has one."""
        self._table.blockSignals(True)
        if self.study and plan and (run := self.study.run_in(plan)):
            self._table.selectRow(self.study.runs.index(run))
        else:
            self._table.clearSelection()
        self._table.blockSignals(False)

    def _fill(self, runs: list[Run]) -> None:
        columns = {"total_day": "A day", "unserved": "Unserved", "hubs": "Hubs", "drivers": "Drivers"}
        columns["hours"] = "Hours"
        if not any(run.totals.get("unserved") for run in runs):
            del columns["unserved"]
        rows = [[MARKS[run.verdict] + run.name, *(_cell(run, key) for key in columns)] for run in runs]
        self._table.fill(["Scenario", *columns.values()], rows)
        self._table.horizontalHeaderItem(1).setToolTip(
            "The operating cost, and a day's share of what is bought."
        )
        self._table.fit_height(MOST_ROWS)
        for index, run in enumerate(runs):
            self._table.item(index, 0).setToolTip(f"<p>{html.escape(f'{run.name}: {run.status}')}</p>")

    def _request_plan(self) -> None:
        if self.study is not None and (selected := self._table.selectedIndexes()):
            run = self.study.runs[selected[0].row()]
            if run.file:
                self.plan_requested.emit(self.study.plan_of(run))


def _markup(study: Study) -> str:
    headline, *points = (html.escape(text.replace("`", "")) for text in study.advice)
    warnings = "".join(f"<p><b>Warning:</b> {html.escape(text)}</p>" for text in study.warnings)
    return f"<p><b>{headline}</b></p><ul>{''.join(f'<li>{point}</li>' for point in points)}</ul>{warnings}"


def _cell(run: Run, key: str) -> str:
    if not run.file:
        return run.status.partition(":")[0] if key == "total_day" else ""
    # To the engine, the yard of a depot is a hub.
    value = 0 if key == "hubs" and run.is_baseline else run.totals[key]
    return f"{value:,.1f}" if key in ("total_day", "hours") else f"{value:,.0f}"
