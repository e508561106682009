"""Whether a changed or new trip fits a vehicle's day, and what it costs there."""

from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._solvers.joint.compiler.functions import compiled, inlined
from mftw_gis._solvers.joint.records.editing import (
    attach,
    line_of,
    link,
    loading_minutes,
    open_trip,
    open_vehicle,
    row_of,
)
from mftw_gis._solvers.joint.records.state import ROUNDING, Record, State
from mftw_gis._solvers.joint.timing.refresh import latest_first_start
from mftw_gis._solvers.joint.timing.spans import (
    Clock,
    Job,
    Span,
    backward,
    forward,
    full_charge,
    guide,
    job_of,
    join,
    lead,
    rest,
    soonest_start,
    stop,
)


class Slot(NamedTuple):
    """A place in a day, between two trips, which `trip` may fill already. Vehicle 0 is a new one."""

    type: int
    home: int
    vehicle: int
    before: int
    trip: int
    after: int


class Draft(NamedTuple):
    """A trip as it would be, and the kilometres that it would add to the plan."""

    span: Span
    kwh: float
    added_km: float


class Placement(NamedTuple):
    """Where a node goes: behind `node`, or else alone on a new trip. A parcel may join a `drop` instead."""

    cost: float
    slot: Slot
    node: int
    drop: int
    # When a drop would be unloaded.
    ready: float


@inlined
def nowhere(bound: float) -> Placement:
    """No placement yet; one must cost less than `bound` to be of interest."""
    return Placement(bound, Slot(-1, 0, 0, 0, 0, 0), 0, 0, -inf)


@inlined
def is_found(placement: Placement) -> bool:
    return placement.slot.type >= 0 or placement.drop != 0


@inlined
def slot_of(s: State, number: int) -> Slot:
    trip = s.trips[number]
    return Slot(trip.type, trip.home, trip.vehicle, trip.prev, number, trip.next)


@inlined
def carries(kind: Record, demand: float, volume: float) -> bool:
    return (demand <= kind.capacity + ROUNDING) & (volume <= kind.volume + ROUNDING)


@inlined
def may_serve(s: State, base: int, customer: int) -> bool:
    return s.allowed[customer * s.search[0].bases + base] != 0


@inlined
def may_open(s: State, vehicle_type: int, base: int) -> bool:
    """Whether one more vehicle of a type may work from a base."""
    kind, home, tally, search = s.types[vehicle_type], s.bases[base], s.tally[0], s.search[0]
    if kind.used + 1 > kind.count + kind.borrowed:
        return False
    if not home.is_hub:
        return tally.trucks < search.most_trucks
    hub_is_free = home.vehicles > 0 or tally.hubs < search.max_hubs
    return tally.vans < search.most_vans and home.vehicles + 1 <= home.max_evs and hub_is_free


@inlined
def first_slot(vehicle_type: int, base: int) -> Slot:
    """The first of a base's slots for a new trip: a new vehicle's. Go on with `next_slot`."""
    return Slot(vehicle_type, base, 0, 0, 0, 0)


@inlined
def next_slot(s: State, slot: Slot) -> Slot:
    """The next gap in the days of the base's vehicles of that type; past the last, its type is -1."""
    if slot.after:
        return Slot(slot.type, slot.home, slot.vehicle, slot.after, 0, s.trips[slot.after].next)
    kind = s.types[slot.type]
    number = s.vehicles[slot.vehicle].next if slot.vehicle else s.bases[slot.home].first
    if kind.max_trips < 2 or (s.search[0].single_trips and kind.is_free):
        number = 0
    while number and (s.vehicles[number].type != slot.type or s.vehicles[number].trips + 1 > kind.max_trips):
        number = s.vehicles[number].next
    return Slot(slot.type if number else -1, slot.home, number, 0, 0, s.vehicles[number].first)


@inlined
def opening_cost(s: State, slot: Slot) -> float:
    """The fixed costs that a trip in the slot brings on; infinite if no vehicle can be had."""
    if slot.vehicle:
        return 0.0
    if not may_open(s, slot.type, slot.home):
        return inf
    home = s.bases[slot.home]
    return s.types[slot.type].fixed_cost + (0.0 if home.vehicles else home.fixed_cost)


@inlined
def detour(s: State, vehicle_type: int, place: int, previous: Record) -> float:
    row = row_of(s, vehicle_type, place)
    onward = line_of(s, vehicle_type, row) + s.nodes[previous.next].row
    return np.float64(s.km[previous.line + row]) + s.km[onward] - previous.km


