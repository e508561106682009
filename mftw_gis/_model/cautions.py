"""Warnings about a valid plan whose days are longer than working-time law commonly allows."""

from mftw_gis._model.ledger import TOLERANCE, shift_minutes
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem

LONG_SHIFT_HOURS = 10
HOURS_WITHOUT_BREAK = 6


def shift_warnings(problem: Problem, plan: Plan) -> list[str]:
    """A sentence for the shifts that are too long, and one for those that lack a break."""
    days, rested = plan.days(), {rest.vehicle for rest in plan.breaks}
    unbroken = [day for vehicle, day in days.items() if vehicle not in rested]
    return [
        *_warning(problem, list(days.values()), LONG_SHIFT_HOURS, "", "max_hours"),
        *_warning(problem, unbroken, HOURS_WITHOUT_BREAK, " with no break", "break_min and break_h"),
    ]


def _warning(problem: Problem, days: list[list[Route]], hours: float, how: str, fields: str) -> list[str]:
    long = [day for day in days if shift_minutes(problem, day) > hours * 60 + TOLERANCE]
    if not long:
        return []
    longest = max(shift_minutes(problem, day) for day in long) / 60
    types = ", ".join(problem.vehicles[number].id for number in sorted({day[0].type for day in long}))
    subject = "1 shift lasts" if len(long) == 1 else f"{len(long):,} shifts last"
    return [
        f"{subject} over {hours:g} h{how} (up to {longest:.1f} h). Set {fields} for {types} in `vehicles`."
    ]
