"""The exact model's arcs and their constraints. Numbers in comments are the paper's."""

from collections.abc import Sequence
from itertools import permutations
from math import ceil, inf, isfinite
from typing import Any

from mftw_gis._solvers.exact.variables import BASE, Variables, down, up
from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.encoding import SCALE, legs_between
from mftw_gis._solvers.two_phase.trips import Fleet

# Waiting is paid by the whole hundredth of a minute; CP-SAT would crawl through finer steps.
WAIT_STEP = SCALE // 100
# Multiplies a constraint through, so that a fractional coefficient is nearly whole.
_FINE = 10**6


class Team:
    """The arcs of the vehicles of one type at one base."""

    def __init__(self, model: Variables, fleets: Sequence[Fleet], allowance: Allowance) -> None:
        self.model, self.cp, self.fleets, self.fleet = model, model.cp, fleets, fleets[0]
        self.km, self.minutes, self.kwh = legs_between(self.fleet, model.stops, [self.fleet.base])
        self.numbers = range(len(model.stops))
        self.serves = [self.cp.new_bool_var("") for _ in self.numbers]
        pairs = list(permutations((*self.numbers, BASE), 2))
        # Arcs straight on, to and from the base included, and arcs by way of a visit to the base.
        self.direct = {arc: self.cp.new_bool_var("") for arc in pairs if self._possible(*arc, via=False)}
        reuse_pays = self.fleet.vehicle.fixed_cost or allowance.spare(self.fleet.type, ()) < inf
        inner = [arc for arc in pairs if BASE not in arc and reuse_pays and self.fleet.vehicle.max_trips >= 2]
        self.via = {arc: self.cp.new_bool_var("") for arc in inner if self._possible(*arc, via=True)}
        self.vehicles = sum(chosen for (i, _), chosen in self.direct.items() if i == BASE)
        self.begins = [
            self._any_of(self.direct.get((BASE, j)), *(self.via.get((i, j)) for i in self.numbers))
            for j in self.numbers
        ]
        self.ends = [
            self._any_of(self.direct.get((i, BASE)), *(self.via.get((i, j)) for j in self.numbers))
            for i in self.numbers
        ]
        self.charge: list[Any] = [0] * len(self.numbers)
        # Whether some stop cannot go with some supply, or waits for its release.
        self.is_choosy = any(
            stop.release or not fleet.admits(stop) for fleet in fleets for stop in model.stops
        )
        # For each stop and each of `fleets`: whether its trip has that supply. Unless `is_choosy`, only
        # the first stop of a trip tells.
        self.supplied: list[list[Any]] = []
        self._add_flow()
        self._add_loads()
        self._add_battery()
        self._add_times()
        self._add_shifts()
        self.dearest_plan = self._add_costs()

    def _any_of(self, *arcs: Any) -> Any:
        chosen = self.cp.new_bool_var("")
        self.cp.add(chosen == sum(arc for arc in arcs if arc is not None))
        return chosen

    def _gap(self, i: int, j: int, via: bool) -> float:
        """The least minutes from the start at one stop to the start at the next."""
        return (
            self.minutes[i, BASE] + self.fleet.loading + self.minutes[BASE, j] if via else self.minutes[i, j]
        )

    def _wait(self, i: int, j: int, via: bool) -> Any:
        """Idle time before a stop, charging included."""
        return self.model.start[j] - self.model.start[i] - up(self._gap(i, j, via))

    def _possible(self, i: int, j: int, via: bool) -> bool:
        stops, gap = self.model.stops, self._gap(i, j, via)
        return isfinite(gap) and (BASE in (i, j) or stops[i].opens + gap <= stops[j].closes)

    def inner_arcs(self) -> list[tuple[int, int, bool, Any]]:
        arcs = [(i, j, False, chosen) for (i, j), chosen in self.direct.items() if BASE not in (i, j)]
        return arcs + [(i, j, True, chosen) for (i, j), chosen in self.via.items()]

    def _add_flow(self) -> None:
        """(4) to (6)"""
        idle = [(k + 1, k + 1, ~self.serves[k]) for k in self.numbers]
        trips = [(i + 1, j + 1, chosen) for i, j, via, chosen in self.inner_arcs() if not via]
        trips += [arc for k in self.numbers for arc in ((0, k + 1, self.begins[k]), (k + 1, 0, self.ends[k]))]
        # CP-SAT insists on at least one circuit, so a team that stays at home gets an imaginary one.
        spare, always = len(self.numbers) + 1, self.cp.new_constant(1)
        self.cp.add_multiple_circuit([*trips, *idle, (0, spare, always), (spare, 0, always)])
        # Numbering the trips of a day limits them, and rules out a ring of trips that take no time.
        order = [self.cp.new_int_var(0, len(self.numbers), "") for _ in self.numbers] if self.via else []
        for i, j, via, chosen in self.inner_arcs() if order else ():
            self.cp.add(order[j] >= order[i] + via).only_enforce_if(chosen)
        for count in order if self.fleet.vehicle.max_trips < inf else ():
            self.cp.add(count < int(self.fleet.vehicle.max_trips))

    def _add_loads(self) -> None:
        """(7), (8), and in place of (14): a trip leaves once a truck can have brought its load."""
        model = self.model
        for i, j, via, chosen in self.inner_arcs():
            if not via:
                self.cp.add(model.load[i] >= model.load[j] + up(model.stops[i].load)).only_enforce_if(chosen)
                self.cp.add(model.volume[i] >= model.volume[j] + up(model.stops[i].volume)).only_enforce_if(
                    chosen
                )
        for j in self.numbers:
            supplies = [self.cp.new_bool_var("") for _ in self.fleets]
            self.supplied.append(supplies)
            self.cp.add(sum(supplies) == (self.serves[j] if self.is_choosy else self.begins[j]))
            for fleet, chosen in zip(self.fleets, supplies, strict=True):
                soonest = up(fleet.opens - model.zero + self.minutes[BASE, j])
                is_first = [chosen, self.begins[j]] if self.is_choosy else chosen
                self.cp.add(model.start[j] >= soonest).only_enforce_if(is_first)
                self.cp.add(model.load[j] <= down(fleet.capacity)).only_enforce_if(chosen)
                self.cp.add(model.volume[j] <= down(fleet.volume)).only_enforce_if(chosen)

    def _add_battery(self) -> None:
        """(9) to (13), counting what has been drawn from a full battery on arrival."""
        fleet = self.fleet
        if fleet.usable_kwh == inf or not self.kwh.any():
            return
        usable = down(fleet.usable_kwh)
        drawn = [self.cp.new_int_var(0, usable, "") for _ in self.numbers]
        if fleet.minutes_per_kwh < inf:
            self.charge = [self.cp.new_int_var(0, usable, "") for _ in self.numbers]

        def drive(before: Any, i: int, j: int, chosen: Any) -> None:
            per_load = ceil(_FINE * self.kwh[i, j] * fleet.load_gain)
            spent = drawn[j] - before - up(self.kwh[i, j])
            self.cp.add(_FINE * spent >= per_load * self.model.load[j]).only_enforce_if(chosen)

        for k in self.numbers:
            drive(0, BASE, k, self.begins[k])
            self.cp.add(drawn[k] + up(self.kwh[k, BASE]) <= usable).only_enforce_if(self.ends[k])
        for i, j, via, chosen in self.inner_arcs():
            before = drawn[i] + up(self.kwh[i, BASE]) - self.charge[i] if via else drawn[i]
            drive(before, BASE if via else i, j, chosen)

    def _add_times(self) -> None:
        """(16), (18) to (20)"""
        start, rate = self.model.start, self.fleet.minutes_per_kwh
        for i, j, via, chosen in self.inner_arcs():
            self.cp.add(self._wait(i, j, via) >= 0).only_enforce_if(chosen)
            if via and rate < inf:
                self.cp.add(
                    SCALE * self._wait(i, j, via) >= ceil(SCALE * rate) * self.charge[i]
                ).only_enforce_if(chosen)
        closes = down(self.fleet.closes - self.model.zero)
        for i in self.numbers:
            self.cp.add(start[i] + up(self.minutes[i, BASE]) <= closes).only_enforce_if(self.ends[i])

    def _add_shifts(self) -> None:
        if self.fleet.max_minutes == inf:
            return
        start, longest = self.model.start, down(self.fleet.max_minutes)
        began = [self.cp.new_int_var(-SCALE, self.model.end, "") for _ in self.numbers]
        for i, j, _, chosen in self.inner_arcs():
            self.cp.add(began[j] <= began[i]).only_enforce_if(chosen)
        for k in self.numbers:
            lead = up(self.fleet.loading + self.minutes[BASE, k])
            self.cp.add(began[k] <= start[k] - lead).only_enforce_if(self.begins[k])
            self.cp.add(start[k] + up(self.minutes[k, BASE]) - began[k] <= longest).only_enforce_if(
                self.ends[k]
            )

    def _add_costs(self) -> int:
        """Returns a cost that no plan of this team reaches."""
        vehicle = self.fleet.vehicle
        hourly, prices = self.model.cost_scale * vehicle.cost_hour / 60, [0]
        for via, arcs in ((False, self.direct), (True, self.via)):
            for (i, j), chosen in arcs.items():
                km = self.km[i, BASE] + self.km[BASE, j] if via else self.km[i, j]
                price = self.model.cost_scale * vehicle.cost_km * km + hourly * self._gap(i, j, via)
                first = self.model.cost_scale * vehicle.fixed_cost + hourly * self.fleet.loading
                prices.append(round(price + first * (i == BASE)))
                self.model.costs.append(prices[-1] * chosen)
        longest, per_step = self.model.end // WAIT_STEP, round(hourly * WAIT_STEP / SCALE)
        waits = [self.cp.new_int_var(0, longest, "") for _ in self.numbers] if hourly else []
        for i, j, via, chosen in self.inner_arcs() if hourly else ():
            self.cp.add(WAIT_STEP * (waits[j] + 1) > self._wait(i, j, via)).only_enforce_if(chosen)
        self.model.costs += [per_step * wait for wait in waits]
        return len(self.numbers) * (2 * max(prices) + per_step * longest)
