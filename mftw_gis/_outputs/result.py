"""A plan as its user sees it, whether it has just been made or was read from a file."""

from abc import ABC, abstractmethod
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import pandas as pd

from mftw_gis._outputs.baselines import saving_of
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import as_read, summary_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class Result(ABC):
    """A plan, as `plan` and `read_plan` return it. Jupyter shows its totals and its map.

    The tables are the layers that `write_plan` writes. Each is a new copy, so changing it leaves the plan
    as it is.

    Attributes
    ----------
    baseline : Result or None
        The trucks-only plan, where ``plan(baseline=True)`` has just made one.
    depot_baseline : Result or None
        Likewise the plan in which the same vans work from the depots, with no hub.
    """

    baseline: "Result | None" = None
    depot_baseline: "Result | None" = None
    # The file that it was read from.
    _path: Path | None = None

    @property
    @abstractmethod
    def _layers(self) -> Layers:
        """Every layer of the plan format. They are shared, so nobody may alter them."""

    @property
    @abstractmethod
    def summary(self) -> dict[str, Any]:
        """The totals, the warnings, and the ids of the outliers and the unserved, as in `plan --json`."""

    @property
    def warnings(self) -> tuple[str, ...]:
        """What may have been misread in its case, and then what is doubtful in the plan."""
        return tuple(self.summary["warnings"])

    @property
    def notes(self) -> tuple[str, ...]:
        """The remarks on the plan, and then those on its case."""
        return tuple(summary_of(self._layers, "note").values())

    @property
    def saving(self) -> dict[str, float | None]:
        """Against trucks alone: the `total`, and what `vehicles` and `hubs` bring. None if unknown."""
        return saving_of(self._layers)

    @property
    def advice(self) -> list[str]:
        """How it compares with its baselines: a verdict, and the points behind it. Empty if it has none."""
        from mftw_gis._outputs.report.plan_advice import plan_advice

        advice = plan_advice(self._layers, str(self._path or "the plan"))
        return [advice.comparison.headline, *advice.points] if advice else []

    @property
    def routes(self) -> gpd.GeoDataFrame:
        """A line for each trip."""
        return self._layer("routes")

    @property
    def stops(self) -> gpd.GeoDataFrame:
        """A point for each call, with its times, load and battery."""
        return self._layer("stops")

    @property
    def assignments(self) -> gpd.GeoDataFrame:
        """Each customer, with who serves it and when, and its own columns."""
        return self._layer("assignments")

    @property
    def unserved(self) -> gpd.GeoDataFrame:
        """The customers that are left out, and why."""
        return self._layer("unserved")

    @property
    def hubs(self) -> gpd.GeoDataFrame:
        """Each candidate hub, and its use."""
        return self._layer("hubs")

    @property
    def depots(self) -> gpd.GeoDataFrame:
        """Each depot, and its use."""
        return self._layer("depots")

    @property
    def vehicles(self) -> pd.DataFrame:
        """A row for each vehicle's day."""
        return self._layer("vehicles")

    @property
    def charging(self) -> pd.DataFrame:
        """A row for each time that a van is plugged in."""
        return self._layer("charging")

    @property
    def breaks(self) -> gpd.GeoDataFrame:
        """A point for each driver's break."""
        return self._layer("breaks")

    @property
    def changes(self) -> pd.DataFrame:
        """What `replan` changed for each customer. It is empty for other plans."""
        return self._layer("changes")

    @property
    def faults(self) -> tuple[str, ...]:
        """The rules that the routes given to `evaluate` break. No other plan has any."""
        return tuple(summary_of(self._layers, "fault").values())

    def plot(self, *, ax: "Axes | None" = None) -> "Axes":
        """Draw the streets, routes and places with Matplotlib, in the plan's CRS.

        Parameters
        ----------
        ax
            The axes to draw on; by default those of a new figure.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from mftw_gis._outputs.picture import draw

        return draw(self._layers, ax)

    def __repr__(self) -> str:
        totals = self.summary
        return (
            f"<Result: {totals['served']:,} served, {len(totals['unserved']):,} unserved, "
            f"cost {totals['cost']:,.2f}>"
        )

    def _repr_html_(self) -> str:
        from mftw_gis._outputs.picture import as_html

        return as_html(self._layers, self.summary)

    def _layer(self, name: str) -> pd.DataFrame:
        return as_read(self._layers[name])

    def _sources(self) -> list[Path]:
        """The files that it was made from."""
        return [Path(name) for name in summary_of(self._layers, "input").values()]
