"""A real city with every rule of the working day, before a referee that shares no code with us."""

import subprocess
import sys

import pytest

import mftw_gis


@pytest.mark.parametrize(("method", "iterations"), [("joint", 2000), ("two-phase", 5)])
def test_the_referee_passes_aachen(shared, tmp_path, method, iterations):
    folder, plan = shared / "data/cities/aachen-day", tmp_path / "plan.gpkg"
    layers = {name: folder / f"{name}.csv" for name in ("depots", "hubs", "customers", "vehicles")}
    roads = shared / "data/osm/aachen.osm.pbf"
    case = mftw_gis.read_case(**layers, roads=roads, method=method, iterations=iterations, workers=1)
    result = mftw_gis.plan(case, output=plan)
    command = [sys.executable, shared / "tools/day_referee.py", folder, plan]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "no fault\n"
    assert mftw_gis.verify(case, plan) == []
    assert result.summary["returns"] > 0
    if method == "joint":
        assert "fleet" not in set(result.unserved.code)
