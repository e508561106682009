"""Settings that choose a method and its effort."""

from dataclasses import dataclass
from typing import Literal

from mftw_gis._model.cores import usable_cores
from mftw_gis._model.settings.field import setting

_LEAST_REGION = 300


@dataclass(frozen=True, kw_only=True)
class SearchSettings:
    method: Literal["joint", "two-phase", "exact"] = setting(
        "joint",
        "Method",
        "The solver.",
        labels={
            "joint": "Joint search",
            "two-phase": "Two-phase, as published",
            "exact": "Exact, for small cases",
        },
    )
    intervals: int = setting(4, "Intervals", "Dispatch intervals of the two-phase method.", least=1, most=96)
    time_limit: float | None = setting(
        None, "Time limit", "Seconds of search; by default it suits the size.", unit="s", least=0
    )
    iterations: int | None = setting(
        None, "Iterations", "Stop after this many steps, for a repeatable plan.", unset="No limit", least=0
    )
    divide_above: int = setting(
        6000,
        "Divide above",
        "With more customers, the joint method searches in regions and needs no table of all pairs.",
        least=10,
    )
    change_cost: float | None = setting(
        None,
        "Cost of a change",
        "What `replan` must save to give a customer another vehicle; by default the mean cost of a customer.",
        least=0,
    )
    seed: int = setting(0, "Seed", "Seed of the search's random choices.", least=0, most=2**31 - 1)
    workers: int | None = setting(
        None, "Cores", "Cores to use; by default all.", unset="All", least=1, most=256
    )


def is_divided(settings: SearchSettings, customers: int) -> bool:
    return settings.method == "joint" and customers > settings.divide_above


def region_size(settings: SearchSettings) -> int:
    """The customers aimed at. A larger region has more vans to pool their spare time, and a larger table."""
    return 2 * settings.divide_above // 5


def region_count(settings: SearchSettings, customers: int, workers: int) -> int:
    """A multiple of the workers, so that none is idle, unless regions would then be too small."""
    size = region_size(settings)
    count = workers * max(1, round(customers / size / workers))
    return max(1, min(count, customers // min(_LEAST_REGION, size // 2)))


def worker_count(settings: SearchSettings) -> int:
    return settings.workers or usable_cores()
