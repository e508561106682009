"""What the panel's buttons do."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer, QUrl
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtWidgets import QFileDialog

from ..core import jobs
from ..core.case_file import open_case
from ..core.catalogue import PLACES
from ..core.geopackage import pairs_of
from ..core.inputs import Inputs, inputs_of
from ..core.profile import own_folder
from ..core.results import fresh_path, load_result
from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError, NoEngineError
from . import map_view, messages
from .dispatcher import Dispatcher
from .parts import Parts
from .planner import Planner


class Actions:
    def __init__(self, parts: Parts, iface: Any) -> None:
        self._parts = parts
        self._canvas, self._bar = iface.mapCanvas(), iface.messageBar()
        self._for_project = False
        self._dispatcher = Dispatcher(parts, iface, self._start)
        self._planner = Planner(parts, iface, self._start, self._open, self._put_on_map)
        parts.activity.check_requested.connect(lambda: self._run_case("check", "Checking"))
        parts.activity.plan_requested.connect(lambda: self._run_case("plan", "Planning"))
        parts.activity.noted.connect(parts.notes.appendPlainText)
        parts.activity.failed.connect(self._report_failure)
        parts.activity.busy_changed.connect(self._job_changed)
        parts.results.export_requested.connect(self._export)
        parts.results.report_requested.connect(self._open_report)

    def load_example(self) -> None:
        path = own_folder() / "example.gpkg"
        self._start(
            "Loading the example",
            lambda engine, listener: jobs.write_example(engine, path, listener),
            self._open,
        )

    def open_file(self) -> None:
        home = QgsProject.instance().homePath()
        name, _ = QFileDialog.getOpenFileName(
            self._parts.tabs, "Open a case or a plan", home, "GeoPackage (*.gpkg)"
        )
        try:
            if name:
                self._open(Path(name))
        except JobError as error:
            self._report_failure(error)

    def leave_project(self) -> None:
        """A job that still runs would bring its layers into the next project. An install may go on."""
        self._parts.activity.say("")
        self._dispatcher.leave_project()
        if self._for_project:
            self._parts.activity.cancel()

    def _open(self, path: Path) -> None:
        if "content" in pairs_of(path, "summary"):
            self._show(path)
            return
        case = open_case(QgsProject.instance(), path)
        settings = dict(case.settings)
        self._parts.places.take(case.layers, settings)
        self._parts.fleet.restore(case.fleet)
        self._parts.study.form.take(settings)
        self._parts.options.take(settings)
        self._parts.tabs.setCurrentIndex(0)
        # Later, because QGIS gives an empty project its CRS and extent once the layers have arrived.
        places = [case.layers.get(role.name) for role in PLACES]
        QTimer.singleShot(0, lambda: map_view.zoom_to_layers(self._canvas, places))

    def _run_case(self, command: str, title: str) -> None:
        self._parts.notes.clear()
        messages.clear(self._bar)
        try:
            request, output = (
                self._parts.request(),
                fresh_path(self._parts.options.folder(), command, ".gpkg"),
            )
        except JobError as error:
            self._report_failure(error)
            return

        def work(engine: Engine, listener: Listener) -> tuple[Inputs | None, dict[str, Any]]:
            inputs = inputs_of(request) if command == "plan" else None
            return inputs, jobs.run_case(engine, command, request, output, listener)

        def finish(outcome: tuple[Inputs | None, dict[str, Any]]) -> None:
            inputs, answer = outcome
            self._show(output)
            if inputs is not None:
                self._dispatcher.planned(inputs)
            assumed = " See the notes too." if self._parts.notes.toPlainText() else ""
            self._parts.activity.say(f"Saved as {output.name}.{assumed}")
            self._parts.notes.appendPlainText(f"The {command} is in {output}.")
            messages.warn(self._bar, answer["warnings"])
            if command == "plan" and answer["unserved"]:
                text = f"The plan leaves {len(answer['unserved'])} unserved. The Results tab says why."
                messages.tell(self._bar, text, warning=True)

        self._start(title, work, finish, stoppable=command == "plan")

    def _show(self, path: Path) -> None:
        self._put_on_map(path)
        self._parts.tabs.setCurrentWidget(self._parts.results)

    def _put_on_map(self, path: Path) -> None:
        result = load_result(
            QgsProject.instance(), path, with_streets=not self._parts.places.has_street_layer()
        )
        self._parts.results.show_result(result)
        if (routes := result.layer("routes")) is not None:
            map_view.set_clock(self._canvas, routes)
        map_view.zoom_to_layers(self._canvas, [routes or result.layer("assignments")], unless_seen=True)

    def _export(self, file_format: str) -> None:
        if (result := self._parts.results.result) is None:
            return
        plan = result.path
        if folder := QFileDialog.getExistingDirectory(self._parts.tabs, "Export into", str(plan.parent)):
            output = fresh_path(Path(folder), f"{plan.stem}_{file_format}")
            self._start(
                "Exporting",
                lambda engine, listener: jobs.export_plan(engine, plan, file_format, output, listener),
                lambda written: messages.tell(self._bar, f"Exported to {written}."),
            )

    def _open_report(self) -> None:
        if (result := self._parts.results.result) is not None:
            plan = result.path
            self._start(
                "Writing the report",
                lambda engine, listener: jobs.write_report(engine, plan, listener),
                lambda page: QDesktopServices.openUrl(QUrl.fromLocalFile(str(page))),
            )

    def _start(
        self,
        title: str,
        work: Callable[[Engine, Listener], Any],
        then: Callable[[Any], Any],
        stoppable: bool = False,
    ) -> None:
        messages.clear(self._bar)
        self._parts.engine_box.hide()
        self._parts.activity.start(
            title, lambda listener: work(self._parts.engine, listener), then, stoppable
        )
        self._for_project = True

    def _job_changed(self) -> None:
        self._for_project = False

    def _report_failure(self, error: JobError) -> None:
        if isinstance(error, NoEngineError):
            headline, _, details = str(error).partition("\n")
            self._parts.engine_box.complain(f"{headline} The Notes tab says why." if details else headline)
            if details:
                self._parts.notes.appendPlainText(details)
            return
        self._parts.notes.appendPlainText(str(error))
        messages.complain(self._bar, str(error))
