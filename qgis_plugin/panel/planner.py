"""What the buttons for siting hubs do: a trial case, proposals, a study, and a comparison."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtGui import QDesktopServices

from ..core import comparison, siting
from ..core.catalogue import HUBS
from ..core.results import PLAN, fresh_path
from ..core.study import PAGE, Study, next_folder, run_study
from ..core.wording import as_file_name
from ..errors import JobError
from . import map_view, messages
from .parts import Parts


class Planner:
    def __init__(
        self,
        parts: Parts,
        iface: Any,
        start: Callable[..., None],
        open_case: Callable[[Path], None],
        put_on_map: Callable[[Path], None],
    ) -> None:
        self._parts, self._tab = parts, parts.study
        self._canvas, self._bar = iface.mapCanvas(), iface.messageBar()
        self._start, self._open_case, self._put_on_map = start, open_case, put_on_map
        for signal, action in (
            (parts.trial_box.requested, self._make_trial),
            (self._tab.form.hubs_requested, self._propose_hubs),
            (self._tab.form.study_requested, self._run_study),
            (self._tab.outcome.plan_requested, self._show_scenario),
            (self._tab.outcome.page_requested, self._open_study_page),
            (self._tab.side_by_side.comparison_requested, self._compare),
            (self._tab.side_by_side.page_requested, self._open_comparison_page),
        ):
            signal.connect(lambda *arguments, action=action: self._attempt(action, *arguments))
        parts.results.result_changed.connect(self._follow_result)

    def _attempt(self, action: Callable[..., None], *arguments: Any) -> None:
        try:
            action(*arguments)
        except (JobError, OSError) as error:
            messages.clear(self._bar)
            self._parts.activity.failed.emit(JobError(str(error)))

    def _make_trial(self) -> None:
        trial = self._parts.trial_box.trial()
        output = self._fresh_path(as_file_name(trial.extract.name.partition(".")[0]), ".gpkg")

        def finish(case: Path) -> None:
            self._parts.trial_box.hide()
            self._open_case(case)
            self._tab.form.at_premises.setChecked(True)
            self._saved("The trial is", case, "The notes say what is made up.")

        self._parts.notes.clear()
        self._start(
            "Making the trial case",
            lambda engine, listener: siting.make_trial(engine, trial, output, listener),
            finish,
        )

    def _propose_hubs(self) -> None:
        request, output = self._parts.request(needs_hubs=False), self._fresh_path("hubs", ".gpkg")
        count, at_premises = self._tab.form.count.value(), self._tab.form.at_premises.isChecked()

        def finish(answer: dict[str, Any]) -> None:
            layer = siting.add_proposal(
                QgsProject.instance(), output, self._parts.places.layers().get(HUBS.name)
            )
            self._parts.places.take_hubs(layer)
            map_view.zoom_to_layers(self._canvas, [layer], unless_seen=True)
            for hub in answer["candidates"]:
                self._parts.notes.appendPlainText(_described(hub))
            self._saved("The hubs are", output, "The Places tab now has them, and the notes list them.")
            missed = answer["out_of_reach"]
            gaps = [f"Customers that none of these hubs can serve: {missed:,}."] if missed else []
            messages.warn(self._bar, [*gaps, *answer["warnings"]])

        self._parts.notes.clear()
        self._start(
            "Proposing hubs",
            lambda engine, listener: siting.propose_hubs(
                engine, request, count, at_premises, output, listener
            ),
            finish,
        )

    def _run_study(self) -> None:
        request, lists = self._parts.request(), self._tab.form.lists()
        self._tab.form.add_to(request)
        folder = next_folder(self._parts.options.folder())
        self._parts.notes.clear()
        self._start(
            "Running the study",
            lambda engine, listener: run_study(engine, request, lists, folder, listener),
            self._show_study,
            stoppable=True,
        )

    def _show_study(self, study: Study) -> None:
        failures = [f'"{run.name}" failed. The Notes tab says why.' for run in study.failures]
        messages.warn(self._bar, [*failures, *study.warnings])
        if not study.advice:
            self._parts.activity.say("The study ended before any scenario had a plan.")
            return
        self._tab.show_study(study)
        self._parts.tabs.setCurrentWidget(self._tab)
        self._saved("The study is", study.folder, "Run it again to resume." if study.was_stopped else "")
        if study.recommended:
            self._put_on_map(study.plan_of(study.recommended))

    def _show_scenario(self, plan: Path) -> None:
        if not plan.is_file():
            raise JobError(f"{plan} is no longer there. Put it back, or run the study again.")
        self._put_on_map(plan)

    def _open_study_page(self) -> None:
        if study := self._tab.outcome.study:
            _browse(study.folder / PAGE)

    def _compare(self) -> None:
        a, b = self._tab.side_by_side.sides()
        self._tab.side_by_side.show_figures(a, b)
        with_streets = not self._parts.places.has_street_layer()
        routes = comparison.load_comparison(QgsProject.instance(), a, b, with_streets)
        map_view.zoom_to_layers(self._canvas, routes, unless_seen=True)
        self._tab.outcome.mark(None)

    def _open_comparison_page(self) -> None:
        (a, b), page = self._tab.side_by_side.sides(), self._fresh_path("comparison", ".html")
        self._start(
            "Writing the page",
            lambda engine, listener: comparison.write_page(engine, a, b, page, listener),
            _browse,
        )

    def _follow_result(self) -> None:
        result = self._parts.results.result
        self._tab.follow(result.path if result is not None and result.title == PLAN else None)

    def _saved(self, subject: str, path: Path, remark: str) -> None:
        self._parts.activity.say(f"{subject} in {path.name}. {remark}")
        self._parts.notes.appendPlainText(f"{subject} in {path}.")

    def _fresh_path(self, stem: str, suffix: str) -> Path:
        return fresh_path(self._parts.options.folder(), stem, suffix)


def _described(hub: dict[str, Any]) -> str:
    premises = f" ({hub['osm_kind']}, {hub['name'] or hub['osm_id']})" if "osm_id" in hub else ""
    return f"{hub['id']}{premises} is the nearest for {hub['customers']:,} of the customers."


def _browse(page: Path) -> None:
    if not page.is_file():
        raise JobError(f"{page} is no longer there. Put it back, or run the study again.")
    QDesktopServices.openUrl(QUrl.fromLocalFile(str(page)))
