"""The sizes beyond which a file is refused before it can exhaust time or memory."""

from mftw_gis._model.errors import InputError

CUSTOMERS = 20_000
# More than the customers of one day, since a file may hold the orders of many.
ROWS = 250_000
CELLS = 20_000_000
MEGABYTE = 2**20
# Text files and workbooks are held in memory whole. GIS files are not, and may carry a region's roads.
TABLE_BYTES = 100 * MEGABYTE
GIS_BYTES = 4000 * MEGABYTE
UNPACKED_BYTES = 1000 * MEGABYTE


def check_count(label: str, count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(
            f"{label}: {count:,} {what} are over the limit of {most:,}. Split it by area or day."
        )


def check_bytes(label: str, size: int, most: int, what: str = "its size") -> None:
    if size > most:
        raise InputError(
            f"{label}: {what}, {size / MEGABYTE:,.0f} MB, is over the limit of {most // MEGABYTE:,} MB. "
            "Save only the rows and columns that the plan needs."
        )
