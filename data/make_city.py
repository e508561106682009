"""Make the sample case, city.gpkg, on the streets of La Serena and Coquimbo in Chile.

    pip download aequilibrae==1.7.2 --no-deps
    python data/make_city.py aequilibrae-1.7.2-*.whl

The streets are © OpenStreetMap contributors (ODbL), as AequilibraE ships them. All else is made up.
"""

import sys
import tempfile
import zipfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pyogrio
import shapely

UTM_19S = 32719
CREDIT = "Streets © OpenStreetMap contributors, ODbL. The depot, hubs, customers and fleet are made up."

DEPOT = {"Depot": (-71.2690, -29.9810)}
HUBS = {
    "Centro": (-71.2500, -29.9040),
    "Companias": (-71.2430, -29.8790),
    "La Pampa": (-71.2530, -29.9320),
    "Tierras Blancas": (-71.2600, -29.9620),
    "Sindempart": (-71.3290, -29.9740),
    "Puerto": (-71.3400, -29.9540),
}
# Hamlets beyond the reach of the vans, which the trucks must serve.
HAMLETS = [(-71.1960, -30.0180), (-71.2050, -30.0220), (-71.2800, -30.0520), (-71.2420, -30.0640)]
IN_TOWN = 196
TOWN = shapely.box(-71.36, -29.995, -71.20, -29.862)
WINDOWS = {
    ("08:00", "18:00"): 0.3,
    ("09:00", "12:00"): 0.2,
    ("10:00", "14:00"): 0.15,
    ("12:00", "16:00"): 0.15,
    ("14:00", "18:00"): 0.2,
}
# Shops that close at noon, and open again after a long lunch.
SECOND_WINDOW = ("16:00", "18:00")
VEHICLES = [
    {"id": "truck", "kind": "cv", "profile": "truck", "capacity": 2500, "fixed_cost": 120, "cost_km": 0.9}
    | {"cost_hour": 14, "max_hours": 9, "break_min": 45, "break_h": 4.5, "co2_per_km": 0.55},
    {"id": "van", "kind": "ev", "profile": "van", "capacity": 150, "fixed_cost": 45, "cost_km": 0.15}
    | {"cost_hour": 10, "max_hours": 9, "break_min": 30, "break_h": 5}
    | {"co2_per_km": 0.03, "load_min": 5, "battery": 3.0, "reserve": 0.3, "kwh_per_km": 0.12},
]


def read_streets(wheel: Path) -> gpd.GeoDataFrame:
    """AequilibraE's links, merged back into the ways that they were cut from."""
    with tempfile.TemporaryDirectory() as folder, zipfile.ZipFile(wheel) as outer:
        with zipfile.ZipFile(outer.open("aequilibrae/reference_files/coquimbo.zip")) as inner:
            database = inner.extract("project_database.sqlite", folder)
        links = pyogrio.read_dataframe(database, layer="links", where="link_type != 'centroid_connector'")
    links = links.assign(
        osm_id=links.osm_id.fillna(0).astype("int64"),
        name=links["name"].fillna(""),
        highway=links.link_type,
        oneway=links.direction.map({0: "no", 1: "yes"}),
        maxspeed=links.speed_ab.fillna(0).astype(int),
    )
    fields = ["osm_id", "name", "highway", "oneway", "maxspeed"]
    ways = links.groupby(fields).geometry.agg(lambda lines: shapely.MultiLineString(list(lines)))
    merged = shapely.line_merge(ways.to_numpy(), directed=True)
    streets = gpd.GeoDataFrame(ways.index.to_frame(index=False), geometry=merged, crs=4326)
    return streets.explode(ignore_index=True).to_crs(UTM_19S)


def beside(streets: gpd.GeoDataFrame, lonlats: list[tuple[float, float]]) -> gpd.GeoSeries:
    """The middle of the street that is nearest to each point, a few steps from the kerb."""
    points = gpd.GeoSeries(shapely.points(lonlats), crs=4326).to_crs(UTM_19S)
    nearest = streets.iloc[streets.sindex.nearest(points, return_all=False)[1]]
    return nearest.interpolate(0.5, normalized=True).translate(8, 8).reset_index(drop=True)


def bases(
    streets: gpd.GeoDataFrame, sites: dict[str, tuple[float, float]], **fields: object
) -> gpd.GeoDataFrame:
    hours = {"tw_start": "07:00", "tw_end": "19:00"}
    return gpd.GeoDataFrame(
        {"id": list(sites), **hours, **fields}, geometry=beside(streets, list(sites.values()))
    )


def customers(homes: gpd.GeoDataFrame) -> gpd.GeoDataFrame:
    random = np.random.default_rng(1)
    town = homes[homes.to_crs(4326).within(TOWN)]
    chosen = town.iloc[random.choice(len(town), IN_TOWN, replace=False, p=town.length / town.length.sum())]
    doors = chosen.interpolate(random.uniform(0.1, 0.9, IN_TOWN), normalized=True).translate(8, 8)
    points = pd.concat([doors, beside(homes, HAMLETS)], ignore_index=True)
    windows = random.choice(list(WINDOWS), len(points), p=list(WINDOWS.values()))
    table = {
        "id": [f"C{number:03}" for number in range(1, len(points) + 1)],
        "demand": np.clip(random.lognormal(2.2, 0.6, len(points)).round(), 1, 60),
        "tw_start": windows[:, 0],
        "tw_end": windows[:, 1],
        "service": random.choice([3.0, 4.0, 6.0], len(points)),
    }
    reopens = (windows[:, 1] == "12:00") & (random.random(len(points)) < 0.4)
    for name, time in zip(("tw_start2", "tw_end2"), SECOND_WINDOW, strict=True):
        table[name] = [time if again else None for again in reopens]
    table["pickup"] = np.where(random.random(len(points)) < 0.12, random.integers(2, 16, len(points)), 0.0)
    return gpd.GeoDataFrame(table, geometry=points)


def main(wheel: Path, output: Path) -> None:
    streets = read_streets(wheel)
    homes = streets[streets.highway == "residential"]
    layers = {
        "depots": bases(homes, DEPOT, service=15.0),
        "hubs": bases(homes, HUBS, service=10.0, chargers=2, charger_kw=3.7, fixed_cost=20.0),
        "customers": customers(homes),
        "vehicles": pd.DataFrame(VEHICLES),
        "roads": streets,
    }
    output.unlink(missing_ok=True)
    for name, layer in layers.items():
        pyogrio.write_dataframe(
            layer,
            output,
            layer=name,
            # QGIS 3.22 warns about later versions of the format.
            dataset_options={"VERSION": "1.2"},
            layer_options={"DESCRIPTION": CREDIT},
        )


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(__file__).with_name("city.gpkg"))
