"""The `mftw` provider."""

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..about import ICON, NAME, VERSION
from .cases import Check, Plan
from .changes import Evaluate, Replan, Stress
from .export import Export
from .plans import Compare, OpenPlan
from .siting import Study, SuggestHubs, TrialCase


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "mftw"

    def name(self) -> str:
        return NAME

    def versionInfo(self) -> str:
        return VERSION

    def icon(self) -> QIcon:
        return QIcon(ICON)

    def loadAlgorithms(self) -> None:
        for algorithm in (
            Plan,
            Check,
            Replan,
            Evaluate,
            Stress,
            Export,
            TrialCase,
            SuggestHubs,
            Study,
            OpenPlan,
            Compare,
        ):
            self.addAlgorithm(algorithm())
