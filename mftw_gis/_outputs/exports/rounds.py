"""A driver's day step by step, in the words that the pages, the workbook and the phones share."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

import pandas as pd

from mftw_gis._model.clock import clock
from mftw_gis._model.doors import ON_FOOT
from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.street_hours import IN_HOURS
from mftw_gis._outputs.exports.customers import Customer
from mftw_gis._outputs.exports.manifests import CALLS, tasks
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.rows import grouped, has_parcel, rows_of, stop_number
from mftw_gis._outputs.schema import BETWEEN_STREETS
from mftw_gis._outputs.timetable import Row

# The customers whose parcels are loaded or dropped, by vehicle, trip and `seq`.
_Parcels = dict[tuple[str, float, float], list[str]]

_ACCESS = {
    ON_FOOT: "Its street is closed to this vehicle",
    IN_HOURS: "Its street is open only at certain hours: keep to the time",
}
_VERBS = {"load": "Load", "drop": "Drop", "deliver": "Deliver", "return": "Unload"}


class Point(NamedTuple):
    """In a benchmark's plan, x and y."""

    lon: float
    lat: float

    def __str__(self) -> str:
        return f"{self.lat:.5f}, {self.lon:.5f}"


@dataclass(frozen=True, kw_only=True)
class Step:
    """A row of the manifest. A number that does not apply is NaN."""

    action: str
    # A break or a charge between two trips belongs to the earlier, and has no number.
    trip: int
    number: str
    place: str
    customer: Customer
    arrive: float
    start: float
    leave: float
    window: str
    is_late: bool
    quantity: float
    collect: float
    # The customers whose parcels are loaded or dropped.
    parcels: list[str]
    # What a charge must reach, such as `7 kWh (88 %)`.
    level: str
    remarks: tuple[str, ...]
    # The drive that ends here.
    km: float
    streets: tuple[str, ...]
    door: Point | None
    # Where the vehicle stands.
    kerb: Point | None

    @property
    def is_pause(self) -> bool:
        return not self.number

    @property
    def end(self) -> float:
        return self.start if self.action == "return" else self.leave

    @property
    def task(self) -> str:
        """`Deliver 10, collect 4`"""
        if self.is_pause:
            return "Break" if self.action == "break" else f"Charge to {self.level}"
        loads = ((_VERBS.get(self.action, ""), self.quantity), ("Collect", self.collect))
        # Orders need not have a weight.
        told = (f"{verb} {amount(load)}" if load else verb for verb, load in loads if math.isfinite(load))
        return ", ".join(told).capitalize()


@dataclass(frozen=True)
class Round:
    # Its row of `vehicles`.
    vehicle: Row
    file_name: str
    steps: list[Step]

    @property
    def name(self) -> str:
        return self.vehicle["vehicle"]

    @property
    def trips(self) -> list[list[Step]]:
        return [list(steps) for _, steps in groupby(self.steps, lambda step: step.trip)]

    def doing(self, *actions: str) -> list[Step]:
        return [step for step in self.steps if step.action in actions]


def amount(load: float) -> str:
    """With no mark for thousands, which half of Europe would take for a decimal point."""
    return f"{load:.3f}".rstrip("0").rstrip(".")


def rounds(source: Source) -> list[Round]:
    """In the order of `vehicles`."""
    rows = tasks(source)
    rows["trip"] = rows.groupby("vehicle")["trip"].ffill().fillna(1)
    filled = (
        {name: value for name, value in row.items() if pd.notna(value)} for row in rows.to_dict("records")
    )
    by_vehicle, parcels = grouped(filled, "vehicle"), _parcels(rows_of(source.layers, "stops"))
    return [
        Round(
            vehicle,
            source.file_names[vehicle["vehicle"]],
            [_step(source, row, parcels, vehicle["battery"]) for row in by_vehicle[vehicle["vehicle"]]],
        )
        for vehicle in rows_of(source.layers, "vehicles")
        if vehicle["vehicle"] in source.file_names
    ]


def _parcels(stops: list[Row]) -> _Parcels:
    trips = {stop["route_id"]: (stop["vehicle"], stop["trip"]) for stop in stops}
    parcels: _Parcels = defaultdict(list)
    for stop in stops:
        if has_parcel(stop):
            parcels[*trips[stop["route_id"]], 0].append(stop["place"])
            if truck := trips.get(stop["supply"]):
                for seq in (0, stop["supply_seq"]):
                    parcels[*truck, seq].append(stop["place"])
    return parcels


def _step(source: Source, row: Row, parcels: _Parcels, battery: float) -> Step:
    """`row` has only the cells that are filled."""
    is_call = row["action"] in CALLS
    door = _point(row, "x", "y") if source.planar else _point(row, "lon", "lat")
    kerb = _point(row, "stop_lon", "stop_lat")
    carried = parcels.get((row["vehicle"], row["trip"], row.get("stop", -1)), [])
    return Step(
        action=row["action"],
        trip=row["trip"],
        number=stop_number(row["trip"], row["stop"]) if "stop" in row else "",
        place=row.get("place", ""),
        customer=source.customers.get(row["place"], Customer()) if is_call else Customer(),
        **{
            name: row.get(name, math.nan)
            for name in ("arrive", "start", "leave", "quantity", "collect", "km")
        },
        window=_window(row) if is_call else "",
        is_late=is_call and row.get("start", 0) > row.get("closes", math.inf) + TOLERANCE,
        parcels=sorted(carried, key=lambda name: (len(name), name)),
        level=_level(row.get("kwh_left", math.nan), battery) if row["action"] == "charge" else "",
        remarks=tuple(_remarks(row, kerb)),
        streets=tuple(row["via"].split(BETWEEN_STREETS)) if "via" in row else (),
        door=door,
        kerb=kerb or door,
    )


def _level(kwh: float, battery: float) -> str:
    """A dashboard shows per cent."""
    share = f" ({min(100, math.ceil(100 * kwh / battery))} %)" if battery > 0 and kwh > 0 else ""
    return f"{amount(kwh)} kWh{share}"


def _point(row: Row, x: str, y: str) -> Point | None:
    return Point(row[x], row[y]) if x in row and y in row else None


def _window(row: Row) -> str:
    if "windows" in row:
        return row["windows"].replace("-", "–").replace("; ", " or ")
    opens, closes = (clock(row[name]) if row.get(name) else "" for name in ("opens", "closes"))
    if opens and closes:
        return f"{opens}–{closes}"
    return f"from {opens}" if opens else f"by {closes}" if closes else ""


def _remarks(row: Row, kerb: Point | None) -> Iterator[str]:
    if row.get("access") in _ACCESS:
        yield _ACCESS[row["access"]]
    if kerb:
        yield f"Walk {row['walk_min']:.0f} min in all; the vehicle stands at {kerb}"
    if "surplus" in row:
        fate = (
            "stays at the hub" if row["action"] == "drop" else "is no longer yours to deliver: bring it back"
        )
        yield f"Of this load, {amount(row['surplus'])} {fate}"
