"""`mftw:export`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
)

from ..core.jobs import EXPORT_FORMATS, export_plan
from ..core.profile import whereabouts
from ..engine.command import ColdEngine
from ..engine.locate import find_engine
from .algorithm import Algorithm, FeedbackListener, processing_errors


class Export(Algorithm):
    title = "Export a plan"
    help = "Writes a plan for other GIS programs, as manifests, or as a page for each driver and hub."

    def initAlgorithm(self, _configuration: Any = None) -> None:
        for parameter in (
            QgsProcessingParameterFile("PLAN", "Plan", extension="gpkg"),
            QgsProcessingParameterEnum("FORMAT", "Format", list(EXPORT_FORMATS.values()), defaultValue=0),
            QgsProcessingParameterBoolean("OVERWRITE", "Replace an earlier export", False),
            QgsProcessingParameterFolderDestination("OUTPUT", "Folder"),
        ):
            self.addParameter(parameter)

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        plan = Path(self.parameterAsFile(values, "PLAN", context)).absolute()
        file_format = list(EXPORT_FORMATS)[self.parameterAsEnum(values, "FORMAT", context)]
        folder = Path(self.parameterAsFileOutput(values, "OUTPUT", context)).absolute()
        overwrite = self.parameterAsBoolean(values, "OVERWRITE", context)
        listener = FeedbackListener(feedback)
        with processing_errors():
            engine = ColdEngine(find_engine(whereabouts(), listener))
            export_plan(engine, plan, file_format, folder, listener, overwrite)
        return {"OUTPUT": str(folder)}
