"""Trips as a driver's phone shows them: a line, and a labelled pin for each stop and break."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from mftw_gis._model.clock import clock
from mftw_gis._model.errors import InputError
from mftw_gis._outputs.exports.rounds import Round, Step, rounds
from mftw_gis._outputs.exports.source import Source
from mftw_gis._outputs.report.words import counted
from mftw_gis._outputs.timetable import TRUCK_COLOR


@dataclass(frozen=True)
class Pin:
    name: str
    lon: float
    lat: float
    # Lines of plain text.
    details: list[str]
    # `stop`, `break`, or `return` for the end of the trip.
    kind: str


@dataclass(frozen=True)
class Trip:
    vehicle: str
    name: str
    color: str
    pins: list[Pin]
    # Longitudes and latitudes.
    line: list[list[float]]

    def without(self, kind: str) -> list[Pin]:
        return [pin for pin in self.pins if pin.kind != kind]


def trips_by_vehicle(source: Source) -> dict[str, list[Trip]]:
    """Keyed by the name of the vehicle's file."""
    if source.planar:
        raise InputError("A benchmark's plan has no place on Earth: export it in another format.")
    routes = source.located("routes").set_index(["vehicle", "trip"])
    found: dict[str, list[Trip]] = defaultdict(list)
    for day in rounds(source):
        for trip, pins in _pins(day).items():
            route = routes.loc[day.name, trip]
            found[day.file_name].append(
                Trip(
                    vehicle=day.name,
                    name=f"{route['route_id']}, {clock(route['leave_min'])} to {clock(route['return_min'])}",
                    color=route["color"]
                    if re.fullmatch("#[0-9a-fA-F]{6}", str(route["color"]))
                    else TRUCK_COLOR,
                    pins=pins,
                    line=shapely.get_coordinates(route["geometry"]).tolist(),
                )
            )
    return found


def about(source: Source) -> list[str]:
    """What a file says of itself."""
    broken = [f"This plan breaks {counted(len(source.faults), 'rule')}:"] if source.faults else []
    return [*broken, *source.faults, *filter(None, [source.summary.get("credit")])]


def _pins(day: Round) -> dict[int, list[Pin]]:
    """By trip. A charge is told at the loading that follows it."""
    pins: dict[int, list[Pin]] = {step.trip: [] for step in day.steps}
    charges = []
    for step in day.steps:
        start, leave = clock(step.start), clock(step.leave)
        if step.action == "charge":
            charges.append(f"First charge to {step.level}, {start} to {leave}")
        elif step.door and step.action == "break":
            details = [f"Break at {step.place}, {start} to {leave}"]
            pins[step.trip].append(Pin(f"Break ({start})", *step.door, details, "break"))
        elif step.door:
            name, kind = (
                f"{step.number} {step.place} ({start})",
                "return" if step.action == "return" else "stop",
            )
            pins[step.trip].append(Pin(name, *step.door, [*charges, *_details(step)], kind))
            charges = []
    return pins


def _details(step: Step) -> Iterator[str]:
    if step.action == "return":
        yield f"Back at {clock(step.start)}"
        return
    yield f"{step.task}, leave at {clock(step.leave)}"
    yield from filter(None, [step.customer.address, *step.remarks])
    if step.window:
        yield f"Window {step.window}{', which is missed' if step.is_late else ''}"
    yield from step.customer.notes
