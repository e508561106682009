"""The form that makes a trial case from an OpenStreetMap extract."""

from __future__ import annotations

from pathlib import Path

from qgis.gui import QgsFileWidget
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtWidgets import QGroupBox, QLineEdit, QSpinBox

from ..core.siting import OSM_FILES, TRIAL_CUSTOMERS, Trial
from ..errors import JobError
from .widgets import button, form, prose

MOST_CUSTOMERS = 10_000


class TrialBox(QGroupBox):
    requested = pyqtSignal()

    def __init__(self) -> None:
        super().__init__("A trial in your own city", visible=False)
        self._extract = QgsFileWidget(objectName="trial_extract")
        self._extract.setFilter(OSM_FILES)
        self._town = QLineEdit(objectName="trial_town", placeholderText="Where shops are densest")
        self._customers = QSpinBox(objectName="trial_customers", minimum=1, maximum=MOST_CUSTOMERS)
        self._customers.setValue(TRIAL_CUSTOMERS)
        layout = form(self)
        layout.addRow(prose("The customers are the map's shops. Their orders, depot and fleet are made up."))
        layout.addRow("OSM extract", self._extract)
        layout.addRow("Town", self._town)
        layout.addRow("Customers", self._customers)
        layout.addRow(button("Make trial case", self.requested.emit))

    def trial(self) -> Trial:
        if not (name := self._extract.filePath()):
            raise JobError("Choose an OpenStreetMap extract for the trial, such as city.osm.pbf.")
        return Trial(Path(name).expanduser().absolute(), self._town.text().strip(), self._customers.value())
