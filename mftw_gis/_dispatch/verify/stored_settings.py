"""The settings that a plan was made with, which it is judged by unless the user says otherwise."""

import os
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path, PureWindowsPath
from typing import Any

from mftw_gis._files.cells.text import squeezed
from mftw_gis._inputs.choices import as_keys, is_choice
from mftw_gis._inputs.config import from_toml
from mftw_gis._inputs.settings import apply_settings
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.investment import InvestmentSettings
from mftw_gis._model.settings.roads import STRAIGHT_LINES
from mftw_gis._model.settings.search import SearchSettings
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.summary import PRIVATE_SETTINGS, as_text

# These have no bearing on whether a plan is valid.
_IDLE = {field.name for group in (InvestmentSettings, SearchSettings) for field in fields(group)}
_IDLE.add("fail_on_warning")
_FIELDS = {field.name: field for field in fields(Settings)}


def stored_settings(
    plan: Path | None, layers: Layers, arguments: Mapping[str, Any], monitor: Monitor, *, defaults: bool
) -> dict[str, Any]:
    """What to add to the arguments of `read_case`: settings that neither they nor their `config` state.

    Without `defaults`, only those that the plan did not leave at their default.
    """
    config = from_toml(Path(arguments["config"]).expanduser()).values if "config" in arguments else {}
    skipped = {squeezed(key) for key in (*_IDLE, *PRIVATE_SETTINGS, *arguments, *config)}
    stored = {
        key: value for key, value in summary_of(layers, "setting").items() if squeezed(key) not in skipped
    }
    choices = {key: stored.pop(key) for key in list(stored) if is_choice(key)}
    # A column or a constant that is stated now replaces either of them for that field.
    restated = [*arguments, *config, *as_keys(arguments.get("fields"), arguments.get("constants"))]
    fields_restated = {key.rpartition(".")[2] for key in restated if is_choice(key)}
    choices = {key: value for key, value in choices.items() if key.rpartition(".")[2] not in fields_restated}
    if unknown := [key for key in stored if key not in _FIELDS]:
        monitor.note(f"The plan has settings that this version does not know: {', '.join(unknown)}.")
    settings, folders = {}, [Path(path).parent for path in (plan, arguments.get("path")) if path]
    for key, value in stored.items():
        if key in unknown:
            continue
        if not _FIELDS[key].metadata["path"] or value == STRAIGHT_LINES:
            settings[key] = value
        elif value and (found := _locate(value, folders)):
            settings[key] = found
        elif value:
            monitor.note(f"The plan was made with {key}={value}, which is not here; the case's own is used.")
    apply_settings(Settings(), settings, f"{plan or 'The plan'}, layer `summary`")
    changed = {key: value for key, value in settings.items() if value != _default(key)}
    if chosen := [f"{key}={value}" for key, value in (changed | choices).items()]:
        monitor.note(f"Settings taken from the plan: {', '.join(chosen)}.")
    if not defaults:
        return {key: value or "none" for key, value in changed.items()} | choices
    # What the plan left unset stays so, whatever the case's own table says.
    return {key: value or "none" for key, value in settings.items() if value or not _default(key)} | choices


def _default(key: str) -> str:
    return as_text(_FIELDS[key].default)


def _locate(name: str, folders: list[Path]) -> str | None:
    """Where it was, or else beside the files that have been moved with it, perhaps from another system."""
    file, bar, layer = name.partition("|")
    places = (Path(file), *(folder / PureWindowsPath(file).name for folder in folders))
    return next((f"{place}{bar}{layer}" for place in places if os.path.exists(place)), None)  # noqa: PTH110
