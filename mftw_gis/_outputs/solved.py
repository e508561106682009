"""A plan that has just been made."""

from copy import deepcopy
from functools import cached_property
from typing import Any

from mftw_gis._model.ledger import Totals, totals
from mftw_gis._model.plan import Plan
from mftw_gis._model.result import Prepared, plan_summary
from mftw_gis._outputs.baselines import with_baselines
from mftw_gis._outputs.layers import Layers, plan_layers
from mftw_gis._outputs.result import Result


class Solved(Result):
    """It has passed the rule checker, and keeps the problem that it solves."""

    def __init__(self, prepared: Prepared, plan: Plan) -> None:
        self._prepared = prepared
        self._plan = plan
        # What its summary tells of its baselines, by section.
        self._compared: dict[str, dict[str, Any]] = {}

    @property
    def summary(self) -> dict[str, Any]:
        return deepcopy(self._summary)

    @cached_property
    def _summary(self) -> dict[str, Any]:
        return plan_summary(self._prepared, self._plan)

    @cached_property
    def _totals(self) -> Totals:
        return totals(self._prepared.problem, self._plan)

    @property
    def _layers(self) -> Layers:
        # `baseline` is the user's to set.
        trucks = self.baseline and {"baseline": self._compared.get("baseline", {}) | self.baseline.summary}
        sections = self._compared | (trucks or {})
        return with_baselines(self._own_layers, sections) if sections else self._own_layers

    @cached_property
    def _own_layers(self) -> Layers:
        return plan_layers(self._prepared, self._plan)
