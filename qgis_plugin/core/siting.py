"""What a study starts from: a trial case, and proposed hubs. The jobs block, so they belong on a thread."""

from __future__ import annotations

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from qgis.core import QgsMarkerSymbol, QgsProject, QgsVectorLayer

from ..engine.command import Engine
from ..engine.listener import Listener
from ..errors import JobError
from .catalogue import HUB_CHOICES, HUBS
from .geopackage import open_layer
from .groups import PROPOSAL, add_group, hide_groups
from .jobs import Request, run_case
from .labels import label_by_id
from .wording import reword

OSM_FILES = "OpenStreetMap (*.pbf *.osm *.gz *.bz2);;All files (*)"
TRIAL_CUSTOMERS = 200
USUAL_HUBS, MOST_HUBS = 8, 100
COLOR = "#7b1fa2"


@dataclass(frozen=True)
class Trial:
    extract: Path
    # If empty, the trial lies where the shops are densest.
    town: str = ""
    customers: int = TRIAL_CUSTOMERS
    seed: int = 0


def make_trial(engine: Engine, trial: Trial, output: Path, listener: Listener) -> Path:
    arguments = ["init", str(output), f"--from-osm={trial.extract}", "--json", "--progress=json"]
    arguments += [f"--count={trial.customers}", f"--seed={trial.seed}"]
    try:
        engine.run([*arguments, f"--town={trial.town}"] if trial.town else arguments, listener)
    except JobError as error:
        raise JobError(reword(str(error), output, {})) from error
    return output


def propose_hubs(
    engine: Engine, request: Request, count: int, at_premises: bool, output: Path, listener: Listener
) -> dict[str, Any]:
    flags = [f"--count={count}", "--from-osm"] if at_premises else [f"--count={count}"]
    return run_case(engine, "suggest-hubs", _without_hubs(request), output, listener, flags)


def add_proposal(project: QgsProject, path: Path, instead_of: QgsVectorLayer | None = None) -> QgsVectorLayer:
    """Earlier hubs would be taken for candidates. They may have been edited, so they are only hidden."""
    layer = open_layer(path, HUBS.name, f"Candidates in {path.stem}")
    look = {"name": "triangle", "size": "5", "color": COLOR, "outline_color": "white"}
    layer.renderer().setSymbol(QgsMarkerSymbol.createSimple(look))
    label_by_id(layer, COLOR)
    hide_groups(project, PROPOSAL)
    if instead_of is not None and (node := project.layerTreeRoot().findLayer(instead_of)) is not None:
        node.setItemVisibilityChecked(False)
    add_group(project, PROPOSAL, [layer])
    return layer


def _without_hubs(request: Request) -> Request:
    def is_of_hubs(name: str) -> bool:
        return name in HUB_CHOICES or HUBS.name in name.split(".")[:-1]

    def rest(pairs: dict[str, str]) -> dict[str, str]:
        return {name: value for name, value in pairs.items() if not is_of_hubs(name)}

    return replace(
        request,
        tables={name: table for name, table in request.tables.items() if name != HUBS.name},
        fields=rest(request.fields),
        constants=rest(request.constants),
        settings=rest(request.settings),
    )
