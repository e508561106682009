"""Loads and capacities: two quantities in a cell, a column of units, and units that do not agree."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from mftw_gis._files.cells import units
from mftw_gis._files.cells.numbers import parse_number
from mftw_gis._files.cells.text import CellError, as_text, squeezed
from mftw_gis._inputs.guessing.suspects import is_counted
from mftw_gis._inputs.guessing.words import ideas_of
from mftw_gis._inputs.layers.table import Table
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.wording import some

_NUMBER = r"\d+(?:[.,]\d+)?"
_LISTED = re.compile(rf"\[[\d., ]+\]|{_NUMBER}(?: *[;|] *{_NUMBER})+")
_SPACED = re.compile(rf"{_NUMBER}(?: +{_NUMBER})+")
# ArcGIS puts a space between the quantities in these.
_NAMES_OF_SEVERAL = ("deliveryquantities", "pickupquantities", "capacities", "deliveryqu", "pickupquan")
# No vehicle's payload lies outside these, in kilograms.
_USUAL_PAYLOAD = (5, 60_000)


def spell_out(table: Table, field: str) -> None:
    """Give each cell of a load one quantity, with its unit."""
    if table.has(field):
        _split_quantities(table, field)
        _add_units(table, field)


def _add_units(table: Table, field: str) -> None:
    """From the next column, if that holds nothing but units of weight."""
    column, cells = table.columns[field], table.sheet.cells
    name = dict(pairwise(cells.columns)).get(column.name)
    if name is None or column.unit:
        return
    stated = {row: units.unit_word(as_text(cell)) for row, cell in cells[name].items()}
    found = set(stated.values()) - {""}
    is_named = re.search(r"unit|uom|einheit|unidad|eenheid|单位", squeezed(name))
    # A column of `G` and `T` alone may as well be of codes.
    if not found & units.KILOGRAMS.keys() or not (is_named or "kg" in found):
        return
    if not found <= units.KILOGRAMS.keys():
        table.warn(
            f"{column.name} is added up as one unit, though {name} has {some(sorted(found))}. Use one."
        )
        return
    table.derive(
        field, field, {row: _with_unit(cell, stated[row]) for row, cell in table.cells(field).items()}
    )
    table.remark_on(name, f"{name} gives the unit of {column.name}.")


def _with_unit(cell: object, unit: str) -> object:
    if not as_text(cell)[-1:].isdigit():
        return cell
    # As text, a workbook's 1.234 could be taken for thousands.
    return f"{cell:.15e} {unit}" if isinstance(cell, float) else f"{as_text(cell)} {unit}"


def _split_quantities(table: Table, field: str) -> None:
    """Where cells hold two quantities, as `2 700` may, the first is the load and the second the volume."""
    texts = {row: as_text(cell) for row, cell in table.cells(field).items()}
    if not _holds_several(table, field, list(dict.fromkeys(texts.values()))):
        return
    name, parts = table.columns[field].name, {row: _quantities(text) for row, text in texts.items()}
    has_room = field != "pickup" and not table.has("volume")
    for row, own in parts.items():
        if any(part.strip("0.,") for part in own[1 + has_room :]):
            advice = "a load and a volume are the most" if has_room else "only one can be used"
            table.refuse_cell(
                row, field, f"it holds {len(own)} quantities, and {advice}. Give one in each column."
            )
    table.derive(field, field, {row: own[0] for row, own in parts.items()})
    if has_room and any(len(own) > 1 for own in parts.values()):
        table.derive("volume", field, {row: "".join(own[1:2]) for row, own in parts.items()})
        table.remarks.append(
            f"{name} holds two quantities: the first is taken as {field}, the second as volume."
        )


def _quantities(text: str) -> list[str]:
    if text.startswith("[") and _LISTED.fullmatch(text):
        return re.findall(r"[\d.]+", text) or [""]
    return re.findall(_NUMBER, text) if _LISTED.fullmatch(text) or _SPACED.fullmatch(text) else [text]


def _holds_several(table: Table, field: str, texts: list[str]) -> bool:
    column = table.columns[field]
    spaced = [text for text in texts if _SPACED.fullmatch(text)]
    if any(map(_LISTED.fullmatch, texts)) or (spaced and squeezed(column.name) in _NAMES_OF_SEVERAL):
        return True
    if not spaced or column.unit or len(spaced) < len([*filter(None, texts)]):
        return False
    if not all(map(_is_one_number, spaced)):
        return True
    if table.reading.settings.decimal is None and not any("," in text or "." in text for text in spaced):
        table.warn(
            f"{column.name} has cells such as {spaced[0]!r}, read as one number. If they are two "
            f"quantities, write them as {spaced[0].replace(' ', ';')}; if not, give --set decimal=comma."
        )
    return False


def _is_one_number(text: str) -> bool:
    try:
        parse_number(text, ",")
    except CellError:
        return False
    return True


def kilograms_in_unit(table: Table) -> float:
    """How many kilograms the case's unit of load is. 1 where it has none, or none of weight."""
    return units.KILOGRAMS.get(table.reading.units.get("load", ""), 1.0)


def warn_of_other_units(orders: Table, fleet: Table | None, vehicles: Sequence[VehicleType]) -> None:
    """A capacity with no unit is taken to be in that of the loads, which may be far from the truth."""
    if not orders.has("demand"):
        return
    loads = orders.columns["demand"].name
    if fleet is None:
        if "pallets" in ideas_of(loads):
            orders.warn(
                f"{loads} counts pallets, but the default vehicles' capacities are in kg. Give --vehicles."
            )
        return
    limits = [vehicle.capacity for vehicle in vehicles if 0 < vehicle.capacity < math.inf]
    if not limits:
        return
    capacities, size = fleet.columns["capacity"].name, kilograms_in_unit(orders)
    in_weight = [bool(ideas_of(name) & {"weight", "mass"}) for name in (loads, capacities)]
    if (is_counted(loads) and in_weight[1]) or (is_counted(capacities) and in_weight[0]):
        fleet.warn(
            f"{capacities} is compared with {loads} of {orders.sheet.label}, though one is a "
            "weight and the other a count. Choose columns in one unit with --field."
        )
    elif size != 1 and not (
        _USUAL_PAYLOAD[0] <= min(limits) * size <= max(limits) * size <= _USUAL_PAYLOAD[1]
    ):
        unit = orders.reading.units["load"]
        odd = max(limits) if size > 1 else min(limits)
        fleet.warn(
            f"{capacities} is taken to be in {unit}, as the loads are, which gives a payload of "
            f'{odd:g} {unit}. If it is in kg, give --field "vehicles.capacity={capacities} (kg)".'
        )
