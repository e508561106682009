"""What a plan's reader should know about its last metres."""

from collections.abc import Iterator
from itertools import pairwise

from mftw_gis._model.doors import LONG_WALK_M, ON_FOOT
from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._model.result import Prepared
from mftw_gis._model.wording import some

_NAMED = 5


def door_notes(prepared: Prepared, plan: Plan) -> list[str]:
    if prepared.case.planar:
        return []
    return [*_long_walks(prepared.problem, plan), *_repeated_service(prepared, plan)]


def _long_walks(problem: Problem, plan: Plan) -> Iterator[str]:
    walks = [
        (float(doors.metres[call.place]), problem.ids[call.place], doors.access.get(call.place) == ON_FOOT)
        for route in plan.routes
        if (doors := problem.travel[route.type].doors)
        for call in route.calls
        if doors.metres[call.place] > LONG_WALK_M
    ]
    if not walks:
        return
    named = some((f"{name} ({metres:,.0f} m)" for metres, name, _ in sorted(walks, reverse=True)), _NAMED)
    subject = "1 door is" if len(walks) == 1 else f"{len(walks):,} doors are"
    shut = sum(on_foot for *_, on_foot in walks)
    whose = "Its street" if len(walks) == 1 else f"For {shut:,} of them the street"
    cause = f" {whose} is closed or cut off." if shut else ""
    yield (
        f"{subject} a walk of over {LONG_WALK_M} m from the vehicle: {named}.{cause} "
        "The times include the walk; see `walk_min` in `stops`."
    )


def _repeated_service(prepared: Prepared, plan: Plan) -> Iterator[str]:
    """Whoever has set park_min knows the difference already."""
    problem, first = prepared.problem, prepared.problem.customers.start
    if any(travel.doors and travel.doors.park.any() for travel in problem.travel):
        return
    points = dict(enumerate(prepared.case.customers.geometry, first))
    repeats = [
        float(problem.service[call.place])
        for route in plan.routes
        for before, call in pairwise(route.calls)
        if call.place in points and points[call.place] == points.get(before.place)
    ]
    if sum(repeats):
        subject = "1 call follows" if len(repeats) == 1 else f"{len(repeats):,} calls follow"
        yield (
            f"{subject} another at the same door, with {sum(repeats):,.0f} min of `service` in all. "
            "Time that is spent once for all the parcels belongs in park_min."
        )