@inlined
def may_follow(s: State, node: Record, previous: Record) -> bool:
    """A first look at the windows. `&` spares a branch that the processor would often guess wrong."""
    soon_enough = previous.lead_early <= node.closes + ROUNDING
    return soon_enough & (node.opens + node.service <= s.nodes[previous.next].rest_late + ROUNDING)


@inlined
def draft_with(s: State, node: Record, previous: Record, added_km: float) -> Draft:
    """The trip of `previous` with a node behind it."""
    following, trip = s.nodes[previous.next], s.trips[previous.trip]
    kind, row = s.types[trip.type], row_of(s, trip.type, node.place)
    inward, onward = previous.line + row, line_of(s, trip.type, row) + following.row
    span = join(lead(previous), np.float64(s.minutes[inward]), stop(node))
    span = join(span, np.float64(s.minutes[onward]), rest(following))
    effort = np.float64(s.effort[inward]) + s.effort[onward] - previous.effort
    hauled = effort * previous.load_after + node.demand * (previous.effort_before + s.effort[inward])
    return Draft(span, trip.kwh + kind.kwh_per_km * (effort + kind.load_gain * hauled), added_km)


@inlined
def draft_alone(s: State, node: Record, vehicle_type: int, base: int) -> Draft:
    """A trip to one node and back."""
    kind, home = s.types[vehicle_type], s.bases[base]
    here, there = row_of(s, vehicle_type, base), row_of(s, vehicle_type, node.place)
    out, back = line_of(s, vehicle_type, here) + there, line_of(s, vehicle_type, there) + here
    loading = loading_minutes(s, vehicle_type, base)
    span = join(Span(loading, home.opens + loading, home.closes), np.float64(s.minutes[out]), stop(node))
    span = join(span, np.float64(s.minutes[back]), Span(0.0, home.opens, home.closes))
    effort = s.effort[out] * (1 + kind.load_gain * node.demand) + s.effort[back]
    return Draft(span, kind.kwh_per_km * effort, np.float64(s.km[out]) + s.km[back])


@inlined
def clock_before(s: State, slot: Slot) -> Clock:
    return Clock(max(s.trips[slot.before].back, s.vehicles[slot.vehicle].floor), s.trips[slot.before].empty)


@inlined
def latest_start(s: State, slot: Slot, job: Job) -> float:
    """How late the job can start in the slot, or -inf if it does not fit."""
    full, clock, after = full_charge(s, slot.type, slot.home), clock_before(s, slot), s.trips[slot.after]
    due = Clock(min(after.latest_start, s.vehicles[slot.vehicle].ceiling), after.latest_empty)
    latest = backward(job, full, due)
    fits = soonest_start(job, clock) <= latest.time + ROUNDING and clock.empty <= latest.empty + ROUNDING
    return latest.time if fits and job.charge <= full + ROUNDING else -inf


@inlined
def guide_cost(s: State, slot: Slot, busy: float, charge: float) -> float:
    if s.search[0].steering == 0:
        return 0.0
    vehicle, old = s.vehicles[slot.vehicle], s.trips[slot.trip]
    busy, charge = vehicle.busy - old.busy + busy, vehicle.charge - old.charge + charge
    return guide(s, slot.type, slot.home, busy, charge) - vehicle.guide


@inlined
def shift_cost(s: State, slot: Slot, job: Job) -> float:
    """What the job adds to the pay for the vehicle's shift; infinite if the shift gets too long."""
    kind = s.types[slot.type]
    if kind.max_minutes == inf and kind.cost_minute == 0:
        return 0.0
    shift = _shift_with(s, slot, job)
    added = kind.cost_minute * (shift - s.vehicles[slot.vehicle].shift)
    return added if shift <= kind.max_minutes + ROUNDING else inf


@compiled
def _shift_with(s: State, slot: Slot, job: Job) -> float:
    full = full_charge(s, slot.type, slot.home)
    clock, number, last = forward(job, full, clock_before(s, slot)), slot.after, 0
    while number:
        clock, last = forward(job_of(s.trips[number]), full, clock), number
        number = s.trips[number].next
    due = Clock(clock.time, inf)
    while last:
        due = backward(job_of(s.trips[last]), full, due)
        last = 0 if last == slot.after else s.trips[last].prev
    return clock.time - latest_first_start(s, slot.before, full, backward(job, full, due))


@compiled
def fill_slot(s: State, slot: Slot, trip: int) -> None:
    attach(s, trip, slot.vehicle if slot.vehicle else open_vehicle(s, slot.type, slot.home), slot.before)


@compiled
def place(s: State, node: int, placement: Placement) -> None:
    previous, slot = placement.node, placement.slot
    if not previous:
        trip = open_trip(s, slot.type, slot.home)
        fill_slot(s, slot, trip)
        previous = s.trips[trip].head
    link(s, node, previous)
