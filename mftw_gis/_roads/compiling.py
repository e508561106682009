"""Compiling all the router's kernels in one pause, instead of each when it is first needed."""

from typing import Any

import numpy as np

from mftw_gis._jit import announce_compilation, needs_compiling
from mftw_gis._model.monitor import Monitor
from mftw_gis._roads.hierarchy import Hierarchy, build_hierarchy
from mftw_gis._roads.kernels.contraction import contract
from mftw_gis._roads.kernels.path import find_path, measure_leg
from mftw_gis._roads.kernels.sweep import Ends, fill_lanes, mark_above
from mftw_gis._roads.keys import FLAT

KERNELS: tuple[Any, ...] = contract, mark_above, fill_lanes, find_path, measure_leg


def compile_router(monitor: Monitor) -> None:
    """Routes on a ring of two nodes, unless all the kernels are at hand."""
    missing = next(filter(needs_compiling, KERNELS), None)
    if missing is None:
        return
    announce_compilation(missing, "the router", monitor)
    monitor.progress("Compiling the router")
    tails, heads = np.array([0, 1], np.int32), np.array([1, 0], np.int32)
    nodes, keys = np.column_stack([tails, heads]), np.ones((2, 2), np.int64)
    hierarchy = Hierarchy(build_hierarchy(2, tails, heads, keys[0], lambda _: None))
    ends = hierarchy.ranked(Ends(nodes, keys, nodes, keys, keys, np.arange(2)))
    hierarchy.table(ends, FLAT.fields(1.0), 1, lambda _: None)
    hierarchy.block(ends, FLAT.fields(1.0), np.array([0]), np.array([1]), 1, lambda _: None)
    hierarchy.path(ends, 0, 1)
