"""Loading a plan or a check as a group of layers. Their styles come with the file."""

from __future__ import annotations

import glob
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsLayerTreeGroup, QgsProject, QgsVectorLayer

from ..errors import JobError
from .geopackage import open_layer, pairs_of
from .groups import COMPARISON, PART, PROPOSAL, add_group, find_groups, hide_groups, is_result, remove_results

PLAN, CHECK = "Delivery plan", "Delivery check"
# From the top of the map down.
PARTS = {
    PLAN: {
        "unserved": "Unserved",
        "hubs": "Hubs, used and not",
        "depots": "Depots in the plan",
        "breaks": "Breaks",
        "stops": "Stops",
        "assignments": "Customers served",
        "routes": "Routes",
        "streets": "Streets of the plan",
    },
    CHECK: {
        "hubs": "Hubs checked",
        "assignments": "Customers by hubs in reach",
        "reach": "Reach of each hub",
    },
}


@dataclass(frozen=True)
class Result:
    """A loaded plan or check. The user can remove its layers at any time, so it holds none of them."""

    title: str
    path: Path
    layer_ids: dict[str, str]

    def layer(self, part: str) -> QgsVectorLayer | None:
        return QgsProject.instance().mapLayer(self.layer_ids.get(part, ""))


def load_result(project: QgsProject, path: Path, with_streets: bool = True) -> Result:
    """Replace the last result. A new plan replaces a check too; a check only hides the last plan."""
    title = {"plan": PLAN, "check": CHECK}.get(pairs_of(path, "summary").get("content", ""))
    if title is None:
        raise JobError(f"{path.name} is not a plan or a check of mftw-gis.")
    layers = {part: open_layer(path, part, name) for part, name in PARTS[title].items()}
    if "streets" in layers and not (with_streets and layers["streets"].featureCount() > 0):
        del layers["streets"]
    # A file of the first release has no such layers.
    for part in ("breaks", "reach"):
        if part in layers and not layers[part].featureCount() > 0:
            del layers[part]
    for part, layer in layers.items():
        layer.loadDefaultStyle()
        layer.setCustomProperty(PART, part)
    for earlier in {CHECK, title}:
        remove_results(project, earlier)
    hide_groups(project, PLAN, PROPOSAL, COMPARISON)
    group = add_group(project, title, list(layers.values()))
    group.findLayer(layers["routes" if title == PLAN else "assignments"]).setExpanded(True)
    if "reach" in layers:
        group.findLayer(layers["reach"]).setExpanded(True)
    return _result_of(group, title)


def load_next_version(project: QgsProject, path: Path, shown: Result | None, with_streets: bool) -> Result:
    """As `load_result`, but the layers that were hidden stay so."""
    if not path.is_file():
        raise JobError(f"{path} is no longer there. Put it back, or use Open… for another plan.")
    root = project.layerTreeRoot()
    nodes = {part: root.findLayer(layer_id) for part, layer_id in (shown.layer_ids if shown else {}).items()}
    hidden = {part for part, node in nodes.items() if node is not None and not node.itemVisibilityChecked()}
    result = load_result(project, path, with_streets)
    for part in hidden.intersection(result.layer_ids):
        root.findLayer(result.layer_ids[part]).setItemVisibilityChecked(False)
    return result


def loaded_result(project: QgsProject) -> Result | None:
    """The newest result in a project that has just been opened."""
    groups = [(group, title) for title in (CHECK, PLAN) for group in find_groups(project, title)]
    results = (_result_of(group, title) for group, title in groups)
    return next((result for result in results if result.path.is_file()), None)


def fresh_path(folder: Path, stem: str, suffix: str = "") -> Path:
    """`plan_3.gpkg`. No result replaces another, so none is lost and none is locked by being on the map."""
    numbers = [path.name[len(stem) + 1 :].partition(".")[0] for path in folder.glob(f"{glob.escape(stem)}_*")]
    return folder / f"{stem}_{1 + max((int(n) for n in numbers if n.isdecimal()), default=0)}{suffix}"


def _result_of(group: QgsLayerTreeGroup, title: str) -> Result:
    layers = [node.layer() for node in group.findLayers() if is_result(node.layer())]
    path = Path(layers[0].source().rpartition("|layername=")[0] if layers else "")
    return Result(title, path, {layer.customProperty(PART): layer.id() for layer in layers})
