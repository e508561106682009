"""Plan city deliveries through hubs.

    case = mftw_gis.read_case("city.gpkg", time_limit=10)
    result = mftw_gis.plan(case)
    mftw_gis.write_plan(result, "city_plan.gpkg")

The names in `__all__` are the public API. Whatever starts with an underscore may change.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING, Any

from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._version import VERSION as __version__  # noqa: N811

if TYPE_CHECKING:
    from mftw_gis._inputs.matching import match_fields
    from mftw_gis._jobs.check import Findings, check
    from mftw_gis._jobs.compiling import compile_kernels
    from mftw_gis._jobs.evaluate import evaluate
    from mftw_gis._jobs.export import export, report
    from mftw_gis._jobs.init import init_case
    from mftw_gis._jobs.matrix import Matrix, matrix
    from mftw_gis._jobs.plan import plan
    from mftw_gis._jobs.qgis_plugin import write_qgis_plugin
    from mftw_gis._jobs.read import read_case
    from mftw_gis._jobs.replan import replan
    from mftw_gis._jobs.stress import Delays, stress
    from mftw_gis._jobs.study import Study, StudyRun, study
    from mftw_gis._jobs.suggest_hubs import suggest_hubs
    from mftw_gis._jobs.verify import verify
    from mftw_gis._model.case import Case
    from mftw_gis._model.description import describe
    from mftw_gis._outputs.geopackage import write_plan
    from mftw_gis._outputs.result import Result
    from mftw_gis._outputs.stored import read_plan
    from mftw_gis._roads.memory import keep_roads

__all__ = [
    "Case",
    "Delays",
    "Findings",
    "InputError",
    "Matrix",
    "Monitor",
    "Result",
    "Study",
    "StudyRun",
    "__version__",
    "check",
    "compile_kernels",
    "describe",
    "evaluate",
    "export",
    "init_case",
    "keep_roads",
    "match_fields",
    "matrix",
    "plan",
    "read_case",
    "read_plan",
    "replan",
    "report",
    "stress",
    "study",
    "suggest_hubs",
    "verify",
    "write_plan",
    "write_qgis_plugin",
]

# Imported on first use, so that `mftw-gis --help` does not wait for GDAL and Numba.
_HOMES = {
    "Case": "_model.case",
    "Delays": "_jobs.stress",
    "Findings": "_jobs.check",
    "Matrix": "_jobs.matrix",
    "Result": "_outputs.result",
    "Study": "_jobs.study",
    "StudyRun": "_jobs.study",
    "check": "_jobs.check",
    "compile_kernels": "_jobs.compiling",
    "describe": "_model.description",
    "evaluate": "_jobs.evaluate",
    "export": "_jobs.export",
    "init_case": "_jobs.init",
    "keep_roads": "_roads.memory",
    "match_fields": "_inputs.matching",
    "matrix": "_jobs.matrix",
    "plan": "_jobs.plan",
    "read_case": "_jobs.read",
    "read_plan": "_outputs.stored",
    "replan": "_jobs.replan",
    "report": "_jobs.export",
    "stress": "_jobs.stress",
    "study": "_jobs.study",
    "suggest_hubs": "_jobs.suggest_hubs",
    "verify": "_jobs.verify",
    "write_plan": "_outputs.geopackage",
    "write_qgis_plugin": "_jobs.qgis_plugin",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
