"""The panel's parts, which the dock lays out and the actions work on."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsProject
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QPlainTextEdit, QTabWidget

from ..core.history import History
from ..core.jobs import Request, project_name
from ..core.profile import whereabouts
from ..engine.warm import WarmEngine
from .activity import Activity
from .engine_box import EngineBox
from .fleet import FleetTab
from .input_watch import InputWatch
from .matcher import Matcher
from .options import OptionsTab
from .places import PlacesTab
from .results import ResultsTab
from .study import StudyTab
from .trial_box import TrialBox
from .widgets import scrolling


class Parts:
    def __init__(self, canvas: QgsMapCanvas) -> None:
        self.engine = WarmEngine(whereabouts)
        self.matcher = Matcher(self.engine)
        self.places, self.fleet, self.options = PlacesTab(self.matcher), FleetTab(), OptionsTab()
        self.results = ResultsTab(canvas)
        self.study, self.trial_box = StudyTab(), TrialBox()
        self.history = History()
        self.watch = InputWatch(self._request, self.results.tools.isVisible)
        self.places.changed.connect(lambda: self.watch.follow(self.places.layers().values()))
        for signal in (self.places.changed, self.fleet.changed, self.options.changed):
            signal.connect(self.watch.look)
        self.results.came_into_view.connect(self.watch.look)
        self.notes = QPlainTextEdit(objectName="notes", readOnly=True)
        self.notes.setPlaceholderText(
            "What the engine took for what, the defaults it applied, and any faults."
        )
        self.activity = Activity()
        self.engine_box = EngineBox(self.activity, self.engine)
        self.engine_box.found.connect(self.places.match_fields)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self.tabs.addTab(scrolling(self.places), "Places")
        self.tabs.addTab(self.fleet, "Fleet")
        self.tabs.addTab(scrolling(self.options), "Options")
        self.tabs.addTab(self.results, "Results")
        self.tabs.addTab(self.study, "Study")
        self.tabs.addTab(self.notes, "Notes")

    def request(self, needs_hubs: bool = True) -> Request:
        # Ends the edit of a fleet cell; on macOS, pressing a button does not.
        self.activity.setFocus()
        return self._request(needs_hubs)

    def _request(self, needs_hubs: bool = True) -> Request:
        request = Request(name=project_name(QgsProject.instance()), needs_hubs=needs_hubs)
        # The options come first, since they say whether hubs are needed.
        for tab in (self.options, self.places, self.fleet):
            tab.add_to(request)
        return request

    def state(self) -> dict[str, Any]:
        return {
            "places": self.places.state(),
            "fleet": self.fleet.state(),
            "options": self.options.state(),
            "study": self.study.state(),
            "history": self.history.state(QgsProject.instance().writePath),
        }

    def restore(self, state: dict[str, Any]) -> None:
        self.places.restore(state.get("places", {}))
        self.fleet.restore(state.get("fleet", []))
        self.options.restore(state.get("options", {}))
        self.study.restore(state.get("study", {}))
        self.history.restore(state.get("history", []), QgsProject.instance().readPath)

    def close_down(self) -> None:
        """Return once no child process and no thread of ours is left."""
        self.activity.close_down()
        self.engine.close()
        self.matcher.close()
        self.watch.close()
        self.results.show_result(None)
