"""The setting `margin`: search as if all driving and service took longer, then write the true times."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf

import numpy as np

from mftw_gis._model.on_demand import derived
from mftw_gis._model.plan import Plan, Unserved
from mftw_gis._model.precedences import Precedences
from mftw_gis._model.problem import Problem
from mftw_gis._model.street_hours import starts_within
from mftw_gis._model.travel import Travel

# The code of a customer who could be served but for the margin.
MARGIN = "margin"


def margin_named(problem: Problem) -> str:
    return f"a margin of {problem.settings.margin:g} %"


def with_margin(problem: Problem) -> Problem:
    """The problem of the slow day, which has no margin of its own. It shares the matrices.

    Breaks and charging take no longer. Energy stays that of the true speed, which is the greater.
    """
    if not problem.settings.margin:
        return problem
    factor = _factor(problem)
    slowed = {travel: _slowed(travel, factor) for travel in set(problem.travel)}
    # At a lower rate, the longer hours cost what the true ones will.
    fleet = (
        replace(v, load_min=v.load_min * factor, cost_hour=v.cost_hour / factor) for v in problem.vehicles
    )
    slow = replace(
        problem,
        service=problem.service * factor,
        vehicles=tuple(fleet),
        travel=tuple(slowed[travel] for travel in problem.travel),
        settings=replace(problem.settings, margin=0.0),
    )
    return _done_before_streets_close(slow, margin_named(problem))


def at_true_pace(problem: Problem, plan: Plan) -> Plan:
    """A plan for `with_margin(problem)`, with the times to be expected.

    Shifts start as on the slow day and nothing is later than there, so delays within the margin do no harm.
    """
    if not problem.settings.margin:
        return plan
    slow = Precedences(with_margin(problem), plan)
    floors = [-inf] * len(slow.planned)
    for shift in slow.shifts:
        floors[shift.loadings[0]] = inf
        # A later trip waits at its base for its first window, not at the door.
        for loading, call in zip(shift.loadings[1:], shift.first_calls[1:], strict=True):
            floors[loading] = slow.opens[call] - (slow.planned[call] - slow.planned[loading])
    for rest, not_before in _breaks_to_hold_back(slow, floors):
        floors[rest] = not_before
    remark = f" The search kept {margin_named(problem)}."
    unserved = (replace(u, reason=u.reason + remark) if u.code == "fleet" else u for u in plan.unserved)
    note = f"The plan holds if all driving and service take {problem.settings.margin:g} % longer."
    retimed = slow.retimed(slow.soonest(floors, 1 / _factor(problem)))
    return replace(retimed, unserved=tuple(unserved), notes=(*plan.notes, note))


def _breaks_to_hold_back(slow: Precedences, floors: list[float]) -> Iterator[tuple[int, float]]:
    """Those that could be taken so soon that too much of a slow day would follow them."""
    unhindered = slow.soonest(floors, waits=slow.flow)
    for shift in slow.shifts:
        not_before = slow.planned[shift.end] - shift.vehicle.unbroken_minutes - shift.vehicle.break_min
        if shift.rest is not None and unhindered[shift.rest] < not_before:
            yield shift.rest, not_before


def _factor(problem: Problem) -> float:
    return 1 + problem.settings.margin / 100


def _slowed(travel: Travel, factor: float) -> Travel:
    doors = travel.doors
    return replace(
        travel,
        minutes=derived(partial(np.multiply, np.float32(factor)), travel.minutes),
        doors=doors and replace(doors, park=doors.park * factor, minutes_per_m=doors.minutes_per_m * factor),
    )


def _done_before_streets_close(slow: Problem, margin: str) -> Problem:
    """Where a street's hours bound a call, the longer service must start sooner."""
    opens, closes = slow.opens.copy(), slow.closes.copy()
    windows, excluded = dict(slow.windows), dict(slow.excluded)
    for travel in dict.fromkeys(slow.travel):
        for place, hours in travel.hours.items():
            if not hours.at_door or place in travel.off_road or place in excluded:
                continue
            given = windows.get(place) or ((float(opens[place]), float(closes[place])),)
            if spans := starts_within(given, hours.at_door, float(slow.service[place])):
                opens[place], closes[place], windows[place] = spans[0][0], spans[-1][1], spans
            else:
                excluded[place] = Unserved(place, MARGIN, f"Impossible with {margin}, because {hours.clash}.")
    several = {place: spans for place, spans in windows.items() if len(spans) > 1}
    return replace(slow, opens=opens, closes=closes, windows=several, excluded=excluded)
