"""From the shifts of both echelons to a Plan."""

from collections.abc import Iterable, Sequence

from mftw_gis._model.plan import Break, Charge, Plan, Route
from mftw_gis._model.reasons import unserved_list
from mftw_gis._solvers.two_phase.breaks import break_start, needs_break
from mftw_gis._solvers.two_phase.network import Network
from mftw_gis._solvers.two_phase.notes import simplifications
from mftw_gis._solvers.two_phase.roster import Shift


def unloading_times(network: Network, trucks: Iterable[Shift]) -> dict[int, float]:
    """When each customer's parcel is ready at its hub."""
    return {
        parcel: call.start + float(network.problem.service[call.place])
        for shift in trucks
        for trip, leave in zip(shift.trips, shift.leaves, strict=True)
        for call in trip.calls(leave)
        for parcel in call.parcels
    }


def assemble(network: Network, shifts: Sequence[Shift]) -> Plan:
    routes, charges, breaks = [], [], []
    for vehicle, shift in enumerate(shifts):
        fleet = shift.trips[0].fleet
        for trip, leave in zip(shift.trips, shift.leaves, strict=True):
            calls, back = trip.calls(leave), leave + trip.minutes
            routes.append(
                Route(vehicle=vehicle, type=fleet.type, base=fleet.base, leave=leave, calls=calls, back=back)
            )
        charges += [Charge(vehicle, a, b, (b - a) / fleet.minutes_per_kwh) for a, b in shift.charging]
        if (
            needs_break(shift.trips, shift.leaves)
            and (start := break_start(shift.trips, shift.leaves)) is not None
        ):
            breaks.append(Break(vehicle, start, start + fleet.vehicle.break_min))
    unserved = unserved_list(network.problem, network.feasibility, routes)
    return Plan(tuple(routes), tuple(charges), unserved, simplifications(network.problem), tuple(breaks))
