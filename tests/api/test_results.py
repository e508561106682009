import base64
import re
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
from matplotlib.figure import Figure

import mftw_gis
from mftw_gis import InputError, read_case, read_plan, write_plan
from mftw_gis._model.plan import Plan
from mftw_gis._model.reasons import unserved_list
from mftw_gis._outputs.solved import Solved

TABLES = ("routes", "stops", "assignments", "unserved", "hubs", "depots", "vehicles", "charging", "breaks")


@pytest.fixture(params=["made", "read"])
def either(request, result, plan):
    return result if request.param == "made" else read_plan(plan)


@pytest.mark.parametrize("name", TABLES)
def test_the_tables_are_the_written_layers(either, plan, name):
    ours, theirs = getattr(either, name), gpd.read_file(plan, layer=name)
    pd.testing.assert_frame_equal(ours, theirs)
    assert getattr(ours, "crs", None) == getattr(theirs, "crs", None)


def test_changing_a_table_leaves_the_plan(either):
    routes = either.routes
    routes.loc[:, "dist_km"] = 0.0
    assert either.routes["dist_km"].sum() == pytest.approx(either.summary["distance"], abs=1e-3)


def test_a_plan_is_read_and_written_again_whole(result, plan):
    again = read_plan(write_plan(read_plan(plan), "again.gpkg"))
    assert (again.summary, again.notes) == (result.summary, result.notes)
    assert mftw_gis.verify("town.gpkg", again) == []


def test_a_plan_of_the_first_format_opens():
    old = read_plan(Path(__file__).parents[1] / "outputs/format_1/plan.gpkg")
    assert (old.summary["served"], old.summary["unserved"], len(old.routes)) == (5, ["heavy"], 3)


def test_verify_takes_a_case_or_its_file(either):
    assert mftw_gis.verify(read_case("town.gpkg"), either) == mftw_gis.verify("town.gpkg", either) == []
    assert mftw_gis.verify("town.gpkg", either, straight_kmh=5) != []
    with pytest.raises(InputError, match="give straight_kmh to `read_case`"):
        mftw_gis.verify(read_case("town.gpkg"), either, straight_kmh=5)


@pytest.mark.parametrize("form", ["csv", "geojson", "gpx", "kml"])
def test_a_result_exports_as_its_file_does(either, plan, form):
    ours, theirs = (
        mftw_gis.export(source, name, format=form) for source, name in ((either, "a"), (plan, "b"))
    )
    assert [file.read_bytes() for file in ours] == [file.read_bytes() for file in theirs] != []


def test_no_output_replaces_an_input(either, result):
    with pytest.raises(InputError, match="is an input"):
        write_plan(either, result._prepared.case.inputs[0], overwrite=True)


def test_report(either):
    assert "heavy" in mftw_gis.report(either, "page.html").read_text("utf-8")


def test_the_map_and_the_totals(either):
    ax = either.plot(ax=Figure().add_subplot())
    drawn = {part.get_label(): part for part in ax.collections}
    assert [len(drawn[name].get_segments()) for name in ("Van", "Truck")] == [2, 1]
    assert [len(drawn[name].get_offsets()) for name in ("Customer", "Unserved", "Hub")] == [5, 1, 1]
    page = either._repr_html_()
    assert "<th>Cost</th><td>208.34</td>" in page
    assert base64.b64decode(re.search('base64,(.*?)"', page)[1]).startswith(b"\x89PNG")


def test_a_plan_that_serves_nobody_shows_too(result):
    prepared = result._prepared
    empty = Solved(prepared, Plan(unserved=unserved_list(prepared.problem, prepared.feasibility, [])))
    assert "<th>Unserved</th><td>6</td>" in empty._repr_html_()
