"""`mftw:replan`, `mftw:evaluate` and `mftw:stress`."""

from __future__ import annotations

import re
import tempfile
from pathlib import Path
from typing import Any, ClassVar

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputNumber,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
)

from ..core.changes import Change, stress_plan
from ..core.jobs import run_case
from ..core.profile import whereabouts
from ..core.snapshot import write_table
from ..core.wording import as_file_name
from ..engine.command import ColdEngine, Engine
from ..engine.listener import Listener
from ..engine.locate import find_engine
from ..errors import JobError
from .algorithm import Algorithm, FeedbackListener, processing_errors
from .cases import STREETS_HELP, Plan, add_to_map, result_parameters
from .parameters import table_from

Number = QgsProcessingParameterNumber.Type


class Replan(Plan):
    title = "Change a plan"
    help = (
        "Fits a plan to the layers as they are now, changing as little as it can. Settings and streets that "
        "are not given stay as the plan has them."
    )
    layers: ClassVar = {**Plan.layers, "changes": "Changes"}
    figures: ClassVar = {
        **Plan.figures,
        "COST_BEFORE": ("cost_before", "Cost of the earlier plan"),
        "CHANGE_COUNT": ("changes", "Number of changes"),
    }

    def own_parameters(self) -> list[QgsProcessingParameterDefinition]:
        text = QgsProcessingParameterString
        return [
            QgsProcessingParameterFile("PLAN", "Plan to change", extension="gpkg"),
            text("NOW", "Time of day, such as 11:30", optional=True),
            text("LOCK", "Vehicles and trips to keep, such as van-01, van-02.1", optional=True),
            text("WITHOUT", "Vehicles to take out, such as van-03", optional=True),
            text("RESTORE", "Vehicles to put back", optional=True),
            text("MOVE", "Moves, one a line, such as C17 = van-02", multiLine=True, optional=True),
        ]

    def read_own(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        def text(name: str) -> str:
            return self.parameterAsString(values, name, context).strip()

        self._plan = Path(self.parameterAsFile(values, "PLAN", context)).absolute()
        self._change = Change(
            moves=_moves(text("MOVE")),
            without=_names(text("WITHOUT")),
            restore=_names(text("RESTORE")),
            locks=_names(text("LOCK")),
            now=text("NOW"),
        )

    def work(self, engine: Engine, listener: Listener) -> dict[str, Any]:
        more: list[str | Path] = [self._plan, *self._change.flags()]
        return run_case(engine, "replan", self._request, self._output, listener, more)


class Evaluate(Plan):
    title = "Evaluate your own routes"
    help = (
        "Times and costs routes of your own, and lists the rules that they break. Give a table of vehicle "
        f"and customer, or a plan whose stops you have edited and saved.\n{STREETS_HELP}"
    )
    figures: ClassVar = {**Plan.figures, "FAULT_COUNT": ("faults", "Number of broken rules")}

    def own_parameters(self) -> list[QgsProcessingParameterDefinition]:
        table = [QgsProcessing.SourceType.TypeVector]
        return [
            QgsProcessingParameterFeatureSource("OWN_ROUTES", "Routes from a table", table, optional=True),
            QgsProcessingParameterFile("PLAN", "Routes from an edited plan", extension="gpkg", optional=True),
            QgsProcessingParameterFile("AGAINST", "Plan to compare with", extension="gpkg", optional=True),
            QgsProcessingParameterFileDestination(
                "REPORT", "Report", "Web page (*.html)", optional=True, createByDefault=False
            ),
        ]

    def read_own(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        self._plan, against = (self.parameterAsFile(values, name, context) for name in ("PLAN", "AGAINST"))
        self._table = table_from(self, values, "OWN_ROUTES", context) if values.get("OWN_ROUTES") else None
        if bool(self._plan) == bool(self._table):
            raise JobError("Give the routes in one way: as the table OWN_ROUTES, or as an edited PLAN.")
        self._report = self.parameterAsFileOutput(values, "REPORT", context) if values.get("REPORT") else ""
        files = {"against": against, "report": self._report}
        self._flags = [f"--{flag}={Path(name).absolute()}" for flag, name in files.items() if name]

    def work(self, engine: Engine, listener: Listener) -> dict[str, Any]:
        with tempfile.TemporaryDirectory(prefix="mftw-gis-") as folder:
            routes = Path(self._plan).absolute()
            if self._table is not None:
                routes = Path(folder, f"{as_file_name(self._table.label)}.gpkg")
                write_table(self._table, routes, "own_routes", listener)
            answer = run_case(
                engine, "evaluate", self._request, self._output, listener, [routes, *self._flags]
            )
        return {**answer, "warnings": [*answer["faults"], *answer["warnings"]]}

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        outputs = super().processAlgorithm(values, context, feedback)
        return {**outputs, "REPORT": self._report} if self._report else outputs


class Stress(Algorithm):
    title = "Stress a plan"
    help = (
        "Replays a plan's day with delays, which pass from trucks through hand-overs to vans. It writes a "
        "copy of the plan, whose stops have their slack and their chance of being on time."
    )

    def initAlgorithm(self, _configuration: Any = None) -> None:
        number = QgsProcessingParameterNumber
        for parameter in (
            QgsProcessingParameterFile("PLAN", "Plan", extension="gpkg"),
            number("SLOWER", "All driving and service take longer, %", Number.Double, optional=True),
            number("DAYS", "Random days to replay", Number.Integer, optional=True, minValue=1),
            number("SEED", "Seed of the random days", Number.Integer, optional=True, minValue=0),
            *result_parameters("Plan with its risks"),
        ):
            self.addParameter(parameter)
        self.addOutput(QgsProcessingOutputVectorLayer("STOPS", "Stops, with their risks"))
        self.addOutput(QgsProcessingOutputNumber("LATE", "Late customers a day"))

    def processAlgorithm(
        self, values: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        plan = Path(self.parameterAsFile(values, "PLAN", context)).absolute()
        given = {name: self.parameterAsString(values, name, context) for name in ("SLOWER", "DAYS", "SEED")}
        flags = [f"--{name.lower()}={text}" for name, text in given.items() if text]
        self._output = Path(self.parameterAsFileOutput(values, "OUTPUT", context)).absolute()
        self._load = self.parameterAsBoolean(values, "LOAD", context)
        listener = FeedbackListener(feedback)
        with processing_errors():
            engine = ColdEngine(find_engine(whereabouts(), listener))
            answer = stress_plan(engine, plan, flags, self._output, listener)
        return {
            "OUTPUT": str(self._output),
            "STOPS": f"{self._output}|layername=stops",
            "LATE": answer["late"],
        }

    def postProcessAlgorithm(
        self, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        if self._load:
            add_to_map(context, self._output)
        return {}


def _names(text: str) -> list[str]:
    return [name.strip() for name in text.split(",") if name.strip()]


def _moves(text: str) -> dict[str, str]:
    moves: dict[str, str] = {}
    for line in filter(str.strip, text.splitlines()):
        if not (move := re.fullmatch(r"\s*(\S.*?)\s*=\s*([^=]*[^=\s])\s*", line)):
            raise JobError(f'"{line.strip()}" is not a move: write one a line, such as C17 = van-02.')
        if moves.setdefault(move[1], move[2]) != move[2]:
            raise JobError(f"{move[1]} is moved twice, to {moves[move[1]]} and to {move[2]}: keep one.")
    return moves
