"""When vehicles run out: new trips for the stops left over, in the gaps of the vehicles in use."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf

from mftw_gis._solvers.two_phase.roster import Roster, Shift, trips_of
from mftw_gis._solvers.two_phase.routing import LARGEST_PART, Routing
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.timing import leave_early, leave_late
from mftw_gis._solvers.two_phase.trips import Fleet, make_trip

# Gaps in which no new trip was found before we give up.
_PATIENCE = 12


def fit_leftovers(roster: Roster, stops: Sequence[Stop], fleets: Sequence[Fleet], routing: Routing) -> None:
    """Add to the roster what it can take of the stops that it lacks."""
    tried: set[Fleet] = set()
    failures = 0
    while failures < _PATIENCE and routing.budget.seconds_left:
        booked = {stop for trip in trips_of(roster.shifts) for stop in trip.stops}
        pending = sorted((stop for stop in stops if stop not in booked), key=_most_pressing)
        openings = (
            [opening for opening in _openings(roster, fleets) if opening not in tried] if pending else []
        )
        if not openings:
            return
        opening = max(openings, key=lambda fleet: fleet.closes - fleet.opens)
        fitting = [stop for stop in pending if make_trip(opening, [stop])][:LARGEST_PART]
        found = routing.route(fitting, [opening])
        if not (found and _add_most_of(roster, found[0].stops, _whole_day(opening, fleets))):
            tried.add(opening)
            failures += bool(found)


def _most_pressing(stop: Stop) -> tuple[int, float]:
    return -(stop.worth // len(stop.customers)), stop.closes


def _add_most_of(roster: Roster, stops: Sequence[Stop], fleet: Fleet) -> bool:
    shortened = (make_trip(fleet, stops[:size]) for size in range(len(stops), 0, -1))
    return any(roster.add(trip) for trip in shortened if trip)


def _whole_day(opening: Fleet, fleets: Sequence[Fleet]) -> Fleet:
    return next(fleet for fleet in fleets if (fleet.type, fleet.base) == (opening.type, opening.base))


def _openings(roster: Roster, fleets: Sequence[Fleet]) -> Iterator[Fleet]:
    """One trip's worth of each spare vehicle and each gap."""
    for fleet in fleets:
        if roster.spare(fleet.type) >= 1:
            yield replace(fleet, trips=1)
        for shift in roster.shifts:
            alike = (shift.type, shift.trips[0].fleet.base) == (fleet.type, fleet.base)
            if alike and len(shift.trips) + 1 <= fleet.vehicle.max_trips:
                yield from _gaps(shift, fleet)


def _gaps(shift: Shift, fleet: Fleet) -> Iterator[Fleet]:
    """Each gap at its widest: the trips before it early, and those after it late."""
    day = shift.trips
    early, late = leave_early(day) or shift.leaves, leave_late(day) or shift.leaves
    opens = [late[-1] + day[-1].minutes - fleet.max_minutes]
    opens += [leave + trip.minutes for trip, leave in zip(day, early, strict=True)]
    closes = [leave - fleet.loading for leave in (*late, late[0] + fleet.max_minutes)]
    spare_kwh = fleet.usable_kwh - (sum(trip.kwh for trip in day) if fleet.minutes_per_kwh == inf else 0)
    for start, end in zip(opens, closes, strict=True):
        start, end = max(start + fleet.loading, fleet.opens), min(end, fleet.closes)
        if start < end:
            yield replace(fleet, opens=start, closes=end, usable_kwh=spare_kwh, trips=1)
