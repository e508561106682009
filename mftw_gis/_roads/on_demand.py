"""Which travel is measured as it is wanted, and not beforehand."""

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.case import Case
from mftw_gis._model.on_demand import Ruler, measured
from mftw_gis._model.settings.search import is_divided


def is_measured_on_demand(case: Case, places: Ints) -> bool:
    return is_divided(case.settings, len(places) - _bases(case, places))


def on_demand(case: Case, places: Ints, ruler: Ruler) -> list[Floats]:
    return measured(ruler, len(places), _bases(case, places))


def _bases(case: Case, places: Ints) -> int:
    return int(np.searchsorted(places, len(case.depots) + len(case.hubs)))
