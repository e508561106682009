"""Takes customers out of a plan that breaks a rule, one at a time and as near to the fault as can be told."""

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.calls import first_call, last_call
from mftw_gis._solvers.joint.records.lookup import carries, is_customer
from mftw_gis._solvers.joint.records.parcels import remove
from mftw_gis._solvers.joint.records.plan import FEEDS_PER_TRIP, ROUNDING, Base, Trip, Vehicle
from mftw_gis._solvers.joint.records.state import State
from mftw_gis._solvers.joint.timing.chargers import has_queue
from mftw_gis._solvers.joint.timing.spans import full_charge
from mftw_gis._solvers.joint.timing.storage import may_overflow
from mftw_gis._solvers.joint.timing.timetable import confirm_van, time_truck
from mftw_gis._solvers.joint.timing.trips import has_spans
from mftw_gis._solvers.joint.timing.verdict import settle, time_hub

# How likely a vehicle is to be at fault. A late van makes its truck look late too, so vans rank higher.
_INNOCENT, _AT_FULL_HUB, _AT_STUCK_HUB, _MISTIMED, _BROKEN_TRUCK, _BROKEN_VAN = range(6)


@inlined
def _blame_of_hub(s: State, hub: Base) -> int:
    if hub.load > hub.capacity + ROUNDING or (
        s.tally.broken == 0 and has_queue(hub) and not time_hub(s, hub)
    ):
        return _AT_STUCK_HUB
    return _AT_FULL_HUB if may_overflow(hub) else _INNOCENT


@inlined
def _blame(s: State, vehicle: Vehicle, of_hub: int) -> int:
    is_van = s.types[vehicle.type].is_van
    if s.tally.broken:
        return (_BROKEN_VAN if is_van else _BROKEN_TRUCK) if vehicle.broken else _INNOCENT
    if is_van:
        return _MISTIMED if of_hub == _AT_STUCK_HUB and not confirm_van(s, vehicle) else of_hub
    return _MISTIMED if s.sizes.needs_timetable and not time_truck(s, vehicle) else _INNOCENT


@compiled
def _culprit(s: State) -> int:
    """Of the vehicles most to blame, that with the least to lose. Hubs go first, as vans time trucks."""
    chosen, most = 0, -1
    for base in range(s.sizes.bases - 1, -1, -1):
        home = s.bases[base]
        number, of_hub = home.first, _blame_of_hub(s, home) if home.is_hub else _INNOCENT
        while number:
            blame = _blame(s, s.vehicles[number], of_hub)
            if blame > most or (blame == most and _least_level(s, number) < _least_level(s, chosen)):
                chosen, most = number, blame
            number = s.vehicles[number].next
    return chosen


@compiled
def _least_level(s: State, vehicle: int) -> int:
    """The priority of the customer with whom its day ends."""
    return s.orders[_customer_of(s, last_call(s, s.trips[s.vehicles[vehicle].last]))].level


@compiled
def _customer_of(s: State, call: int) -> int:
    """The call itself, or a customer whom the drop supplies."""
    if is_customer(s, call):
        return call
    at = first_call(s, s.trips[s.nodes[call].feed // FEEDS_PER_TRIP])
    while s.nodes[at].drop != call:
        at = s.nodes[at].next
    return at


@inlined
def _is_at_fault(s: State, trip: Trip) -> bool:
    is_late = trip.back - trip.pause - trip.duration > trip.closes + ROUNDING
    is_too_far = trip.charge > full_charge(s, trip.type, trip.home) + ROUNDING
    return is_late or is_too_far or not carries(s.types[trip.type], trip.peak, trip.volume)


@compiled
def _worst_call(s: State, vehicle: Vehicle) -> int:
    """On the first trip that is at fault, or else the last: the first call that is late, or else the last."""
    trip = s.trips[vehicle.first]
    while trip.next and not _is_at_fault(s, trip):
        trip = s.trips[trip.next]
    at, last = first_call(s, trip), last_call(s, trip)
    while at != last and not (has_spans(s, trip) and s.nodes[at].lead_late < trip.soonest - ROUNDING):
        at = s.nodes[at].next
    return at


@compiled
def ease_until_valid(s: State) -> None:
    while not settle(s, False):
        s.search.loose = 0
        remove(s, _customer_of(s, _worst_call(s, s.vehicles[_culprit(s)])))
    s.search.loose = 0
