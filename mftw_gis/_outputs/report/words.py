"""Figures as a reader would write them."""

import math
from collections.abc import Mapping, Sequence


def number(value: float, decimals: int | None = None) -> str:
    """By default with a decimal only where it is small and not whole."""
    if not math.isfinite(value):
        return "–"
    if decimals is None:
        decimals = 0 if abs(value) >= 99.95 or round(value, 1) % 1 == 0 else 1
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace("-", "−")


def signed(value: float) -> str:
    return f"+{number(value)}" if round(value, 1) > 0 else number(value)


def counted(count: float, noun: str, plural: str = "") -> str:
    return f"{number(count)} {noun if count == 1 else plural or noun + 's'}"


def fleet_bounds(totals: Mapping[str, float], van: str) -> str:
    """`11 vans; at least 9 are needed.`, for each kind of which the served customers need any."""
    sentences = []
    for key, noun in (("evs", van), ("cvs", "truck")):
        if fewest := totals.get(f"fewest_{key}"):
            needed = f"at least {number(fewest)} {'is' if fewest == 1 else 'are'} needed"
            verdict = needed if fewest < totals[key] else "no fewer will do"
            sentences.append(f"{counted(totals[key], noun)}; {verdict}.")
    return " ".join(sentences)


def listed(words: Sequence[str]) -> str:
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
