import json
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from mftw_gis import _pipeline
from mftw_gis._outputs.reading import read_layers, summary_of

QUICK = "--method two-phase --iterations 1 --workers 1"


@pytest.fixture
def solver(result, monkeypatch):
    """Stands in for the search: it does what is put in the list, then gives the plan made by hand."""
    steps = []

    def solve(problem, feasibility, monitor, start, run):
        for step in steps:
            step(monitor)
        return result._plan

    monkeypatch.setattr(_pipeline, "solve", solve)
    return steps


def press_ctrl_c(_):
    signal.raise_signal(signal.SIGINT)


def test_the_closing_table(run, plan, solver):
    plan.unlink()
    case = Path("town.gpkg").read_bytes()
    lines = [" ".join(line.split()) for line in run("plan town.gpkg").stdout.splitlines()]
    assert {"Customers served 5", "Vans 1", "Van km 24.0", "Outliers 2", "Cost 208.34"} <= set(lines)
    assert any(line.startswith("heavy: Impossible, because") for line in lines)
    assert lines[-1] == "The plan is in town_plan.gpkg"
    assert len(read_layers(plan)["routes"]) == 3
    assert Path("town.gpkg").read_bytes() == case


def test_json_is_alone_on_standard_output_and_strict_still_writes(run, result, solver):
    outcome = run("plan town.gpkg -o new.gpkg --json --strict --progress json", 3)
    assert json.loads(outcome.stdout) == result.summary | {"plan": "new.gpkg"}
    events = [json.loads(line) for line in outcome.stderr.splitlines()]
    assert events[-1]["event"] == "error" and "--strict" in events[-1]["text"]
    assert Path("new.gpkg").exists()


@pytest.mark.parametrize(
    "flags",
    ["-o town.gpkg --overwrite", "-o nowhere/p.gpkg", "--report nowhere/p.html", "--report town.gpkg"],
)
def test_a_bad_destination_is_found_before_the_search(run, solver, flags):
    searched = []
    solver.append(searched.append)
    run(f"plan town.gpkg {flags}", 2)
    assert searched == []


def test_a_plan_whose_place_is_taken_during_the_search_is_kept(run, solver):
    solver.append(lambda _: Path("new.gpkg").write_text("mine"))
    assert "The new plan is not lost: it is in new_2.gpkg." in run("plan town.gpkg -o new.gpkg", 2).stderr
    assert Path("new.gpkg").read_text() == "mine"
    assert len(read_layers("new_2.gpkg")["routes"]) == 3


def test_ctrl_c_ends_the_search_and_writes_its_plan(run, solver):
    asked = []
    solver += [lambda m: asked.append(m.should_stop()), press_ctrl_c, lambda m: asked.append(m.should_stop())]
    outcome = run("plan town.gpkg -o new.gpkg --baseline")
    assert asked == [False, True]
    assert "The baseline is left out" in outcome.stderr
    assert len(read_layers("new.gpkg")["routes"]) == 3


@pytest.mark.parametrize("steps", [[press_ctrl_c], [lambda m: m.should_stop(), press_ctrl_c, press_ctrl_c]])
def test_ctrl_c_before_the_search_or_twice_quits(run, solver, steps):
    solver += steps
    run("plan town.gpkg -o new.gpkg", 130)
    assert not Path("new.gpkg").exists()


def test_the_stop_file_ends_a_real_search(run):
    Path("stop").touch()
    outcome = run("plan town.gpkg --method two-phase --workers 1 --time-limit 9999 --stop-file stop --json")
    assert json.loads(outcome.stdout)["unserved"] == ["heavy"]
    run("verify town.gpkg town_plan.gpkg")


def test_the_baseline_is_in_the_table_the_plan_and_the_report(run, plan):
    outcome = run(f"plan town.gpkg {QUICK} --baseline --report day.html")
    summary = summary_of(read_layers(plan))
    assert (summary["baseline_evs"], summary["baseline_served"]) == ("0", "5")
    dearer = float(summary["cost"]) - float(summary["baseline_cost"])
    assert float(summary["saving_total"]) == pytest.approx(-dearer, abs=1e-3)
    assert f"The hubs do not pay: they cost {dearer:.1f} a day" in outcome.stdout
    assert "trucks only" in Path("day.html").read_text("utf-8").lower()


def test_the_referee_accepts_a_benchmark_plan(run, shared):
    instance = shared / "data/schneider/c103C15.txt"
    run(["plan", str(instance), "-o", "c103.gpkg", *QUICK.split()])
    referee = [sys.executable, shared / "tools/referee.py", instance, "c103.gpkg"]
    assert subprocess.run(referee).returncode == 0
    run(["verify", str(instance), "c103.gpkg"])
    assert read_layers("c103.gpkg")["routes"].crs.is_engineering
    assert "no place on Earth" in run("export c103.gpkg --format gpx", 2).stderr
