"""A road layer's fields, whatever they are called, as OpenStreetMap's tags."""

import re
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from mftw_gis._model.arrays import Floats
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings
from mftw_gis._roads.rules.access import access_of
from mftw_gis._roads.rules.vocabulary import CLASSES, MODES, WAY_KEYS, WIDTH_KEYS, Tags, is_road
from mftw_gis._roads.sources import codes
from mftw_gis._roads.sources.names import NAME_FIELDS

_NO_FIELD = "-"
_BLANKS = ("nan", "none", "null", "<na>", "<null>")


class Fields:
    def __init__(self, table: pd.DataFrame, label: str, settings: Settings, *, in_feet: bool) -> None:
        self._table = _with_other_tags(table)
        self._label, self._settings, self._in_feet = label, settings, in_feet
        self._names = {_plain(name): name for name in self._table.columns}
        self.is_osm = any(name in self._names for name in codes.OSM_FIELDS)
        self._taken: list[str] = []
        self._doubts: list[str] = []

    @property
    def notes(self) -> list[str]:
        return [", ".join(self._taken) + ".", *self._doubts]

    def tags(self) -> list[Tags | None]:
        """For each row; None where it is no road."""
        columns = {key: self._text(name) for key in sorted(WAY_KEYS) if (name := self._column_of_tag(key))}
        for key in columns.keys() & MODES:
            columns[key] = _strictest(columns[key], access_of)
        for key in columns.keys() & {"bridge", "tunnel"}:
            columns[key] = columns[key].replace(["f", "false", "n", "0"], "no")
        columns |= {"highway": self._classes(), "oneway": self._flows(), "maxspeed": self._speeds()}
        rows = list(zip(*(column.tolist() for column in columns.values()), strict=True))
        known = {
            row: {key: value for key, value in zip(columns, row, strict=True) if value} for row in set(rows)
        }
        roads = {row: tags for row, tags in known.items() if is_road(tags)}
        return [roads.get(row) for row in rows]

    def levels(self) -> Floats:
        """For each row, the level of its start, of its middle and of its end. NaN ends go with the middle."""
        levels = np.full((len(self._table), 3), np.nan)
        name = self._field("road_level_field", codes.LEVEL_FIELDS)
        middle = self._numbers(name) if name else np.zeros(len(self._table))
        self._taken += [f"levels from {name}"] if name else []
        for key, level in ("bridge", 1), ("tunnel", -1):
            if key in self._names:
                flagged = self._text(self._names[key]).isin([*codes.YES, "viaduct"]).to_numpy()
                middle = np.where(flagged & (middle == 0), level, middle)
        for pair in codes.END_LEVEL_FIELDS:
            if all(name in self._names for name in pair) and self._settings.road_level_field is None:
                levels[:, [0, 2]] = np.column_stack([self._numbers(self._names[name]) for name in pair])
                middle = levels[:, [0, 2]].mean(axis=1)
                self._taken.append(f"levels from {self._names[pair[0]]} and {self._names[pair[1]]}")
        levels[:, 1] = middle
        return levels

    def street_names(self) -> pd.Series:
        name = self._field("road_name_field", NAME_FIELDS)
        self._taken += [f"names from {name}"] if name else []
        if not name:
            return pd.Series("", self._table.index)
        # Spellings that differ only in case are one street, written as it first is.
        text, spellings = self._table[name].map(str), dict[str, str]()
        return text.map({each: spellings.setdefault(_tidy(each), _cleaned(each)) for each in text.unique()})

    def _classes(self) -> pd.Series:
        name = self._field("road_class_field", (*codes.CLASS_FIELDS, *codes.DOUBTFUL_CLASS_FIELDS))
        if name is not None:
            order = {_plain(highway): rank for rank, highway in enumerate(CLASSES)}
            text = _strictest(self._text(name), lambda value: order.get(_plain(value), len(order)))
            known = {_plain(highway): highway for highway in CLASSES} | codes.CLASS_NAMES
            known |= dict.fromkeys(codes.NO_ROADS, "")
            # Beside roads, an export of OpenStreetMap's lines has streams and fences, with no `highway`.
            known[""] = "" if _plain(name) == "highway" and self.is_osm else "road"
            classes = text.map({value: known.get(codes.class_code(_plain(value))) for value in text.unique()})
            trusted = self._settings.road_class_field or _plain(name) in codes.CLASS_FIELDS
            if trusted or classes.notna().mean() > 0.8:
                self._taken.append(f"classes from {name}")
                if classes.isna().any():
                    odd = _describe(text[classes.isna()], name)
                    self._doubts.append(f"{odd}. That is no class that we know, so they count as streets.")
                return classes.fillna("road")
        self._taken.append("no classes (road_class_field)")
        return pd.Series("road", self._table.index)

    def _flows(self) -> pd.Series:
        name = self._field("road_oneway_field", (*codes.ONEWAY_FIELDS, *codes.DOUBTFUL_ONEWAY_FIELDS))
        given = self._settings.road_oneway_values
        if name is None and given is not None:
            raise InputError(f"{self._label}: road_oneway_values needs a field: set road_oneway_field.")
        if name is not None:
            text = _strictest(self._text(name), lambda value: codes.FLOWS.get(value) != "no")
            flows = text.map(_given_flows(given) if given is not None else self._usual_flows(text))
            if flows.notna().all():
                self._taken.append(f"one-ways from {name}")
                # A blank leaves it to the class, which makes motorways and roundabouts one-way.
                return flows.where(text != "", "")
            fault = (
                f"{_describe(text[flows.isna()], name)}, and its direction is not certain: set "
                "road_oneway_values to the codes for forward, backward and both, as in FT,TF,B."
            )
            if given or self._settings.road_oneway_field or _plain(name) not in codes.DOUBTFUL_ONEWAY_FIELDS:
                raise InputError(f"{self._label}: {fault}")
            self._doubts.append(f"{fault} Until then the field is not used.")
        self._taken.append("no one-ways (road_oneway_field)")
        return pd.Series("", self._table.index)

    def _usual_flows(self, text: pd.Series) -> dict[str, str]:
        present, flows = set(text), dict(codes.FLOWS)
        if not ("b" in present or "fclass" in self._names):
            # Without a B, F and T may as well be false and true.
            del flows["f"], flows["t"]
        if present & {"ft", "tf"} and (text == "n").sum() < text.isin(["", "b"]).sum():
            # ArcGIS writes N where neither direction is open, and leaves two-way streets blank.
            flows["n"] = "reversible"
        return flows

    def _speeds(self) -> pd.Series:
        name = self._field("road_speed_field", codes.SPEED_FIELDS)
        if name is None:
            self._taken.append("no speed limits (road_speed_field)")
            return pd.Series("", self._table.index)
        metric = self.is_osm or any(word in _plain(name) for word in ("kph", "kmh"))
        likely = "mph" if "mph" in _plain(name) or (self._in_feet and not metric) else "kmh"
        unit = likely if self._settings.road_speed_unit == "auto" else self._settings.road_speed_unit
        self._taken.append(f"speed limits in {'mph' if unit == 'mph' else 'km/h'} from {name}")
        text = self._text(name).replace("0", "")
        return text.str.replace(r"(\d)$", r"\1 mph", regex=True) if unit == "mph" else text

    def _field(self, setting: str, usual: Iterable[str]) -> str | None:
        wanted = getattr(self._settings, setting)
        if wanted is None:
            return next((self._names[name] for name in usual if name in self._names), None)
        if wanted != _NO_FIELD and _plain(wanted) not in self._names:
            fields = ", ".join(self._names.values()) or "none"
            raise InputError(
                f"{self._label} has no field {wanted!r}: set {setting} to one that it has: {fields}."
            )
        return None if wanted == _NO_FIELD else self._names[_plain(wanted)]

    def _column_of_tag(self, key: str) -> str | None:
        """A shapefile cuts `motor_vehicle` to ten characters."""
        name = self._names.get(_plain(key)) or (
            self._names.get("motorvehi") if key == "motor_vehicle" else None
        )
        if key in WIDTH_KEYS and not self.is_osm:
            # An authority's `width` may be in feet or lanes, or be that of the line on its maps.
            return None
        if name is not None and key in MODES and not self.is_osm:
            # An authority's `access` field has codes of its own, which must not close its streets.
            text = self._text(name)
            return name if ((text.map(access_of) < access_of("no")) | text.isin(["", "no"])).all() else None
        return name

    def _text(self, name: str) -> pd.Series:
        """Lower case, blank for no value, and with OSMnx's lists of merged values as `a|b`."""
        text = self._table[name].map(str)
        return text.map({value: _tidy(value) for value in text.unique()})

    def _numbers(self, name: str) -> Floats:
        return pd.to_numeric(self._text(name), errors="coerce").fillna(0).to_numpy(float)


