"""The exact model's whole numbers, and the variables that all vehicles share."""

from collections.abc import Sequence
from typing import Any

from ortools.sat.python import cp_model

from mftw_gis._solvers.two_phase.encoding import round_down, round_up
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.trips import Fleet

# The base, as an index into matrices and as the end of an arc.
BASE = -1


def up(value: float) -> int:
    return int(round_up(value))


def down(value: float) -> int:
    return int(round_down(value))


class Variables:
    """What is known of each stop, whichever vehicle serves it."""

    def __init__(self, stops: Sequence[Stop], fleets: Sequence[Fleet]) -> None:
        self.cp: Any = cp_model.CpModel()
        self.stops, self.zero = stops, min(fleet.opens - fleet.loading for fleet in fleets)
        self.end = down(max(fleet.closes for fleet in fleets) - self.zero)
        # (15), (17): the start of service.
        self.start = [self.cp.new_int_var(*self._window(stop), "") for stop in stops]
        # (8): what is on board on arrival.
        self.load = self._amounts([up(stop.load) for stop in stops])
        self.volume = self._amounts([up(stop.volume) for stop in stops])
        self.costs: list[Any] = []
        prices = (
            max(f.vehicle.fixed_cost / 100, f.vehicle.cost_km, f.vehicle.cost_hour / 60) for f in fleets
        )
        self.cost_scale = 10**7 / (max(prices) or 1)

    def _window(self, stop: Stop) -> tuple[int, int]:
        closes = min(down(stop.closes - self.zero), self.end)
        return min(up(stop.opens - self.zero), closes), closes

    def _amounts(self, own: list[int]) -> list[Any]:
        return [self.cp.new_int_var(amount, sum(own), "") for amount in own]
