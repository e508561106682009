"""What the search adds to a van's cost while it tries to do with fewer: its fixed cost, by the minute.

Otherwise time is free until a day is full, and days fill up with slow roads and needless charging.

Where days are levelled, a minute costs more on a van that is fuller than usual, and less on an idler one.
Work then flows from van to van, away from where one is to go, and spare time flows towards it.
"""

from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.functions import inlined
from mftw_gis._solvers.joint.records.lookup import working_hours
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import full_charge

# A day that is 1 % fuller than usual has minutes that are so many percent dearer, within these bounds.
_STEEPNESS, _MOST_DISCOUNT, _MOST_SURCHARGE = 8.0, 0.7, 1.0


class Guide(NamedTuple):
    cost: float
    # Of one minute more.
    price: float
    # The share of the day that trips and their charging take up.
    fullness: float


@inlined
def guide_for(s: State, vehicle_type: int, base: int, busy: float, charge: float) -> Guide:
    """For a day with so many minutes on trips, and so many of energy."""
    kind, usual = s.types[vehicle_type], s.search.usual_fullness
    if not s.search.steering or not kind.is_van or kind.max_trips < 2:
        return Guide(0.0, 0.0, 0.0)
    opens, closes = working_hours(s, vehicle_type, base)
    day = max(1.0, min(kind.max_minutes, closes - max(opens, s.bases[base].stocked)))
    price, work = kind.fixed_cost / day, busy + max(0.0, charge - full_charge(s, vehicle_type, base))
    if not usual:
        return Guide(price * work, price, work / day)
    excess, slope = work / day - usual, _STEEPNESS / usual
    surcharge = min(max(slope * excess, -_MOST_DISCOUNT), _MOST_SURCHARGE)
    # The surcharge, summed over the minutes from the usual day to this one.
    levelling = kind.fixed_cost * surcharge * (excess - surcharge / (2 * slope))
    return Guide(price * work + levelling, (1 + surcharge) * price, work / day)
