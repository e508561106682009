"""A vehicle as the streets see it on the planning day."""

from dataclasses import replace

from mftw_gis._model.case import Case
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.meridians import wrapped
from mftw_gis._roads.rules.calendar import Calendar
from mftw_gis._roads.rules.minutes import ALWAYS, between
from mftw_gis._roads.rules.profiles import Driver, driver_of


def driver_at_work(case: Case, vehicle: VehicleType) -> Driver:
    """Its shift is the part of its own hours in which one of its bases is open."""
    bases = case.hubs if vehicle.is_van and len(case.hubs) else case.depots
    if (named := bases["id"].isin(vehicle.base)).any():
        bases = bases[named]
    open_hours = between(bases["tw_start"].min(), bases["tw_end"].max())
    # A vehicle that can never work still gets a table, so that the plan can say why it stays at home.
    shift = open_hours & between(vehicle.tw_start, vehicle.tw_end) or open_hours or ALWAYS
    depot = case.depots.geometry.iloc[0]
    place = round(depot.y, 3), round(wrapped(depot.x), 3)
    return replace(driver_of(vehicle), shift=shift, calendar=Calendar(case.day, place))
