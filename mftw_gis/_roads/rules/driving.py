"""How a vehicle drives a way, passes a node and obeys a turn restriction."""

from typing import NamedTuple

from mftw_gis._roads.rules.access import Admission, node_admission, way_admission
from mftw_gis._roads.rules.conditions import readings, with_conditional
from mftw_gis._roads.rules.minutes import Minutes
from mftw_gis._roads.rules.profiles import Driver
from mftw_gis._roads.rules.quantities import speed_limit
from mftw_gis._roads.rules.vocabulary import CLASSES, CONTROL_DELAYS, Tags

SIDES = ("forward", "backward")

# Traffic between junctions averages this share of the limit.
_SHARE_OF_LIMIT = 0.82
_ROUNDABOUT_KMH = 28.0
_SURFACE_KMH = {
    **dict.fromkeys(("sett", "cobblestone", "unhewn_cobblestone", "compacted", "fine_gravel"), 30.0),
    **dict.fromkeys(("unpaved", "gravel", "pebblestone"), 20.0),
    **dict.fromkeys(("dirt", "earth", "ground", "grass", "sand", "mud"), 12.0),
}
_CYCLING_KMH = {"cycleway": 18.0, "service": 15.0, "living_street": 12.0, "track": 12.0, "path": 12.0}
_GATE_DELAY_S = 10.0


class Passage(NamedTuple):
    # For each of SIDES.
    admission: tuple[Admission, ...]
    delay_s: tuple[float, ...]


class WayRule(NamedTuple):
    # For each of SIDES.
    admission: tuple[Admission, ...]
    kmh: tuple[float, ...]


def way_rule(tags: Tags, driver: Driver) -> WayRule:
    return WayRule(
        tuple(way_admission(tags, driver, side) for side in SIDES),
        tuple(_kmh(tags, driver, side) for side in SIDES),
    )


def passage(tags: Tags, driver: Driver) -> Passage:
    facing = tags.get("traffic_signals:direction", tags.get("direction"))
    control = CONTROL_DELAYS.get(tags.get("highway", ""), 0.0)
    gate = _GATE_DELAY_S if tags.get("barrier", "").endswith(("gate", "booth")) else 0.0
    delays = tuple(gate + (control if facing == side or facing not in SIDES else 0.0) for side in SIDES)
    return Passage(tuple(node_admission(tags, driver, side) for side in SIDES), delays)


def has_kerb(tags: Tags) -> bool:
    """Whether one would stop here to deliver: not in a tunnel, on a bridge, a motorway or a ramp."""
    raised = any(tags.get(key, "no") != "no" for key in ("bridge", "tunnel", "motorroad"))
    return not raised and tags["highway"] != "motorway" and not tags["highway"].endswith("_link")


def turn_orders(tags: Tags, driver: Driver) -> list[tuple[str, Minutes]]:
    """The restrictions, such as `no_left_turn`, that bind this driver, and when."""
    # Goods vehicles are held to what binds cars, but a waiver for cars is not theirs if they are heavy.
    exempt = {part.strip() for part in tags.get("except", "").split(";")}
    if exempt & ({*driver.modes} - ({"motorcar", "goods"} if "hgv" in driver.modes else set())):
        return []
    # Routers disagree on whether `type=restriction:hgv` frees a van from a plain `restriction`.
    doubtful = ["hgv"] if "goods" in driver.modes else []
    if tags.get("type", "").partition(":")[2] not in ("", *driver.modes, *doubtful):
        return []
    keys = with_conditional([*(f"restriction:{mode}" for mode in driver.modes), "restriction"])
    return [
        (order.value, order.minutes)
        for order in readings(tags, keys, driver, for_stops=False)
        if order.value.startswith(("no_", "only_")) and "on_red" not in order.value
    ]


def _limit_kmh(tags: Tags, driver: Driver, side: str) -> float | None:
    """Of limits that change with the hour, the one that holds for most of the shift."""
    texts = [tags.get(key, "") for key in (f"maxspeed:{side}", "maxspeed", "maxspeed:type")]
    if "maxspeed:conditional" in tags:
        limits = readings(tags, ["maxspeed:conditional"], driver, for_stops=False)
        texts.insert(
            0,
            next(
                (each.value for each in limits if 2 * each.minutes.bit_count() > driver.shift.bit_count()), ""
            ),
        )
    return next(filter(None, map(speed_limit, texts)), None)


def _kmh(tags: Tags, driver: Driver, side: str) -> float:
    highway = tags["highway"]
    road = CLASSES[highway]
    limit = _limit_kmh(tags, driver, side)
    if "hgv" in driver.modes and (heavy := speed_limit(tags.get("maxspeed:hgv", ""))):
        limit = min(heavy, limit or heavy)
    kmh = road.kmh if limit is None else min(_SHARE_OF_LIMIT * limit, road.most_kmh)
    if driver.is_bicycle:
        kmh = min(_CYCLING_KMH.get(highway, road.kmh), limit or driver.top_kmh)
    if tags.get("junction") in ("roundabout", "circular"):
        kmh = min(kmh, _ROUNDABOUT_KMH)
    return min(driver.pace * min(kmh, _SURFACE_KMH.get(tags.get("surface", ""), kmh)), driver.top_kmh)
