"""The wage and the rent at which another choice would win, with all routes kept as they are."""

from collections.abc import Callable, Sequence

from mftw_gis._outputs.report.contest import Side
from mftw_gis._outputs.report.words import number

# A change of a price, and the rival that it brings level.
Turn = tuple[float, Side]


def turning_points(chosen: Side, sides: Sequence[Side]) -> list[str]:
    """A sentence on wages and one on rents. Every side needs `hours`, `hour_cost` and `hub_cost`."""
    others = [side for side in sides if side is not chosen]
    rivals = [side for side in others if side.unserved == chosen.unserved]
    if not rivals:
        return ["No wage or rent turns the advice, since every other plan serves fewer."] if others else []
    return [*_wage(chosen, rivals), *_rent(chosen, rivals)]


def _wage(chosen: Side, rivals: Sequence[Side]) -> list[str]:
    rises, falls = _turns(chosen, rivals, lambda side: side.figures["hours"], "hour_cost")
    if not rises and not falls:
        return ["No change in wages turns the advice."]
    is_paid = any(side.figures["hour_cost"] for side in (chosen, *rivals))
    if not is_paid:
        return [f"No wage is counted, so no search saved hours. At a wage of {_outcome(rises, 'an hour')}"]
    return [
        f"If wages {verb} by {_outcome(turns, 'an hour')}"
        for verb, turns in (("rise", rises), ("fall", falls))
        if turns
    ]


def _rent(chosen: Side, rivals: Sequence[Side]) -> list[str]:
    rises, falls = _turns(chosen, rivals, lambda side: side.hubs, "hub_cost")
    if not rises and not falls:
        is_refused = not chosen.hubs and any(rival.hubs for rival in rivals)
        return ["No rent turns the advice: these hubs would not win even at a rent of zero."] * is_refused
    if not any(side.figures["hub_cost"] for side in (chosen, *rivals)):
        return [f"No rent is counted. At a rent of {_outcome(rises, 'a day for each hub')}"]
    return [
        f"If each hub's rent {verb} by {_outcome(turns, 'a day')}"
        for verb, turns in (("rises", rises), ("falls", falls))
        if turns
    ]


def _turns(
    chosen: Side, rivals: Sequence[Side], amount: Callable[[Side], float], bill: str
) -> tuple[list[Turn], list[Turn]]:
    """The rises and the falls of a unit price, smallest first. `bill` is what is paid at that price now."""
    rises, falls = [], []
    for rival in rivals:
        # A rival that ties is level already, and must pull ahead by the noise.
        lead = rival.price - chosen.price + (chosen.margin(rival) if chosen.ties_with(rival) else 0)
        if lead <= 0 or not round(extra := amount(chosen) - amount(rival), 1):
            continue
        if extra > 0:
            rises.append((lead / extra, rival))
        elif lead < -extra * rival.figures[bill] / amount(rival):
            falls.append((lead / -extra, rival))
    return sorted(rises, key=lambda turn: turn[0]), sorted(falls, key=lambda turn: turn[0])


def _outcome(turns: Sequence[Turn], unit: str) -> str:
    """The first turn, and the first that does away with hubs, which is the larger question."""
    (change, rival), *later = turns
    words = f"{number(change)} {unit}, the advice turns to {rival.name}"
    if rival.hubs and (plain := next((turn for turn in later if not turn[1].hubs), None)):
        words += f"; at {number(plain[0])}, {plain[1].name} beat the present advice too"
    return f"{words}."
