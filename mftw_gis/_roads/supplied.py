"""Travel from the user's own matrix. The paths behind it are not known, so routes are drawn straight."""

from copy import copy
from pathlib import Path

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.fleet import Kind, VehicleType
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.earth import metres_between
from mftw_gis._roads.matrices.reading import Supplied, read_matrix
from mftw_gis._roads.straight import StraightRouter

_SLOWEST_KMH, _FASTEST_KMH = 2, 150
_PAIRS_CHECKED = 2000


class SuppliedRouter(StraightRouter):
    def __init__(self, case: Case, path: Path, monitor: Monitor) -> None:
        super().__init__(case, monitor)
        monitor.progress("Reading the matrix")
        files: dict[Kind, Path] = {"ev": path, "cv": Path(case.settings.cv_matrix or path)}
        read = {file: self._checked(read_matrix(file, case)) for file in dict.fromkeys(files.values())}
        self._matrices = {kind: read[file] for kind, file in files.items()}
        labels = " and ".join(matrix.label for matrix in read.values())
        monitor.note(f"Travel comes from {labels}, so no roads are read and routes are drawn straight.")

    def renumbered(self, case: Case, origins: Ints, monitor: Monitor) -> "SuppliedRouter":
        """For a case whose places take the rows of our places `origins`."""
        other = copy(self)
        StraightRouter.__init__(other, case, monitor)
        moved = {id(each): each._replace(row=each.row[origins]) for each in self._matrices.values()}
        other._matrices = {kind: moved[id(each)] for kind, each in self._matrices.items()}
        return other

    def _way_of_driving(self, vehicle: VehicleType) -> object:
        return id(self._matrices[vehicle.kind])

    def _measure(self, vehicle: VehicleType, places: Ints) -> tuple[Floats, Floats, dict[int, str]]:
        matrix = self._matrices[vehicle.kind]
        rows = matrix.row[places]
        km, minutes = (
            whole[np.ix_(rows, rows)].astype(np.float32, copy=False) for whole in (matrix.km, matrix.minutes)
        )
        np.fill_diagonal(km, 0)
        np.fill_diagonal(minutes, 0)
        unlisted = np.isnan(km) | np.isnan(minutes)
        unlisted[rows < 0] = unlisted[:, rows < 0] = False
        if unlisted.any():
            source, target = self._case.column("id").iloc[
                places[list(divmod(unlisted.argmax(), len(places)))]
            ]
            self._monitor.note(
                f"{matrix.label} lacks {unlisted.sum():,} of the pairs for {vehicle.id}, such as {source} to "
                f"{target}. They count as having no way between them."
            )
        no_way = ~(np.isfinite(km) & np.isfinite(minutes))
        km[no_way] = minutes[no_way] = np.inf
        minutes *= self._case.settings.traffic_factor
        return km, minutes, dict.fromkeys(places[rows < 0].tolist(), f"it is not in {matrix.label}")

    def _checked(self, matrix: Supplied) -> Supplied:
        """A sample of the pairs shows up wrong units, and rows in the wrong order."""
        known = np.isfinite(matrix.km + matrix.minutes)
        if len(known) > 1 and known.sum() == known.trace():
            raise InputError(f"{matrix.label} has no pair with both km and minutes: fill in both columns.")
        if self._case.planar:
            return matrix
        source, target = np.random.default_rng(0).choice(np.flatnonzero(matrix.row >= 0), (2, _PAIRS_CHECKED))
        km, minutes = (whole[matrix.row[source], matrix.row[target]] for whole in (matrix.km, matrix.minutes))
        driven = (km > 0) & (minutes > 0) & np.isfinite(km + minutes)
        if not driven.any():
            return matrix
        kmh = float(np.median(60 * km[driven] / minutes[driven]))
        if not _SLOWEST_KMH <= kmh <= _FASTEST_KMH:
            raise InputError(
                f"{matrix.label} has vehicles drive at {kmh:,.1f} km/h: give kilometres and minutes."
            )
        direct = metres_between(self._points[source], self._points[target])[driven] / 1000
        if np.mean(km[driven] < 0.8 * direct - 0.2) > 0.05:
            self._monitor.note(
                f"Many distances in {matrix.label} are shorter than a straight line: check its units, "
                "and that "
                "its rows belong to these places."
            )
        return matrix
