"""A study's recommendation, in sentences that a manager can act on."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from mftw_gis._model.wording import and_more
from mftw_gis._outputs.report.comparison import Comparison
from mftw_gis._outputs.report.contest import Side
from mftw_gis._outputs.report.turning import turning_points
from mftw_gis._outputs.report.words import counted, listed, number
from mftw_gis._studies.figures import hub_ids
from mftw_gis._studies.options import Option, best_of
from mftw_gis._studies.runs import Run
from mftw_gis._studies.scenarios import DECISIONS


@dataclass(frozen=True, kw_only=True)
class Advice:
    headline: str
    # The best scenario, which `comparison` sets beside its baselines.
    option: Option
    # That scenario or a baseline. None if the study was stopped.
    chosen: Option | None = None
    ties: Sequence[Option] = ()
    comparison: Comparison | None = None
    # Sentences under their headings.
    sections: dict[str, list[str]] = field(default_factory=dict)

    @property
    def points(self) -> list[str]:
        return [point for points in self.sections.values() for point in points]

    def verdict_on(self, run: Run) -> str:
        if self.chosen and run in self.chosen.runs:
            return "recommended"
        return "tie" if any(run in option.runs for option in self.ties) else ""


def advise(options: Sequence[Option], *, stopped: bool) -> Advice:
    scenarios = [option for option in options if option.kind == "scenario"]
    if stopped:
        return Advice(
            headline="No recommendation yet: the study was stopped early.", option=best_of(scenarios)
        )
    chosen = best_of(options)
    with_hubs = [option for option in scenarios if option.side.hubs] or scenarios
    best = chosen if chosen.kind == "scenario" else min(with_hubs, key=lambda option: option.side.rank)
    ties = [option for option in options if option is not chosen and option.side.ties_with(chosen.side)]
    level, comparison = _distinct(ties, chosen), _comparison(best, chosen)
    why = [comparison.headline, *comparison.points] if comparison else []
    is_priced = chosen.side.money != "cost"
    sections = {
        "Why": [*why, *_unserved(chosen), *(_payback(chosen, best) if is_priced else ())],
        "What would change it": [
            *(turning_points(chosen.side, [option.side for option in options]) if is_priced else ()),
            *(_hub_count(best, scenarios) if best is chosen else _hubs_all_the_same(best, chosen)),
        ],
        "How sure it is": [
            *_ties(chosen.side, level),
            *(comparison.doubts if comparison else ()),
            *_conditions(chosen),
        ],
    }
    return Advice(
        headline=f"{_what_to_do(chosen)}."
        + f" It ties with {counted(len(level), 'other plan')}." * bool(level),
        option=best,
        chosen=chosen,
        ties=ties,
        comparison=comparison,
        sections={heading: points for heading, points in sections.items() if points},
    )


def _comparison(best: Option, chosen: Option) -> Comparison | None:
    trucks = chosen if chosen.kind == "trucks" else best.trucks
    depot = chosen if chosen.kind == "depot" else best.depot
    if not trucks and not depot:
        return None
    # Of a baseline that has failed, nothing is known.
    note = "" if not depot and any(run.depot for run in best.runs) else best.runs[0].depot_note
    return Comparison(best.side, trucks.side if trucks else None, depot.side if depot else None, note)


def _what_to_do(option: Option) -> str:
    if not option.figures["served"]:
        return "No scenario serves anyone"
    if option.side.hubs:
        return f"Open {_hubs(option)}, with {option.fleet}"
    if option.figures["evs"]:
        return f"Open no hub: work from the depot with {option.fleet}"
    return f"Open no hub: stay with trucks alone, {option.fleet}"


def _hubs(option: Option) -> str:
    names = [item.name for item in option.items("hub")]
    return counted(len(names), "hub") + (f" ({listed(names)})" if len(names) <= 6 else "")


def _unserved(chosen: Option) -> Iterator[str]:
    if chosen.side.unserved:
        yield f"It leaves {counted(chosen.side.unserved, 'customer')} unserved, and no plan leaves fewer."


def _payback(chosen: Option, best: Option) -> Iterator[str]:
    trucks = best.trucks
    if not trucks or trucks.side.unserved != chosen.side.unserved:
        return
    extra = chosen.figures["capital"] - trucks.figures["capital"]
    daily = trucks.figures["cost"] - chosen.figures["cost"]
    if extra > 0 and daily > 0:
        months = 12 * extra / daily / chosen.problem.settings.working_days
        wait = (
            counted(max(1, round(months)), "month") if months < 24 else counted(round(months / 12, 1), "year")
        )
        yield f"The advice takes {number(extra)} more capital than trucks alone, earned back in {wait}."


def _hubs_all_the_same(best: Option, chosen: Option) -> Iterator[str]:
    if not best.side.hubs:
        return
    words = f"If you want hubs all the same, open {_hubs(best)}, with {best.fleet}."
    extra, diesel = (
        best.side.price - chosen.side.price,
        chosen.figures["cv_distance"] - best.figures["cv_distance"],
    )
    is_priced = best.side.money != "cost" and best.side.unserved == chosen.side.unserved
    if is_priced and min(extra, diesel) > 0:
        words += f" Each diesel km avoided then costs {number(extra / diesel, 2)}."
    yield words


def _hub_count(best: Option, scenarios: Sequence[Option]) -> Iterator[str]:
    """What one hub fewer would cost, and what more would bring."""
    rest = best.decisions.apart_from({"max_hubs"})
    others = [o for o in scenarios if o is not best and o.decisions.apart_from({"max_hubs"}) == rest]
    count = best.side.hubs
    if fewer := [option for option in others if 0 < option.side.hubs < count]:
        yield _with_fewer_hubs(best, max(fewer, key=lambda option: (option.side.hubs, -option.side.price)))
    if count and (looser := [option for option in others if option.hub_limit > count]):
        yield _with_more_hubs(best, looser)
    elif others and 0 < count == best.hub_limit < len(best.problem.hubs):
        yield "That is the most hubs that this study tried, and more may be cheaper still."


def _with_fewer_hubs(best: Option, fewer: Option) -> str:
    if missed := fewer.side.unserved - best.side.unserved:
        return f"With only {_hubs(fewer)}, {counted(missed, 'more customer')} would go unserved."
    return f"With only {_hubs(fewer)}, a day costs {number(fewer.side.price - best.side.price)} more."


def _with_more_hubs(best: Option, looser: Sequence[Option]) -> str:
    """A search can show that a cheaper plan exists, but never that none does."""
    start = f"With up to {max(option.hub_limit for option in looser)} hubs allowed"
    cheapest = min(looser, key=lambda option: option.side.rank)
    noise = number(max(best.side.noise_against(option.side) for option in looser))
    if (
        cheapest.side.unserved == best.side.unserved
        and (gain := round(best.side.price - cheapest.side.price, 1)) > 0
    ):
        return (
            f"{start}, the best plan found saves {number(gain)} a day, which is within the noise of {noise}%."
        )
    searches = counted(sum(len(run.found) for option in looser for run in option.runs), "search", "searches")
    return f"{start}, {searches} found nothing cheaper. A saving of about {noise}% could have been missed."


def _distinct(ties: Sequence[Option], chosen: Option) -> list[Side]:
    """Cheapest first. A looser scenario often ends with the very same plan, and does not count."""
    by_figures = {tuple(option.figures.values()): option.side for option in reversed(ties)}
    by_figures.pop(tuple(chosen.figures.values()), None)
    return sorted(by_figures.values(), key=lambda side: side.rank)


def _ties(chosen: Side, rivals: Sequence[Side]) -> Iterator[str]:
    if not rivals:
        return
    names = [f"{rival.name}, at {number(rival.price)}" for rival in rivals]
    shown = "; ".join(names[:3]) + and_more(len(names) - 3, "; ")
    yield (
        f"At {number(chosen.price)} a day, the advice ties with {shown}, since the noise of the searches is "
        f"{number(max(map(chosen.noise_against, rivals)))}%. A tie goes to fewer hubs, then to trucks, then "
        "to less capital. A longer time limit may settle it."
    )


def _conditions(option: Option) -> Iterator[str]:
    if len(option.runs) > 1 and (varied := listed(list(dict(option.runs[0].scenario.apart_from(DECISIONS))))):
        yield f"Running costs are the mean over each {varied}; what is bought is enough for the hardest."
    if option.side.hubs and len({tuple(hub_ids(run.solved)) for run in option.runs}) > 1:
        yield "These plans use different hubs, and all are counted. Vary open-hubs to settle on fewer."
