"""The sizes beyond which a file is refused before it can exhaust time or memory."""

from mftw_gis._model.errors import InputError

CUSTOMERS = 50_000
# Each customer is judged against each base, for each type of vehicle.
_BASES, _VEHICLE_TYPES = 2_000, 1_000
_ROWS_AND_FIX = {
    "depots": (_BASES, "Check that this is the layer of depots, and keep those near the customers."),
    "hubs": (_BASES, "Check that this is the layer of hubs, and keep the likeliest sites."),
    "vehicles": (_VEHICLE_TYPES, "Give like vehicles one row, with their number as count."),
}
# More than the customers of one day, since a file may hold the orders of many.
ROWS = 250_000
CELLS = 20_000_000
MEGABYTE = 2**20
# Text files and workbooks are held in memory whole. GIS files are not, and may carry a region's roads.
TABLE_BYTES = 100 * MEGABYTE
GIS_BYTES = 4000 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE


def check_count(label: str, count: int, most: int, what: str, fix: str = "Split it by area or day.") -> None:
    if count > most:
        raise InputError(f"{label}: {count:,} {what} are over the limit of {most:,}. {fix}")


def check_layer(label: str, layer: str, rows: int) -> None:
    """Customers are not counted here, since their table may hold several days."""
    if layer in _ROWS_AND_FIX:
        most, fix = _ROWS_AND_FIX[layer]
        check_count(label, rows, most, layer, fix)


def check_bytes(label: str, size: int, most: int, what: str = "its size") -> None:
    if size > most:
        raise InputError(
            f"{label}: {what}, {size / MEGABYTE:,.0f} MB, is over the limit of {most // MEGABYTE:,} MB. "
            "Save only the rows and columns that the plan needs."
        )
