"""Ways of delivering the same orders, and which of them to choose when searches are noisy."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

# Totals by the names of `Result.summary`, with counts in place of its lists.
Figures = Mapping[str, float]

# In percent. A few searches can agree by luck, so no gap below this counts.
LEAST_NOISE = 1.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Side:
    # As it stands in a sentence: "trucks alone".
    name: str
    figures: Figures
    # Not counting those that are part of a depot.
    hubs: int = 0
    # What its electric vehicles are called.
    vans: str = "vans"
    # How far its searches differ, in percent, where that was measured.
    noise: float | None = None
    # The figure to judge by.
    money: str = "cost"

    @property
    def price(self) -> float:
        return self.figures[self.money]

    @property
    def unserved(self) -> float:
        return self.figures["unserved"]

    @property
    def drivers(self) -> float:
        return self.figures["evs"] + self.figures["cvs"]

    @property
    def rank(self) -> tuple[float, ...]:
        """Lower is better."""
        return self.unserved, round(self.price, 4), self.hubs

    def beats(self, other: "Side") -> bool:
        """By more than the noise."""
        if self.unserved != other.unserved:
            return self.unserved < other.unserved
        return other.price - self.price > self.margin(other)

    def ties_with(self, other: "Side") -> bool:
        return not self.beats(other) and not other.beats(self)

    def noise_against(self, other: "Side") -> float:
        return max(LEAST_NOISE, self.noise or 0, other.noise or 0)

    def margin(self, other: "Side") -> float:
        """The largest gap in price that is still a tie."""
        return self.noise_against(other) / 100 * min(self.price, other.price)


def choose(sides: Sequence[Side]) -> Side:
    """Hubs must beat every way of doing without them. A tie goes to what commits to least."""
    plain = [side for side in sides if not side.hubs]
    worthwhile = [side for side in sides if side.hubs and all(map(side.beats, plain))]
    best = min(worthwhile or plain, key=lambda side: side.rank)
    return min(filter(best.ties_with, worthwhile or plain), key=_commitment)


def _commitment(side: Side) -> tuple[float, ...]:
    return side.hubs, side.figures["evs"] > 0, side.figures.get("capital", 0), side.rank[1]
