"""Customers' windows, narrowed to the hours of their streets and zones."""

from collections.abc import Collection
from dataclasses import replace
from functools import reduce

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._model.on_demand import barred
from mftw_gis._model.problem import Problem
from mftw_gis._model.street_hours import Spans, starts_within
from mftw_gis._model.travel import Travel


def within_street_hours(problem: Problem, outliers: Collection[int] = ()) -> Problem:
    """Narrows a customer's windows if no vehicle that may serve it can come at any time.

    The windows are the same for all vehicles, so one whose hours do not cover them no longer comes at all.
    """
    bound = {place for travel in problem.travel for place, hours in travel.hours.items() if hours.at_door}
    if not bound:
        return problem
    opens, closes, windows = problem.opens.copy(), problem.closes.copy(), dict(problem.windows)
    barred: dict[Travel, list[int]] = {travel: [] for travel in problem.travel}
    for place in sorted(bound):
        spans = _best_windows(problem, place, is_outlier=place in outliers)
        opens[place], closes[place] = spans[0][0], spans[-1][1]
        windows[place] = spans
        for travel, places in barred.items():
            places += [place] * (_starts(problem, travel, place, spans) != spans)
    without = {travel: _without(travel, places) for travel, places in barred.items()}
    return replace(
        problem,
        opens=opens,
        closes=closes,
        windows={place: spans for place, spans in windows.items() if len(spans) > 1},
        travel=tuple(without[travel] for travel in problem.travel),
    )


def _best_windows(problem: Problem, place: int, *, is_outlier: bool) -> Spans:
    given = problem.windows_of(place)
    by_van = problem.types("ev") if problem.max_hubs and not is_outlier else []
    by_truck = problem.types("cv") if is_outlier or problem.settings.direct == "any" else []
    able = [problem.travel[number] for number in (*by_van, *by_truck) if _may_serve(problem, number, place)]
    options = {travel: spans for travel in able if (spans := _starts(problem, travel, place, given))}
    if not options or given in options.values():
        return given
    common = reduce(lambda spans, travel: _starts(problem, travel, place, spans), options, given)
    return common or max(options.values(), key=lambda spans: sum(end - start for start, end in spans))


def _may_serve(problem: Problem, vehicle_type: int, place: int) -> bool:
    vehicle, travel = problem.vehicles[vehicle_type], problem.travel[vehicle_type]
    fits = max(problem.demand[place], problem.pickup[place]) <= vehicle.capacity
    fits &= problem.volume[place] <= vehicle.volume
    is_at_work = starts_within(problem.windows_of(place), ((vehicle.tw_start, vehicle.tw_end),), 0)
    gets_there = place in travel.row and place not in travel.off_road
    return bool(fits and is_at_work and gets_there and problem.has_skills(vehicle_type, place))


def _starts(problem: Problem, travel: Travel, place: int, windows: Spans) -> Spans:
    at_door = travel.hours[place].at_door if place in travel.hours else ()
    return starts_within(windows, at_door, float(problem.service[place])) if at_door else windows


def _without(travel: Travel, places: list[int]) -> Travel:
    if not places:
        return travel
    is_barred = np.isin(travel.places, places)

    def closed(matrix: Floats) -> Floats:
        return barred(matrix.copy() if travel.is_table else matrix, is_barred)

    km, minutes = closed(travel.km), closed(travel.minutes)
    effort = None if travel.effort is None else closed(travel.effort)
    reasons = {place: travel.hours[place].clash for place in places}
    return replace(travel, km=km, minutes=minutes, effort=effort, off_road={**travel.off_road, **reasons})
