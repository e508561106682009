"""What the search adds to a van's cost while it tries to do with fewer: its fixed cost, by the minute.

Otherwise time is free until a day is full, and days fill up with slow roads and needless charging.
"""

from mftw_gis._solvers.joint.compiler.functions import inlined
from mftw_gis._solvers.joint.records.lookup import working_hours
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.spans import full_charge


@inlined
def minute_price(s: State, vehicle_type: int, base: int) -> float:
    kind = s.types[vehicle_type]
    if not s.search.steering or not kind.is_van or kind.max_trips < 2:
        return 0.0
    opens, closes = working_hours(s, vehicle_type, base)
    day = min(kind.max_minutes, closes - max(opens, s.bases[base].stocked))
    return (1 - s.bases[base].discount) * kind.fixed_cost / max(1.0, day)


@inlined
def work(s: State, vehicle_type: int, base: int, busy: float, charge: float) -> float:
    """The minutes of a day that its trips and their charging take up."""
    return busy + max(0.0, charge - full_charge(s, vehicle_type, base))
