"""Constraints (1) to (20) of Ding, Li and Hao for CP-SAT. Numbers in comments are the paper's.

The paper indexes arcs by vehicle and copies the hub for each recharging visit. Here arcs are indexed by
type and base, and a recharging visit is a second kind of arc between two stops. The plans are the same,
without the symmetry. For trucks the battery is infinite, which leaves (9) to (13) out.
"""

from collections import defaultdict
from collections.abc import Sequence
from math import inf

from mftw_gis._solvers.exact.team import Team
from mftw_gis._solvers.exact.variables import Variables
from mftw_gis._solvers.exact.working_day import add_working_day
from mftw_gis._solvers.two_phase.chaining import Allowance
from mftw_gis._solvers.two_phase.stops import Stop
from mftw_gis._solvers.two_phase.trips import Fleet


class RoutingModel(Variables):
    """Unless `serve_all`, a stop may be left out at a price above the cost of any plan."""

    def __init__(
        self, stops: Sequence[Stop], fleets: Sequence[Fleet], allowance: Allowance, serve_all: bool
    ) -> None:
        super().__init__(stops, fleets)
        alike = defaultdict(list)
        for fleet in fleets:
            alike[fleet.type, fleet.base].append(fleet)
        self.teams = [Team(self, same, allowance) for same in alike.values()]
        for team in self.teams:
            add_working_day(team)
        skipped = [self.cp.new_int_var(0, int(not serve_all), "") for _ in stops]
        for number, skip in enumerate(skipped):
            # (2)
            self.cp.add_exactly_one(skip, *(team.serves[number] for team in self.teams))
        self._limit_vehicles(allowance)
        self.penalty = 1 + sum(team.dearest_plan for team in self.teams)
        left_out = sum(len(stop.customers) * skip for stop, skip in zip(stops, skipped, strict=True))
        # (1), with the fixed and hourly costs.
        self.cp.minimize(sum(self.costs) + self.penalty * left_out)

    def _limit_vehicles(self, allowance: Allowance) -> None:
        """(3)"""
        limits = [(allowance.total, self.teams)]
        limits += [
            (n, [t for t in self.teams if t.fleet.type == kind]) for kind, n in allowance.by_type.items()
        ]
        for limit, teams in limits:
            if limit < inf:
                self.cp.add(sum(team.vehicles for team in teams) <= int(limit))
