"""The search's picture of a plan: linked records in flat tables.

    base → vehicles → trips → nodes        a base is a depot or a hub; a node is a customer, a drop,
    van trip ← feeds → drop                or one of a trip's two ends

Trucks and vans are the same records. Customers' nodes and bases are numbered as their places are. Record 0
of the nodes, trips, feeds and vehicles stands for "none", so a link is true when it leads somewhere.
Times are minutes since midnight, and loads are in the case's own units.
"""

from mftw_gis._solvers.joint.compiler.layout import Derived, Index, Journaled, Single

ROUNDING = 1e-6
# Stands for a leg with no road, in km and minutes. Being finite, it can be subtracted again.
NO_ROAD = 1e6
FEEDS_PER_TRIP = 3
ANY_DEPOT = -1


class Node(Journaled):
    start: Derived[float]
    """When service starts, on a truck whose timetable has just been written."""
    effort_before: Derived[float]
    """Flat km of energy spent on reaching it."""
    load_after: Derived[float]
    """Load on board when leaving it."""
    peak_before: Derived[float]
    """The most load on board up to and on the leg that leaves it."""
    peak_after: Derived[float]
    """The most load on board from that leg on."""
    lead_late: Derived[float]
    """With the next two, the Span from the trip's start through this node."""
    lead_busy: Derived[float]
    lead_early: Derived[float]
    rest_early: Derived[float]
    """With the next two, the Span from this node to the trip's end."""
    rest_busy: Derived[float]
    rest_late: Derived[float]

    trip: Index
    next: Index
    prev: Index
    row: Index
    """The leg from a to b is at a.line + b.row in the matrices."""
    line: int
    km: Single
    """Of the leg to the next node."""
    minutes: Single
    """Of that leg."""
    effort: Single
    """Flat km that take the same energy as that leg."""
    place: Index
    pause: float
    """Minutes of the driver's break, if it is taken after this node."""
    opens: float
    """The soonest start of service, in the window that was chosen."""
    closes: float
    """The latest. A drop closes when the first trip that it feeds must be loaded."""
    service: float
    """Minutes."""
    demand: float
    volume: float
    pickup: float
    release: float
    """When its parcels are at the trip's base, not counting those that a drop brings."""
    ready: float
    """A drop: the soonest time at which it is unloaded."""
    drop: Index
    """A customer: the drop that brings its parcel."""
    feed: Index
    """A drop: its first feed."""
    sibling: Index
    """A drop: the next drop at its hub."""
    tied: Index
    """A drop: how many of its parcels only its truck's depot holds."""


class Trip(Journaled):
    touched: Derived[int]
    """The step in which it was last listed as having derived fields that an undo must mend."""
    visited: Derived[int]
    """The last of `Search.visit` that came by."""
    plugged: Derived[float]
    """Minutes on a charger before it, once charges have been planned."""
    plugged_at: Derived[float]
    """When those start."""

    room: float
    """Load that it could still take at its base."""
    quota: float
    """The load up to which a truck takes more parcels, where workers' regions share it."""
    spare: float
    """Minutes of work that it could take on, at the most."""
    km_price: float
    """With the next three, what an insertion is guessed to cost: for each km, and"""
    minute_price: float
    """for each minute, in pay and guide, less"""
    wage: float
    """the pay for each minute that falls within"""
    idle: float
    """the minutes for which its driver waits anyway."""
    type: Index
    home: Index
    calls: Index
    head: Index
    tail: Index
    vehicle: Index
    prev: Index
    next: Index
    drops: Index
    """How many of its calls are drops."""
    dirty: Index
    """0 if its spans are right; else the one node that is new on it, or WHOLE_TRIP."""
    load: float
    """On board when it leaves."""
    volume: float
    pickup: float
    """On board when it is back."""
    peak: float
    """The most load on board."""
    km: float
    effort: float
    """Flat km of energy."""
    busy: float
    """Minutes of loading, driving and service."""
    kwh: float
    at_hand: float
    """The latest `release` of its nodes."""
    release: float
    """When all of its parcels are at the base, drops included."""
    duration: float
    """With the next four, the trip as a Job."""
    opens: float
    closes: float
    charge: float
    pause: float
    back: float
    """With the next, the soonest Clock after it."""
    empty: float
    latest_start: float
    """With the next, the latest Clock before it."""
    latest_empty: float
    soonest: float
    """However its calls change, it cannot start before this."""
    due: float
    """Nor end after this."""
    start: float
    """When a van's loading starts, where the search keeps a timetable."""


