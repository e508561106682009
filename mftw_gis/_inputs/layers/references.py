"""Cells that name something in another layer: a depot, a base or a skill."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import geopandas as gpd

from mftw_gis._files.cells.text import CellError, as_text, folded
from mftw_gis._inputs.layers.strays import lon_lat, nearest_km
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.wording import some

_NOTHING_SPECIAL = ("any", "all", "none", "no", "n/a")
_SAME_SITE_KM = 1.0


def _named(text: str, ids: Collection[str]) -> str | None:
    """The id that the text is, or else the only one that differs from it in case alone."""
    if text in ids:
        return text
    alike = [name for name in ids if folded(name) == folded(text)]
    return alike[0] if len(alike) == 1 else None


def _listed(cell: object, ids: Collection[str] = ()) -> list[str]:
    """The words of `a+b`, `a, b`, `a b` or `["a", "b"]`. One of `ids` stays whole, whatever is in it."""
    parts = [as_text(cell)]
    for separators in (r"\+", r"""[,;|\[\]{}"']""", r"\s"):
        pieces = ([part] if _named(part, ids) else re.split(separators, part) for part in parts)
        parts = [word for piece in pieces for word in map(str.strip, piece) if word]
    return [
        _named(part, ids) or part
        for part in parts
        if _named(part, ids) or folded(part) not in _NOTHING_SPECIAL
    ]


def parse_skills(cell: object) -> frozenset[str]:
    return frozenset(_listed(cell))


def read_needs(table: Table, fleet: Sequence[VehicleType]) -> list[frozenset[str]]:
    ids = [vehicle.id for vehicle in fleet]
    needs = table.parse("needs", lambda cell: frozenset(_listed(cell, ids)))
    wanted = frozenset[str]().union(*needs.values())
    is_known = any(vehicle.skills or vehicle.lacks(wanted) != wanted for vehicle in fleet)
    if wanted and not is_known and table.is_guess("needs"):
        table.set_aside("needs", "no vehicle has `skills`")
        needs = {}
    return [needs.get(row, frozenset()) for row in table.rows]


def read_depot_ids(table: Table, depots: gpd.GeoDataFrame) -> list[str]:
    """The depot of each customer or hub; empty where it has none."""
    ids = list(depots["id"])

    def parse(cell: object) -> str:
        named = _listed(cell, ids)
        if len(named) > 1 or not set(named) <= set(ids):
            raise CellError(f"give the id of one depot ({some(ids)}), or leave it blank.")
        return "".join(named)

    given = table.parse("depot", parse)
    return [given.get(row, "") for row in table.rows]


def remark_on_far_yards(table: Table, hubs: gpd.GeoDataFrame, depots: gpd.GeoDataFrame) -> None:
    """Someone may have meant the depot that supplies a hub, and would get a plan with no trucks."""
    for name, depot, point in zip(hubs["id"], hubs["depot"], lon_lat(hubs), strict=True):
        if (
            depot
            and (km := nearest_km(point[None], lon_lat(depots[depots["id"] == depot]))[0]) > _SAME_SITE_KM
        ):
            table.remarks.append(
                f"{name} is {km:.1f} km from {depot}, yet as a part of it gets its parcels with no truck. "
                "If a truck must bring them, leave its `depot` blank."
            )


def with_bases(
    table: Table, vehicles: Sequence[VehicleType], depots: gpd.GeoDataFrame, hubs: gpd.GeoDataFrame
) -> list[VehicleType]:
    """A van that is based at a depot starts from the hubs that are part of it."""
    depot_ids, hub_ids = list(depots["id"]), list(hubs["id"])
    for_trucks = {depot: [depot] for depot in depot_ids}
    for_vans = {depot: list(hubs["id"][hubs["depot"] == depot]) for depot in depot_ids}
    for_vans |= {hub: [hub] for hub in hub_ids}
    given, based = table.parse("base", lambda cell: _listed(cell, for_vans)), []
    for row, vehicle in zip(table.rows, vehicles, strict=True):
        meant, names = for_vans if vehicle.is_van else for_trucks, given.get(row, [])
        wrong = next((name for name in names if not meant.get(name)), None)
        if wrong is None:
            vehicle = replace(vehicle, base=frozenset(base for name in names for base in meant[name]))
        elif wrong in meant and table.is_guess("base"):
            table.default_for(vehicle.id, f"may start from any hub, since none is part of {wrong}")
        elif wrong in meant:
            advice = f"a van starts from a hub. Name one, or add a hub whose `depot` is {wrong}."
            table.refuse_cell(row, "base", advice)
        else:
            kind, ids = ("hub", hub_ids) if vehicle.is_van else ("depot", depot_ids)
            advice = f"{wrong!r} is no {kind}. Choose from {some(ids) or 'the hubs'}, or leave it blank."
            table.refuse_cell(row, "base", advice)
        based.append(vehicle)
    if not any(vehicle.base for vehicle in based):
        table.doubt("base")
    return based
