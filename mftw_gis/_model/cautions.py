"""Warnings about a valid plan whose days are longer than working-time law commonly allows."""

from typing import NamedTuple

from mftw_gis._model.ledger import TOLERANCE, shift_minutes
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem

LONG_SHIFT_HOURS = 10
HOURS_WITHOUT_BREAK = 6


class Shift(NamedTuple):
    type_id: str
    minutes: float
    has_break: bool


def shift_warnings(problem: Problem, plan: Plan) -> list[str]:
    rested = {rest.vehicle for rest in plan.breaks}
    return long_shifts(
        [
            Shift(problem.vehicles[day[0].type].id, shift_minutes(problem, day), day[0].vehicle in rested)
            for day in sorted(plan.days().values(), key=lambda day: day[0].type)
        ]
    )


def long_shifts(shifts: list[Shift]) -> list[str]:
    """A sentence for the shifts that are too long, and one for those that lack a break."""
    unbroken = [shift for shift in shifts if not shift.has_break]
    return [
        *_warning(shifts, LONG_SHIFT_HOURS, "", "max_hours"),
        *_warning(unbroken, HOURS_WITHOUT_BREAK, " with no break", "break_min and break_h"),
    ]


def _warning(shifts: list[Shift], hours: float, how: str, fields: str) -> list[str]:
    long = [shift for shift in shifts if shift.minutes > hours * 60 + TOLERANCE]
    if not long:
        return []
    longest = max(shift.minutes for shift in long) / 60
    types = ", ".join(dict.fromkeys(shift.type_id for shift in long))
    subject = "1 shift lasts" if len(long) == 1 else f"{len(long):,} shifts last"
    return [
        f"{subject} over {hours:g} h{how} (up to {longest:.1f} h). Set {fields} for {types} in `vehicles`."
    ]
