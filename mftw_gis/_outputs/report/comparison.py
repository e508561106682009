"""What hubs save or cost against trucks alone, in plain words."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from mftw_gis._outputs.report.words import counted, listed, number, signed

# Totals by the names of `Result.summary`, with counts in place of its lists.
Figures = Mapping[str, float]

# Two searches of the same problem can differ by this share of the cost, so a smaller gap shows nothing.
NOISE = 0.01


@dataclass(frozen=True)
class Line:
    name: str
    ours: float
    trucks: float

    @property
    def change(self) -> float:
        return self.ours - self.trucks

    @property
    def percent(self) -> str:
        return f"{signed(round(100 * self.change / self.trucks))}%" if self.trucks and self.change else ""


@dataclass(frozen=True)
class Comparison:
    tone: Literal["good", "bad", "even"]
    headline: str
    detail: str
    lines: list[Line]


def compare(ours: Figures, trucks: Figures, money: str = "cost") -> Comparison:
    """`money` names the figure on which the verdict rests."""
    names = {"cost": "Operating cost"}
    if money != "cost":
        names |= {"capital_day": "Investment per day", money: "Total per day"}
    names |= {"distance": "All km", "cv_distance": "Diesel km", "co2_kg": "CO₂ kg"}
    if "hours" in ours and "hours" in trucks:
        names["hours"] = "Driver hours"
    names |= {"cvs": "Trucks", "evs": "Vans", "unserved": "Unserved"}
    lines = [Line(name, ours[key], trucks[key]) for key, name in names.items() if ours[key] or trucks[key]]
    tone, headline = _verdict(ours, trucks, money)
    return Comparison(tone, headline, _side_effects(ours, trucks) if ours["hubs"] else "", lines)


def _verdict(ours: Figures, trucks: Figures, money: str) -> tuple[Literal["good", "bad", "even"], str]:
    saving, missed = trucks[money] - ours[money], trucks["unserved"] - ours["unserved"]
    amount = f"{number(abs(saving))} a day" + (
        f" ({abs(saving) / trucks[money]:.0%})" if trucks[money] else ""
    )
    if missed > 0:
        unserved = counted(missed, "more customer")
        return "even", f"Trucks alone leave {unserved} unserved, so the costs are not like for like."
    if missed < 0 and saving <= 0:
        more = counted(-missed, "more customer")
        return "bad", f"The hubs do not pay: trucks alone serve {more} and cost {amount} less."
    if missed < 0:
        return (
            "bad",
            f"Trucks alone serve {counted(-missed, 'more customer')}, so the costs are not like for like.",
        )
    if not ours["hubs"]:
        return "even", "This plan uses no hub: trucks deliver everything."
    if abs(saving) <= NOISE * trucks[money]:
        return "even", "Hubs and trucks alone cost about the same."
    if saving > 0:
        return "good", f"The hubs pay: they save {amount} against trucks alone."
    return "bad", f"The hubs do not pay: they cost {amount} more than trucks alone."


def _side_effects(ours: Figures, trucks: Figures) -> str:
    changes = [
        f"{number(abs(change))} {(less if change < 0 else more)}"
        for key, less, more in (
            ("cv_distance", "fewer diesel km", "more diesel km"),
            ("distance", "fewer km in all", "more km in all"),
            ("co2_kg", "kg less CO₂", "kg more CO₂"),
        )
        if round(change := ours[key] - trucks[key], 1)
    ]
    words = f"With hubs, a day takes {listed(changes)}." if changes else ""
    if not ours["co2_kg"] and not trucks["co2_kg"]:
        words += " CO₂ is not known, since the vehicles have no co2_per_km."
    return words.strip()
