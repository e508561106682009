"""The ids of a layer's rows, as they were typed."""

from mftw_gis._files.cells.text import squeezed
from mftw_gis._inputs.headers import CUT_RANK
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.wording import counted


def read_ids(table: Table, prefix: str) -> dict[int, str]:
    """A distinct id for every row. One that has none is named by `prefix` and its row number."""
    given = table.given_ids
    if "id" in table.columns:
        table.take("id")
    taken = {given[row] for row in table.rows if row in given}
    first_rows: dict[str, int] = {}
    ids, repeats = {}, 0
    for row in table.rows:
        name = given.get(row, f"{prefix}{row}")
        if row in given and first_rows.setdefault(name, row) == row:
            ids[row] = name
            continue
        if row in given and _may_repeat(table):
            repeats += 1
        elif row in given:
            table.refuse(row, "id", f"row {first_rows[name]} has the same id. Give each row its own.")
        while name in taken:
            name = f"{name} (row {row})"
        taken.add(name)
        ids[row] = name
    if nameless := [row for row in table.rows if row not in given]:
        table.defaults.append(f"ids by row number ({ids[nameless[0]]}) for {counted(len(nameless), 'row')}")
    if repeats:
        table.remarks.append(f"The row number was added to {counted(repeats, 'repeated name')}.")
    return ids


def _may_repeat(table: Table) -> bool:
    """A customer's name or number, unlike an order's, comes again with each of their orders."""
    column = table.columns["id"]
    is_orders = column.rank <= 2 or (column.rank <= CUT_RANK and squeezed(column.name).startswith("order"))
    return table.layer == "customers" and not is_orders
