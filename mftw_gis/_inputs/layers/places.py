"""The tables of customers, depots and hubs."""

import datetime
from statistics import median
from typing import NamedTuple

import geopandas as gpd
import numpy as np
import pandas as pd
import pyproj

from mftw_gis._files import limits
from mftw_gis._files.cells.text import as_text
from mftw_gis._inputs.layers import hours, orders
from mftw_gis._inputs.layers.amounts import amount_fields, read_amounts, read_column
from mftw_gis._inputs.layers.crs import WGS84
from mftw_gis._inputs.layers.ids import read_ids
from mftw_gis._inputs.layers.loads import spell_out
from mftw_gis._inputs.layers.points import read_points
from mftw_gis._inputs.layers.references import read_depot_ids, remark_on_far_yards
from mftw_gis._inputs.layers.strays import lon_lat, stray_customers
from mftw_gis._inputs.layers.table import Table
from mftw_gis._inputs.layers.windows import keep_one_day, read_hours, read_windows
from mftw_gis._model.fields import FIELDS
from mftw_gis._model.wording import counted, some

_LONG_SERVICE_MINUTES = 60
_UNPLANNABLE = {
    "no_address": "not found, or found in several places",
    "far_away": "at 0, 0 or far from all the rest",
    "bad_row": "unreadable",
}


class Orders(NamedTuple):
    customers: gpd.GeoDataFrame
    crs: pyproj.CRS
    day: datetime.date | None
    # Whether the rows themselves say which day they are for.
    is_dated: bool


def read_customers(table: Table) -> Orders:
    stated = table.reading.settings.date
    day = datetime.date.fromisoformat(stated) if stated else None
    windows, day = keep_one_day(table, read_windows(table, day), day)
    dates = {window.date for own in windows.values() for window in own if window.date}
    # Several days await the user's choice, and one of them alone may be within the limit.
    if stated or len(dates) < 2:
        limits.check_count(table.sheet.label, len(table.rows), limits.CUSTOMERS, "customers")
    ids = read_ids(table, "C")
    points, crs = read_points(table)
    if not {"tw_start", "tw_end", "window", "tw_start2", "tw_end2"} & table.columns.keys():
        table.defaults.append("no time windows")
    orders.warn_of_cancelled(table, ids)
    spell_out(table, "demand")
    spell_out(table, "pickup")
    columns = orders.with_pickups(table, _amounts(table))
    columns |= {"priority": orders.read_priorities(table), "release": orders.read_releases(table, day)}
    if columns["service"] and (typical := median(columns["service"])) >= _LONG_SERVICE_MINUTES:
        table.remarks.append(
            f"A delivery typically takes {typical:g} minutes. If not, check the unit of service."
        )
    spans = (map(hours.span_of, own) for own in windows.values())
    streets = table.parse("street", as_text)
    customers = _frame(ids, columns, points).assign(street=[streets.get(row, "") for row in table.rows])
    return Orders(hours.with_windows(customers, spans), crs, day, bool(dates))


def read_depots(table: Table) -> gpd.GeoDataFrame:
    """Without their hours, which may follow from the customers'."""
    return _frame(read_ids(table, "D"), _amounts(table), read_points(table)[0])


def plannable(table: Table, customers: gpd.GeoDataFrame, depots: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """The customers whose rows can be read, and who are no strays."""
    bad, strays = table.bad_rows(), stray_customers(customers, lon_lat(depots))
    return customers.loc[
        [place for place, row in enumerate(table.rows) if row not in bad and place not in strays]
    ]


def with_depot_hours(
    table: Table, depots: gpd.GeoDataFrame, customers: gpd.GeoDataFrame, day: datetime.date | None
) -> gpd.GeoDataFrame:
    columns = hours.depot_hours(table, read_hours(table, day), customers)
    timed = depots.assign(**{name: np.array(column, float) for name, column in columns.items()})
    return timed[["id", *columns, *depots.columns[1:]]]


def read_hubs(
    table: Table, points: gpd.GeoSeries, depots: gpd.GeoDataFrame, day: datetime.date | None
) -> gpd.GeoDataFrame:
    ids = read_ids(table, "H")
    columns = {**hours.hub_hours(table, read_hours(table, day), depots), **_amounts(table)}
    hubs = _frame(ids, columns, points).assign(depot=read_depot_ids(table, depots))
    remark_on_far_yards(table, hubs, depots)
    return hours.onto_depots_day(table, hubs, depots)


def no_hubs() -> gpd.GeoDataFrame:
    fields = ("tw_start", "tw_end", *(field.name for field in amount_fields("hubs")))
    return _frame({}, {field: [] for field in fields}, gpd.GeoSeries([], crs=WGS84)).assign(depot="")


def _amounts(table: Table) -> dict[str, list[float]]:
    return {
        field.name: _charger_power(table) if field.name == "charger_kw" else read_column(table, field)
        for field in amount_fields(table.layer)
    }


def _charger_power(table: Table) -> list[float]:
    """Unlike other amounts, a blank takes the default: a charger of no power is never meant."""
    power, usual = read_amounts(table, "charger_kw"), FIELDS["hubs"]["charger_kw"].default
    if len(power) < len(table.rows) and table.reading.settings.charger_kw is None:
        table.defaults.append(f"charger_kw {usual:g}" + " where it is blank" * bool(power))
    return [power.get(row, usual) for row in table.rows]


def _frame(ids: dict[int, str], columns: dict[str, list[float]], points: gpd.GeoSeries) -> gpd.GeoDataFrame:
    table = pd.DataFrame(columns, dtype=float)
    table.insert(0, "id", pd.Series(ids.values(), dtype=str))
    return gpd.GeoDataFrame(table, geometry=points.reset_index(drop=True))


def mark_unplannable(table: Table, customers: gpd.GeoDataFrame, bases: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    """Add why a row cannot be planned: it has no place, is a stray, or is unreadable and skipped."""
    bad = table.bad_rows()
    faults = {place: ("no_address", why) for place, why in enumerate(customers["fault"]) if why}
    faults |= {place: ("far_away", why) for place, why in stray_customers(customers, lon_lat(bases)).items()}
    faults |= {
        place: ("bad_row", f"Row {row} cannot be read: {bad[row]}")
        for place, row in enumerate(table.rows)
        if row in bad
    }
    for code, why in _UNPLANNABLE.items():
        if named := [customers["id"].iat[place] for place in sorted(faults) if faults[place][0] == code]:
            table.remarks.append(f"{counted(len(named), 'customer')} left unserved as {why}: {some(named)}.")
    codes, texts = zip(*(faults.get(place, ("", "")) for place in customers.index), strict=True)
    return customers.assign(fault_code=codes, fault=texts)


def own_columns(table: Table) -> pd.DataFrame:
    """The rows that were kept, each column of one type so that it can be written again."""

    def uniform(column: pd.Series) -> pd.Series:
        if column.dtype != object:
            return column
        column = column.map(lambda cell: cell if as_text(cell) else None).infer_objects()
        return column if column.dtype.kind in "biuf" else column.map(lambda cell: as_text(cell) or None)

    cells = table.sheet.cells.loc[table.rows].reset_index(drop=True)
    return pd.DataFrame({name: uniform(column) for name, column in cells.items()}, index=cells.index)
