"""Who can be served from where, before any search."""

from functools import cached_property
from typing import Any

import geopandas as gpd
import pandas as pd

from mftw_gis._jobs.arguments import FileName, as_path, require_case
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.geopackage import check_plan_destination, write_check
from mftw_gis._outputs.layers import Layers, check_layers
from mftw_gis._outputs.reading import as_read
from mftw_gis._pipeline import prepare


class Findings:
    """What `check` returns. The tables are copies of the layers that it writes."""

    def __init__(self, prepared: Prepared) -> None:
        self._prepared = prepared

    @property
    def summary(self) -> dict[str, Any]:
        """Matrix A in brief, and the outliers with their reasons: what `check --json` prints."""
        return _summary(self._prepared)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may have been misread in the case."""
        return self._prepared.case.warnings

    @property
    def assignments(self) -> gpd.GeoDataFrame:
        """Each customer, with how many hubs can serve it, or why none can."""
        return as_read(self._layers["assignments"])

    @property
    def hubs(self) -> gpd.GeoDataFrame:
        """Each hub, with how many customers it can serve."""
        return as_read(self._layers["hubs"])

    @property
    def reach(self) -> gpd.GeoDataFrame:
        """For each hub that reaches anyone, an area that holds those customers and no others."""
        return as_read(self._layers["reach"])

    @property
    def feasibility(self) -> pd.DataFrame:
        """A row for each customer and hub that can serve it."""
        return as_read(self._layers["feasibility"])

    def __repr__(self) -> str:
        problem, found = self._prepared.problem, self._prepared.feasibility
        return (
            f"<Findings: customers {len(problem.customers):,}, outliers {len(found.outliers):,}, "
            f"impossible {len(found.impossible):,}>"
        )

    @cached_property
    def _layers(self) -> Layers:
        return check_layers(self._prepared)


def check(
    case: Case, *, output: FileName | None = None, overwrite: bool = False, monitor: Monitor | None = None
) -> Findings:
    """Find which hubs can serve whom, without solving.

    Parameters
    ----------
    case
        What `read_case` returned.
    output
        A GeoPackage to write the findings to, as a styled map.
    overwrite
        Replace a file there that is not an earlier check.
    monitor
        Receives progress and notes.

    Returns
    -------
    Findings
    """
    require_case(case)
    if file := as_path(output):
        check_plan_destination(file, overwrite=overwrite, inputs=case.inputs, content="check")
    prepared = prepare(case, monitor or Monitor())
    if file:
        write_check(prepared, file, overwrite=overwrite)
    return Findings(prepared)


def _summary(prepared: Prepared) -> dict[str, Any]:
    problem, feasibility = prepared.problem, prepared.feasibility
    ids, matrix = problem.ids, feasibility.matrix
    reasons = {**feasibility.outliers, **{place: u.reason for place, u in feasibility.impossible.items()}}
    only = matrix[matrix.sum(axis=1) == 1]
    return {
        "customers": len(problem.customers),
        "ones": int(matrix.sum()),
        "hubs": {
            ids[hub]: {"customers": int(matrix[:, column].sum()), "only": int(only[:, column].sum())}
            for column, hub in enumerate(problem.hubs)
        },
        "outliers": [ids[place] for place in feasibility.outliers],
        "impossible": [ids[place] for place in feasibility.impossible],
        "reasons": {ids[place]: reason for place, reason in reasons.items()},
        "warnings": list(prepared.case.warnings),
    }