def _plain(name: str) -> str:
    return re.sub(r"[\W_]", "", str(name).lower())


def _tidy(value: str) -> str:
    return _cleaned(value).lower()


def _cleaned(value: str) -> str:
    value = value.strip()
    if value.startswith("[") and value.endswith("]"):
        return "|".join(part.strip("'\"") for part in re.findall(r"'[^']*'|\"[^\"]*\"|[^,\s]+", value[1:-1]))
    return "" if value.lower() in _BLANKS else value.removesuffix(".0")


def _strictest(text: pd.Series, strictness: Callable[[str], int]) -> pd.Series:
    """A line merged from several ways is as hard to drive as the hardest of them."""
    return text.map({value: max(value.split("|"), key=strictness) for value in text.unique()})


def _given_flows(values: str) -> dict[str, str]:
    parts = [_tidy(part) for part in values.split(",")]
    if len(parts) not in (3, 4):
        raise InputError(
            f"road_oneway_values is {values!r}: give the codes for forward, backward and both: FT,TF,B."
        )
    flows = zip(parts, ("yes", "-1", "no", "reversible"), strict=False)
    return {"": "no"} | {code: flow for part, flow in flows if part for code in part.split("|")}


def _describe(odd: pd.Series, name: str) -> str:
    examples = ", ".join(map(repr, odd.unique()[:4]))
    return f"{name} is {examples} in {odd.index.nunique():,} of the rows, first in row {odd.index[0] + 1}"


def _with_other_tags(table: pd.DataFrame) -> pd.DataFrame:
    """GDAL's OpenStreetMap driver packs most tags into one field."""
    if "other_tags" not in table:
        return table
    pairs = (re.findall(r'"([^"]+)"=>"([^"]*)"', str(text)) for text in table.other_tags)
    unpacked = pd.DataFrame([{key: value for key, value in row if key in WAY_KEYS} for row in pairs])
    return table.assign(**{key: unpacked[key].to_numpy() for key in unpacked if key not in table})