class Feed(Journaled):
    """Ties a van trip to a drop. Trip t has the feeds from t × FEEDS_PER_TRIP on."""

    drop: int
    parcels: Index
    """How many of the trip's parcels the drop brings."""
    next: Index
    """The drop's next feed."""


class Vehicle(Journaled):
    break_at: Derived[float]
    """When its break starts, once its timetable has been written."""

    type: Index
    home: Index
    prev: Index
    next: Index
    first: Index
    """Its first trip."""
    last: Index
    trips: Index
    stops: Index
    """Customers in its day."""
    break_node: Index
    """The node after which the driver takes the break."""
    listed: bool
    """Its trips have changed, and it is on the dirty list."""
    stale: bool
    """It has changed, or the other echelon has, since it was timed."""
    unsettled: bool
    """It is on the list of those that a verdict must look at."""
    broken: bool
    """It breaks a rule."""
    frozen: bool
    """It takes no new calls or trips, since it is outside the worker's region."""
    floor: float
    """Its shift limit lets it start no sooner."""
    ceiling: float
    """Nor end later."""
    shift: float
    """Minutes of its shortest shift."""
    busy: float
    """Minutes on trips, with the waiting that they cannot avoid."""
    charge: float
    """Its energy, in minutes on the hub's charger."""
    cost: float
    """Its fixed cost, its km and the pay for its shortest shift."""
    extra_pay: float
    """For the minutes that the timetable adds to that shift."""
    guide: float
    """What the search adds to its cost, to steer."""
    fullness: float
    """While it steers, the share of a van's day that its work takes up."""


class Base(Journaled):
    crowded: Derived[bool]
    """Its storage is so short that drops come just in time."""

    load: float
    """Load that its vehicles take out."""
    returns: float
    """Load that they bring back."""
    first: Index
    """Its first vehicle."""
    vehicles: Index
    drops: Index
    """Its first drop."""
    is_hub: bool
    may_queue: bool
    """It may have more vans than chargers."""
    has_own_parcels: bool
    """Some parcels are there with no drop."""
    barred: bool
    """The strategy does not let new vehicles work from it."""
    unsettled: bool
    """One of its vehicles has changed since its chargers were shared out."""
    opens: float
    closes: float
    stocked: float
    """When its first parcels can be there."""
    service: float
    """Minutes for a drop, or for loading at a depot."""
    capacity: float
    """Load in a day."""
    storage: float
    """Load at once."""
    max_evs: float
    chargers: float
    minutes_per_kwh: float
    fixed_cost: float


class Type(Journaled):
    """A type of vehicle."""

    offset: int
    """Where its matrix starts among all legs."""
    width: Index
    """Cells in a line of that matrix."""
    used: Index
    is_van: bool
    is_free: bool
    """One more costs nothing, and hems in no other."""
    barred: bool
    """The strategy allows no new vehicles of it."""
    times_shift: bool
    """The length of a shift matters: it is paid or limited, or may call for a break."""
    fleet: float
    """How many there are."""
    borrowed: float
    """How many more the search may use on its way to a valid plan."""
    capacity: float
    volume: float
    fixed_cost: float
    cost_km: float
    cost_minute: float
    opens: float
    """Its shift starts no sooner."""
    closes: float
    """And ends no later."""
    max_minutes: float
    """The longest shift."""
    max_trips: float
    max_stops: float
    load_min: float
    """Minutes of loading before each trip."""
    break_min: float
    """Minutes of the break."""
    break_after: float
    """The most minutes of a shift without a break, before it, and after it."""
    plugged_until: float
    """Its one vehicle holds a charger until then, for a charge that began before the search's day."""
    usable_kwh: float
    kwh_per_km: float
    load_gain: float
    """The extra share of energy for each unit of load."""


class Level(Journaled):
    """The customers of one priority. Level 0 is the lowest."""

    before: Derived[int]
    """How many were served when the step began."""

    served: int


class Tally(Journaled):
    cost: float
    """Of vehicles and hubs."""
    extra_pay: float
    """The sum over the vehicles."""
    guide: float
    """The sum over the vehicles."""
    served: Index
    broken: Index
    """Vehicles that break a rule."""
    hubs: Index
    """In use."""
    vans: Index
    trucks: Index
    free_node: Index
    """With the next two, the first of the records that are not in use."""
    free_trip: Index
    free_vehicle: Index
