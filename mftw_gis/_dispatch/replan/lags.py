"""How late the settled trips would run on the slow day that a margin is for. The past is not slowed."""

from itertools import pairwise

from mftw_gis._model.ledger import TOLERANCE, legs, loading_starts
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.problem import Problem


def lags(problem: Problem, settled: Plan) -> dict[Route, list[float]]:
    """For each trip, the minutes by which each call ends later, and last its return."""
    found, extra = {}, problem.settings.margin / 100

    def stretch(begins: float, minutes: float) -> float:
        return extra * min(minutes, max(0.0, begins + minutes - settled.now))

    for vehicle, day in settled.days().items():
        lag, free = 0.0, day[0].leave
        rests = [rest for rest in settled.breaks if rest.vehicle == vehicle]
        for route in day:
            loading = loading_starts(problem, route)
            lag = max(0.0, lag - max(0.0, loading - free)) + stretch(loading, route.leave - loading)
            visits = [(call.start, float(problem.service[call.place])) for call in route.calls]
            found[route] = own = list[float]()
            ends = pairwise([(route.leave, 0.0), *visits, (route.back, 0.0)])
            for ((began, served), (start, service)), leg in zip(ends, legs(problem, route), strict=True):
                free = began + served
                rested = sum(r.end - r.start for r in rests if free - TOLERANCE <= r.start < start)
                idle = max(0.0, start - free - rested - leg.minutes)
                lag = max(0.0, lag + stretch(free + rested, leg.minutes) - idle) + stretch(start, service)
                own.append(lag)
            free = route.back
    return found
