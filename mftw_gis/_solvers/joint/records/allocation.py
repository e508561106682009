"""Makes room for a plan, and for a worker's own tables."""

from math import inf
from typing import Any

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._solvers.joint.compiler.layout import Table, new_table, saved_span, stored_as
from mftw_gis._solvers.joint.records.plan import (
    FEEDS_PER_TRIP,
    Base,
    Feed,
    Level,
    Node,
    Tally,
    Trip,
    Type,
    Vehicle,
)
from mftw_gis._solvers.joint.records.state import (
    MOST_SPOTS,
    MUST_SERVE,
    NOBODY,
    Lesson,
    Order,
    Search,
    Sizes,
    Spot,
    State,
)

# One customer of a priority is worth about so many of the next.
_WORTH_A_LEVEL = 32


def _most_trips(sizes: Sizes) -> int:
    """At worst each customer has a van trip, a drop and a truck trip of its own; a move holds a few more."""
    return 2 * (sizes.places - sizes.bases) + 8


def _tables(sizes: Sizes) -> dict[str, tuple[type, int]]:
    trips = _most_trips(sizes)
    return {
        "nodes": (Node, sizes.places + 1 + 2 * trips + trips // 2),
        "trips": (Trip, trips),
        "feeds": (Feed, trips * FEEDS_PER_TRIP),
        "vehicles": (Vehicle, trips),
        "bases": (Base, sizes.bases),
        "types": (Type, sizes.types),
        "levels": (Level, sizes.levels),
        "tally": (Tally, 1),
    }


def _views(sizes: Sizes, words: Ints) -> dict[str, Any]:
    views: dict[str, Any] = {}
    first = 0
    for name, (record, count) in _tables(sizes).items():
        dtype = stored_as(record)
        length = dtype.itemsize // 8
        views[name] = words[first : first + count * length].view(dtype).view(np.recarray)
        views[name].word = first + saved_span(record).start + length * np.arange(count)
        first += count * length
    return views | {"tally": views["tally"][0], "words": words}


def new_plan(sizes: Sizes) -> dict[str, Any]:
    """The plan's part of a State. Free records are chained, and record 0 of each table holds nothing up."""
    sizes.words = sum(stored_as(record).itemsize * count for record, count in _tables(sizes).values()) // 8
    plan = _views(sizes, np.zeros(sizes.words, np.int64))
    for name, first in (("nodes", sizes.places + 1), ("trips", 1), ("vehicles", 1)):
        plan[name].next[first:-1] = np.arange(first + 1, len(plan[name]))
    tally: Tally = plan["tally"]
    tally.free_node, tally.free_trip, tally.free_vehicle = sizes.places + 1, 1, 1
    no_node: Node = plan["nodes"][0]
    no_trip: Trip = plan["trips"][0]
    no_vehicle: Vehicle = plan["vehicles"][0]
    no_node.ready = no_trip.room = no_trip.release = no_trip.empty = no_vehicle.floor = -inf
    no_trip.latest_start = no_trip.latest_empty = no_vehicle.ceiling = inf
    return plan


def strict_prizes(sizes: Sizes, orders: Table[Order]) -> Floats:
    """Prizes for which no cost makes up."""
    return MUST_SERVE * min(_WORTH_A_LEVEL, 1e200 ** (1 / sizes.levels)) ** orders.level.astype(float)


def new_workspace(sizes: Sizes, orders: Table[Order], sweep: Ints) -> dict[str, Any]:
    """One worker's part of a State."""
    trips, search = _most_trips(sizes), new_table(Search, 1)[0]
    search.most_vans = search.most_trucks = trips
    search.shunned_vehicle = search.shunned_hub = search.fresh_hub = NOBODY
    search.stamp, search.sweep, search.best_cost = 1, len(sweep), inf
    by_trip, by_place = (
        ("dirty", "unsettled", "touched", "scratch", "queue"),
        ("loose", "absent", "cuts", "sifted"),
    )
    return {
        **{name: np.zeros(trips, np.int64) for name in by_trip},
        **{name: np.zeros(2 * sizes.places + 64, np.int64) for name in by_place},
        "search": search,
        "best": np.zeros(sizes.words, np.int64),
        "best_levels": np.full(sizes.levels, -1, np.int64),
        "log": np.empty(sizes.words, np.int64),
        "keys": np.zeros(2 * sizes.places),
        "prizes": strict_prizes(sizes, orders),
        "spots": new_table(Spot, MOST_SPOTS),
        "sweep": sweep.astype(np.int64),
        "plugs": np.zeros(trips),
        "lessons": new_table(Lesson, 0),
    }


def fork(state: State) -> State:
    """A copy for one worker, which shares the problem's tables."""
    own = new_workspace(state.sizes, state.orders, state.sweep[:])
    return state._replace(**_views(state.sizes, state.words[:].copy()), **own)
