"""Single vehicles, for a search that knows only types: each becomes a type of one."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.timetable import VEHICLE_WORDS


def own_type(problem: Problem, vehicle_type: int, base: int) -> VehicleType:
    """For one vehicle at its base, whose closing it takes along."""
    vehicle = problem.vehicles[vehicle_type]
    tw_end = min(vehicle.tw_end, float(problem.closes[base]))
    return replace(vehicle, count=1, base=frozenset({problem.ids[base]}), tw_end=tw_end)


def new_names(kind: Kind, taken: Iterable[str]) -> Iterator[str]:
    """They go on from the highest number that is taken."""
    word = VEHICLE_WORDS[kind]
    numbers = [found[1] for name in taken if (found := re.fullmatch(rf"{word}-([0-9]{{1,9}})", name))]
    digits = max([2, *map(len, numbers)])
    return (f"{word}-{number:0{digits}d}" for number in count(max(map(int, numbers), default=0) + 1))
