"""Copying layers as QGIS shows them, with unsaved edits, filters and joins, into a file for the engine."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsProviderRegistry,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)
from qgis.PyQt import sip

from ..engine.listener import Listener
from ..errors import JobError

# The user may have columns called `fid` or `geom`, which are the usual names of these two.
LAYER_OPTIONS = ["FID=mftw_row", "GEOMETRY_NAME=mftw_shape", "SPATIAL_INDEX=NO"]


@dataclass(frozen=True)
class Table:
    """A layer's rows. It is made on the main thread, and can then be read from any."""

    label: str
    fields: QgsFields
    wkb_type: Any
    crs: QgsCoordinateReferenceSystem
    source: Any
    request: QgsFeatureRequest = field(default_factory=QgsFeatureRequest)


def table_of(layer: QgsVectorLayer, selected_only: bool = False) -> Table:
    if not layer.isValid():
        raise JobError(f'QGIS cannot read the layer "{layer.name()}": repair its data source.')
    request = QgsFeatureRequest()
    if selected_only:
        if not layer.selectedFeatureCount():
            raise JobError(
                f'Nothing is selected in "{layer.name()}": select some, or untick "Selected only".'
            )
        request.setFilterFids(layer.selectedFeatureIds())
    source = QgsVectorLayerFeatureSource(layer)
    return Table(layer.name(), layer.fields(), layer.wkbType(), layer.crs(), source, request)


def road_file_of(layer: QgsVectorLayer) -> str | None:
    """The file behind a street layer, if the engine would see the same in it as QGIS does.

    That saves copying a large network, and keeps the turn restrictions of an OSM file.
    """
    if not layer.isValid() or layer.providerType() != "ogr":
        return None
    provider = layer.dataProvider()
    altered = layer.isModified() or layer.subsetString() or layer.crs() != provider.crs()
    if altered or layer.fields().names() != provider.fields().names():
        return None
    parts = QgsProviderRegistry.instance().decodeUri("ogr", layer.source())
    if not Path(parts["path"]).is_file():
        return None
    if provider.storageType() == "OSM" or parts["path"].lower().endswith(".shp"):
        return parts["path"]
    if provider.storageType() == "GPKG" and parts.get("layerName"):
        return f"{parts['path']}|layername={parts['layerName']}"
    return None


def features_of(table: Table) -> Iterator[QgsFeature]:
    """Unsaved rows come last, as they will once saved. QGIS lists them first, which renumbers the others."""
    unsaved = []
    for feature in table.source.getFeatures(table.request):
        if feature.id() < 0:
            unsaved.append(_without_placeholders(feature))
        else:
            yield feature
    yield from sorted(unsaved, key=lambda feature: -feature.id())


def write_table(table: Table, path: Path, name: str, listener: Listener) -> None:
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "GPKG"
    options.layerName = name
    options.layerOptions = LAYER_OPTIONS
    if path.exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    context = QgsCoordinateTransformContext()
    writer = QgsVectorFileWriter.create(str(path), table.fields, table.wkb_type, table.crs, context, options)
    try:
        _require_no_error(writer, table)
        for feature in features_of(table):
            listener.raise_if_cancelled()
            if not writer.addFeature(feature):
                _require_no_error(writer, table)
    finally:
        # The file is complete only once the writer is gone.
        sip.delete(writer)


def _without_placeholders(feature: QgsFeature) -> QgsFeature:
    """Until it is saved, a new row has words such as `Autogenerate` where its database will put a number."""
    for index, (column, value) in enumerate(zip(feature.fields(), feature.attributes())):
        if isinstance(value, str) and (column.isNumeric() or column.isDateOrTime()):
            try:
                column.convertCompatible(value)
            except ValueError:
                feature.setAttribute(index, None)
    return feature


def _require_no_error(writer: QgsVectorFileWriter, table: Table) -> None:
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        raise JobError(f'The layer "{table.label}" could not be copied: {writer.errorMessage()}')
