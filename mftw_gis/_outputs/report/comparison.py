"""A plan beside trucks alone and beside its vans working from the depot, in plain words."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from mftw_gis._outputs.report.contest import Figures, Side
from mftw_gis._outputs.report.words import counted, listed, number, signed

Tone = Literal["good", "bad", "even"]

TRUCKS_ALONE = "trucks alone"


@dataclass(frozen=True)
class Line:
    name: str
    # One for each of the comparison's columns.
    values: list[float]

    @property
    def changes(self) -> list[float]:
        """From each column to the next."""
        return [after - before for before, after in zip(self.values, self.values[1:], strict=False)]

    @property
    def percent(self) -> str:
        first, change = self.values[0], self.values[-1] - self.values[0]
        return f"{signed(round(100 * change / first))}%" if first and change else ""


@dataclass(frozen=True)
class Comparison:
    """It needs one baseline at least."""

    ours: Side
    trucks: Side | None
    depot: Side | None = None
    # What is assumed at the depot, or why vans cannot work from it. Empty where that was not tried.
    depot_note: str = ""

    @property
    def columns(self) -> dict[str, Side]:
        """From the smallest change to the largest."""
        ours = "With hubs" if self.ours.hubs else "This plan"
        sides = {"Trucks only": self.trucks, "From the depot": self.depot, ours: self.ours}
        return {heading: side for heading, side in sides.items() if side}

    @property
    def lines(self) -> list[Line]:
        sides, money = list(self.columns.values()), self.ours.money
        names = {"cost": "Operating cost"}
        if money != "cost":
            names |= {"capital_day": "Investment per day", money: "Total per day"}
        vans = {side.vans for side in sides if side.figures["evs"]}
        names |= {"drivers": "Drivers", "hours": "Driver hours", "cvs": "Trucks"}
        names |= {"evs": vans.pop().capitalize() if len(vans) == 1 else "Electric vehicles"}
        names |= {"distance": "All km", "cv_distance": "Diesel km", "co2_kg": "CO₂ kg"}
        names |= {"unserved": "Unserved"}
        tables = [{**side.figures, "drivers": side.drivers} for side in sides]
        known = [key for key in names if all(key in table for table in tables)]
        lines = [Line(names[key], [table[key] for table in tables]) for key in known]
        return [line for line in lines if any(line.values)]

    @cached_property
    def rival(self) -> Side:
        """The baseline that the verdict rests on: the best of those that the plan does not beat, if any."""
        baselines = [side for side in (self.trucks, self.depot) if side]
        return min(baselines, key=lambda side: (self.ours.beats(side), side.rank))

    @property
    def tone(self) -> Tone:
        return self._verdict[0]

    @property
    def headline(self) -> str:
        return self._verdict[1]

    @property
    def points(self) -> list[str]:
        """Where the saving comes from, and what else changes."""
        return [*self._split(), *self._reach(), *self._labour(), *self._side_effects()]

    @property
    def doubts(self) -> list[str]:
        """How sure the verdict is, and what it assumes."""
        return [*self._noise(), *filter(None, [self.depot_note])]

    @cached_property
    def _verdict(self) -> tuple[Tone, str]:
        ours, rival = self.ours, self.rival
        if missed := rival.unserved - ours.unserved:
            return self._unlike_verdict(missed)
        if not ours.hubs and not ours.figures["evs"]:
            return "even", "This plan uses no hub: trucks deliver everything."
        saving = rival.price - ours.price
        amount = f"{number(abs(saving))} a day" + (
            f" ({abs(saving) / rival.price:.0%})" if rival.price else ""
        )
        what = "hubs" if ours.hubs else ours.vans
        if ours.ties_with(rival):
            return "even", f"A tie: the {what} cost about the same as {rival.name}."
        if saving < 0:
            return "bad", f"The {what} do not pay: they cost {amount} more than {rival.name}."
        if ours.hubs and not self.depot_note:
            return "good", f"The hubs and {ours.vans} together save {amount} against {rival.name}."
        return "good", f"The {what} pay: they save {amount} against {rival.name}."

    def _unlike_verdict(self, missed: float) -> tuple[Tone, str]:
        name, customers = self.rival.name, counted(abs(missed), "more customer")
        if missed > 0 and self.ours.hubs and self.depot_note:
            return "good", f"The hubs are needed: {name} leave {customers} unserved."
        if missed < 0 and self.ours.hubs and (saving := self.ours.price - self.rival.price) >= 0:
            return "bad", f"The hubs do not pay: {name} serve {customers} and cost {number(saving)} less."
        gap = f"leave {customers} unserved" if missed > 0 else f"serve {customers}"
        sentence = f"{name[0].upper()}{name[1:]} {gap}, so the costs are not like for like."
        return "even" if missed > 0 else "bad", sentence

    def _split(self) -> Iterator[str]:
        ours, trucks, depot = self.ours, self.trucks, self.depot
        if not (ours.hubs and trucks and trucks.unserved == ours.unserved):
            return
        if depot and depot.unserved == ours.unserved and depot.figures["evs"]:
            yield (
                f"Against trucks alone, the {depot.vans} {_effect(depot, trucks)} from the depot, and the "
                f"hubs then {_effect(ours, depot)}. Together they {_effect(ours, trucks)}."
            )
        elif not self.depot_note:
            yield f"How the {ours.vans} would do from the depot is not known: `plan --baseline` tells."

    def _reach(self) -> Iterator[str]:
        ours, depot = self.ours, self.depot
        if not (ours.hubs and depot):
            return
        beyond = depot.figures["outliers"] - ours.figures["outliers"]
        if (missed := depot.unserved - ours.unserved) > 0 and depot is not self.rival:
            yield f"Working from the depot leaves {counted(missed, 'more customer')} unserved."
        elif not depot.figures["evs"]:
            yield f"The {ours.vans} were tried from the depot too, and trucks did all the work."
        elif beyond > 0 and missed <= 0:
            yield (
                f"From the depot, {counted(beyond, 'more customer is', 'more customers are')} out of the "
                f"{depot.vans}' reach, and go by truck."
            )

    def _labour(self) -> Iterator[str]:
        def work(side: Side) -> str:
            hours = f" and {counted(side.figures['hours'], 'hour')}" if "hours" in side.figures else ""
            return counted(side.drivers, "driver") + hours

        others = [f"{work(side)} with {side.name}" for side in (self.depot, self.trucks) if side]
        how = " with hubs" if self.ours.hubs else ""
        yield f"A day takes {work(self.ours)}{how}, against {', and '.join(others)}."

    def _side_effects(self) -> Iterator[str]:
        if not (self.ours.figures["evs"] and self.trucks):
            return
        ours, trucks = self.ours.figures, self.trucks.figures
        if changes := _changes(ours, trucks):
            plan = "the plan with hubs" if self.ours.hubs else "this plan"
            unknown = "" if ours["co2_kg"] or trucks["co2_kg"] else " CO₂ is not known: set co2_per_km."
            yield f"Against trucks alone, {plan} takes {listed(changes)}.{unknown}"

    def _noise(self) -> Iterator[str]:
        ours, rival = self.ours, self.rival
        if ours.unserved != rival.unserved or not (ours.hubs or ours.figures["evs"]):
            return
        if measured := [side.noise for side in (ours, rival) if side.noise is not None]:
            size = "too small to trust" if ours.ties_with(rival) else "larger than the noise"
            spread = f"differ by up to {number(max(measured))}%" if round(max(measured), 1) else "agree"
            yield (
                f"The gap of {number(abs(ours.price - rival.price))} a day to {rival.name} is {size}: "
                f"searches for each of the two {spread}."
            )
        else:
            yield "Each figure is from one search. Searches can differ by some percent: a study measures it."


def _effect(after: Side, before: Side) -> str:
    saving = before.price - after.price
    words = f"save {number(saving)} a day" if saving >= 0 else f"cost {number(-saving)} a day more"
    return f"{words} (a tie)" if after.ties_with(before) else words


def _changes(ours: Figures, trucks: Figures) -> list[str]:
    return [
        f"{number(abs(change))} {(less if change < 0 else more)}"
        for key, less, more in (
            ("cv_distance", "fewer diesel km", "more diesel km"),
            ("distance", "fewer km in all", "more km in all"),
            ("co2_kg", "kg less CO₂", "kg more CO₂"),
        )
        if round(change := ours[key] - trucks[key], 1)
    ]
