"""Among the timetables that cost no more, one that stands more delay."""

from math import inf

from mftw_gis._model.plan import Plan
from mftw_gis._model.precedences import Precedences
from mftw_gis._model.problem import Problem

# A trip starts early enough to meet its windows at this pace,
_CAUTIOUS_PACE = 1.3
# but no earlier than it takes to have so many minutes in hand.
ENOUGH_SLACK = 45.0


def with_slack(problem: Problem, plan: Plan, now: float = -inf) -> Plan:
    """The same routes, with trips brought forward where that protects a window. Nothing moves before `now`.

    A paid shift grows no longer. With a margin, this is for the slow day's problem and plan.
    """
    moments = Precedences(problem, plan)
    planned, floors = moments.planned, [now] * len(moments.planned)
    soonest = moments.soonest(floors)
    latest, cautious = (moments.latest(soonest, pace) for pace in (1.0, _CAUTIOUS_PACE))

    def wanted(loading: int) -> float:
        return max(cautious[loading], latest[loading] - ENOUGH_SLACK)

    for shift in moments.shifts:
        floors[shift.loadings[0]] = max(now, wanted(shift.loadings[0]))
    starts = moments.soonest(floors)
    # Later trips go along with the start of their day, or else a paid shift could not move at all.
    for first, *later in (shift.loadings for shift in moments.shifts):
        lead = planned[first] - starts[first]
        for loading in later:
            floors[loading] = max(now, min(wanted(loading), planned[loading] - lead))
    return moments.retimed(moments.soonest(floors))
