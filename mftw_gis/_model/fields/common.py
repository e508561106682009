"""Fields that several layers have."""

from mftw_gis._model.fields.field import Field, joined

NUMBERED = "id no nr number code ref"
FIXED_COST_NAMES = "fixedcosts costfixed dailycost costperday"
WINDOW_NAMES = "tw timewindow window deliverywindow delivery order slot timeslot"


def id_field(names: str, label: str = "Id") -> Field:
    return Field("id", label, "Unique within its layer, and kept as typed.", type="text", names=names)


def _coordinate(name: str, label: str, meaning: str, names: str) -> Field:
    return Field(name, label, meaning, type="coordinate", names=names, in_template=False)


WKT = _coordinate("wkt", "WKT", "The shape as text.", "geometry geom thegeom wktgeom geometrywkt")
COORDINATES = (
    _coordinate(
        "lon",
        "Longitude",
        "Degrees east.",
        "longitude lng long londd gpslon gpslongitude langengrad longitud longitudine",
    ),
    _coordinate(
        "lat",
        "Latitude",
        "Degrees north.",
        "latitude latdd gpslat gpslatitude breitengrad latitud latitudine",
    ),
    _coordinate("x", "X", "Easting in its CRS.", "xcoord xcoordinate coordx pointx easting utmx rechtswert"),
    _coordinate("y", "Y", "Northing in its CRS.", "ycoord ycoordinate coordy pointy northing utmy hochwert"),
    _coordinate(
        "lat_lon",
        "Lat, lon in one",
        "Latitude and longitude in one cell.",
        "latlng latlong latitudelongitude | gps coordinates",
    ),
    WKT,
)

HOURS = (
    Field(
        "tw_start",
        "Opens",
        "The earliest start of service; for a base, when it opens.",
        type="time",
        names=joined(WINDOW_NAMES, "start from begin open earliest", "_ time 1")
        + joined("earliest ready open opening", "_ time")
        + "opens openfrom opensat timefrom fromtime notbefore deliverafter earliestarrival earliestdelivery "
        "| starttime timestart start from begin von desde",
    ),
    Field(
        "tw_end",
        "Closes",
        "The latest start of service; for a base, when it closes.",
        type="time",
        names=joined(WINDOW_NAMES, "end to till until close latest", "_ time 1")
        + joined("latest due close closing", "_ time")
        + "closes opento openuntil closesat timeto totime notafter deliverby deliverbefore deadline "
        "latestarrival latestdelivery | endtime timeend end to till until bis hasta | duedate",
    ),
    Field(
        "window",
        "Window in one",
        "Both times in one cell, as 08:00-12:00. A customer may have more: 8-10; 15-17.",
        type="text",
        names="timewindow tw deliverywindow timeslot deliveryslot openinghours zeitfenster | slot "
        "| timewindows windows",
        in_template=False,
    ),
)


def service_field(meaning: str, default: float) -> Field:
    names = joined("service stop dwell unload unloading handling", "time duration")
    names += "servicezeit timeonsite | duration unloading"
    return Field("service", "Service time", meaning, unit="min", names=names, default=default)
