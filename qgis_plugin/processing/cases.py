"""What the algorithms on a case have in common, and `mftw:plan` and `mftw:check`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFileDestination,
    QgsProject,
)
from qgis.PyQt.QtCore import QThread

from ..core.jobs import run_case
from ..core.profile import whereabouts
from ..core.results import load_result
from ..engine.command import ColdEngine, Engine
from ..engine.listener import Listener
from ..engine.locate import find_engine
from ..errors import JobError
from .algorithm import Algorithm, FeedbackListener, processing_errors
from .parameters import case_parameters, request_from

STREETS_HELP = (
    "Give the streets as a layer or a file, or ask for straight lines. With none of these, the streets are "
    "downloaded from OpenStreetMap. Fields are found by their names, unless advanced parameters name them."
)


class CaseAlgorithm(Algorithm):
    # The layers of the result that are outputs, with their descriptions.
    layers: ClassVar[dict[str, str]] = {}
    # For each number that is an output, its key in the engine's answer and its description.
    figures: ClassVar[dict[str, tuple[str, str]]] = {}
    searches = False
    listener = FeedbackListener

    def own_parameters(self) -> list[QgsProcessingParameterDefinition]:
        """Those that do not describe the case."""
        return []

    def all_parameters(self) -> list[QgsProcessingParameterDefinition]:
        title = "Plan" if self.searches else "Check"
        return [*self.own_parameters(), *case_parameters(self.searches), *result_parameters(title)]

    def read_own(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        """Take the values of its own parameters, on the main thread."""

    def work(self, engine: Engine, listener: Listener) -> dict[str, Any]:
        return run_case(engine, self.name(), self._request, self._output, listener)

    def outputs(self, answer: dict[str, Any]) -> dict[str, Any]:
        return {
            **{name.upper(): f"{self._output}|layername={name}" for name in self.layers},
            **{name: _figure(answer[key]) for name, (key, _) in self.figures.items()},
        }

    def show(self, project: QgsProject) -> None:
        load_result(project, self._output)

    def initAlgorithm(self, _configuration: Any = None) -> None:
        for parameter in self.all_parameters():
            self.addParameter(parameter)
        for name, description in self.layers.items():
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), description))
        for name, (_, description) in self.figures.items():
            self.addOutput(QgsProcessingOutputNumber(name, description))

    def prepareAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> bool:
        """This runs on the main thread, where the layers live. A fault raised here would lose its words."""
        self._fault = None
        try:
            self._request = request_from(self, values, context)
            self.read_own(values, context)
        except JobError as fault:
            self._fault = fault
        self._output = Path(self.parameterAsFileOutput(values, "OUTPUT", context)).absolute()
        self._load = self.parameterAsBoolean(values, "LOAD", context)
        return True

    def processAlgorithm(
        self, _values: dict[str, Any], _context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        listener = self.listener(feedback)
        with processing_errors():
            if self._fault:
                raise self._fault
            answer = self.work(ColdEngine(find_engine(whereabouts(), listener)), listener)
        for warning in answer["warnings"]:
            feedback.pushWarning(warning)
        return {"OUTPUT": str(self._output), **self.outputs(answer)}

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._load and (project := map_of(context)) is not None:
            self.show(project)
        return {}


class Plan(CaseAlgorithm):
    title = "Plan deliveries"
    help = f"Plans trucks from depots to hubs, and electric vans from hubs to customers.\n{STREETS_HELP}"
    searches = True
    layers: ClassVar = {
        "routes": "Routes",
        "stops": "Stops",
        "assignments": "Customers, with their hubs and routes",
        "unserved": "Unserved customers",
        "breaks": "Drivers' breaks",
    }
    figures: ClassVar = {
        "COST": ("cost", "Cost"),
        "DISTANCE": ("distance", "Distance, km"),
        "HOURS": ("hours", "Driver hours"),
        "VAN_COUNT": ("evs", "Vans"),
        "TRUCK_COUNT": ("cvs", "Trucks"),
        "HUB_COUNT": ("hubs", "Hubs used"),
        "OUTLIER_COUNT": ("outliers", "Number of outliers"),
        "UNSERVED_COUNT": ("unserved", "Number of unserved customers"),
    }


class Check(CaseAlgorithm):
    title = "Check which hubs can serve whom"
    help = f"Counts the hubs that can serve each customer, and explains the outliers.\n{STREETS_HELP}"
    layers: ClassVar = {"assignments": "Customers, with their hubs in reach", "reach": "Reach of each hub"}
    figures: ClassVar = {"OUTLIER_COUNT": ("outliers", "Number of outliers")}


def result_parameters(title: str) -> list[QgsProcessingParameterDefinition]:
    return [
        QgsProcessingParameterBoolean("LOAD", "Add the result to the map as a styled group", True),
        QgsProcessingParameterFileDestination("OUTPUT", title, "GeoPackage (*.gpkg)"),
    ]


def map_of(context: QgsProcessingContext) -> QgsProject | None:
    """None in a model, which runs its last step on a thread from which the map must not be touched."""
    project = context.project()
    return project if project is not None and project.thread() == QThread.currentThread() else None


def add_to_map(context: QgsProcessingContext, result: Path) -> None:
    if (project := map_of(context)) is not None:
        load_result(project, result)


def _figure(value: float | list[str]) -> float:
    return len(value) if isinstance(value, list) else value
