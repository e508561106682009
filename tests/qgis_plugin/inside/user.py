"""Runs inside QGIS: what a user does to the project, and sees of it."""

import os
import sys
import traceback

import processing
import pyplugin_installer
import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProject,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.gui import QgsRubberBand
from qgis.PyQt.QtCore import QObject, QUrl, pyqtSlot
from qgis.PyQt.QtGui import QDesktopServices
from qgis.PyQt.QtXml import QDomDocument
from qgis.utils import iface
from siting import Siting

PLUGIN = "mftw_gis_qgis"
project = QgsProject.instance()


class Browser(QObject):
    """Stands in for the desktop's."""

    page = None

    @pyqtSlot(QUrl)
    def show(self, url):
        self.page = url.toLocalFile()


class Warnings(QgsProcessingFeedback):
    texts = ()

    def pushWarning(self, text):  # noqa: N802
        self.texts += (text,)


class User(Siting):
    def __init__(self):
        self._crashes = []
        self._environment = dict(os.environ)
        self._browser = Browser()
        QDesktopServices.setUrlHandler("file", self._browser, "show")
        sys.excepthook = qgis.utils.showException = self._crashed
        iface.mainWindow().setGeometry(QgsApplication.primaryScreen().geometry())

    def _crashed(self, kind, error, trace, *_, **__):
        self._crashes += traceback.format_exception(kind, error, trace)

    def take_crashes(self):
        crashes, self._crashes = self._crashes, []
        return "".join(crashes)

    def install(self, path):
        pyplugin_installer.instance().installFromZipFile(path)
        return PLUGIN in qgis.utils.active_plugins

    def unload(self):
        return qgis.utils.unloadPlugin(PLUGIN)

    def start_afresh(self):
        os.environ.clear()
        os.environ.update(self._environment)
        QgsSettings().remove("mftw_gis")
        if PLUGIN not in qgis.utils.active_plugins:
            qgis.utils.loadPlugin(PLUGIN)
            qgis.utils.startPlugin(PLUGIN)
        self.new_project()
        self.open_panel()
        self.tab("Places")
        iface.messageBar().clearWidgets()

    def set_environment(self, **variables):
        os.environ.update(variables)

    def profile(self):
        return QgsApplication.qgisSettingsDirPath()

    def new_project(self):
        for layer in project.mapLayers().values():
            layer.rollBack()
        project.setDirty(False)
        iface.newProject(False)

    def save_project(self, path):
        return project.write(path)

    def name_project(self, title):
        project.setTitle(title)

    def open_project(self, path):
        return iface.addProject(path)

    def recall(self, choices):
        """As if a project with these choices had been opened."""
        project.writeEntry("mftw_gis", "choices", choices)
        project.readProject.emit(QDomDocument())

    def is_dirty(self):
        return project.isDirty()

    def page_opened(self):
        return self._browser.page

    def add_layer(self, name, definition, rows):
        """A scratch layer. Each row is a WKT shape, and then its attributes."""
        layer = QgsVectorLayer(definition, name, "memory")
        layer.dataProvider().addFeatures([self._feature(layer, row) for row in rows])
        project.addMapLayer(layer)

    def add_file_layer(self, path, name):
        iface.addVectorLayer(f"{path}|layername={name}", name, "ogr").setName(name)

    def remove_layer(self, name):
        project.removeMapLayer(self._layer(name))

    def add_unsaved(self, name, row):
        layer = self._layer(name)
        layer.startEditing()
        return layer.addFeature(self._feature(layer, row))

    def filter(self, name, expression):
        return self._layer(name).setSubsetString(expression)

    def select(self, name, expression):
        self._layer(name).selectByExpression(expression)

    def rename_group(self, name, new_name):
        project.layerTreeRoot().findGroup(name).setName(new_name)

    def groups(self):
        groups = project.layerTreeRoot().findGroups()
        return [[group.name(), [node.name() for node in group.children()]] for group in groups]

    def layer_count(self):
        return project.count()

    def column(self, name, field):
        return [feature[field] for feature in self._layer(name).getFeatures()]

    def spotlit(self, name, field):
        """The features that have the halo, which must be in view."""
        canvas = iface.mapCanvas()
        bands = [item for item in canvas.scene().items() if isinstance(item, QgsRubberBand) and item.size()]
        parts = [part for band in bands for part in band.asGeometry().asGeometryCollection()]
        assert all(canvas.extent().contains(part.boundingBox()) for part in parts)
        features = self._layer(name).getFeatures()
        return [row[field] for row in features if any(row.geometry().isGeosEqual(part) for part in parts)]

    def describe(self, name):
        layer = self._layer(name)
        return {
            "file": layer.source().partition("|")[0],
            "legend": [item.label() for item in layer.renderer().legendSymbolItems()],
            "labelled": layer.labelsEnabled(),
            "temporal": layer.temporalProperties().isActive(),
        }

    def scale(self):
        return round(iface.mapCanvas().scale())

    def clock(self):
        canvas = iface.mapCanvas()
        begins = canvas.temporalController().temporalExtents().begin().toString("HH:mm")
        return {"begins": begins, "filtering": canvas.mapSettings().isTemporal()}

    def parameters(self, name):
        """Each of an algorithm's parameters, with its options if it has any."""
        parameters = QgsApplication.processingRegistry().algorithmById(name).parameterDefinitions()
        return {each.name(): each.options() if each.type() == "enum" else [] for each in parameters}

    def run_algorithm(self, name, **values):
        try:
            return processing.run(name, values)
        except QgsProcessingException as error:
            return str(error)

    def warnings_of_algorithm(self, name, **values):
        feedback = Warnings()
        processing.run(name, values, feedback=feedback)
        return feedback.texts

    def run_model(self, *steps):
        """Each step is an algorithm and its values; a pair stands for an output of an earlier step."""
        model, source = QgsProcessingModelAlgorithm("Model"), QgsProcessingModelChildParameterSource
        for algorithm, values in steps:
            child = QgsProcessingModelChildAlgorithm(algorithm)
            child.setChildId(algorithm)
            for name, value in values.items():
                given = (
                    source.fromChildOutput(*value)
                    if isinstance(value, list)
                    else source.fromStaticValue(value)
                )
                child.addParameterSources(name, [given])
            model.addChildAlgorithm(child)
        return processing.run(model, {})["CHILD_RESULTS"]

    def screenshot(self, path):
        self.let_map_rest()
        self.settle(300)
        return iface.mainWindow().grab().save(path)

    def _feature(self, layer, row):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(row[0]))
        feature.setAttributes(row[1:])
        return feature
