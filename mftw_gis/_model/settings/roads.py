"""Settings that say where travel times come from."""

from dataclasses import dataclass
from typing import Literal

from mftw_gis._model.settings.field import setting

STRAIGHT_LINES = "straight"
# Those that say how to read a line layer.
LAYER_SETTINGS = (
    "road_layer",
    "road_class_field",
    "road_oneway_field",
    "road_oneway_values",
    "road_speed_field",
    "road_speed_unit",
    "road_level_field",
    "road_name_field",
    "road_join_m",
    "road_crossings",
)
STREET_SETTINGS = (
    *LAYER_SETTINGS,
    "max_snap_m",
    "walk_kmh",
    "driving_side",
    "osm_zones",
    "road_margin_km",
    "overpass_url",
)


@dataclass(frozen=True, kw_only=True)
class RoadSettings:
    roads: str | None = setting(None, "Streets", "A road file, or `straight` for straight lines.", path=True)
    matrix: str | None = setting(
        None, "Travel matrix", "A file of travel times to use instead of ours.", unset="None", path=True
    )
    cv_matrix: str | None = setting(
        None, "Trucks' matrix", "A file of travel times for the trucks alone.", unset="None", path=True
    )
    traffic_factor: float = setting(
        1.0, "Traffic factor", "Multiplies every travel time.", least=0.1, most=10
    )
    straight_kmh: float | None = setting(
        None,
        "Straight-line speed",
        "Speed along straight lines; by default it suits the profile.",
        unit="km/h",
        least=1,
        most=130,
    )
    max_snap_m: float = setting(
        500.0,
        "Farthest from a road",
        "A place farther from a road is not served.",
        unit="m",
        least=1,
        most=20_000,
    )
    walk_kmh: float = setting(
        4.8, "Walking speed", "From the stop to the door and back.", unit="km/h", least=0.5, most=100
    )
    park_min: float | None = setting(
        None,
        "Parking",
        "Time to park, once a stop, in place of each vehicle type's own.",
        unit="min",
        least=0,
        most=240,
    )
    driving_side: Literal["auto", "left", "right"] = setting(
        "auto", "Driving side", "By default the roundabouts tell."
    )
    osm_zones: Literal["ignore", "cv", "all"] = setting(
        "ignore",
        "Map's low-emission zones",
        "Whom OpenStreetMap's low-emission zones keep out.",
        labels={"ignore": "Nobody", "cv": "Trucks", "all": "All vehicles"},
    )
    road_margin_km: float = setting(
        5.0, "Margin of roads", "Roads are read this far around the places.", unit="km", least=0, most=500
    )
    overpass_url: str | None = setting(
        None, "Overpass server", "The Overpass server that roads are downloaded from."
    )
    addresses: str | None = setting(
        None,
        "Map of addresses",
        "An OpenStreetMap file to find addresses and premises in, where the roads are none.",
        unset="The roads",
        path=True,
    )
    address_km: float | None = setting(
        None,
        "Margin of addresses",
        "Addresses are read this far around the places with coordinates: 50 in a file, 10 in a download.",
        unit="km",
        least=1,
        most=20_000,
    )
    road_layer: str | None = setting(None, "Road layer", "The layer of the road file that holds the streets.")
    road_class_field: str | None = setting(
        None, "Class field", "The roads' field of classes, or `-` for none."
    )
    road_oneway_field: str | None = setting(
        None, "One-way field", "The roads' field of one-way codes, or `-` for none."
    )
    road_oneway_values: str | None = setting(
        None, "One-way codes", "Its codes for forward, backward and both, as FT,TF,B."
    )
    road_speed_field: str | None = setting(
        None, "Speed field", "The roads' field of speed limits, or `-` for none."
    )
    road_speed_unit: Literal["auto", "kmh", "mph"] = setting(
        "auto", "Speed unit", "The unit of bare speed limits.", labels={"kmh": "km/h", "mph": "mph"}
    )
    road_level_field: str | None = setting(
        None, "Level field", "The roads' field of levels, 0 on the ground, or `-`."
    )
    road_name_field: str | None = setting(
        None, "Name field", "The roads' field of street names, or `-` for none."
    )
    road_join_m: float = setting(
        1.0, "Join loose ends", "A loose end joins a line that is this near.", unit="m", least=0, most=50
    )
    road_crossings: Literal["auto", "join", "separate"] = setting(
        "auto", "Crossings", "Whether lines on one level that cross with no shared vertex meet."
    )
