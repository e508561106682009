"""What a planner can choose between, and which of those are too close to call."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isfinite

from mftw_gis._model.problem import Problem
from mftw_gis._outputs.report.comparison import TRUCKS_ALONE
from mftw_gis._outputs.report.contest import Figures, Side, choose
from mftw_gis._outputs.report.nouns import noun_for
from mftw_gis._outputs.report.words import counted, listed, number
from mftw_gis._studies.baseline import vans_in
from mftw_gis._studies.figures import bill_of, fair, figures_of, money_of, noise_of
from mftw_gis._studies.investment import Item
from mftw_gis._studies.runs import Kind, Run
from mftw_gis._studies.scenarios import DECISIONS, Scenario

# Two searches can agree by luck, so a gap of up to this share is a close call whatever their noise.
_CLOSE = 0.05
_MOST_CLOSE_CALLS = 3


@dataclass(frozen=True)
class Option:
    """One set of decisions, or a baseline, under each of the conditions (days, weather, prices) varied."""

    runs: tuple[Run, ...]

    @property
    def kind(self) -> Kind:
        return self.runs[0].kind

    @property
    def decisions(self) -> Scenario:
        return self.runs[0].scenario.only(DECISIONS)

    @property
    def problem(self) -> Problem:
        """That of the first condition."""
        return self.runs[0].solved._prepared.problem

    @property
    def hub_limit(self) -> int:
        return self.problem.max_hubs

    @cached_property
    def figures(self) -> Figures:
        return figures_of(self.runs)

    @cached_property
    def bill(self) -> list[Item]:
        return bill_of(self.runs)

    @cached_property
    def side(self) -> Side:
        vans = vans_in(*(run.solved for run in self.runs))
        return Side(
            name=self._name(vans),
            figures=self.figures,
            hubs=self.count("hub"),
            vans=vans,
            noise=max((noise for run in self.runs if (noise := noise_of(run)) is not None), default=None),
            money=money_of(self.runs[0].solved),
        )

    @property
    def trucks(self) -> "Option | None":
        return _whole([fair(run.trucks) for run in self.runs])

    @property
    def depot(self) -> "Option | None":
        return _whole([fair(run.depot) for run in self.runs])

    @property
    def fleet(self) -> str:
        """`4 cargo bikes (bike, 45 km range) and 1 truck`"""
        return listed([self._vehicles(item) for item in (*self.items("van"), *self.items("truck"))])

    def items(self, kind: str) -> list[Item]:
        return [item for item in self.bill if item.kind == kind]

    def count(self, kind: str) -> int:
        return sum(item.count for item in self.items(kind))

    def _name(self, vans: str) -> str:
        if self.count("hub"):
            name = f"the plan with {counted(self.count('hub'), 'hub')}"
        else:
            name = f"{vans} from the depot" if self.figures["evs"] else TRUCKS_ALONE
        return f"{name} ({label})" if (label := self.decisions.label) else name

    def _vehicles(self, item: Item) -> str:
        vehicle = next(each for each in self.problem.vehicles if each.id == item.name)
        noun = noun_for(vehicle.kind, vehicle.profile)
        details = [vehicle.id] * (vehicle.id.lower().replace("_", " ") != noun)
        if vehicle.is_van and vehicle.kwh_per_km and isfinite(vehicle.battery):
            rated_km = vehicle.usable_kwh / vehicle.kwh_per_km * self.problem.settings.cold_factor
            details.append(f"{number(rated_km)} km range")
        return counted(item.count, noun) + (f" ({', '.join(details)})" if details else "")


def options_of(runs: Sequence[Run]) -> list[Option]:
    """The scenarios that were planned under the same conditions, since no others compare; then baselines."""
    groups = defaultdict(list)
    for run in runs:
        if run.result and not run.is_baseline:
            groups[run.scenario.only(DECISIONS).label].append(run)
    conditions = {
        label: [run.scenario.apart_from(DECISIONS) for run in group] for label, group in groups.items()
    }
    fullest = max(conditions.values(), key=len, default=[])
    scenarios = [Option(tuple(group)) for label, group in groups.items() if conditions[label] == fullest]
    baselines = [*(option.trucks for option in scenarios), *(option.depot for option in scenarios)]
    return [*scenarios, *dict.fromkeys(filter(None, baselines))]


def best_of(options: Sequence[Option]) -> Option:
    by_side = {option.side: option for option in options}
    return by_side[choose(list(by_side))]


def close_calls(options: Sequence[Option]) -> list[Option]:
    """The best so far and its nearest rivals, or none if it has no near rival."""
    if not options:
        return []
    best = best_of(options)
    # Where plans are equal, the loosest scenario has most to gain.
    rivals = sorted(
        (option for option in options if option is not best and _is_close(option.side, best.side)),
        key=lambda option: (option.side.rank, -option.hub_limit),
    )
    leaders = {option.kind: option for option in reversed(rivals)}.values()
    rivals.sort(key=lambda option: option not in leaders)
    return [best, *rivals][:_MOST_CLOSE_CALLS] if rivals else []


def alternatives(chosen: Option, options: Sequence[Option]) -> list[Option]:
    """The scenarios that differ from the chosen one in a single decision."""
    return [
        option
        for name in chosen.decisions.values
        for option in options
        if option.kind == "scenario"
        and option != chosen
        and option.decisions.apart_from({name}) == chosen.decisions.apart_from({name})
    ]


def _is_close(rival: Side, best: Side) -> bool:
    window = max(_CLOSE * best.price, 2 * best.margin(rival))
    return rival.unserved == best.unserved and rival.price - best.price <= window


def _whole(baselines: Sequence[Run | None]) -> Option | None:
    return Option(tuple(filter(None, baselines))) if all(baselines) else None
