"""A changed plan's layers: trips that have begun are drawn as they were, and the changes are listed."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.under_way import Turn
from mftw_gis._model.meridians import cut_at_antimeridian
from mftw_gis._model.plan import Plan, Route
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.changes import changes_between
from mftw_gis._outputs.layers import Layers, plan_layers
from mftw_gis._outputs.reading import on_earth
from mftw_gis._outputs.schema import OF_THE_WAY
from mftw_gis._outputs.solved import Solved
from mftw_gis._outputs.summary import with_section
from mftw_gis._roads.earth import metres_between


class Replanned(Solved):
    def __init__(
        self, prepared: Prepared, plan: Plan, earlier: Earlier, past: Past, absent: Mapping[str, str]
    ) -> None:
        super().__init__(prepared, plan)
        self._earlier, self._turns, self._absent = earlier, past.turns, absent

    @property
    def summary(self) -> dict[str, Any]:
        return super().summary | {"cost_before": self._earlier.stated("total", "cost")}

    @cached_property
    def _own_layers(self) -> Layers:
        layers, before = plan_layers(self._prepared, self._plan), self._earlier.layers
        begun = {key: route for key, route in self._earlier.routes.items() if route.driven}
        if begun:
            layers["routes"] = self._redrawn(layers["routes"], begun)
            layers["stops"] = self._parked_as_before(layers["stops"], begun)
        return layers | {
            "changes": changes_between(before["assignments"], layers["assignments"]),
            "summary": with_section(layers["summary"], "absent", self._absent),
        }

    def _redrawn(self, routes: gpd.GeoDataFrame, begun: Mapping[str, Route]) -> gpd.GeoDataFrame:
        planar, stated = self._prepared.case.planar, self._earlier.layers["routes"]
        old = (stated if planar else on_earth(stated)).set_index("route_id").geometry
        lines = [self._line(old[key], route, self._turns.get(key)) for key, route in begun.items()]
        if not planar:
            lines = list(gpd.GeoSeries(list(cut_at_antimeridian(lines)), crs=4326).to_crs(routes.crs))
        drawn = dict(zip(routes["route_id"], routes.geometry, strict=True)) | dict(
            zip(begun, lines, strict=True)
        )
        return routes.set_geometry([drawn[key] for key in routes["route_id"]], crs=routes.crs)

    def _line(self, old: shapely.Geometry, route: Route, turn: Turn | None) -> shapely.Geometry:
        if turn is None:
            return old
        points = shapely.get_coordinates(old)
        if self._prepared.case.planar:
            steps = np.linalg.norm(np.diff(points, axis=0), axis=1)
        else:
            steps = metres_between(points[:-1], points[1:])
        along = np.append(0, steps.cumsum())
        # As a share, since the line of a matrix or a straight leg is not as long as the leg.
        share = turn.km / (sum(leg.km for leg in route.driven) or 1.0)
        parts = [points[: np.abs(along - share * along[-1]).argmin() + 1]]
        if len(turn.onward) > 1:
            parts.append(
                self._prepared.router.way(self._prepared.problem.vehicles[route.type], turn.onward).line
            )
        vertices = np.concatenate(parts)
        return shapely.LineString(vertices if len(vertices) > 1 else np.repeat(vertices, 2, axis=0))

    def _parked_as_before(self, stops: pd.DataFrame, begun: Mapping[str, Route]) -> pd.DataFrame:
        keys, now = ["route_id", "seq", "place"], self._plan.now
        stated = self._earlier.layers["stops"]
        is_kept = ~stated["route_id"].isin(self._turns) | (stated["start_min"] <= now)
        kept = stated[stated["route_id"].isin(begun) & is_kept].astype({"seq": int}).set_index(keys)
        rows = kept.index.get_indexer(pd.MultiIndex.from_frame(stops[keys].astype({"seq": int})))
        stops = stops.copy()
        for field in OF_THE_WAY:
            stops.loc[rows >= 0, field] = kept[field].to_numpy(stops[field].dtype)[rows[rows >= 0]]
        return stops
