"""Our groups in the layer tree."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import QgsLayerTreeGroup, QgsMapLayer, QgsProject, QgsVectorLayer

from ..about import KEY

# On a group: the title that we gave it. On a layer: its name in the plan or check that it comes from.
TITLE = f"{KEY}/title"
PART = f"{KEY}/part"
PROPOSAL, COMPARISON = "Proposed hubs", "Plans compared"


def add_group(project: QgsProject, title: str, layers: Sequence[QgsVectorLayer]) -> QgsLayerTreeGroup:
    """A new group on top, with its layers in the order given."""
    group = project.layerTreeRoot().insertGroup(0, title)
    group.setCustomProperty(TITLE, title)
    for layer in layers:
        project.addMapLayer(layer, False)
        group.addLayer(layer).setExpanded(False)
    # The layer panel shows a new group closed until it hears of a change.
    group.setExpanded(False)
    group.setExpanded(True)
    return group


def find_groups(project: QgsProject, title: str) -> list[QgsLayerTreeGroup]:
    """A group that the user has renamed is theirs, and is not found."""
    groups = project.layerTreeRoot().findGroups(True)
    return [group for group in groups if group.name() == title == group.customProperty(TITLE)]


def hide_groups(project: QgsProject, *titles: str) -> None:
    for title in titles:
        for group in find_groups(project, title):
            group.setItemVisibilityChecked(False)


def remove_results(project: QgsProject, title: str) -> None:
    """Layers that the user has put into the group, or is editing, stay, and the group with them."""
    for group in find_groups(project, title):
        ours = [node.layer() for node in group.findLayers() if is_result(node.layer())]
        for layer in ours:
            if not layer.isEditable():
                node = group.findLayer(layer.id())
                layer_id = layer.id()
                node.parent().removeChildNode(node)
                project.removeMapLayer(layer_id)
        if group.children():
            group.setName(f"{title} (earlier)")
        else:
            group.parent().removeChildNode(group)


def is_result(layer: QgsMapLayer | None) -> bool:
    return layer is not None and bool(layer.customProperty(PART))
