"""The point of the streets that is best for each place taken by itself."""

from dataclasses import dataclass

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._roads.earth import NO_POINT, metres_between
from mftw_gis._roads.nearest import LinkIndex, Nearest
from mftw_gis._roads.own_streets import OwnStreets
from mftw_gis._roads.rules.access import Access
from mftw_gis._roads.rules.driving import has_kerb
from mftw_gis._roads.turns import TurnGraph

# A proper street wins over a bridge, a tunnel or a private road that is up to this much nearer.
_WALK_M = 200.0
# And over a service road, a driveway or a parking aisle, which often lie behind the house.
_SERVICE_M = 25.0
# The street of the address wins over any that is up to this much nearer, if it is within _WALK_M.
_OWN_STREET_M = 100.0
# A stop keeps clear of the junction, so that its turns are taken in the graph, where bans apply.
_CLEAR_M = 1.0
# A door is on a street that the vehicle cannot use if that is this much nearer than its stop.
_SHUT_OUT_M = 15.0
# Fewer metres of road than this, joined to nothing, are a slip of the mapper's and not an island.
_ISLAND_ROAD_M = 300.0
# No address is on these.
_BYWAYS = ("service", "track", "cycleway", "path", "bridleway", "footway", "busway")


@dataclass(frozen=True, kw_only=True, eq=False)
class Kerbs:
    """A row for each place. One that is `off_road` has link -1."""

    link: Ints
    along: Floats
    point: Floats
    metres: Floats
    # The state for facing forward and for facing backward, or -1.
    state: Ints
    # Where the place's own street is closed to the vehicle, or cut off.
    on_foot: Bools
    off_road: dict[int, str]
    # By link: those that the vehicle can both reach and leave.
    usable: Bools


