"""A scenario on its way to a plan. Scenarios share their files, matrices and baselines where they can."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Literal

from mftw_gis._inputs.settings import apply_settings
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._model.router import Router
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare
from mftw_gis._studies.baseline import NO_TRUCK, trucks_alone, vans_from_depots
from mftw_gis._studies.depot_baseline import obstacle
from mftw_gis._studies.scenarios import SAME_DEPOT, SAME_ROADS, SAME_TRUCKS, Scenario

# Reads the case with some of its layers or settings replaced.
Reader = Callable[[Mapping[str, str]], Case]
Kind = Literal["scenario", "trucks", "depot"]

_LABELS = {"scenario": "", "trucks": "trucks only", "depot": "from the depot"}


@dataclass(eq=False)
class Run:
    scenario: Scenario
    kind: Kind = "scenario"
    prepared: Prepared | None = None
    result: Solved | None = None
    # The plans of its finished searches.
    found: list[Solved] = field(default_factory=list)
    # The baselines that a scenario is compared with.
    trucks: "Run | None" = None
    depot: "Run | None" = None
    # What is assumed at the depot, or why its vans cannot work from there.
    depot_note: str = ""
    error: Exception | None = None
    # The plan is valid, but the study was stopped before it had its full share of the search.
    cut_short: bool = False
    # The names of its `plan`, its `report` and, from the depot, its `hubs`, once they are written.
    files: dict[str, str] = field(default_factory=dict)

    @property
    def is_baseline(self) -> bool:
        return self.kind != "scenario"

    @property
    def label(self) -> str:
        return ", ".join(filter(None, [_LABELS[self.kind], self.scenario.label]))

    @property
    def solved(self) -> Solved:
        assert self.result is not None
        return self.result

    @property
    def stopped(self) -> bool:
        return self.error is None and (self.cut_short or self.result is None)

    @property
    def status(self) -> str:
        if self.error is not None:
            kind = "" if isinstance(self.error, InputError) else f"{type(self.error).__name__}: "
            return f"failed: {kind}{' '.join(str(self.error).split())}"
        if self.result is None:
            return "not run"
        return "stopped early" if self.cut_short else "done"

    def offer(self, result: Solved, *, cut_short: bool = False) -> None:
        """Keep a search's plan if it is the best so far."""
        self.cut_short |= cut_short
        if not cut_short:
            self.found.append(result)
        if self.result is None or result._totals.rank < self.result._totals.rank:
            self.prepared, self.result = result._prepared, result

    @contextmanager
    def failing_alone(self, monitor: Monitor) -> Iterator[None]:
        """Whatever goes wrong inside is held against this run, and the study goes on."""
        try:
            yield
        except Exception as error:
            self.error = error
            monitor.note(f"{self.label} {self.status}")


def prepare_runs(read: Reader, scenarios: Sequence[Scenario], monitor: Monitor) -> list[Run]:
    """A run for each scenario, and after them their baselines."""
    shared: dict[object, tuple[Case, Router | None]] = {}
    baselines = _Baselines(monitor)
    runs = [Run(scenario) for scenario in scenarios]
    for number, run in enumerate(runs):
        if monitor.should_stop():
            break
        monitor.progress("Preparing scenarios", number / len(runs))
        with run.failing_alone(monitor if any(other.prepared for other in runs) else Monitor()):
            files = run.scenario.apart_from(SAME_ROADS)
            case, router = shared[files] if files in shared else (read(dict(files)), None)
            settings = apply_settings(case.settings, run.scenario.only(SAME_ROADS).values, "--vary")
            run.prepared = prepare(replace(case, settings=settings), monitor, router)
            shared[files] = case, run.prepared.router
        if run.prepared is not None:
            baselines.add_for(run, run.prepared)
    return [*runs, *baselines.runs()]


class _Baselines:
    """Each is made once, for all the scenarios that can share it."""

    def __init__(self, monitor: Monitor) -> None:
        self._monitor = monitor
        self._trucks: dict[object, Run | None] = {}
        self._depots: dict[tuple[object, str], tuple[Run | None, str]] = {}
        self._yard_routers: dict[Router, Router] = {}

    def runs(self) -> list[Run]:
        return [run for run in (*self._trucks.values(), *(run for run, _ in self._depots.values())) if run]

    def add_for(self, run: Run, prepared: Prepared) -> None:
        run.trucks = self._with_trucks(run.scenario, prepared)
        run.depot, run.depot_note = self._from_depots(run.scenario, prepared)

    def _with_trucks(self, scenario: Scenario, prepared: Prepared) -> Run | None:
        key = scenario.apart_from(SAME_TRUCKS)
        if key not in self._trucks and not prepared.problem.types("cv"):
            self._trucks[key] = None
            self._monitor.note(NO_TRUCK)
        elif key not in self._trucks:
            run = self._trucks[key] = Run(scenario.without(SAME_TRUCKS), "trucks")
            with run.failing_alone(self._monitor):
                run.prepared = trucks_alone(prepared, self._monitor)
        return self._trucks[key]

    def _from_depots(self, scenario: Scenario, prepared: Prepared) -> tuple[Run | None, str]:
        if (yards := vans_from_depots(prepared)) is None:
            return None, ""
        # The number of chargers makes no difference, unless it changes what is assumed.
        key = scenario.apart_from(SAME_DEPOT), yards.assumption
        if key not in self._depots:
            is_second = any(key[0] == earlier for earlier, _ in self._depots)
            run = Run(scenario.without(SAME_DEPOT - {"chargers"} if is_second else SAME_DEPOT), "depot")
            with run.failing_alone(self._monitor):
                source = prepared.router
                run.prepared = yards.prepare(source, self._monitor, self._yard_routers.get(source))
                self._yard_routers[source] = run.prepared.router
            why_not = obstacle(run.prepared) if run.prepared else ""
            self._depots[key] = (None, why_not) if why_not else (run, yards.assumption)
        return self._depots[key]


def warnings_of(runs: Sequence[Run]) -> tuple[str, ...]:
    """Those of the cases, and then what the plans add, each once. A baseline's count: it may be advised."""
    read = dict.fromkeys(text for run in runs if run.prepared for text in run.prepared.case.warnings)
    planned = defaultdict(list)
    for run in runs:
        for text in run.result.warnings if run.result else ():
            if text not in read:
                planned[text].append(run.label or "with hubs")
    return (*read, *(f"{'; '.join(labels)}: {text}" for text, labels in planned.items()))
