"""`mftw:openplan` and `mftw:compare`."""

from __future__ import annotations

from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
)

from ..core.comparison import figure_rows, load_comparison, read_side, remarks, write_page
from ..core.profile import whereabouts
from ..engine.command import ColdEngine
from ..engine.locate import find_engine
from .algorithm import Algorithm, FeedbackListener, processing_errors
from .cases import add_to_map, map_of


class OpenPlan(Algorithm):
    title = "Open a plan"
    help = "Puts a plan on the map as a styled group, such as any scenario from a study's folder."
    layers: ClassVar = {"routes": "Routes", "hubs": "Hubs, used and not"}

    def initAlgorithm(self, _configuration: Any = None) -> None:
        self.addParameter(QgsProcessingParameterFile("PLAN", "Plan", extension="gpkg"))
        for name, description in self.layers.items():
            self.addOutput(QgsProcessingOutputVectorLayer(name.upper(), description))

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        with processing_errors():
            self._plan = read_side(Path(self.parameterAsFile(values, "PLAN", context)).absolute()).path
        return {name.upper(): f"{self._plan}|layername={name}" for name in self.layers}

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        add_to_map(context, self._plan)
        return {}


class Compare(Algorithm):
    title = "Compare two plans"
    help = "Sets two plans side by side: their figures in the log and on a page, and both on the map."
    # For each output, the key of the figure and its description.
    changes: ClassVar = {
        "COST_CHANGE": ("cost", "Cost of B less that of A"),
        "DISTANCE_CHANGE": ("distance", "Km of B less those of A"),
        "SERVED_CHANGE": ("served", "Customers served by B less those by A"),
    }

    def initAlgorithm(self, _configuration: Any = None) -> None:
        for parameter in (
            QgsProcessingParameterFile("PLAN", "Plan A", extension="gpkg"),
            QgsProcessingParameterFile("AGAINST", "Plan B", extension="gpkg"),
            QgsProcessingParameterBoolean("LOAD", "Add both to the map", True),
            QgsProcessingParameterFileDestination("OUTPUT", "Page", "HTML files (*.html)"),
        ):
            self.addParameter(parameter)
        for name, (_, description) in self.changes.items():
            self.addOutput(QgsProcessingOutputNumber(name, description))

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        plans = (Path(self.parameterAsFile(values, name, context)).absolute() for name in ("PLAN", "AGAINST"))
        page = Path(self.parameterAsFileOutput(values, "OUTPUT", context)).absolute()
        self._load = self.parameterAsBoolean(values, "LOAD", context)
        listener = FeedbackListener(feedback)
        with processing_errors():
            a, b = map(read_side, plans)
            write_page(ColdEngine(find_engine(whereabouts(), listener)), a, b, page, listener)
        self._sides = a, b
        for label, first, second, _ in figure_rows(a, b):
            feedback.pushInfo(f"{label}: {first} in A, {second} in B")
        feedback.pushInfo(" ".join(remarks(a, b)))
        changes = {name: b.figures[key] - a.figures[key] for name, (key, _) in self.changes.items()}
        return {"OUTPUT": str(page), **changes}

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._load and (project := map_of(context)) is not None:
            load_comparison(project, *self._sides)
        return {}
