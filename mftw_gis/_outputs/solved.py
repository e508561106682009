"""A plan that has just been made."""

from copy import deepcopy
from functools import cached_property
from typing import Any

from mftw_gis._model.ledger import Totals, totals
from mftw_gis._model.plan import Plan
from mftw_gis._model.result import Prepared, plan_summary
from mftw_gis._outputs.layers import Layers, plan_layers
from mftw_gis._outputs.result import Result
from mftw_gis._outputs.summary import with_baseline


class Solved(Result):
    """It has passed the rule checker, and keeps the problem that it solves."""

    def __init__(self, prepared: Prepared, plan: Plan) -> None:
        self._prepared = prepared
        self._plan = plan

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
        if self.baseline is None:
            return self._own_layers
        return self._own_layers | {
            "summary": with_baseline(self._own_layers["summary"], self.baseline.summary)
        }

    @cached_property
    def _own_layers(self) -> Layers:
        return plan_layers(self._prepared, self._plan)
