"""What the dispatcher asks for besides the changes in the case: the time, locks, absences and moves."""

import datetime
import difflib
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from math import inf, isfinite
from numbers import Real

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._files.cells.text import CellError, as_text
from mftw_gis._files.cells.times import parse_clock
from mftw_gis._model.clock import DAY, clock
from mftw_gis._model.errors import InputError
from mftw_gis._model.plan import Route
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import stated_now, summary_of

Time = str | float | datetime.time
Names = str | Iterable[str]


@dataclass(frozen=True, kw_only=True)
class Wishes:
    """Vehicles have their numbers in the earlier plan."""

    locked_vehicles: frozenset[int]
    # Those of the locked vehicles too.
    locked_trips: frozenset[Route]
    # The id of the type of each vehicle that is out of service, by its name. It may not be in the plan.
    absent: Mapping[str, str]
    # The vehicle for each customer.
    moves: Mapping[int, int]


def read_now(given: Time | None, layers: Layers, planar: bool) -> float:
    """By default the plan's own, since what was past then is past still."""
    before = stated_now(layers)
    if given is None:
        return before
    now, times = _minutes(given, planar), layers["stops"]["start_min"]
    if not planar and now < times.min() and now + DAY <= times.max():
        now += DAY
    if now < before:
        raise InputError(
            f"--now {clock(now)}: the plan is already fixed up to {clock(before)}. "
            "Give a later time, or change an earlier plan."
        )
    return now


def _minutes(given: Time, planar: bool) -> float:
    try:
        if isinstance(given, datetime.time | datetime.datetime):
            return 60 * given.hour + given.minute + given.second / 60
        minutes = float(given) if planar or isinstance(given, Real) else parse_clock(as_text(given).lower())
    except (CellError, ValueError):
        minutes = inf
    if not isfinite(minutes) or minutes < 0:
        hint = "a number in the file's own units" if planar else "a time of day, such as 11:30"
        raise InputError(f"--now {given}: give {hint}.")
    return minutes


def read_wishes(
    problem: Problem, earlier: Earlier, lock: Names, without: Names, restore: Names, move: Mapping[str, str]
) -> Wishes:
    vehicles, absent = earlier.vehicles, summary_of(earlier.layers, "absent")
    for name in _listed("--restore", restore, absent, "vehicle that is out of service"):
        del absent[name]
    for name in _listed("--without", without, [*vehicles, *absent], "such vehicle"):
        absent[name] = absent.get(name) or earlier.type_ids[earlier.days[vehicles[name]][0].type]
    locks = _listed("--lock", lock, [*vehicles, *earlier.routes], "such vehicle or trip")
    locked = frozenset(vehicles[name] for name in locks if name in vehicles)
    trips = frozenset(
        route for key, route in earlier.routes.items() if key in locks or route.vehicle in locked
    )
    customers = {problem.ids[customer]: customer for customer in problem.customers}
    moves = {}
    for customer, vehicle in ((as_text(key), as_text(value)) for key, value in move.items()):
        flag = f"--move {customer}={vehicle}"
        _require(flag, customer, customers, "the case has no such customer")
        if vehicle in absent:
            raise InputError(f"{flag}: {vehicle} is out of service. Choose another, or --restore it.")
        _require(flag, vehicle, vehicles, "the plan has no such vehicle")
        moves[customers[customer]] = vehicles[vehicle]
    wishes = Wishes(locked_vehicles=locked, locked_trips=trips, absent=absent, moves=moves)
    if clashes := list(dict.fromkeys(_clashes(problem, earlier, wishes))):
        raise InputError(*clashes)
    return wishes


def _clashes(problem: Problem, earlier: Earlier, wishes: Wishes) -> Iterable[str]:
    for route in (route for route in earlier.plan.routes if route in wishes.locked_trips):
        if route.name in wishes.absent and route.back > earlier.plan.now:
            yield f"{route.name} is both locked and out of service: choose one."
    for customer, vehicle in wishes.moves.items():
        old, target = earlier.route_of.get(customer), earlier.days[vehicle][0].name
        flag = f"--move {problem.ids[customer]}={target}"
        if old and old.vehicle == vehicle:
            continue
        if old and (start := next(c.start for c in old.calls if c.place == customer)) <= earlier.plan.now:
            yield f"{flag}: {old.name} has served it already, at {clock(start)}."
        elif old and old in wishes.locked_trips:
            yield f"{flag}: it is on {earlier.route_id[old]}, which is locked."
        elif vehicle in wishes.locked_vehicles:
            yield f"{flag}: {target} is locked."


def _listed(flag: str, given: Names, known: Collection[str], what: str) -> list[str]:
    """A name may itself hold a comma, so commas separate only where the whole is no name."""
    texts = [as_text(text) for text in ([given] if isinstance(given, str) else given)]
    names = [part.strip() for text in texts for part in ([text] if text in known else text.split(","))]
    for name in filter(None, names):
        _require(f"{flag} {name}", name, known, f"the plan has no {what}")
    return list(dict.fromkeys(filter(None, names)))


def _require(flag: str, name: str, known: Collection[str], lack: str) -> None:
    if name not in known:
        near = difflib.get_close_matches(name, known, 3, 0.3)
        raise InputError(f"{flag}: {lack}." + f" Nearest: {', '.join(near)}." * bool(near))
