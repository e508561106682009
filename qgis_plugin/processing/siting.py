"""`mftw:trialcase`, `mftw:suggesthubs` and `mftw:study`."""

from __future__ import annotations

import time
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputString,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFile,
    QgsProcessingParameterFolderDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProject,
)

from ..core import siting
from ..core.case_file import open_case
from ..core.catalogue import PLACES, VEHICLES
from ..core.profile import whereabouts
from ..core.results import load_result
from ..core.study import PAGE, TABLE, lists_in, run_study
from ..engine.command import ColdEngine, Engine
from ..engine.listener import Listener
from ..engine.locate import find_engine
from .algorithm import Algorithm, FeedbackListener, processing_errors
from .cases import STREETS_HELP, CaseAlgorithm, map_of, result_parameters
from .parameters import case_parameters

WHOLE = QgsProcessingParameterNumber.Type.Integer
STOPPING_SECONDS = 30


class TrialCase(Algorithm):
    title = "Make a trial case from OpenStreetMap"
    help = (
        "For a planner who has no order data. The customers are the map's own shops or addresses. Their "
        "orders, the depot and the fleet are made up, as the field made_up says. Give the same extract as "
        "the streets when you plan it."
    )
    roles = (*PLACES, VEHICLES)

    def initAlgorithm(self, _configuration: Any = None) -> None:
        number = QgsProcessingParameterNumber
        for parameter in (
            QgsProcessingParameterFile("EXTRACT", "OpenStreetMap extract", fileFilter=siting.OSM_FILES),
            QgsProcessingParameterString("TOWN", "Town, if not where shops are densest", optional=True),
            number("COUNT", "Customers", WHOLE, siting.TRIAL_CUSTOMERS, minValue=1),
            number("SEED", "Seed of what is made up", WHOLE, 0, minValue=0),
            *result_parameters("Case"),
        ):
            self.addParameter(parameter)
        for role in self.roles:
            self.addOutput(QgsProcessingOutputVectorLayer(role.name.upper(), role.label))

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        trial = siting.Trial(
            Path(self.parameterAsFile(values, "EXTRACT", context)).absolute(),
            self.parameterAsString(values, "TOWN", context).strip(),
            *(self.parameterAsInt(values, name, context) for name in ("COUNT", "SEED")),
        )
        self._output = Path(self.parameterAsFileOutput(values, "OUTPUT", context)).absolute()
        self._load = self.parameterAsBoolean(values, "LOAD", context)
        listener = FeedbackListener(feedback)
        with processing_errors():
            siting.make_trial(ColdEngine(find_engine(whereabouts(), listener)), trial, self._output, listener)
        layers = {role.name.upper(): f"{self._output}|layername={role.name}" for role in self.roles}
        return {"OUTPUT": str(self._output), **layers}

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._load and (project := map_of(context)) is not None:
            open_case(project, self._output)
        return {}


class SuggestHubs(CaseAlgorithm):
    title = "Propose hubs"
    help = f"Proposes candidate hubs near the customers, where a truck can get to.\n{STREETS_HELP}"
    layers: ClassVar = {"hubs": "Candidate hubs"}
    figures: ClassVar = {
        "HUB_COUNT": ("candidates", "Hubs proposed"),
        "OUT_OF_REACH": ("out_of_reach", "Customers that none of them can serve"),
    }

    def all_parameters(self) -> list[QgsProcessingParameterDefinition]:
        bounds = {"minValue": 1, "maxValue": siting.MOST_HUBS}
        return [
            QgsProcessingParameterNumber("COUNT", "How many", WHOLE, siting.USUAL_HUBS, **bounds),
            QgsProcessingParameterBoolean("FROM_OSM", "At real premises, such as car parks", False),
            *case_parameters(searches=False, hubs=False),
            *result_parameters("Hubs"),
        ]

    def read_own(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        self._count = self.parameterAsInt(values, "COUNT", context)
        self._at_premises = self.parameterAsBoolean(values, "FROM_OSM", context)

    def work(self, engine: Engine, listener: Listener) -> dict[str, Any]:
        return siting.propose_hubs(
            engine, self._request, self._count, self._at_premises, self._output, listener
        )

    def show(self, project: QgsProject) -> None:
        siting.add_proposal(project, self._output)


class _StoppingListener(FeedbackListener):
    """Processing has no Stop. So Cancel asks for one, and ends the engine only if that takes too long."""

    _asked_at: float | None = None

    def should_stop(self) -> bool:
        return super().cancelled()

    def cancelled(self) -> bool:
        if self._asked_at is None and self.should_stop():
            self._asked_at = time.monotonic()
        return self._asked_at is not None and time.monotonic() - self._asked_at > STOPPING_SECONDS


class Study(CaseAlgorithm):
    title = "Study scenarios"
    help = (
        "Plans every combination of the lists, sets each beside having no hub, and recommends one. Cancel "
        f"keeps the plans so far, and a run into the same folder resumes.\n{STREETS_HELP}"
    )
    listener = _StoppingListener

    def all_parameters(self) -> list[QgsProcessingParameterDefinition]:
        lists = "Settings to vary, one a line, such as max_hubs = 1, 2, 3"
        return [
            QgsProcessingParameterString("VARY", lists, multiLine=True, optional=True),
            *case_parameters(searches=True, prices=True),
            QgsProcessingParameterBoolean("LOAD", "Add the recommended plan to the map", True),
            QgsProcessingParameterFolderDestination("OUTPUT", "Folder of the study"),
        ]

    def initAlgorithm(self, configuration: Any = None) -> None:
        super().initAlgorithm(configuration)
        self.addOutput(QgsProcessingOutputString("ADVICE", "Advice"))
        self.addOutput(QgsProcessingOutputFile("PLAN", "Recommended plan"))
        self.addOutput(QgsProcessingOutputFile("TABLE", "Table of the scenarios"))
        self.addOutput(QgsProcessingOutputHtml("PAGE", "Page of the study"))

    def read_own(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        self._lists = lists_in(self.parameterAsString(values, "VARY", context))

    def work(self, engine: Engine, listener: Listener) -> dict[str, Any]:
        study = self._study = run_study(engine, self._request, self._lists, self._output, listener)
        for sentence in study.advice:
            listener.note(sentence)
        return {"warnings": [*(f"{run.name} failed: see above." for run in study.failures), *study.warnings]}

    def outputs(self, _answer: dict[str, Any]) -> dict[str, Any]:
        study = self._study
        return {
            "ADVICE": "\n".join(study.advice),
            "PLAN": str(study.plan_of(study.recommended)) if study.recommended else "",
            **(
                {"TABLE": str(study.folder / TABLE), "PAGE": str(study.folder / PAGE)} if study.advice else {}
            ),
        }

    def show(self, project: QgsProject) -> None:
        if self._study.recommended:
            load_result(project, self._study.plan_of(self._study.recommended))
