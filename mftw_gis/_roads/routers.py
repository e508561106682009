"""Choosing where a case's travel times come from."""

from pathlib import Path

from mftw_gis._model.arrays import Ints
from mftw_gis._model.case import Case
from mftw_gis._model.errors import InputError
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.router import Router
from mftw_gis._model.settings.roads import STRAIGHT_LINES, STREET_SETTINGS
from mftw_gis._roads.sources.loading import load_roads, note_unused
from mftw_gis._roads.straight import StraightRouter
from mftw_gis._roads.streets import StreetRouter
from mftw_gis._roads.supplied import SuppliedRouter


def open_router(case: Case, monitor: Monitor) -> Router:
    settings = case.settings
    if settings.matrix is not None:
        note_unused(settings, (*STREET_SETTINGS, "straight_kmh"), "travel comes from a matrix file", monitor)
        return SuppliedRouter(case, Path(settings.matrix), monitor)
    if settings.cv_matrix is not None:
        raise InputError("cv_matrix is for the trucks alone: give the vans' travel too, with --matrix.")
    if case.planar and settings.roads not in (None, STRAIGHT_LINES):
        raise InputError("A benchmark file is not on the map, so it cannot use roads: leave --roads out.")
    if case.planar or settings.roads == STRAIGHT_LINES:
        note_unused(settings, STREET_SETTINGS, "travel is in straight lines", monitor)
        return StraightRouter(case, monitor)
    note_unused(settings, ("straight_kmh",), "travel is along the roads", monitor)
    return StreetRouter(case, load_roads(case, monitor), monitor)


def reopen_router(router: Router, case: Case, origins: Ints, monitor: Monitor) -> Router:
    """For a case whose places stand at the router's places `origins`. Nothing is read or downloaded again."""
    if isinstance(router, StreetRouter):
        return StreetRouter(case, router.roads, monitor)
    if isinstance(router, SuppliedRouter):
        return router.renumbered(case, origins, monitor)
    return StraightRouter(case, monitor)
