"""The scenarios that `--vary` asks for, and what each kind of key means to a study."""

import os
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from itertools import product
from math import prod

from mftw_gis._inputs.settings import apply_settings
from mftw_gis._model.errors import InputError
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.investment import InvestmentSettings
from mftw_gis._model.settings.scenario import ScenarioSettings
from mftw_gis._model.settings.search import SearchSettings

MOST_SCENARIOS = 1000

# The values of each key, or lists as the command takes them: `KEY=A,B`.
Variations = Mapping[str, Iterable[object]] | Sequence[str]

LAYERS = {"depots", "hubs", "customers", "vehicles", "zones"}
PRICES = {field.name for field in fields(InvestmentSettings)}
SEARCH = {field.name for field in fields(SearchSettings)}
RULES = {field.name for field in fields(ScenarioSettings)}
# These change neither the places nor the matrices. The energy model decides whether climb is measured.
SAME_ROADS = PRICES | SEARCH | RULES - {"energy_model"}
# These mean nothing to a plan with trucks alone.
SAME_TRUCKS = RULES - {"margin"} | {"hubs", "method", "intervals"}
# These mean nothing to vans that work from the depots.
SAME_DEPOT = {"max_hubs", "open_hubs", "chargers", "method", "intervals"}
# What a planner decides. Any other key, such as the day or the weather, is something to be lived with.
DECISIONS = {
    *("ev_range", "van_type", "max_hubs", "open_hubs", "charger_kw", "chargers", "direct"),
    *("method", "intervals", "time_limit", "iterations", "depots", "hubs", "vehicles"),
}


@dataclass(frozen=True, eq=False)
class Scenario:
    # Keys and values as they were typed.
    typed: Mapping[str, str]

    @property
    def values(self) -> dict[str, str]:
        return {setting_name(key): value for key, value in self.typed.items()}

    @property
    def label(self) -> str:
        return ", ".join(f"{key} {value}" for key, value in self.typed.items())

    def only(self, names: Collection[str]) -> "Scenario":
        return Scenario({key: value for key, value in self.typed.items() if setting_name(key) in names})

    def without(self, names: Collection[str]) -> "Scenario":
        return self.only(self.values.keys() - set(names))

    def apart_from(self, names: Collection[str]) -> tuple[tuple[str, str], ...]:
        """Equal for scenarios that differ in those keys alone."""
        return tuple((name, value) for name, value in self.values.items() if name not in names)


def setting_name(key: str) -> str:
    return re.sub(r"[\s-]+", "_", key.lower())


def parse_scenarios(variations: Variations) -> list[Scenario]:
    """Every combination of the lists. The last key changes fastest."""
    lists: dict[str, list[str]] = {}
    faults: list[str] = []
    for text, key, values in _lists(variations):
        if not (key and values and all(values)):
            faults.append(f"--vary {text!r}: give a key and its values, such as ev-range=40km,60km.")
        elif setting_name(key) in map(setting_name, lists):
            faults.append(f"--vary {key} is given twice: put all its values in one list.")
        else:
            faults += _faults(key, values)
            lists[key] = values
    if (count := prod(map(len, lists.values()))) > MOST_SCENARIOS:
        faults.append(
            f"--vary makes {count:,} scenarios, and the most is {MOST_SCENARIOS:,}: give fewer values."
        )
    if faults:
        raise InputError(*dict.fromkeys(faults))
    return [Scenario(dict(zip(lists, values, strict=True))) for values in product(*lists.values())]


def _lists(variations: Variations) -> Iterator[tuple[str, str, list[str]]]:
    """Each as it would be typed, its key and its values."""
    if not isinstance(variations, Mapping):
        for text in [variations] if isinstance(variations, str) else variations:
            key, _, rest = text.partition("=")
            yield text, key.strip().lstrip("-"), [value.strip() for value in rest.split(",")]
        return
    for key, given in variations.items():
        is_list = (
            isinstance(given, Iterable) and not isinstance(given, str) and getattr(given, "ndim", 1) == 1
        )
        values = [_typed(key, value) for value in (given if is_list else [given])]
        yield f"{key}={','.join(values)}", key, values


def _typed(key: str, value: object) -> str:
    if getattr(value, "ndim", 0) or hasattr(value, "edges"):
        raise InputError(f"vary: a study names each scenario by its values, so give {key} as files' names.")
    return os.fspath(value) if isinstance(value, os.PathLike) else "none" if value is None else str(value)


def _faults(key: str, values: list[str]) -> list[str]:
    if setting_name(key) == "workers":
        return ["--vary workers: the cores are shared by the whole study, so give --workers instead."]
    faults = [f"--vary {key} lists {v} twice: remove one." for v in values if values.count(v) > 1]
    for value in () if setting_name(key) in LAYERS else values:
        try:
            apply_settings(Settings(), {key: value}, "--vary")
        except InputError as error:
            faults += error.faults
    return faults
