"""A fleet as rows of text, from a layer and back to one."""

from __future__ import annotations

import re
from urllib.parse import quote

from qgis.core import QgsFeature, QgsVectorLayer

from .catalogue import VEHICLES
from .cells import text_of
from .geopackage import rows_of
from .snapshot import Table, table_of

Vehicle = dict[str, str]
TEXT_FIELDS = [field.name for field in VEHICLES.fields if not field.is_amount]


def fleet_of(layer: QgsVectorLayer) -> list[Vehicle]:
    """Columns that we do not know are kept, for the engine to make sense of."""
    known = {field.name for field in VEHICLES.fields}
    names = {name: name.lower() if name.lower() in known else name for name in layer.fields().names()}
    return [
        {names[name]: text_of(value) for name, value in row.items() if name != "fid"}
        for row in rows_of(layer)
    ]


def fleet_table(fleet: list[Vehicle]) -> Table:
    """A field that is blank throughout is left out, so that the engine applies and reports its default."""
    names = list(dict.fromkeys(name for vehicle in fleet for name, text in vehicle.items() if text))
    numeric = {name: name not in TEXT_FIELDS and _all_numbers(fleet, name) for name in names}
    columns = "&".join(f"field={quote(name)}:{'double' if numeric[name] else 'string(0)'}" for name in names)
    layer = QgsVectorLayer(f"None?{columns}", "Fleet", "memory")
    for vehicle in fleet:
        feature = QgsFeature(layer.fields())
        cells = [(vehicle.get(name), float if numeric[name] else str) for name in names]
        feature.setAttributes([convert(text) if text else None for text, convert in cells])
        layer.dataProvider().addFeature(feature)
    return table_of(layer)


def _all_numbers(fleet: list[Vehicle], name: str) -> bool:
    """Anything else goes to the engine as text, to be read or refused in its words."""
    return all(re.fullmatch(r"(-?(\d+\.?\d*|\.\d+))?", vehicle.get(name, "")) for vehicle in fleet)
