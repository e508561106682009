"""The plan that is to be changed, numbered as the case now is."""

from collections import defaultdict
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd
import shapely

from mftw_gis._dispatch.verify.rebuild import Rebuilt
from mftw_gis._model.errors import InputError
from mftw_gis._model.ledger import TOLERANCE
from mftw_gis._model.plan import Route
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import on_earth, summary_of

# About a metre, in degrees.
_SAME_POINT = 1e-5
_MOST_FAULTS = 10
_A_MOMENT = 0.01


class Earlier:
    """Places and vehicle types that the case has lost have numbers beyond those of the problem."""

    def __init__(self, prepared: Prepared, layers: Layers, now: float) -> None:
        self.layers, self._prepared, self._problem = layers, prepared, prepared.problem
        rebuilt = Rebuilt(prepared.problem, layers, now, has_changed=True)
        if rebuilt.faults:
            raise InputError(
                *(f"The plan cannot be read: {fault}." for fault in rebuilt.faults[:_MOST_FAULTS]),
                "If it was edited by hand, `mftw-gis evaluate` times it afresh.",
            )
        # Each vehicle's number by its name, and each place's id by its number.
        self.vehicles, self.ids = rebuilt.vehicles, [name for _, name in rebuilt.places]
        self.type_ids = list(rebuilt.types)
        names = list(self.vehicles)
        self.routes = {
            key: replace(route, name=names[route.vehicle]) for key, route in rebuilt.routes.items()
        }
        self.plan = replace(rebuilt.plan, routes=tuple(self.routes.values()))
        self.days = self.plan.days()
        # What is planned anew starts after `now`, so that another change at the same time finds it not begun.
        self.resumes = now + _A_MOMENT
        self.route_id = {route: key for key, route in self.routes.items()}
        self.stops = {route: rebuilt.stops[key] for key, route in self.routes.items()}
        self.route_of = {
            call.place: route
            for route in self.plan.routes
            for call in route.calls
            if call.place in self._problem.customers
        }

    def is_known(self, place: int) -> bool:
        return place < len(self._problem.ids)

    def loading_starts(self, route: Route) -> float:
        return float(self.stops[route][0]["start_min"])

    def stated(self, section: str, key: str) -> float:
        """A figure of its summary; 0 if it has none."""
        return float(
            np.nan_to_num(pd.to_numeric(summary_of(self.layers, section).get(key, ""), errors="coerce"))
        )

    @cached_property
    def customers(self) -> set[int]:
        """Those that it has in common with the case, served or not."""
        return {*self.route_of, *filter(self.is_known, (left.customer for left in self.plan.unserved))}

    @cached_property
    def carriers_of(self) -> dict[int, list[Route]]:
        """The trips that load each parcel: a truck's, a van's, or both."""
        found = defaultdict(list)
        for route in self.plan.routes:
            for parcel in (parcel for call in route.calls for parcel in (call.place, *call.parcels)):
                found[parcel].append(route)
        return dict(found)

    @cached_property
    def heavier(self) -> set[int]:
        """Customers whose order has grown."""
        problem, unserved = self._problem, self.layers["unserved"]["demand"].fillna(0)
        loads = dict(zip((left.customer for left in self.plan.unserved), unserved, strict=True))
        for route, stops in self.stops.items():
            loads.update(zip(route.path, (stop["unloaded"] or 0.0 for stop in stops), strict=True))
        return {
            customer for customer in self.customers if problem.demand[customer] > loads[customer] + TOLERANCE
        }

    @cached_property
    def relocated(self) -> set[int]:
        case, stated = self._prepared.case, self.layers["assignments"].drop_duplicates("id")
        then = (
            (stated if case.planar else on_earth(stated))
            .set_index("id")
            .geometry.reindex(case.customers["id"])
        )
        apart = shapely.distance(then.to_numpy(), case.customers.geometry.to_numpy())
        return set((np.flatnonzero(apart > _SAME_POINT) + self._problem.customers.start).tolist())
