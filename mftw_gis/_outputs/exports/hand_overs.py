"""A hub's day: what arrives when, and which van takes it on."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._outputs.exports.customers import Customer
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.rows import grouped, has_parcel, in_order, rows_of, stop_number
from mftw_gis._outputs.timetable import Row


class Parcel(NamedTuple):
    # Of the van's stop.
    number: str
    customer: str
    address: str
    quantity: float


@dataclass(frozen=True)
class Lot:
    """The parcels of one arrival that leave on one van trip."""

    # The trip's first row of `stops`.
    loading: Row
    parcels: list[Parcel]

    @property
    def quantity(self) -> float:
        return sum(parcel.quantity for parcel in self.parcels)


@dataclass(frozen=True)
class Arrival:
    # The truck's row of `stops`; None for parcels that no truck brings, such as a depot's own.
    drop: Row | None
    # In the order in which the vans leave.
    lots: list[Lot]

    @property
    def number(self) -> str:
        return stop_number(self.drop["trip"], self.drop["seq"]) if self.drop else ""

    @property
    def count(self) -> int:
        return sum(len(lot.parcels) for lot in self.lots)

    @property
    def quantity(self) -> float:
        return self.drop["unloaded"] if self.drop else sum(lot.quantity for lot in self.lots)

    @property
    def surplus(self) -> float:
        """What no van takes, because the plan changed after it was loaded."""
        left = self.quantity - sum(lot.quantity for lot in self.lots)
        return left if left > TOLERANCE else 0


class Departure(NamedTuple):
    # Its first and last rows of `stops`.
    loading: Row
    back: Row
    count_of_parcels: int


@dataclass(frozen=True)
class Hub:
    name: str
    file_name: str
    # The depot that it is part of, if any.
    depot: str
    arrivals: list[Arrival]
    departures: list[Departure]
    # Its rows of `charging`.
    charges: list[Row]

    @property
    def count(self) -> int:
        return sum(arrival.count for arrival in self.arrivals)

    @property
    def quantity(self) -> float:
        return sum(arrival.quantity for arrival in self.arrivals)


def hubs(source: Source) -> Iterator[Hub]:
    """Those at which anything happens."""
    stops = in_order(rows_of(source.layers, "stops"))
    trips = sorted(grouped(stops, "route_id").values(), key=lambda trip: trip[0]["leave_min"])
    at_hubs = grouped((stop for stop in stops if stop["role"] == "hub" and stop["kind"] == "cv"), "place")
    charges = grouped(sorted(rows_of(source.layers, "charging"), key=lambda row: row["start_min"]), "hub")
    for hub in rows_of(source.layers, "hubs"):
        name = hub["id"]
        own = [trip for trip in trips if (trip[0]["role"], trip[0]["place"]) == ("hub", name)]
        if own or at_hubs[name]:
            arrivals = _arrivals(source, sorted(at_hubs[name], key=lambda drop: drop["start_min"]), own)
            departures = [Departure(trip[0], trip[-1], len(_deliveries(trip))) for trip in own]
            yield Hub(name, source.hub_file_names[name], hub["depot"], arrivals, departures, charges[name])


def _arrivals(source: Source, drops: list[Row], trips: list[list[Row]]) -> list[Arrival]:
    by_truck = {(drop["route_id"], drop["seq"]): Arrival(drop, []) for drop in drops}
    undropped = Arrival(None, [])
    for trip in trips:
        calls = _deliveries(trip)
        for arrival in (undropped, *by_truck.values()):
            own = [c for c in calls if by_truck.get((c["supply"], c["supply_seq"]), undropped) is arrival]
            if own:
                arrival.lots.append(Lot(trip[0], [_parcel(source, call) for call in own]))
    return [*([undropped] if undropped.lots else []), *by_truck.values()]


def _deliveries(trip: list[Row]) -> list[Row]:
    return [stop for stop in trip if has_parcel(stop)]


def _parcel(source: Source, call: Row) -> Parcel:
    address = source.customers.get(call["place"], Customer()).address
    return Parcel(stop_number(call["trip"], call["seq"]), call["place"], address, call["unloaded"])
