"""All that a kernel can reach: the plan, one worker's own tables, and the problem."""

from typing import NamedTuple

from mftw_gis._solvers.joint.compiler.layout import Column, Index, Record, Single, Table
from mftw_gis._solvers.joint.records.plan import Base, Feed, Level, Node, Tally, Trip, Type, Vehicle

# The prize for serving a customer, beside which every cost is small.
MUST_SERVE = 1e9
NOBODY = -1
# In place of a lesson's supplier: trucks are to be found for the parcel, if it needs one.
ANY_TRUCK = -2
MOST_SPOTS = 256
# Values of a lesson's `rest`.
REST_ON_LEAVING, REST_AFTER_CALL, REST_AT_HOME = 1, 2, 3


class Leg(Record):
    km: Single
    minutes: Single


class Order(Record):
    """What does not change about a customer."""

    release: float
    """When its parcel can be loaded at the depot."""
    remoteness: float
    """Km to the nearest base that may serve it; negative if none may."""
    stored_since: float
    """When its parcel, which no drop brings, begins to take up storage; infinite if it never does."""
    trip_cost: float
    """For a trip that begins with it on its usual vehicle, and is not the `usual_trip` of that day."""
    usual_trip: Index
    usual_type: Index
    """The type that stands for its vehicle in the plan that is being mended, or NOBODY."""
    usual_rank: Index
    """Its place in that vehicle's day."""
    depot: Index
    """The one that holds its parcel, or ANY_DEPOT."""
    level: Index
    """Of its priority."""
    first_window: Index
    windows: Index
    """How many it has."""
    by_truck: bool
    """A truck may serve it."""


class Window(Record):
    opens: float
    closes: float


class Access(Record):
    """A customer, as seen from one base."""

    ready: float
    """When its parcel is there with no drop; infinite if it takes one."""
    allowed: bool


class NearHub(Record):
    hub: int
    """0 ends a customer's list."""
    least_cost: float
    """No new trip from there to the customer costs less."""


class Spot(Record):
    """A place on a trip that is worth a closer look."""

    guess: float
    """About the least that it would cost."""
    behind: int
    """A node."""


class Lesson(Record):
    """A call of a plan that is to be taken over. A drop comes before the customers whom it supplies."""

    vehicle: int
    route: int
    type: int
    home: int
    place: int
    supplier: int
    """The lesson of the drop that brings a customer's parcel, NOBODY or ANY_TRUCK."""
    node: int
    """The node that was made for a drop."""
    start: float
    """When service starts, which tells the window."""
    rest: int
    """Where the driver's break is, if it is next to this call."""


class Sizes(Record):
    """Of the problem, and which rules it uses, so that it pays for no others."""

    depots: int
    bases: int
    places: int
    types: int
    levels: int
    words: int
    max_hubs: int
    servable: int
    """Customers whom some base may serve."""
    neighbours: int
    """In each customer's list."""
    near_hubs: int
    """In each customer's list."""
    least_fixed_cost: float
    """Of a van, beyond what `NearHub.least_cost` holds already."""
    change_cost: float
    """For each customer who is not on its usual vehicle."""
    reorder_cost: float
    """For each customer who directly follows one whom it used to come before."""
    has_habits: bool
    """A plan is being mended, and departing from it has a price."""
    timed: bool
    """Vans' trips need spans, since there are windows or breaks."""
    weighs: bool
    """The load on each leg matters, since there are pickups or it takes energy."""
    has_effort: bool
    """Energy does not simply follow the km."""
    has_pickups: bool
    has_storage: bool
    has_queues: bool
    """Some hub may have more vans than chargers."""
    needs_timetable: bool
    """A verdict takes actual times: for trucks' pay and breaks, storage or queues."""
    mixed_fleet: bool
    """There is more than one type of van, or of truck."""


class Search(Record):
    """One worker's dials and counters."""

    random: int
    """The state of its generator."""
    stamp: int
    """Counts the steps that were kept or undone."""
    visit: int
    """Counts the walks that mark trips."""
    cursor: int
    """How far the seeds have come through `sweep`."""
    logged: int
    """With the next eight, how much of the list of that name is in use."""
    loose: int
    absent: int
    dirty: int
    unsettled: int
    touched: int
    spots: int
    cuts: int
    sweep: int
    lessons: int
    most_spots: int
    spot_bound: float
    """What a spot must beat to be listed."""
    most_vans: int
    """With the next, caps on the fleet while the search tries to do with fewer."""
    most_trucks: int
    shunned_vehicle: int
    """With the next two, what an insertion that failed avoids on its next try."""
    shunned_hub: int
    fresh_hub: int
    """A hub whose vans and drops are avoided, though new ones are not."""
    best_cost: float
    prize_growth: float
    """Added to a customer's prize for each try at getting it in. Above 0, customers are traded by prize."""
    usual_fullness: float
    """Of a van's day. Above 0, the guide levels the days towards it."""
    steering: bool
    """The guide is added to the true cost."""
    single_trips: bool
    """Vehicles that cost nothing make one trip each, to be chained at the end."""
    keeps_calls: bool
    """Steps only replan how parcels get to the hubs."""
    starts_afresh: bool
    """An insertion's last try uses no van, drop or truck that is there."""
    exacting: bool
    """No place may be passed over."""
    rents_paid: bool
    """Insertion takes no notice of the hubs' fixed costs."""


class State(NamedTuple):
    # The plan. These are views of `words`, so one copy saves them all.
    nodes: Table[Node]
    trips: Table[Trip]
    feeds: Table[Feed]
    vehicles: Table[Vehicle]
    bases: Table[Base]
    types: Table[Type]
    levels: Table[Level]
    tally: Tally
    words: Column[int]

    # One worker's own.
    search: Search
    best: Column[int]
    """The words of the best valid plan so far."""
    best_levels: Column[int]
    """How many of each level that plan serves."""
    log: Column[int]
    """The journal."""
    loose: Column[int]
    """Customers who wait to go into the plan in this step."""
    keys: Column[float]
    """One for each of those, to sort them by."""
    absent: Column[int]
    """Customers who were out of the plan when the step began."""
    prizes: Column[float]
    """What it is worth to serve each customer."""
    dirty: Column[int]
    """Vehicles whose trips have changed since the last refresh."""
    unsettled: Column[int]
    """Vehicles that have changed in any way since the last verdict."""
    touched: Column[int]
    """Trips whose derived fields an undo must mend."""
    spots: Table[Spot]
    cuts: Column[int]
    """The nodes behind which this step has removed strings."""
    sweep: Column[int]
    """The customers around whom steps are made, with neighbours close together."""
    scratch: Column[int]
    """A move's own list."""
    sifted: Column[int]
    """Neighbours whose trips have room."""
    plugs: Column[float]
    """When each charger of a hub is free."""
    queue: Column[int]
    """The next trip of each van of that hub."""
    lessons: Table[Lesson]

    # The problem, which the workers share.
    sizes: Sizes
    legs: Table[Leg]
    """Every type's matrix, end to end."""
    effort: Column[Single]
    """Flat km of energy for each of the legs, if `has_effort`."""
    rows: Column[Index]
    """For each place and type, its row in the matrix."""
    orders: Table[Order]
    """For each place."""
    windows: Table[Window]
    access: Table[Access]
    """For each place and base."""
    skilled: Column[bool]
    """For each place and type, whether it has the skills."""
    stations: Column[bool]
    """For each type and base, whether it may be based there."""
    neighbours: Column[Index]
    """For each place, the customers in order of distance, itself first."""
    near_hubs: Table[NearHub]
    """For each place, the hubs that may serve it, cheapest first."""
