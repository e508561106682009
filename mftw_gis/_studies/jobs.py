"""One search, as a value that can travel to another process or machine."""

import hashlib
import pickle
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from mftw_gis._model.arrays import Floats
from mftw_gis._model.feasibility import Feasibility
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.travel import Travel
from mftw_gis._pipeline import solve_checked
from mftw_gis._solvers.cluster import Listener, Signal, require_version
from mftw_gis._studies.journal import plan_text
from mftw_gis._studies.scenarios import RULES, SEARCH
from mftw_gis._version import VERSION

# Places among which the legs stand for those of a table that is measured on demand.
_SAMPLE = 500
_travel_digests: WeakKeyDictionary[Travel, str] = WeakKeyDictionary()


@dataclass(frozen=True, eq=False)
class Job:
    problem: Problem
    feasibility: Feasibility
    start: Plan | None = None

    @cached_property
    def key(self) -> str:
        """Equal for the same search, whatever the files were called and however many cores it gets."""
        problem = self.problem
        numbers = [problem.opens, problem.closes, problem.service, problem.demand, problem.volume]
        numbers += [problem.pickup, problem.release, problem.priority]
        needs = {customer: sorted(skills) for customer, skills in problem.needs.items()}
        # The order of a set changes from one process to the next.
        fleet = [vars(v) | {"base": sorted(v.base), "skills": sorted(v.skills)} for v in problem.vehicles]
        facts = (
            (VERSION, problem.ids, problem.depots, problem.hubs, fleet, problem.excluded),
            (problem.windows, needs, problem.depot),
            [column.tolist() for column in numbers],
            [_digest(travel, problem.customers.start) for travel in problem.travel],
            [getattr(problem.settings, name) for name in sorted(RULES | SEARCH - {"workers"})],
            self.start and plan_text(self.start),
        )
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:32]

    def packed(self, cores: int) -> bytes:
        problem = replace(self.problem, settings=replace(self.problem.settings, workers=cores))
        return pickle.dumps((problem, self.feasibility, self.start), pickle.HIGHEST_PROTOCOL)


def work(packed: bytes, version: str, stop: Signal) -> tuple[Plan, bool]:
    """What a worker runs. Gives the plan, and whether the search was cut short."""
    require_version(version)
    problem, feasibility, start = pickle.loads(packed)
    listener = Listener(stop)
    return solve_checked(problem, feasibility, listener, start), listener.stopped


def _digest(travel: Travel, bases: int) -> str:
    if travel not in _travel_digests:
        digest = hashlib.sha256()
        doors = travel.doors
        footwork = (doors.stop, doors.park, doors.offset * doors.minutes_per_m) if doors else ()
        for matrix in (travel.places, *_telling_legs(travel, bases), *footwork):
            if matrix.size:
                digest.update(np.ascontiguousarray(matrix).data)
        _travel_digests[travel] = digest.hexdigest()
    return _travel_digests[travel]


def _telling_legs(travel: Travel, bases: int) -> Iterator[Floats]:
    places = travel.places
    own, sample = places[places < bases], places[:: 1 + len(places) // _SAMPLE]
    for matrix in travel.km, travel.minutes, travel.effort:
        if matrix is not None and travel.is_table:
            yield matrix
        elif matrix is not None:
            yield from (
                travel.block(matrix, *ends) for ends in ((own, places), (places, own), (sample, sample))
            )
