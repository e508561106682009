"""The same vans working from the depots, each of which gets a hub that is part of it: its yard."""

from dataclasses import asdict, dataclass, replace
from math import inf, isfinite
from statistics import multimode
from typing import Any

import geopandas as gpd
import numpy as np

from mftw_gis._model.arrays import Ints
from mftw_gis._model.case import Case
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.problem import Hub
from mftw_gis._model.result import Prepared
from mftw_gis._model.router import Router
from mftw_gis._outputs.report.words import counted, listed
from mftw_gis._pipeline import prepare
from mftw_gis._roads.routers import reopen_router
from mftw_gis._studies.quiet import Quiet


@dataclass(frozen=True, eq=False)
class AtDepots:
    # Its only hubs are the yards.
    case: Case
    # For each of its places, the place of the first case at which it stands.
    origins: Ints
    assumption: str

    def prepare(self, source: Router, monitor: Monitor, router: Router | None = None) -> Prepared:
        """`router` is that of an earlier baseline on the same places."""
        quiet = Quiet(monitor)
        return prepare(self.case, quiet, router or reopen_router(source, self.case, self.origins, quiet))


def at_depots(case: Case, prepared: Prepared) -> AtDepots | None:
    """`case` is the prepared one with a baseline's fleet and settings. None if no hub can be dropped."""
    problem = prepared.problem
    sites = [hub for hub in problem.hubs.values() if hub.depot is None]
    if not (sites and problem.max_hubs and problem.types("ev")):
        return None
    own = {place: hub for place, hub in problem.hubs.items() if hub.depot is not None}
    powers = [hub.charger_kw for hub in sites if isfinite(hub.minutes_per_kwh)]
    usual = Hub(charger_kw=max(multimode(powers))) if powers else Hub(chargers=0)
    bare = [depot for depot in problem.depots if all(hub.depot != depot for hub in own.values())]
    rows = [
        *(_own_yard(case, place - len(problem.depots), hub) for place, hub in own.items()),
        *(_new_yard(case, depot, usual) for depot in bare),
    ]
    yards = gpd.GeoDataFrame(rows, crs=case.hubs.crs)
    # A van that is tied to hubs which are gone may start from any yard.
    fleet = tuple(replace(v, base=v.base & set(yards["id"])) if v.is_van else v for v in case.vehicles)
    settings = replace(case.settings, max_hubs=None, open_hubs=None, charger_kw=None, chargers=None)
    words = [_charging(usual)] * bool(bare) + [
        f"{problem.ids[place]} is part of a depot, and is used as it is, with {_chargers(hub)}."
        for place, hub in own.items()
    ]
    return AtDepots(
        replace(case, hubs=yards, vehicles=fleet, settings=settings),
        np.array([*problem.depots, *own, *bare, *problem.customers]),
        " ".join(words),
    )


def obstacle(prepared: Prepared) -> str:
    """Why no van can work from the depots, or nothing if one can."""
    feasibility = prepared.feasibility
    if feasibility.servable.any():
        return ""
    examples = (
        f" For {prepared.problem.ids[customer]}: {reason.removeprefix('No hub can serve it: ')}"
        for customer, reason in feasibility.outliers.items()
    )
    depots = listed(list(prepared.case.depots["id"]))
    return f"Without a hub, no customer is within reach of {depots} for the vans.{next(examples, '')}"


def _own_yard(case: Case, row: int, hub: Hub) -> dict[str, Any]:
    return case.hubs.iloc[row].to_dict() | {"chargers": hub.chargers, "charger_kw": hub.charger_kw}


def _new_yard(case: Case, row: int, hub: Hub) -> dict[str, Any]:
    depot, taken = case.depots.iloc[row], set(case.column("id"))
    name = f"{depot['id']} yard"
    while name in taken:
        name += "_"
    place = {key: depot[key] for key in ("tw_start", "tw_end", "geometry")}
    return asdict(hub) | place | {"id": name, "depot": depot["id"], "service": 0.0}


def _charging(yard: Hub) -> str:
    how = f"on {_chargers(yard)}" if yard.chargers else "only overnight, as at the hubs"
    return f"Assumed at the depot: vehicles pay no rent, load whenever it is open, and charge {how}."


def _chargers(hub: Hub) -> str:
    if hub.chargers == inf:
        return f"chargers of {hub.charger_kw:.3g} kW, as many as are needed"
    return f"{counted(hub.chargers, 'charger')} of {hub.charger_kw:.3g} kW"
