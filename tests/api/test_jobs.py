import inspect
import json
from pathlib import Path

import geopandas as gpd
import nbformat
import pytest
from nbclient import NotebookClient

import mftw_gis
from mftw_gis import InputError, read_case

QUICK = {"method": "two-phase", "iterations": 1, "workers": 1}


@pytest.mark.parametrize("name", [name for name in mftw_gis.__all__ if name != "__version__"])
def test_public_names_are_documented(name):
    thing = getattr(mftw_gis, name)
    parameters = inspect.signature(thing).parameters if inspect.isfunction(thing) else ()
    assert [each for each in parameters if each not in thing.__doc__] == []
    assert f"`{name}" in (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")


def test_check(run):
    findings = mftw_gis.check(read_case("town.gpkg"))
    assert findings.summary == json.loads(run("check town.gpkg --json").stdout)
    assert list(findings.assignments.query("outlier == 1")["id"]) == ["far", "heavy"]
    assert len(findings.feasibility) == findings.hubs["reachable"].sum() == findings.summary["ones"]


def test_matrix(folder):
    travel = mftw_gis.matrix(read_case("town.gpkg"), kind="cv")
    assert (travel.vehicle, travel.out_of_reach) == ("lorry", {})
    assert travel.km.loc["D", "heavy"] == pytest.approx(5, rel=1e-3)


def test_suggested_hubs_go_straight_into_a_case(folder):
    hubs = mftw_gis.suggest_hubs(read_case("town.gpkg"), count=2)
    assert list(read_case("town.gpkg", hubs=hubs).hubs["id"]) == ["H1", "H2"]


def test_a_study_of_a_case_that_is_read(folder):
    case = read_case("town.gpkg", customers=gpd.read_file("town.gpkg", layer="customers")[:2], **QUICK)
    study = mftw_gis.study(case, "study", vary={"straight_kmh": [30, 60]})
    runs = [run for run in study.runs if not run.is_baseline]
    assert [run.values for run in runs] == [{"straight_kmh": "30"}, {"straight_kmh": "60"}]
    assert list(study.table["cost"]) == [run.result.summary["cost"] for run in runs]
    assert study.table["cost"][0] > study.table["cost"][1]
    assert study.files["page"].exists()
    with pytest.raises(InputError, match="To vary date, the case must be read again"):
        mftw_gis.study(case, "other", vary={"date": ["2026-03-17", "2026-03-18"]})


def test_a_file_is_no_case():
    with pytest.raises(InputError, match="give what `read_case` returns"):
        mftw_gis.plan("town.gpkg")


def test_the_example_notebook(tmp_path):
    notebook = nbformat.read(Path(__file__).parents[2] / "examples/osmnx_to_routes.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("assert result.summary['served'] == 40 and not faults"))
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("A map of the routes" in data.get("text/html", "") for data in shown)
    assert any("image/png" in data for data in shown)
    assert (tmp_path / "day_plan.gpkg").exists()
