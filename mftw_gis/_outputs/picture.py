"""A plan as a still map, for Matplotlib and for Jupyter."""

import base64
import html
import io
from collections.abc import Mapping
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from mftw_gis._model.meridians import shapes_near_meridian
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.report.nouns import van_of
from mftw_gis._outputs.report.words import fleet_bounds
from mftw_gis._outputs.timetable import TRUCK_COLOR

_INCHES = 7, 6
_TOTALS = (
    ("Customers served", "served", ",d"),
    ("Unserved", "unserved", ",d"),
    ("Hubs used", "hubs", ",d"),
    ("Trucks", "cvs", ",d"),
    ("Vans", "evs", ",d"),
    ("Truck km", "cv_distance", ",.1f"),
    ("Van km", "ev_distance", ",.1f"),
    ("Van kWh", "kwh", ",.1f"),
    ("Driver hours", "hours", ",.1f"),
    ("Cost", "cost", ",.2f"),
    ("of vehicles", "vehicle_cost", ",.2f"),
    ("of km", "km_cost", ",.2f"),
    ("of hours", "hour_cost", ",.2f"),
    ("of hubs", "hub_cost", ",.2f"),
)


def draw(layers: Layers, ax: Axes | None) -> Axes:
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=_INCHES, layout="constrained").add_subplot()
    layers = _in_one_piece(layers)
    routes, hubs, customers = layers["routes"], layers["hubs"], layers["assignments"]
    served = customers[customers["vehicle"].notna()]
    _lines(ax, routes[routes["kind"] == "cv"], "Truck", linewidths=1.6, linestyles="dashed")
    _lines(ax, routes[routes["kind"] == "ev"], "Van", linewidths=1.3)
    _points(ax, served, "Customer", s=12, c=served["color"].fillna(TRUCK_COLOR).to_numpy(), linewidths=0)
    _points(ax, hubs[hubs["used"] != 1], "Unused hub", s=50, marker="^", c="white", edgecolors="grey")
    _points(ax, hubs[hubs["used"] == 1], "Hub", s=90, marker="^", c="black", edgecolors="white")
    _points(ax, layers["depots"], "Depot", s=80, marker="s", c="black", edgecolors="white")
    # The frame is fixed here, so that neither the streets nor a stray customer widen it.
    ax.autoscale_view()
    ax.set_autoscale_on(False)
    _points(ax, layers["unserved"], "Unserved", s=40, marker="x", c="crimson")
    ax.add_collection(
        LineCollection(_paths(layers["streets"])[0], colors="#d9d9d9", linewidths=0.6, zorder=0)
    )
    if routes.crs is not None and routes.crs.is_geographic:
        ax.set_aspect(1 / np.cos(np.radians(np.mean(ax.get_ylim()))))
    else:
        ax.set_aspect("equal")
    ax.set_axis_off()
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=4, frameon=False, fontsize="small")
    credit = summary_of(layers, "file").get("credit", "")
    ax.text(1, 0, credit, transform=ax.transAxes, ha="right", va="bottom", size="x-small", parse_math=False)
    return ax


def as_html(layers: Layers, summary: Mapping[str, Any]) -> str:
    """It has no script, so it shows in a notebook that is not trusted too."""
    figure, image = Figure(figsize=_INCHES, layout="constrained"), io.BytesIO()
    draw(layers, figure.add_subplot())
    figure.savefig(image, format="png", dpi=130, bbox_inches="tight")
    totals = {**summary, "unserved": len(summary["unserved"])}
    stated = [(label, format(totals[key], form)) for label, key, form in _TOTALS if key in totals]
    rows = "".join(f"<tr><th>{label}</th><td>{value}</td></tr>" for label, value in stated)
    remarks = filter(
        None, [fleet_bounds(totals, van_of(layers)), *(f"Warning: {text}" for text in summary["warnings"])]
    )
    name = html.escape(summary_of(layers, "file").get("case", ""))
    return (
        '<div style="display: flex; flex-wrap: wrap; gap: 2em; align-items: flex-start">'
        f"<table><caption>{name}</caption>{rows}</table>"
        '<img alt="A map of the routes" style="max-width: min(100%, 44em)" '
        f'src="data:image/png;base64,{base64.b64encode(image.getvalue()).decode()}"></div>'
    ) + "".join(f"<p>{html.escape(text)}</p>" for text in remarks)


def _in_one_piece(layers: Layers) -> Layers:
    """A plan that crosses the antimeridian, with longitudes that run on past 180."""
    routes = layers["routes"]
    if (
        routes.crs is None
        or not routes.crs.is_geographic
        or not (routes.geom_type == "MultiLineString").any()
    ):
        return layers
    return layers | {
        name: layer.set_geometry(shapes_near_meridian(layer.geometry.to_numpy(), 180), crs=layer.crs)
        for name, layer in layers.items()
        if isinstance(layer, gpd.GeoDataFrame)
    }


def _paths(layer: gpd.GeoDataFrame) -> tuple[list[np.ndarray], np.ndarray]:
    """The vertices of each single line, and the row that it came from."""
    parts, rows = shapely.get_parts(layer.geometry.to_numpy(), return_index=True)
    return [shapely.get_coordinates(part) for part in parts], rows


def _lines(ax: Axes, routes: gpd.GeoDataFrame, label: str, **style: Any) -> None:
    paths, rows = _paths(routes)
    if paths:
        colors = routes["color"].fillna(TRUCK_COLOR).iloc[rows].tolist()
        ax.add_collection(LineCollection(paths, colors=colors, label=label, zorder=1, **style))


def _points(ax: Axes, places: gpd.GeoDataFrame, label: str, **style: Any) -> None:
    if len(places):
        ax.scatter(places.geometry.x, places.geometry.y, label=label, zorder=2, **style)
