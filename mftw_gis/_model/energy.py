"""The one energy model that matrix A, the solvers, the checker and the layers share.

    kWh of a leg = kwh_per_km × effort × (1 + load gain × load on board)

Effort depends on the leg alone, so a solver can price an insertion in constant time.
"""

from dataclasses import replace
from functools import partial
from typing import TypeVar

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.on_demand import derived
from mftw_gis._model.settings import Settings
from mftw_gis._model.travel import Travel

# The speed at which a van's stated consumption holds: 30 km/h.
_RATED_KM_PER_MINUTE = 0.5

Amount = TypeVar("Amount", float, Floats)


def with_effort(travel: Travel, settings: Settings) -> Travel:
    """Add air drag, which grows with the square of a leg's mean speed, and climb. Descents give nothing."""
    if settings.energy_model == "distance":
        return travel
    formula = partial(_effort, settings.energy_drag, settings.energy_climb)
    matrices = [matrix for matrix in (travel.km, travel.minutes, travel.climb) if matrix is not None]
    if not travel.is_table:
        return replace(travel, effort=derived(formula, *matrices))
    effort = np.empty_like(travel.km)
    for row, cells in enumerate(zip(*matrices, strict=True)):
        effort[row] = formula(*cells)
    return replace(travel, effort=effort)


def _effort(
    drag: float, km_a_metre: float, km: Floats, minutes: Floats, climb: Floats | None = None
) -> Floats:
    speed = np.divide(km, minutes, out=np.zeros_like(km), where=(minutes > 0) & np.isfinite(minutes))
    factor = 1 + drag * ((speed / _RATED_KM_PER_MINUTE) ** 2 - 1)
    effort = km * np.where(np.isfinite(km), factor, 1)
    return effort if climb is None else effort + km_a_metre * np.where(np.isfinite(km), climb, 0)


def load_gain(van: VehicleType, settings: Settings) -> float:
    """The extra share of energy that each unit of load takes."""
    detailed = settings.energy_model == "detailed" and van.capacity > 0
    return settings.energy_load / van.capacity if detailed else 0.0


def leg_kwh(van: VehicleType, settings: Settings, effort: Amount, load: Amount) -> Amount:
    return van.kwh_per_km * effort * (1 + load_gain(van, settings) * load)
