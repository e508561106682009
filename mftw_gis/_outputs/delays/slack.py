"""How much later each stop could start, with all else on time, before any window is missed."""

from collections import defaultdict
from math import inf

from mftw_gis._outputs.delays.steps import PATIENCE, Charging, Day, Visit


def slack_minutes(day: Day) -> dict[int, float]:
    """By the row in `stops`. Works back from the end of the day, keeping the latest that each time may be."""
    free_by: dict[str, float] = defaultdict(lambda: inf)
    charged_by: dict[str, float] = defaultdict(lambda: inf)
    unloaded_by: dict[int, float] = defaultdict(lambda: inf)
    vacated_by: dict[Charging, float] = defaultdict(lambda: inf)
    slack, follows = {}, _turns(day)
    for step in reversed(day.steps):
        vehicle = step.vehicle
        if isinstance(step, Charging):
            charged_by[vehicle] = starts = min(charged_by[vehicle], vacated_by[step]) - step.minutes
            free_by[vehicle] = min(free_by[vehicle], starts)
            if step in follows:
                vacated_by[follows[step]] = starts
            continue
        starts = _in_window(step, min(free_by[vehicle], unloaded_by[step.row]) - step.service.minutes)
        slack[step.row] = starts - step.planned
        free_by[vehicle] = starts - step.leg.minutes - (step.rest.minutes if step.rest else 0.0)
        charged_by[vehicle] = starts
        for drop in step.drops:
            unloaded_by[drop] = min(unloaded_by[drop], starts)
    return slack


def _in_window(visit: Visit, latest: float) -> float:
    (_, closes), *later = visit.windows
    for reopens, ends in later:
        if reopens <= min(latest, closes + PATIENCE):
            closes = ends
    return min(latest, closes)


def _turns(day: Day) -> dict[Charging, Charging]:
    """For each charge, the one before it on its charger."""
    plugged: dict[str, list[Charging]] = defaultdict(list)
    follows = {}
    for charge in (step for step in day.steps if isinstance(step, Charging)):
        others = plugged[charge.hub]
        if len(others) >= day.chargers.get(charge.hub, inf):
            follows[charge] = min(others, key=lambda other: other.planned + other.minutes)
            others.remove(follows[charge])
        others.append(charge)
    return follows
