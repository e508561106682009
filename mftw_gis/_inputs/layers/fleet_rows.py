"""How many vehicles a row stands for: one in a list of vehicles, any number in a table of types."""

import math
import re
from collections import Counter
from collections.abc import Collection, Sequence

from mftw_gis._files.cells.answers import is_out_of_service
from mftw_gis._files.cells.text import squeezed
from mftw_gis._inputs.guessing import contents
from mftw_gis._inputs.guessing.words import ideas_of, words_of
from mftw_gis._inputs.layers.kinds import body_of
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.wording import some

_PLATE = re.compile(
    r"(?=.*\d\d)(?=.*[A-Z].*[A-Z]|[\u4e00-\u9fff])[\u4e00-\u9fff]?[A-ZÄÖÜ\d][A-ZÄÖÜ\d ·-]{4,10}"
)
_NUMBERED = re.compile(r"(\D*?)[\W_]*(\d+)")
_OF_A_NAME = {"plate", "driver", "vehicle", "name", "id", "base", "filler"}
_AS_TYPES = "each row is taken as a type, with as many vehicles as needed."
_DOUBT = f"{_AS_TYPES} If it is one vehicle, give --set fleet_rows=vehicles; if not, fleet_rows=types."


def read_counts(table: Table, given: dict[int, float], ids: dict[int, str]) -> tuple[dict[int, float], bool]:
    """The count of every row, and whether the table is a list of vehicles."""
    is_list = _is_list(table)
    counts = {row: given.get(row, 1.0 if is_list else math.inf) for row in table.rows}
    if idle := [row for row, is_idle in table.parse("active", is_out_of_service).items() if is_idle]:
        table.remarks.append(f"Not in service, and so not used: {some(ids[row] for row in idle)}.")
    return counts | dict.fromkeys(idle, 0.0), is_list


def _is_list(table: Table) -> bool:
    stated = table.reading.settings.fleet_rows
    if stated != "auto" or table.has("count"):
        return stated == "vehicles"
    sign = _sign_of_vehicles(table)
    if _is_in_our_names(table):
        if sign and (_has_twins(table) or _are_plates(table.given_ids.values())):
            table.warn(_DOUBT)
        return False
    if sign:
        table.remarks.append(
            f"Each row is taken as one vehicle, since {sign}. If it is a type, give --set fleet_rows=types."
        )
    elif _names_types(table):
        table.remarks.append(_AS_TYPES.capitalize())
    else:
        table.warn(_DOUBT)
    return bool(sign)


def _is_in_our_names(table: Table) -> bool:
    """The first release read such a table as types, and its owner may rely on that."""
    names = [field for field in table.columns if field not in table.constants]
    has_kind = "kind" in names or "profile" in names or all(map(body_of, table.given_ids.values()))
    return "count" in table.columns or (
        has_kind and all(map(table.is_own_name, names)) and not _tell_tale(table)
    )


def _tell_tale(table: Table) -> str | None:
    """A column that only single vehicles have."""
    for name, cells in table.sheet.cells.items():
        words, sample = words_of(name), contents.sample_of(cells)
        # `Driver licence` is no driver, though `Amtl. Kennzeichen` is a plate.
        said = [word for word in words if word.ideas or "plate" not in ideas_of(name)]
        is_named = ideas_of(name) & {"plate", "driver"} and all(word.ideas & _OF_A_NAME for word in said)
        if (
            is_named
            and sample
            and contents.distinct(sample)
            and (contents.words(sample) or "id" in ideas_of(name))
        ):
            return str(name)
    return None


def _sign_of_vehicles(table: Table) -> str | None:
    ids = list(table.given_ids.values())
    header = ideas_of(table.columns["id"].name) if ids else frozenset()
    if name := _tell_tale(table):
        return f"it has the column {name}"
    if "type" in header or (ids and all("type" in ideas_of(name) for name in ids)):
        return None
    if _are_plates(ids):
        return "its ids look like number plates"
    if _are_numbered(ids) or ({"vehicle", "id"} <= header and not all(map(body_of, ids))):
        return "its rows are numbered"
    return "some rows differ in nothing but their names" if _has_twins(table) else None


def _are_plates(ids: Collection[str]) -> bool:
    return bool(ids) and all(_PLATE.fullmatch(name) and not body_of(name) for name in ids)


def _are_numbered(ids: Sequence[str]) -> bool:
    """As `7`, `V-012` and `Van 1` are, and the models `Sprinter 314` and `Sprinter 516` are not."""
    parts = [found for name in ids if (found := _NUMBERED.fullmatch(name))]
    if not ids or len(parts) <= len(ids) / 2:
        return False
    return all(
        len(part[1]) < 4 or part[2][0] == "0" or int(part[2][-9:]) <= max(2 * len(ids), 20) for part in parts
    )


def _has_twins(table: Table) -> bool:
    columns = [table.cells(field).values() for field in table.columns if field != "id"]
    rows = Counter(tuple(map(squeezed, cells)) for cells in zip(*columns, strict=True))
    return any(count > 1 for count in rows.values())


def _names_types(table: Table) -> bool:
    ids = table.given_ids.values()
    if not ids:
        return contents.distinct(list(table.cells("kind").values()))
    return "type" in ideas_of(table.columns["id"].name) or all(map(body_of, ids))


def warn_of_other_fleet(
    table: Table, listed: Sequence[VehicleType], added: Sequence[VehicleType], *, has_hubs: bool
) -> None:
    """Whoever lists their vehicles one by one expects those in the plan, and no others."""
    for vehicle in added:
        if not vehicle.is_van:
            otherwise = "give a hub that is part of a depot (its `depot`)"
        elif table.reading.settings.max_hubs != 0:
            otherwise = "give --max-hubs 0"
        else:
            continue
        table.warn(
            f"it lists no {vehicle.profile}, so default ones are added, as many as needed. "
            f"To plan without them, {otherwise}."
        )
    if not has_hubs and (vans := [vehicle.id for vehicle in listed if vehicle.is_van and vehicle.count]):
        table.warn(
            f"vans start from hubs, and there is none, so these stay idle: {some(vans)}. To use them "
            "from the depots, give --constant kind=cv, or hubs that are part of a depot."
        )
