"""Travel between places, for one way of driving."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.doors import Doors, Footwork
from mftw_gis._model.on_demand import is_on_demand
from mftw_gis._model.street_hours import StreetHours

_BLOCK = 64


@dataclass(frozen=True, eq=False)
class Travel:
    """Square float32 matrices, from row to column, over some of the places. `inf` means no way.

    In a large case they are measured on demand, and `among` gives a table for a part.
    """

    # Place numbers in ascending order, one for each row.
    places: Ints
    km: Floats
    # At the wheel. What a timetable must allow for a leg is `door_to_door`.
    minutes: Floats
    # Metres of ascent, where the roads carry elevation and the energy model wants them.
    climb: Floats | None = None
    # Flat kilometres that take the same energy as the leg. None means the plain kilometres.
    effort: Floats | None = None
    # Why this vehicle cannot get to a place at all, as a clause: "it is 900 m from the nearest road".
    off_road: Mapping[int, str] = field(default_factory=dict)
    # None where nobody parks or walks.
    doors: Doors | None = None
    # For the customers whose street or zone is open for only a part of the shift.
    hours: Mapping[int, StreetHours] = field(default_factory=dict)

    @cached_property
    def row(self) -> dict[int, int]:
        return {place: row for row, place in enumerate(self.places.tolist())}

    @property
    def is_table(self) -> bool:
        """Whether every leg has been measured."""
        return not is_on_demand(self.km)

    def among(self, places: Ints) -> "Travel":
        """A table for those of the places that we cover. They keep their numbers."""
        rows = np.flatnonzero(np.isin(self.places, places))
        km, minutes, effort = (
            None if matrix is None else matrix[np.ix_(rows, rows)]
            for matrix in (self.km, self.minutes, self.effort)
        )
        assert km is not None and minutes is not None
        return replace(self, places=self.places[rows], km=km, minutes=minutes, climb=None, effort=effort)

    def tabulated(self) -> "Travel":
        return self if self.is_table else self.among(self.places)

    @cached_property
    def shortest_legs(self) -> Floats:
        """For each row, the mean minutes of the shortest leg to its door and the shortest from it.

        With no table, all that is known is that none is negative.
        """
        if not self.is_table:
            return np.zeros(len(self.places))
        inward, outward = np.full((2, len(self.places)), np.inf)
        for first in range(0, len(self.places), _BLOCK):
            rows = slice(first, first + _BLOCK)
            block = self.minutes[rows].copy()
            if self.doors:
                block += self.doors.minutes(self.places[rows], self.places)
            block[np.arange(len(block)), first + np.arange(len(block))] = np.inf
            inward, outward[rows] = np.minimum(inward, block.min(axis=0)), block.min(axis=1)
        return (inward + outward) / 2

    @property
    def effort_km(self) -> Floats:
        return self.km if self.effort is None else self.effort

    def leg(self, source: int, target: int) -> tuple[float, float, float]:
        """Kilometres, minutes from door to door, and effort; infinite for a place that is not covered."""
        if source not in self.row or target not in self.row:
            return np.inf, np.inf, np.inf
        cell = self.row[source], self.row[target]
        minutes = float(self.minutes[cell]) + sum(self.footwork(source, target))
        return float(self.km[cell]), minutes, float(self.effort_km[cell])

    def footwork(self, source: int, target: int) -> Footwork:
        return self.doors.footwork(source, target) if self.doors else Footwork()

    def door_to_door(self, sources: Ints, targets: Ints) -> Floats:
        """A block of minutes from the end of one service to the soonest start of the next."""
        minutes = self.block(self.minutes, sources, targets)
        if self.doors:
            minutes += self.doors.minutes(sources, targets)
        return minutes

    def block(self, matrix: Floats, sources: Ints, targets: Ints) -> Floats:
        """Part of one of our matrices as float64, chosen by place numbers that it covers."""
        rows, columns = (np.searchsorted(self.places, chosen) for chosen in (sources, targets))
        return matrix[np.ix_(rows, columns)].astype(np.float64)
