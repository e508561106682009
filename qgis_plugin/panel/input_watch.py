"""Noticing that the panel's layers or choices have changed, without holding up the panel."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor

from qgis.core import QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal

from ..core.inputs import Inputs, inputs_of
from ..core.jobs import Request
from ..errors import JobError

SETTLING_MS = 200
LAYER_SIGNALS = (
    "layerModified",
    "afterRollBack",
    "afterCommitChanges",
    "dataChanged",
    "subsetStringChanged",
    "crsChanged",
    "selectionChanged",
)


class InputWatch(QObject):
    # With the inputs, or with None if they make no case.
    read = pyqtSignal(object)
    _finished = pyqtSignal(object)

    def __init__(self, request: Callable[[], Request], is_wanted: Callable[[], bool]) -> None:
        super().__init__()
        self._request, self._is_wanted = request, is_wanted
        self._layers: list[QgsVectorLayer] = []
        self._thread = ThreadPoolExecutor(1)
        self._reading: Future[Inputs] | None = None
        self._settled = QTimer(self, singleShot=True, interval=SETTLING_MS)
        self._settled.timeout.connect(self._read)
        self._finished.connect(self._deliver)

    def look(self) -> None:
        """Read them soon. A reading that is under way is out of date."""
        if self._reading is not None:
            self._reading.cancel()
        self._reading = None
        self._settled.start()

    def close(self) -> None:
        self._settled.timeout.disconnect(self._read)
        self._reading = None
        self.follow([])
        self._thread.shutdown()

    def follow(self, layers: Iterable[QgsVectorLayer]) -> None:
        earlier, self._layers = self._layers, list(dict.fromkeys(layers))
        for name in LAYER_SIGNALS:
            for layer in earlier:
                if not sip.isdeleted(layer):
                    getattr(layer, name).disconnect(self.look)
            for layer in self._layers:
                getattr(layer, name).connect(self.look)

    def _read(self) -> None:
        if not self._is_wanted():
            return
        try:
            request = self._request()
        except JobError:
            self.read.emit(None)
            return
        self._reading = self._thread.submit(inputs_of, request)
        self._reading.add_done_callback(self._finished.emit)

    def _deliver(self, reading: Future[Inputs]) -> None:
        # A file that vanishes while it is read is found out by the next job.
        with contextlib.suppress(OSError):
            if reading is self._reading and not reading.cancelled():
                self.read.emit(reading.result())
