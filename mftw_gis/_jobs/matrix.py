"""Travel between all the places of a case."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from mftw_gis._files.atomic import check_destination, replacing
from mftw_gis._footprint import require_memory_for_matrix
from mftw_gis._jobs.arguments import FileName, as_path, require_case
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.street_hours import listed_hours
from mftw_gis._roads.matrices.names import place_names
from mftw_gis._roads.matrices.writing import writer_for
from mftw_gis._roads.routers import open_router
from mftw_gis._roads.streets import network_key


@dataclass(frozen=True, eq=False)
class Matrix:
    """What `matrix` returns.

    Attributes
    ----------
    vehicle : str
        The id of the vehicle type that drives.
    km, minutes : pandas.DataFrame
        From each row's place to each column's; infinite where there is no way.
    out_of_reach : dict
        For each place that the vehicle cannot get to, the reason.
    """

    vehicle: str
    km: pd.DataFrame
    minutes: pd.DataFrame
    out_of_reach: dict[str, str]


def matrix(
    case: Case,
    *,
    kind: Literal["ev", "cv"] | None = None,
    vehicle: str | None = None,
    output: FileName | None = None,
    overwrite: bool = False,
    monitor: Monitor | None = None,
) -> Matrix:
    """Measure the kilometres and minutes of driving between the stops of all depots, hubs and customers.

    Parameters
    ----------
    case
        What `read_case` returned.
    kind
        Vans (the default) or trucks.
    vehicle
        The id of a vehicle type, where those of a kind drive differently.
    output
        A `.csv` or `.npz` file to write, which the `matrix` setting can read.
    overwrite
        Replace a file that is there.
    monitor
        Receives progress and notes.

    Returns
    -------
    Matrix
    """
    require_case(case)
    monitor, names = monitor or Monitor(), place_names(case)
    chosen = _vehicle(case, kind, vehicle, monitor)
    if file := as_path(output):
        write = writer_for(file)
        check_destination(file, overwrite=overwrite, inputs=case.inputs)
    require_memory_for_matrix(case)
    travel = open_router(case, monitor).table(chosen, np.arange(len(names))).tabulated()
    if bound := {names[place]: hours for place, hours in travel.hours.items() if hours.at_door}:
        monitor.note(f"The legs to and from these can be driven only at times: {listed_hours(bound)}.")
    if file:
        with replacing(file) as temporary:
            write(temporary, names, travel, monitor)
    rows, columns = pd.Index(names, name="from"), pd.Index(names, name="to")
    km, minutes = (pd.DataFrame(values, rows, columns, copy=True) for values in (travel.km, travel.minutes))
    return Matrix(
        chosen.id, km, minutes, {names[place]: why for place, why in sorted(travel.off_road.items())}
    )


def _vehicle(case: Case, kind: str | None, wanted: str | None, monitor: Monitor) -> VehicleType:
    if wanted is None:
        kind = kind or "ev"
        wanted = case.settings.van_type if kind == "ev" else None
    fitting = [each for each in case.vehicles if kind in (None, each.kind) and wanted in (None, each.id)]
    keys = {network_key(case, each) for each in fitting}
    if len({key.at_any_hour for key in keys}) != 1:
        problem = (
            "Several vehicle types fit, and they drive or park differently"
            if fitting
            else "No vehicle type fits"
        )
        choices = ", ".join(f"{each.id} ({each.kind})" for each in case.vehicles)
        raise InputError(f"{problem}: name one of {choices} with --vehicle.")
    if len(keys) > 1:
        monitor.note(
            f"The legs are those of {fitting[0].id}. The other types have other shifts or breaks, so other "
            "streets may be open to them: name one with --vehicle."
        )
    return fitting[0]
