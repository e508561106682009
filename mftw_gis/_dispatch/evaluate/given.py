"""Someone's own routes, with no times."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class Position(NamedTuple):
    """A call, by the positions of its day, its trip and itself."""

    day: int
    trip: int
    call: int


@dataclass(frozen=True)
class GivenTrip:
    calls: tuple[int, ...]
    # For a truck: the parcels that each call leaves, by its position.
    parcels: Mapping[int, tuple[int, ...]] = field(default_factory=dict)


@dataclass(frozen=True)
class GivenDay:
    name: str
    type: int
    base: int
    trips: list[GivenTrip]


@dataclass(frozen=True)
class Hints:
    """What the rows of a plan tell besides the order of the calls."""

    # When service started, which tells the window.
    starts: Mapping[int, float] = field(default_factory=dict)
    drops: Mapping[int, Position] = field(default_factory=dict)
    # The calls next to which the drivers rest, and on which side.
    rests: Mapping[Position, str] = field(default_factory=dict)
