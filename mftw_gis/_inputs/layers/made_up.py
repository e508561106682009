"""The field `made_up`, in which a row says what of it is not real.

It is a field and no setting, so that it stays with a layer that is copied and goes with one that is replaced.
"""

from collections.abc import Iterable

from mftw_gis._files.cells.text import as_text, is_blank, squeezed
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.wording import some

MADE_UP = "made_up"
_MOST_SHOWN = 3


def made_up_warnings(tables: Iterable[Table]) -> list[str]:
    """One for the whole case, if any row that is planned has the field filled in."""
    parts = []
    for table in tables:
        for name in (name for name in table.sheet.cells if squeezed(name) == squeezed(MADE_UP)):
            cells = table.sheet.cells.loc[table.rows, name].dropna().unique()
            if texts := [as_text(cell) for cell in cells if not is_blank(cell)]:
                table.remark_on(name, f"Made up: {some(texts, _MOST_SHOWN)}.")
                parts.append(f"{table.layer} ({some(texts, _MOST_SHOWN)})")
    if not parts:
        return []
    return [
        f"This is a trial with made-up data, so do not act on its figures. Made up: {'; '.join(parts)}. "
        f"Clear the field {MADE_UP} where you have put in your own."
    ]
