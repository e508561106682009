"""Works out matrix A, the outliers and the impossible customers, each with its reason."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from mftw_gis._model.arrays import Bools
from mftw_gis._model.clock import clock
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.fleet import Kind
from mftw_gis._model.hurdles import Hurdle, Miss, all_cleared, truck_hurdles, van_hurdles
from mftw_gis._model.margin import MARGIN, margin_named, with_margin
from mftw_gis._model.plan import Unserved
from mftw_gis._model.problem import Problem
from mftw_gis._model.reasons import skills_named
from mftw_gis._model.round_trips import at_most
from mftw_gis._model.supply import supply

# With these codes an echelon has nothing at all to offer the customer.
_NOT_IN_THE_RUNNING = ("skills", "no_vehicle", "no_hub")


class _Echelon:
    """The trucks from their depots, or the vans from their hubs."""

    def __init__(self, problem: Problem, kind: Kind) -> None:
        self.problem, self.kind = problem, kind
        self.bases: Sequence[int] = list(problem.hubs) if kind == "ev" else problem.depots
        self.types = problem.types(kind)
        if kind == "ev":
            at_hubs = supply(problem)
            self.hurdles = [van_hurdles(problem, van, at_hubs) for van in self.types]
        else:
            self.hurdles = [truck_hurdles(problem, truck) for truck in self.types]
        self.closed = kind == "ev" and problem.max_hubs == 0
        self.servable = self.cleared([] if self.closed else self.hurdles)

    def cleared(self, by_type: list[list[Hurdle]]) -> Bools:
        """Where some vehicle type clears all of its hurdles."""
        found = np.zeros((len(self.problem.customers), len(self.bases)), bool)
        for hurdles in by_type:
            found |= all_cleared(hurdles)
        found[[customer - self.problem.customers.start for customer in self.problem.excluded]] = False
        return found

    def out_of_reach(self) -> list[int]:
        rows = np.flatnonzero(~self.servable.any(axis=1)) + self.problem.customers.start
        return [customer for customer in rows.tolist() if customer not in self.problem.excluded]

    def why_not(self, customer: int) -> tuple[str, str]:
        """A code and a clause, for the vehicle type and base that come nearest to serving the customer."""
        if self.closed:
            return "no_hub", "no hub is open"
        problem, noun = self.problem, "van" if self.kind == "ev" else "truck"
        if not self.types:
            return "no_vehicle", f"the fleet has no {noun}"
        if clause := _unskilled(problem, self.types, customer, noun):
            return "skills", clause
        row = customer - problem.customers.start
        misses = (
            (*_nearest_miss(hurdles, row), n) for hurdles, n in zip(self.hurdles, self.types, strict=True)
        )
        _, hurdle, base, nearest = min(misses, key=lambda miss: miss[0])
        if hurdle.code == "off_road":
            for vehicle_type in self.types:
                if clause := problem.travel[vehicle_type].off_road.get(customer):
                    return hurdle.code, clause
        need, limit = float(hurdle.need[row, base]), float(hurdle.limit[row, base])
        clause = hurdle.explain(Miss(customer, problem.ids[self.bases[base]], need, limit))
        circumstances = "; ".join(self._circumstances(customer, nearest, hurdle.code))
        return hurdle.code, f"{clause} ({circumstances})" if circumstances else clause

    def _circumstances(self, customer: int, vehicle_type: int, code: str) -> Iterator[str]:
        """The rules that ruled out the other vehicles, bases or hours, which the reader would think of."""
        problem, vehicle = self.problem, self.problem.vehicles[vehicle_type]
        if not all(problem.has_skills(other, customer) for other in self.types):
            yield f"it needs {skills_named(problem.needs[customer])}"
        if vehicle.base and code not in ("too_heavy", "too_large", "no_vehicle"):
            yield f"{vehicle.id} may only be based at {' or '.join(sorted(vehicle.base))}"
        hours = problem.travel[vehicle_type].hours.get(customer)
        if code in ("window", "closing", "shift") and hours and hours.at_door:
            yield f"the way to it is open only {hours.words}"
        if code == "window" and vehicle.tw_start > 0:
            yield f"{vehicle.id} starts work at {clock(vehicle.tw_start)}"
        if code in ("window", "closing", "shift") and (doors := problem.travel[vehicle_type].doors):
            if (walk := doors.metres[customer] * doors.minutes_per_m) >= 1:
                yield f"its door is a walk of {walk:.0f} min from where {vehicle.id} stops"
            if doors.park[customer]:
                yield f"{vehicle.id} takes {doors.park[customer]:g} min to park"
        if code in ("window", "closing", "shift", "no_supply") and problem.has_parcel[customer]:
            if customer in problem.depot and code != "no_supply":
                yield f"its parcel is at {problem.ids[problem.depot[customer]]}"
            if problem.release[customer] > 0:
                yield f"its parcel is released at {clock(problem.release[customer])}"


def _unskilled(problem: Problem, types: list[int], customer: int, noun: str) -> str | None:
    """A clause, if none of the vehicle types has all that the customer needs."""
    if customer not in problem.needs or any(problem.has_skills(number, customer) for number in types):
        return None
    needs = problem.needs[customer]
    if unknown := needs.intersection(*(problem.vehicles[number].lacks(needs) for number in types)):
        return f"no {noun} has {skills_named(unknown)}"
    return f"no {noun} has all of {skills_named(needs)}"


def _nearest_miss(hurdles: list[Hurdle], row: int) -> tuple[tuple[int, float], Hurdle, int]:
    """The hurdle that stops the last bases, and the base that misses it by least."""
    running = np.arange(hurdles[0].need.shape[1])
    for depth, hurdle in enumerate(hurdles):
        need, limit = hurdle.need[row, running], hurdle.limit[row, running]
        cleared = at_most(need, limit)
        if not cleared.any():
            excess = need - np.where(np.isfinite(limit), limit, 0)
            return (-depth, float(excess.min())), hurdle, int(running[excess.argmin()])
        running = running[cleared]
    raise AssertionError("asked why a customer cannot be served who can")


def why_not_from(problem: Problem, vehicle_type: int, base: int, customer: int) -> str | None:
    """A clause, if a vehicle of the type at the base could not serve the customer with nothing else to do."""
    if base in problem.hubs:
        hurdles, column = van_hurdles(problem, vehicle_type, supply(problem)), base - len(problem.depots)
    else:
        hurdles, column = truck_hurdles(problem, vehicle_type), base
    for hurdle in hurdles:
        need, limit = (
            table[customer - problem.customers.start, column] for table in (hurdle.need, hurdle.limit)
        )
        if not at_most(need, limit):
            return hurdle.explain(Miss(customer, problem.ids[base], float(need), float(limit)))
    return None


def find_outliers(problem: Problem) -> list[int]:
    """The outliers alone. This needs no truck travel to customers, and so tells which to compute."""
    days = {problem, with_margin(problem)}
    return sorted({customer for day in days for customer in _Echelon(day, "ev").out_of_reach()})


def assess(problem: Problem) -> Feasibility:
    """With a margin, what is possible on the slow day. A reason names the margin only if it is to blame."""
    plain = _assess(problem)
    if not problem.settings.margin:
        return plain
    slow = _assess(with_margin(problem), f" with {margin_named(problem)}")
    impossible = {
        customer: plain.impossible.get(customer)
        or Unserved(customer, MARGIN, f"{left.reason} Without the margin it could be served.")
        for customer, left in slow.impossible.items()
    }
    outliers = {customer: plain.outliers.get(customer, why) for customer, why in slow.outliers.items()}
    return replace(slow, outliers=outliers, impossible=impossible)


def _assess(problem: Problem, condition: str = "") -> Feasibility:
    vans, trucks = _Echelon(problem, "ev"), _Echelon(problem, "cv")
    direct, first = problem.settings.direct, problem.customers.start
    by_van = vans.servable.any(axis=1)
    by_truck = np.asarray(trucks.servable.any(axis=1)) & (direct != "never") & (~by_van | (direct == "any"))
    outliers, impossible = {}, dict(problem.excluded)
    for customer in vans.out_of_reach():
        code, clause = vans.why_not(customer)
        outliers[customer] = f"No hub can serve it{condition}: {clause}."
        if by_truck[customer - first]:
            continue
        if unskilled := _unskilled(problem, vans.types + trucks.types, customer, "vehicle"):
            code, clause = "skills", unskilled
        elif direct == "never":
            clause = f"by van, {clause}; and direct is set to never"
        else:
            truck_code, truck_clause = trucks.why_not(customer)
            if truck_code not in _NOT_IN_THE_RUNNING or code in (*_NOT_IN_THE_RUNNING, "no_supply"):
                code = truck_code
            clause = clause if clause == truck_clause else f"by van, {clause}; by truck, {truck_clause}"
        impossible[customer] = Unserved(customer, code, f"Impossible{condition}, because {clause}.")
    return Feasibility(
        matrix=vans.cleared([[h for h in hurdles if h.in_matrix_a] for hurdles in vans.hurdles]),
        servable=vans.servable,
        by_truck=by_truck,
        outliers=outliers,
        impossible=dict(sorted(impossible.items())),
    )
