"""The case that goes with a plan."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mftw_gis._dispatch.verify.stored_settings import stored_settings
from mftw_gis._jobs.arguments import FileName, refuse_options
from mftw_gis._jobs.read import read_case
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._outputs.layers import Layers


def case_of_plan(
    case: Case | FileName | None,
    layers: Layers | None,
    file: Path | None,
    options: Mapping[str, Any],
    monitor: Monitor,
    *,
    has_changed: bool = False,
) -> Case:
    """Read with the plan's settings, unless it has been read already. `options` override those.

    A case that `has_changed` may have gained settings, so it decides those that the plan left alone.
    """
    options = {name: value for name, value in options.items() if value is not None}
    if isinstance(case, Case):
        refuse_options(options)
        return case
    monitor.progress("Reading the case")
    arguments = {"path": case, **options}
    stored = stored_settings(file, layers, arguments, monitor, defaults=not has_changed) if layers else {}
    found = read_case(case, monitor=monitor, **options, **stored)
    for note in found.notes if has_changed else ():
        monitor.note(note)
    return found
