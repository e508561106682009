"""The working day of a case that has no `vehicles` table."""

from dataclasses import replace

import numpy as np

from mftw_gis._model.arrays import Bools
from mftw_gis._model.case import Case
from mftw_gis._model.fields.vehicles import TRUCK, VAN

DEFAULT_FLEET = (
    replace(TRUCK, cost_hour=25.0, max_hours=9.0, break_min=45.0, break_h=4.5),
    replace(VAN, cost_hour=20.0, max_hours=9.0, break_min=30.0, break_h=6.0),
)
FIRST_CALL = 8 * 60.0
# A window, or a depot's day, that ends sooner than these asks for early calls.
_EARLY_WINDOW = 10 * 60.0
_EARLY_CLOSING = 14 * 60.0


def left_to_sleep(case: Case) -> Bools:
    """The customers who name no earliest time, and so are not called on before `FIRST_CALL`."""
    depots, customers = case.depots, case.customers
    by_day = depots["tw_start"].min() < FIRST_CALL and depots["tw_end"].min() >= _EARLY_CLOSING
    if not (case.has_default_fleet and by_day):
        return np.zeros(len(customers), bool)
    has_one_window = customers["windows"].map(len) == 0
    return (has_one_window & (customers["tw_start"] == 0) & (customers["tw_end"] >= _EARLY_WINDOW)).to_numpy()


def without_default_day(case: Case) -> Case:
    """As the first release read it: default vehicles had no wage, shift or break, and called at any hour."""
    return replace(case, vehicles=(TRUCK, VAN), has_default_fleet=False) if case.has_default_fleet else case
