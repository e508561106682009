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
    from mftw_gis._inputs.case import read_case
    from mftw_gis._inputs.matching import match_fields
    from mftw_gis._model.case import Case
    from mftw_gis._model.description import describe
    from mftw_gis._model.result import Result
    from mftw_gis._outputs.geopackage import write_plan
    from mftw_gis._pipeline import plan
    from mftw_gis._roads.memory import keep_roads

__all__ = [
    "Case",
    "InputError",
    "Monitor",
    "Result",
    "__version__",
    "describe",
    "keep_roads",
    "match_fields",
    "plan",
    "read_case",
    "write_plan",
]

# Imported on first use, so that `mftw-gis --help` does not wait for GDAL and Numba.
_HOMES = {
    "Case": "_model.case",
    "Result": "_model.result",
    "describe": "_model.description",
    "keep_roads": "_roads.memory",
    "match_fields": "_inputs.matching",
    "plan": "_pipeline",
    "read_case": "_inputs.case",
    "write_plan": "_outputs.geopackage",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_import_module(f"{__name__}.{_HOMES[name]}"), name)
