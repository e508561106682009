"""The declared layers, fields and settings as plain data, for programs that build forms."""

import math
from dataclasses import asdict
from typing import Any

from mftw_gis._model.default_day import DEFAULT_FLEET
from mftw_gis._model.fields import LAYERS
from mftw_gis._model.fields.field import Field, Layer
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.settings import SETTINGS
from mftw_gis._model.settings.field import Setting


def describe() -> dict[str, Any]:
    """List what a case may hold, as data that `json.dumps` takes.

    Returns
    -------
    dict
        ``layers`` has each layer's `label`, `geometry`, other `names` and `fields`. Those fields, and
        ``settings``, each have a `label`, `help`, `type`, `unit` and `choices`. A setting also has its
        `group`, `default`, `least`, `most`, and the words for being `unset`. ``default_vehicles`` has the
        rows that stand in for a missing fleet.

    Examples
    --------
    >>> describe()["layers"]["hubs"]["fields"]["service"]["unit"]
    'min'
    """
    return {
        "layers": {name: _layer(layer) for name, layer in LAYERS.items()},
        "settings": {name: _setting(setting) for name, setting in SETTINGS.items()},
        "default_vehicles": [_vehicle(vehicle) for vehicle in DEFAULT_FLEET],
    }


def _entry(entry: Field | Setting) -> dict[str, Any]:
    words = {"label": entry.label, "help": entry.help, "type": entry.type, "unit": entry.unit}
    return {**words, "choices": dict(entry.choices)}


def _layer(layer: Layer) -> dict[str, Any]:
    fields = {field.name: _entry(field) for field in layer.fields}
    return {"label": layer.label, "geometry": layer.geometry, "names": layer.names.split(), "fields": fields}


def _setting(setting: Setting) -> dict[str, Any]:
    least, most = (bound if math.isfinite(bound) else None for bound in (setting.least, setting.most))
    values = {"default": setting.default, "least": least, "most": most, "unset": setting.unset}
    return {**_entry(setting), "group": setting.group, **values}


def _vehicle(vehicle: VehicleType) -> dict[str, Any]:
    return {name: value for name, value in asdict(vehicle).items() if value and value != math.inf}
