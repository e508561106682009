"""A plan that is read from its file."""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from mftw_gis._model.errors import InputError
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import read_layers, summary_of
from mftw_gis._outputs.result import Result

PlanOrFile = Result | str | os.PathLike[str]

_COUNTS = ("evs", "cvs", "hubs", "served", "fewest_evs", "fewest_cvs")


class Stored(Result):
    def __init__(self, path: Path) -> None:
        self._path = path
        self._read = read_layers(path)

    @property
    def _layers(self) -> Layers:
        return self._read

    @property
    def summary(self) -> dict[str, Any]:
        stated, customers = summary_of(self._read, "total"), self._read["assignments"]
        lists = {
            "outliers": customers["id"][customers["outlier"] == 1].tolist(),
            "unserved": self._read["unserved"]["id"].tolist(),
            "warnings": list(summary_of(self._read, "warning").values()),
        }
        names = [name for name in stated if name not in (*lists, "customers")]
        return {name: self._total(name, stated[name]) for name in names} | lists

    def _total(self, name: str, text: str) -> float:
        value = float(pd.to_numeric(text, errors="coerce"))
        if not math.isfinite(value):
            raise InputError(f"{self._path}, layer `summary`: `{name}` is no number. Make the plan again.")
        return int(value) if name in _COUNTS else value


def read_plan(path: str | os.PathLike[str]) -> Result:
    """Read a written plan as it stands. Only `verify` tells whether it still obeys the rules.

    Parameters
    ----------
    path
        A GeoPackage that `write_plan` or the `plan` command wrote, in this release or an earlier one.

    Returns
    -------
    Result

    Raises
    ------
    InputError
        If the file is no plan, or lacks a layer or field.
    """
    return Stored(Path(path).expanduser())


def as_result(plan: PlanOrFile) -> Result:
    if not isinstance(plan, Result | str | os.PathLike):
        raise InputError(f"A {type(plan).__name__} is no plan: give what `plan` returned, or a plan's file.")
    return plan if isinstance(plan, Result) else read_plan(plan)


def layers_of(plan: PlanOrFile, names: Sequence[str]) -> tuple[Layers, Path | None]:
    """Copies of a plan's layers, and its file if it has one. A file need hold no others than these."""
    if isinstance(plan, str | os.PathLike):
        path = Path(plan).expanduser()
        return read_layers(path, names), path
    result = as_result(plan)
    return {name: result._layer(name) for name in ("summary", *names)}, result._path
