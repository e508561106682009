"""When a vehicle can get to a door whose street or zone is open for only a part of its shift."""

from collections.abc import Mapping
from typing import NamedTuple

from mftw_gis._model.wording import some

Spans = tuple[tuple[float, float], ...]

# In a plan's `access`: the vehicle drives in, and the street's hours bound the call.
IN_HOURS = "in_hours"
_NAMED = 5


class StreetHours(NamedTuple):
    # When it is open, as `10:00-12:30`.
    words: str
    # When the driver may be at the door, with time to drive in and out. Empty if the driver walks in.
    at_door: Spans = ()

    @property
    def clash(self) -> str:
        return f"the way to it is open to the vehicle only {self.words}, which leaves no time for the call"


def starts_within(windows: Spans, at_door: Spans, service: float) -> Spans:
    """When service may start, so as to be over while the driver may still be at the door."""
    met = (
        (max(opens, first), min(closes, last - service))
        for opens, closes in windows
        for first, last in at_door
    )
    return tuple(sorted((start, end) for start, end in met if start <= end))


def listed_hours(by_name: Mapping[str, StreetHours]) -> str:
    return some((f"{name} (open {hours.words})" for name, hours in by_name.items()), _NAMED)
