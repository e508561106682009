"""The search's picture of a plan: linked records in flat arrays.

    base → vehicles → trips → nodes        a base is a depot or a hub; a node is a customer, a drop,
    van trip ← feeds → drop                or one of a trip's two ends

Trucks and vans are the same records. A feed ties a van trip to a drop that brings some of its parcels.
Customers' nodes and bases are numbered as their places are. Record 0 of the nodes, trips, feeds and
vehicles stands for "none", so a link is true when it leads somewhere.
"""

from typing import Any, NamedTuple

import numpy as np

# A record array, or one of its records. Fields are attributes, which type checkers cannot follow.
Table = Any
Record = Any

ROUNDING = 1e-6
# Stands for a leg with no road, in km and minutes. Being finite, it can be subtracted again.
NO_ROAD = 1e6
FEEDS_PER_TRIP = 3
# The prize for serving a customer, beside which every cost is small.
MUST_SERVE = 1e9


def _record(whole: str, real: str = "") -> np.dtype[np.void]:
    """Whole and real fields. Those before a bar are read most, and go first to share a cache line."""
    first, later = [], []
    for names, kind in ((whole, "i8"), (real, "f8")):
        hot, _, cold = names.rpartition("|")
        first += [(name, kind) for name in hot.split()]
        later += [(name, kind) for name in cold.split()]
    return np.dtype((np.record, first + later))


def _journaled(whole: str, real: str = "") -> np.dtype[np.void]:
    """`extent` packs where the record lies in `State.words`; `stamp` says when it was last saved."""
    return _record(f"{whole} stamp extent", real)


NODE = _journaled(
    # Matrix cell of the leg a → b: a.line + b.row. A customer's `drop` brings its parcel.
    "trip next prev row line | place drop"
    # Drops only: the next drop at this hub, and the first feed.
    " sibling feed",
    # `km`, `minutes` and `effort` are of the leg to the next node. `lead` is the span (see timing.Span)
    # from the trip's start through this node, and `rest` the span from this node on.
    "km lead_early rest_late | minutes effort lead_busy lead_late rest_early rest_busy"
    # Effort spent on reaching this node, and load on board when leaving it.
    " effort_before load_after"
    # A drop closes when its first trip must be loaded, and is `ready` when it can first be unloaded.
    " opens closes service demand volume ready"
    # When service starts; written by the timetable alone.
    " start",
)
TRIP = _journaled(
    "type home calls head tail | vehicle prev next drops dirty",
    # `minute_price`: about what one more minute of work adds to its vehicle's guide.
    "load volume minute_price | km kwh busy"
    # The trip as a job (see timing.Job), and when its parcels are ready.
    " duration opens closes charge release"
    # The soonest clock (see timing.Clock) after the trip, and the latest before it.
    " back empty latest_start latest_empty"
    # Minutes on a charger before this trip, and when they start; written by the timetable alone.
    " plugged plugged_at",
)
FEED = _journaled("drop parcels next")
VEHICLE = _journaled(
    # Stale: the other echelon has moved since it was timed. Broken: it breaks a rule.
    "type home prev next first last trips stale broken",
    # Its shift limit lets it start no sooner than `floor` and end no later than `ceiling`.
    "floor ceiling shift busy charge cost guide",
)
BASE = _journaled(
    "is_hub first vehicles drops",
    "load opens closes service capacity storage max_evs chargers minutes_per_kwh fixed_cost",
)
TYPE = _journaled(
    # Free: one more costs nothing. Its matrices start at `offset` in the flat ones, and are `width` wide.
    "is_van is_free used offset width",
    # `borrowed`: vehicles beyond the count that the search may use on its way to a valid plan.
    "count borrowed capacity volume fixed_cost cost_km cost_minute max_minutes max_trips load_min"
    " usable_kwh kwh_per_km load_gain",
)
TALLY = _journaled(
    "served broken hubs vans trucks free_node free_trip free_vehicle",
    # `cost` lacks the cost of hours, which takes a timetable. `guide` is the sum of timing.guide.
    "cost hours_cost guide",
)
SEARCH = _record(
    "depots bases places types words max_hubs servable neighbours near_hubs"
    # Whether a verdict takes a timetable, and whether chargers or storage can fail one.
    " needs_timetable shared_limits"
    # Whether vehicles that cost nothing make one trip each, to be chained at the end.
    " single_trips"
    # Whether no place may be passed over.
    " exacting"
    # Caps on the fleet while the search tries to do with fewer vehicles, and the one to empty first.
    " most_vans most_trucks evict"
    " random stamp logged loose dirty visit best_served"
    # What an insertion that failed its timetable avoids on the next try.
    " shunned_vehicle shunned_hub fresh_hub",
    # `steering` is the weight of timing.guide, and 0 for the true cost.
    "best_cost steering prize_growth",
)


class State(NamedTuple):
    # The plan. These seven are views of `words`, so one copy saves them all.
    nodes: Table
    trips: Table
    feeds: Table
    vehicles: Table
    bases: Table
    types: Table
    tally: Table
    words: Table
    # One worker's own.
    best: Table
    log: Table
    search: Table
    # Customers out of the plan and waiting to go in, with a key each to sort them by.
    loose: Table
    keys: Table
    # What it is worth to serve each customer.
    prizes: Table
    # Vehicles changed since the last refresh.
    dirty: Table
    # Room for a move's own list, and when each trip was last looked at.
    scratch: Table
    visited: Table
    # Neighbours whose trips have room.
    sifted: Table
    # For the timetable: hubs whose storage is short, when each charger is free, each van's next trip.
    crowded: Table
    plugs: Table
    queue: Table
    # The problem, shared by the workers. From `rows` on they have a row for each place.
    km: Table
    minutes: Table
    effort: Table
    rows: Table
    # Whether each base may serve the customer.
    allowed: Table
    neighbours: Table
    # The hubs that may serve the customer, nearest first, and then zeros.
    near_hubs: Table
    # Kilometres to the nearest base that may serve it.
    remoteness: Table
