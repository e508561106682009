"""Giving the rows that have no coordinates the points of their addresses."""

from collections.abc import Callable, Mapping, Sequence

import geopandas as gpd
import numpy as np
import shapely

from mftw_gis._files.cells.text import as_text, squeezed
from mftw_gis._inputs.layers.points import has_addresses, how_to_give_coordinates
from mftw_gis._inputs.layers.strays import is_placed, lon_lat, near_bases
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.addresses import Address, Location, NoAddressMapError, NotFound
from mftw_gis._model.arrays import Floats
from mftw_gis._model.wording import counted, some

Locate = Callable[[Sequence[Address], Floats], list[Location | NotFound]]
Places = dict[str, gpd.GeoDataFrame]

_LONGEST_QUOTE = 100


def with_addresses_located(tables: Mapping[str, Table], places: Places, locate: Locate) -> Places:
    """The places of each layer. Customers gain `located`, `found_as`, and a `fault` where none is found."""
    wanted = {layer: _addresses(tables[layer], frame) for layer, frame in places.items()}
    typed = [address for own in wanted.values() for address in own.values() if address.line]
    customers = places["customers"]
    given = np.where(customers.geometry.notna(), "given", "")
    located = places | {"customers": customers.assign(located=given, found_as="", fault="")}
    try:
        found = dict(zip(typed, locate(typed, _known_points(places)) if typed else (), strict=True))
    except NoAddressMapError as lack:
        for layer, own in wanted.items():
            _refuse(tables[layer], places[layer], own, str(lack))
        return located
    for layer, own in wanted.items():
        if own:
            outcomes = {place: found.get(address, NotFound("")) for place, address in own.items()}
            located[layer] = _placed(tables[layer], located[layer], own, outcomes)
    return located


def _addresses(table: Table, places: gpd.GeoDataFrame) -> dict[int, Address]:
    """By position, for rows with no point or at 0, 0. A row whose coordinates are wrong keeps its fault."""
    if not has_addresses(table):
        return {}
    points, refused = lon_lat(places), table.refused(("geometry", "lon", "lat", "x", "y", "lat_lon", "wkt"))
    lacking = [
        place for place in np.flatnonzero(~is_placed(points)).tolist() if table.rows[place] not in refused
    ]
    if not lacking:
        return {}
    fields = ("address", "street", "address2", "house_no", "postcode", "town")
    columns = [table.parse(field, as_text) if table.has(field) else {} for field in fields]
    addresses = {}
    for place in lacking:
        first, street, second, number, postcode, town = (
            column.get(table.rows[place], "") for column in columns
        )
        # The second line is mostly a flat, whose number must not pass for the house's.
        parts = [first, "" if squeezed(street) in squeezed(first) else street, "" if number else second]
        lines = [*filter(None, parts)]
        if lines or np.isnan(points[place, 0]):
            addresses[place] = Address(", ".join(lines), number, postcode, town)
    return addresses


def _known_points(places: Places) -> Floats:
    bases = np.vstack([lon_lat(frame) for layer, frame in places.items() if layer != "customers"])
    bases = bases[is_placed(bases)]
    return np.vstack([bases, near_bases(lon_lat(places["customers"]), bases)])


def _refuse(table: Table, places: gpd.GeoDataFrame, addresses: Mapping[int, Address], lack: str) -> None:
    if addresses and places.geometry.isna().all():
        table.ask(
            f"it has addresses but no coordinates, and {lack}. Or give it {how_to_give_coordinates(table)}"
        )
        return
    for place in addresses:
        if places.geometry.iat[place] is None:
            table.refuse(table.rows[place], "geometry", f"it has no coordinates, and {lack}.")


def _placed(
    table: Table,
    places: gpd.GeoDataFrame,
    addresses: Mapping[int, Address],
    outcomes: Mapping[int, Location | NotFound],
) -> gpd.GeoDataFrame:
    found = {place: each for place, each in outcomes.items() if isinstance(each, Location)}
    faults = {
        place: f"address, {_quoted(addresses[place])}, {each.why}" if each.why else "address is blank."
        for place, each in outcomes.items()
        if isinstance(each, NotFound)
    }
    points = list(places.geometry)
    for place, each in outcomes.items():
        points[place] = shapely.Point(each.lon, each.lat) if isinstance(each, Location) else None
    places = places.set_geometry(gpd.GeoSeries(points, crs=places.crs))
    _remark(table, addresses, found)
    if table.layer != "customers":
        for place, fault in faults.items():
            table.refuse(table.rows[place], "geometry", f"its {fault} Correct it, or give its coordinates.")
        return places
    for column in ("located", "street", "found_as"):
        places.loc[list(outcomes), column] = [getattr(each, column, "") for each in outcomes.values()]
    return places.assign(fault=[f"Its {faults[place]}" if place in faults else "" for place in places.index])


def _remark(table: Table, addresses: Mapping[int, Address], found: Mapping[int, Location]) -> None:
    def names(places: Sequence[int]) -> str:
        return some(table.given_ids.get(table.rows[place], f"row {table.rows[place]}") for place in places)

    along = [place for place, each in found.items() if each.located == "street"]
    if found:
        lacking = f" The map lacks the house of {len(along):,}, placed along the street: {names(along)}."
        table.remarks.append(
            f"{counted(len(found), 'row')} located by address, on OpenStreetMap.{lacking * bool(along)}"
        )
    if loose := [place for place, each in found.items() if each.is_loose]:
        taken = some(f"{_quoted(addresses[place])} as {found[place].found_as!r}" for place in loose)
        table.warn(
            f"The map has another spelling or postcode for {counted(len(loose), 'row')}. Took {taken}."
        )


def _quoted(address: Address) -> str:
    return repr(str(address)[:_LONGEST_QUOTE])
