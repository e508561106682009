"""The layers of a real city, read in turn and checked against one another."""

import datetime
from dataclasses import replace

import geopandas as gpd
import pandas as pd

from mftw_gis._files import limits
from mftw_gis._inputs.catalogue import Catalogue
from mftw_gis._inputs.layers import places
from mftw_gis._inputs.layers.addresses import Locate, with_addresses_located
from mftw_gis._inputs.layers.fleet_rows import warn_of_other_fleet
from mftw_gis._inputs.layers.hours import onto_depots_day, releases_on_day
from mftw_gis._inputs.layers.loads import kilograms_in_unit, warn_of_other_units
from mftw_gis._inputs.layers.made_up import made_up_warnings
from mftw_gis._inputs.layers.points import read_points
from mftw_gis._inputs.layers.references import read_depot_ids, read_needs, with_bases
from mftw_gis._inputs.layers.shifts import with_hours
from mftw_gis._inputs.layers.small_hours import warn_of_clock_change
from mftw_gis._inputs.layers.strays import check_bases
from mftw_gis._inputs.layers.table import Reading, Table
from mftw_gis._inputs.layers.vehicles import complete_fleet, read_vehicles
from mftw_gis._inputs.layers.windows import has_night_hours
from mftw_gis._inputs.layers.zones import read_zones
from mftw_gis._model.case import Case
from mftw_gis._model.clock import clock
from mftw_gis._model.default_day import FIRST_CALL, left_to_sleep
from mftw_gis._model.errors import InputError
from mftw_gis._model.fleet import VehicleType

_NO_HUBS = "`mftw-gis suggest-hubs` proposes sites, and --max-hubs 0 plans with trucks only"
_FIRST_CALL = (
    f"The default vehicles call at a customer before {clock(FIRST_CALL)} only if its window says so."
)


def assemble(name: str, catalogue: Catalogue, reading: Reading, locate: Locate) -> Case:
    """The case, short of its roads and its list of files."""
    tables = _open_tables(catalogue, reading)
    orders = tables["customers"]
    reading.works_nights = has_night_hours(tables["depots"])
    customers, crs, day, is_dated = places.read_customers(orders)
    given = {"customers": customers, "depots": places.read_depots(tables["depots"])}
    if "hubs" in tables:
        given["hubs"] = gpd.GeoDataFrame(geometry=read_points(tables["hubs"])[0].reset_index(drop=True))
    located = with_addresses_located(tables, given, locate)
    customers, depots = located["customers"], located["depots"]
    customers = customers.assign(depot=read_depot_ids(orders, depots))
    depots = places.with_depot_hours(
        tables["depots"], depots, places.plannable(orders, customers, depots), day
    )
    warn_of_clock_change(tables["depots"], depots, day)
    hubs = (
        places.read_hubs(tables["hubs"], located["hubs"].geometry, depots, day)
        if "hubs" in tables
        else places.no_hubs()
    )
    fleet, fleet_notes = _read_fleet(tables, depots, hubs, day)
    customers = customers.assign(needs=read_needs(orders, fleet))
    zones = read_zones(tables["zones"], customers.geometry) if "zones" in tables else None
    for layer, bases in (("depots", depots), ("hubs", hubs)):
        if layer in tables:
            check_bases(tables[layer], bases, customers, orders.sheet.label)
    _raise_faults(tables, reading)
    if not is_dated:
        customers = releases_on_day(orders, onto_depots_day(orders, customers, depots), depots)
    customers = places.mark_unplannable(orders, customers, pd.concat([depots, hubs]))
    made_up = made_up_warnings(tables.values())
    case = Case(
        name=name,
        depots=depots,
        hubs=hubs,
        customers=customers,
        vehicles=fleet,
        has_default_fleet="vehicles" not in tables,
        settings=reading.settings,
        crs=crs,
        customer_columns=places.own_columns(orders),
        zones=zones,
        day=day,
        notes=(
            *catalogue.notes(),
            *(note for table in tables.values() for note in table.notes()),
            *fleet_notes,
        ),
        warnings=(*made_up, *(warning for table in tables.values() for warning in table.warnings())),
        field_choices=reading.choices.as_settings(),
    )
    return replace(case, notes=(*case.notes, _FIRST_CALL)) if left_to_sleep(case).any() else case


def _read_fleet(
    tables: dict[str, Table], depots: gpd.GeoDataFrame, hubs: gpd.GeoDataFrame, day: datetime.date | None
) -> tuple[tuple[VehicleType, ...], list[str]]:
    """The user's vehicles and those that stand in, and the notes on the latter."""
    orders, table = tables["customers"], tables.get("vehicles")
    needs_vans = orders.reading.settings.max_hubs != 0
    vehicles, is_list = read_vehicles(table) if table else ([], False)
    if table:
        vehicles = with_bases(table, with_hours(table, vehicles, depots, day), depots, hubs)
    warn_of_other_units(orders, table, vehicles)
    fleet, notes = complete_fleet(
        vehicles, needs_vans=needs_vans, has_yard=any(hubs["depot"]), kilograms=kilograms_in_unit(orders)
    )
    if table and is_list:
        warn_of_other_fleet(table, vehicles, fleet[len(vehicles) :], has_hubs=len(hubs) > 0)
    return fleet, notes


def _open_tables(catalogue: Catalogue, reading: Reading) -> dict[str, Table]:
    """The layers that have rows."""
    tables, faults = {}, list[str]()
    required = ["customers", "depots", *["hubs"] * (reading.settings.max_hubs != 0)]
    for layer in ("customers", "depots", "hubs", "vehicles", "zones"):
        try:
            sheet = catalogue.read(layer, reading.settings.encoding, reading.choices.names())
        except InputError as error:
            faults += error.faults
            continue
        if sheet is not None and len(sheet.cells):
            limits.check_layer(sheet.label, layer, len(sheet.cells))
            tables[layer] = Table(layer, sheet, reading)
        elif layer in required:
            cause = f"{sheet.label} has no rows: add the {layer}" if sheet else catalogue.missing(layer)
            faults.append(f"{cause}; {_NO_HUBS}." if layer == "hubs" else f"{cause}.")
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return tables


def _raise_faults(tables: dict[str, Table], reading: Reading) -> None:
    orders = tables["customers"]
    bad_rows = len(orders.bad_rows())
    could_skip = 0 < bad_rows < len(orders.rows)
    skipping = could_skip and reading.settings.skip_bad_rows
    faults = reading.choices.unapplied()
    for table in tables.values():
        faults += table.faults(of_rows=not (skipping and table is orders))
    if could_skip and not skipping:
        faults.append("To plan the other customers and list these as unserved, give --skip-bad-rows.")
    if faults:
        raise InputError(*faults)
