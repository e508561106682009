"""A layer's attributes as text."""

from __future__ import annotations

from qgis.core import QgsFeatureRequest, QgsVectorLayer
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime

from ..compat import is_null

FIRST_ROWS = 100
MOST_LETTERS = 200


def text_of(value: object) -> str:
    if is_null(value):
        return ""
    if isinstance(value, (QDate, QDateTime, QTime)):
        return value.toString(Qt.DateFormat.ISODate)
    return f"{value:.12g}" if isinstance(value, float) else str(value).strip()


def first_cells(layer: QgsVectorLayer) -> dict[str, list[str]]:
    """The top of each column: enough to show a value, and to tell a filled column from an empty one."""
    request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setLimit(FIRST_ROWS)
    rows = [feature.attributes() for feature in layer.getFeatures(request)]
    return {
        name: [text_of(row[index])[:MOST_LETTERS] for row in rows]
        for index, name in enumerate(layer.fields().names())
    }
