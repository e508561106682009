"""The tab for siting hubs: a study's question, its answer, and two plans side by side."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtWidgets import QToolBox

from ..core.study import Study, read_study
from .side_by_side import SideBySide
from .study_form import StudyForm
from .study_outcome import StudyOutcome
from .widgets import scrolling


class StudyTab(QToolBox):
    def __init__(self) -> None:
        super().__init__()
        self.form, self.outcome, self.side_by_side = StudyForm(), StudyOutcome(), SideBySide()
        self.addItem(scrolling(self.form), "Hubs and scenarios")
        self.addItem(self.outcome, "Advice")
        self.addItem(self.side_by_side, "Two plans side by side")
        self.layout().setSpacing(2)
        self.layout().setContentsMargins(4, 4, 4, 4)

    def show_study(self, study: Study | None) -> None:
        if earlier := self.outcome.study:
            self.side_by_side.withdraw(earlier.folder)
        self.outcome.show_study(study)
        self.setCurrentIndex(0 if study is None else self.indexOf(self.outcome))
        if study is None:
            return
        for run in study.runs:
            if run.file:
                self.side_by_side.offer(study.plan_of(run), run.name)
        if study.recommended and study.rival:
            self.side_by_side.choose(study.plan_of(study.recommended), study.plan_of(study.rival))

    def follow(self, plan: Path | None) -> None:
        """The plan on the map brings its study along, whether it comes from a file or from Processing."""
        if plan is not None:
            if (study := read_study(plan.parent)) and study != self.outcome.study and study.run_in(plan):
                self.show_study(study)
            self.side_by_side.offer(plan)
        self.outcome.mark(plan)

    def state(self) -> dict[str, Any]:
        study = self.outcome.study
        folder = QgsProject.instance().writePath(str(study.folder)) if study else ""
        return {**self.form.state(), "folder": folder}

    def restore(self, state: dict[str, Any]) -> None:
        self.form.restore(state)
        self.side_by_side.withdraw()
        folder = QgsProject.instance().readPath(state.get("folder", ""))
        self.show_study(read_study(Path(folder)) if folder else None)
