"""The dock: its parts, and keeping its choices with the project."""

from __future__ import annotations

import json
from typing import Any

from qgis.core import QgsApplication, QgsMapLayer, QgsProject
from qgis.gui import QgsDockWidget
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QToolButton, QVBoxLayout, QWidget

from ..about import KEY, NAME
from ..core.catalogue import PLACES
from ..core.results import loaded_result
from .actions import Actions
from .parts import Parts
from .widgets import button, row


class Dock(QgsDockWidget):
    def __init__(self, iface: Any) -> None:
        super().__init__(NAME, iface.mainWindow())
        self.setObjectName(KEY)
        self._parts = parts = Parts(iface.mapCanvas())
        self._actions = Actions(parts, iface)
        self._used = False
        self._settled = QTimer(self, singleShot=True, interval=0)
        self._settled.timeout.connect(self._follow_map)
        self._lay_out()
        project = QgsProject.instance()
        self._connections = [
            (project.writeProject, self._store),
            (project.readProject, self._recall),
            (project.cleared, self._recall),
            (project.layersAdded, self._guess_layers),
            (project.layersAdded, self._layers_changed),
            (project.layersRemoved, self._layers_changed),
        ]
        self._recall()
        for signal, slot in self._connections:
            signal.connect(slot)
        for tab in (parts.places, parts.fleet, parts.options, parts.study.form):
            tab.changed.connect(self._mark_changed)
        self.opened.connect(self._on_opened)

    def close_down(self) -> None:
        for signal, slot in self._connections:
            signal.disconnect(slot)
        self._actions.leave_project()
        self._parts.close_down()

    def _lay_out(self) -> None:
        parts = self._parts
        example = button("Load example", self._actions.load_example, "A sample city, ready to plan.")
        trial = button(
            "Trial…",
            lambda: parts.trial_box.setVisible(parts.trial_box.isHidden()),
            "Make a case from an OpenStreetMap extract, if you have no order data.",
        )
        open_file = button("Open…", self._actions.open_file, "A case or a plan in a GeoPackage.")
        engine = QToolButton(text="Engine", toolTip="Install or choose the engine.", autoRaise=True)
        engine.setIcon(QgsApplication.getThemeIcon("/mActionOptions.svg"))
        engine.clicked.connect(lambda: parts.engine_box.setVisible(parts.engine_box.isHidden()))
        for widget in (
            example,
            trial,
            open_file,
            parts.engine_box,
            parts.trial_box,
            parts.study,
            parts.results.buttons,
        ):
            parts.activity.busy_changed.connect(widget.setDisabled)
        self.setWidget(QWidget())
        layout = QVBoxLayout(self.widget())
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addLayout(row(example, trial, open_file, engine))
        for widget in (parts.engine_box, parts.trial_box, parts.tabs, parts.activity):
            layout.addWidget(widget)

    def _on_opened(self) -> None:
        self._guess_layers(list(QgsProject.instance().mapLayers().values()))
        if not self._used:
            self._used = True
            self._parts.engine_box.look()

    def _mark_changed(self) -> None:
        if self.isVisible():
            QgsProject.instance().setDirty(True)

    def _store(self) -> None:
        """A project that has nothing to do with deliveries gets no entry."""
        project, state = QgsProject.instance(), self._parts.state()
        if any(state["places"][role.name] for role in PLACES) or state["fleet"]:
            project.writeEntry(KEY, "choices", json.dumps(state))
        else:
            project.removeEntry(KEY, "choices")

    def _recall(self) -> None:
        project = QgsProject.instance()
        was_dirty = project.isDirty()
        self._actions.leave_project()
        self._parts.restore(json.loads(project.readEntry(KEY, "choices", "{}")[0]))
        self._parts.results.show_result(loaded_result(project))
        self._parts.notes.clear()
        project.setDirty(was_dirty)

    def _guess_layers(self, layers: list[QgsMapLayer]) -> None:
        if self.isVisible():
            self._parts.places.guess_layers(layers)

    def _layers_changed(self) -> None:
        self._settled.start()

    def _follow_map(self) -> None:
        """Processing brings results too, and the user removes them."""
        shown, found = self._parts.results.result, loaded_result(QgsProject.instance())
        is_gone = shown is not None and not any(map(shown.layer, shown.layer_ids))
        if found != shown and (found is not None or is_gone):
            self._parts.results.show_result(found)
