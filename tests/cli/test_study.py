import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from mftw_gis_cli import main

from mftw_gis import read_plan
from mftw_gis._studies import jobs
from tests.studies.valley import (
    ONE_HUB_COST,
    TOWN_DEPOT_COST,
    TOWN_HUB_COST,
    TOWN_TRUCKS_COST,
    TWO_HUBS_COST,
    write_town,
    write_valley,
)


@pytest.fixture(autouse=True)
def in_the_valley(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_valley(tmp_path / "valley.gpkg")


def run(line):
    return CliRunner().invoke(main, line.split())


def test_a_study_whose_plans_verify_and_report(tmp_path):
    done = run("study valley.gpkg --vary max-hubs=1,2 -o out/hubs --workers 1 --json")
    assert done.exit_code == 0, done.stderr
    rows = json.loads(done.stdout)["scenarios"]
    assert [row["max-hubs"] for row in rows] == ["1", "2"]
    assert [row["cost"] for row in rows] == pytest.approx([ONE_HUB_COST, TWO_HUBS_COST], abs=0.01)
    for name in (*(row["plan"] for row in rows), "trucks-only.gpkg"):
        assert run(f"verify valley.gpkg out/hubs/{name}").exit_code == 0
    assert [row["report"] for row in rows] == ["max-hubs-1.html", "max-hubs-2.html"]
    assert run("report out/hubs/max-hubs-1.gpkg").exit_code == 0
    assert "The hubs pay: they save 13.3 a day" in (tmp_path / "out/hubs/max-hubs-1.html").read_text("utf-8")


def test_a_program_learns_what_is_recommended_and_can_follow_the_advice(tmp_path):
    write_town(tmp_path / "town.gpkg")
    done = run("study town.gpkg -o out --workers 1 --json --progress json")
    told = json.loads(done.stdout)
    assert [(run["kind"], run["verdict"]) for run in told["runs"]] == [
        ("scenario", ""),
        ("trucks", ""),
        ("depot", "recommended"),
    ]
    assert all(Path(run[what]).exists() for run in told["runs"] for what in ("plan", "report"))
    assert told["advice"][0].startswith("Open no hub: work from the depot")
    events = [json.loads(line) for line in done.stderr.splitlines()]
    assert any(event.get("stage") == "Planning scenarios" and event["done"] > 0 for event in events)
    best = told["recommended"]
    assert run(f"verify town.gpkg {best['plan']} --hubs {best['hubs']}").exit_code == 0
    again = json.loads(run(f"plan town.gpkg --hubs {best['hubs']} --workers 1 --json").stdout)
    assert again["cost"] == best["totals"]["cost"] == pytest.approx(TOWN_DEPOT_COST, abs=0.01)


def test_the_stop_file_ends_a_study_with_no_recommendation(tmp_path, monkeypatch):
    solve = jobs.solve_checked
    monkeypatch.setattr(jobs, "solve_checked", lambda *given: Path("stop").touch() or solve(*given))
    told = json.loads(run("study valley.gpkg -o out --workers 1 --json --stop-file stop").stdout)
    assert told["recommended"] is None
    assert [run["status"] for run in told["runs"]] == ["not run", "stopped early"]


def test_plan_splits_its_saving(tmp_path):
    write_town(tmp_path / "town.gpkg")
    told = json.loads(run("plan town.gpkg --baseline --workers 1 --json --report town.html").stdout)
    expected = {
        "total": TOWN_TRUCKS_COST - TOWN_HUB_COST,
        "vehicles": TOWN_TRUCKS_COST - TOWN_DEPOT_COST,
        "hubs": TOWN_DEPOT_COST - TOWN_HUB_COST,
    }
    assert told["saving"] == pytest.approx(expected, abs=0.01)
    assert told["depot_baseline"]["cvs"] == 0
    assert told["advice"][0].startswith("The hubs do not pay: they cost 111 a day")
    stored, page = read_plan("town_plan.gpkg"), (tmp_path / "town.html").read_text("utf-8")
    assert (stored.saving, stored.advice) == (told["saving"], told["advice"])
    assert told["advice"][0] in page
    assert "on chargers of 7.4 kW, as many as are needed" in page
    lines = [
        " ".join(line.split()) for line in run("plan town.gpkg --baseline --workers 1").stdout.splitlines()
    ]
    assert {"town Plan From the depot Trucks only", "Cargo bikes 1 1 0", "Drivers 2 1 1"} <= set(lines)


def test_a_failed_scenario_shows_in_the_exit_code(tmp_path):
    done = run("study valley.gpkg --vary van-type=bike,van -o out --workers 1")
    assert done.exit_code == 2
    assert "Error: van-type bike failed: van_type is 'bike'" in done.stderr
    assert "A tie: the hubs cost about the same as trucks alone." in done.stdout
    assert (tmp_path / "out/van-type-van.gpkg").exists()


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("study valley.gpkg --vary ev-range=9km,12km --ev-range 5km -o out", "both varied and given"),
        ("study valley.gpkg -o valley.gpkg", "is a file: name a folder"),
        ("study missing.gpkg --vary seed=1,2 -o out", "missing.gpkg"),
        ("report valley.gpkg", "is not a plan"),
        ("report valley.gpkg -o page.txt", "end its name in .html"),
        ("suggest-hubs valley.gpkg --max-hubs 2", "--count"),
        ("suggest-hubs valley.gpkg -o valley.gpkg --overwrite", "is an input"),
    ],
)
def test_bad_input(line, words):
    done = run(line)
    assert done.exit_code == 2
    assert done.stderr.count("Error: ") == 1
    assert words in done.stderr


def test_suggested_hubs_can_be_planned_with(tmp_path):
    write_valley(tmp_path / "bare.gpkg", hubs=None)
    assert run("suggest-hubs bare.gpkg --count 2").exit_code == 0
    summary = json.loads(run("plan bare.gpkg --hubs bare_hubs.gpkg --workers 1 --json").stdout)
    assert (summary["hubs"], summary["outliers"], summary["unserved"]) == (2, [], [])