class Snapper:
    """Snaps to the towns of the vehicle's bases, and failing those to the one with most places."""

    def __init__(
        self, graph: TurnGraph, index: LinkIndex, places: Floats, bases: Ints, reach_m: float
    ) -> None:
        self._graph, self._links, self._index, self._reach_m = graph, graph.links, index, reach_m
        styles, style = self._links.roads.styles, self._links.style
        self._highway = np.array([tags["highway"] for tags in styles])
        self._kerb = np.array([has_kerb(tags) for tags in styles])[style]
        self._public = self._kerb & (graph.access.reshape(-1, 2).min(axis=1) < Access.PRIVATE)
        self._state = self._states_within(graph.part >= 0)
        self._at_home = self.usable
        if len(np.unique(graph.part[graph.part >= 0])) > 1:
            link = self._choose(places, self.usable).link
            town = np.where(link < 0, -1, graph.part[self._state[link].max(axis=1)])
            busiest = np.bincount(town[town >= 0], minlength=1).argmax()
            homes = town[bases][town[bases] >= 0]
            self._state = self._states_within(np.isin(graph.part, [busiest, *homes]))
            self._at_home = self.usable
            if len(homes):
                self._at_home &= np.isin(graph.part[self._state.max(axis=1)], homes)

    def snap(self, points: Floats, shut_in: dict[int, str], streets: OwnStreets | None = None) -> Kerbs:
        chosen = self._choose(points, self._at_home)
        if len(lost := np.flatnonzero(chosen.link < 0)) and (elsewhere := self.usable & ~self._at_home).any():
            chosen.link[lost], chosen.metres[lost] = self._choose(points[lost], elsewhere)
        named = self._prefer_own_streets(points, chosen, streets) if streets else np.zeros(0, np.int64)
        off_road = self._faults(points, chosen) | shut_in
        found = chosen.link >= 0
        along, point, metres = np.zeros(len(points)), points.copy(), chosen.metres
        along[found], point[found] = self._foot(points[found], chosen.link[found])
        metres[found] = metres_between(points[found], point[found])
        metres[np.isnan(points[:, 0])] = np.nan
        link = chosen.link.copy()
        link[list(off_road)] = -1
        doubtful = np.setdiff1d(np.flatnonzero((link >= 0) & (metres > _SHUT_OUT_M)), named)
        on_foot = np.zeros(len(points), np.bool_)
        on_foot[doubtful] = self._is_shut_out(points[doubtful], metres[doubtful])
        return Kerbs(
            link=link,
            along=along,
            point=point,
            metres=metres,
            state=np.where(link[:, None] < 0, -1, self._state[link]),
            on_foot=on_foot,
            off_road=off_road,
            usable=self.usable,
        )

    @property
    def usable(self) -> Bools:
        return np.maximum(*self._state.T) >= 0

    @property
    def _handicap_m(self) -> Floats:
        # At a junction, the street that is the easiest to come to and to leave.
        awkward = 0.1 * np.add(*(self._graph.access.reshape(-1, 2) + (self._state < 0)).T)
        return awkward + _SERVICE_M * (self._highway == "service")[self._links.style]

    def _states_within(self, usable: Bools) -> Ints:
        """For each link and heading, a usable state. One that remembers no ban is preferred."""
        states = np.flatnonzero(usable)
        arcs, first = np.unique(self._graph.arc[states], return_index=True)
        state = np.full(2 * len(self._links), -1)
        state[arcs] = states[first]
        return state.reshape(-1, 2)

    def _choose(self, points: Floats, among: Bools) -> Nearest:
        handicap_m = self._handicap_m
        chosen = self._index.nearest(points, among, self._reach_m, handicap_m)
        awkward = np.flatnonzero((chosen.link >= 0) & ~self._public[chosen.link])
        street = self._index.nearest(points[awkward], among & self._public, self._reach_m, handicap_m)
        near = street.metres <= chosen.metres[awkward] + _WALK_M
        chosen.link[awkward[near]], chosen.metres[awkward[near]] = street.link[near], street.metres[near]
        return chosen

    def _prefer_own_streets(self, points: Floats, chosen: Nearest, streets: OwnStreets) -> Ints:
        """Moves places to their own streets, and tells which."""
        known = streets.known
        own = self._index.nearest(
            points[known],
            self._at_home & self._kerb,
            min(self._reach_m, _WALK_M),
            self._handicap_m,
            lambda point, link: streets.holds(known[point], link),
        )
        near = (own.link >= 0) & (own.metres <= chosen.metres[known] + _OWN_STREET_M)
        chosen.link[known[near]], chosen.metres[known[near]] = own.link[near], own.metres[near]
        return known[near]

    def _foot(self, points: Floats, link: Ints) -> tuple[Floats, Floats]:
        """The position on each link that is nearest to its point, and the coordinates of that."""
        links = self._links
        start, length = links.along[links.first[link]], links.metres[link]
        clear = np.minimum(_CLEAR_M, length / 2)
        along = np.clip(self._index.project(points, link), start + clear, start + length - clear)
        spot, share = links.locate(link, along)
        return along, links.points[spot] + share[:, None] * (links.points[spot + 1] - links.points[spot])

    def _is_shut_out(self, points: Floats, metres: Floats) -> Bools:
        streets = self._kerb & ~np.isin(self._highway, _BYWAYS)[self._links.style]
        own = self._index.nearest(points, streets, self._reach_m)
        return ~self._at_home[own.link] & (own.metres + _SHUT_OUT_M < metres)

    def _faults(self, points: Floats, chosen: Nearest) -> dict[int, str]:
        """Also fills in how far the places that are out of reach lie from a usable road."""
        usable = self.usable
        faults = dict.fromkeys(np.flatnonzero(np.isnan(points[:, 0])).tolist(), NO_POINT)
        far = np.flatnonzero((chosen.link < 0) & ~np.isnan(points[:, 0]))
        if not len(far) or not usable.any():
            return faults | dict.fromkeys(far.tolist(), "no road is open to this vehicle")
        chosen.metres[far] = self._index.metres_to_any(points[far], usable)
        for place, on_island in zip(far.tolist(), self._on_islands(points[far]), strict=True):
            distance = _distance(chosen.metres[place])
            where = (
                f"its street is not joined by road to the others, as on an island; the nearest that is lies "
                f"{distance} away"
                if on_island
                else f"it is {distance} from the nearest road that the vehicle can use"
            )
            faults[place] = f"{where}, and max_snap_m is {self._reach_m:g}"
        return faults

    def _on_islands(self, points: Floats) -> Bools:
        landmass = self._links.landmass
        mainland = np.isin(landmass, landmass[self.usable])
        drivable = self._graph.access.reshape(-1, 2).min(axis=1) < Access.CLOSED
        island = drivable & ~mainland
        island &= (np.bincount(landmass, self._links.metres * island) >= _ISLAND_ROAD_M)[landmass]
        own = self._index.nearest(points, island | mainland, self._reach_m).link
        return (own >= 0) & island[own]


def _distance(metres: float) -> str:
    return f"{metres:,.0f} m" if metres < 2000 else f"{metres / 1000:,.1f} km"
