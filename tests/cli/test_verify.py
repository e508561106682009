import json
import shutil
from pathlib import Path

import pytest

from tests.outputs.town import sql

VERIFY = "verify town.gpkg town_plan.gpkg"
FORMAT_1 = Path(__file__).parents[1] / "outputs/format_1"


def store(plan, key, value):
    sql(plan, f"UPDATE summary SET value = '{value}' WHERE key = '{key}'")


def test_a_valid_plan(run):
    assert run(VERIFY).stdout == "town_plan.gpkg is valid: every rule holds (routes: 3; unserved: 1).\n"


def test_faults_exit_with_three(run, plan):
    sql(plan, "DELETE FROM unserved")
    faults = ["customer heavy is in the plan 0 times, not once"]
    assert json.loads(run(f"{VERIFY} --json", 3).stdout) == {"valid": False, "faults": faults}


def test_the_plans_settings_hold_unless_flags_or_a_config_say_otherwise(run, plan):
    store(plan, "ev_range", "11km")
    outcome = run(VERIFY, 3)
    assert "ev_range=11km" in outcome.stderr and "under its reserve" in outcome.stdout
    run(f"{VERIFY} --ev-range 100%")
    Path("full.toml").write_text('[vans]\nev-range = "100%"', "utf-16")
    run(f"{VERIFY} --config full.toml")


def test_what_the_plan_left_unset_stays_unset(run):
    sql("town.gpkg", "INSERT INTO settings (key, value) VALUES ('max_hubs', '0')")
    run(VERIFY)


def test_a_stored_setting_that_makes_no_sense_is_blamed_on_the_plan(run, plan):
    store(plan, "direct", "sideways")
    assert "town_plan.gpkg, layer `summary`: direct" in run(VERIFY, 2).stderr


def test_a_stored_file_that_has_moved_is_looked_for_beside_the_case(run, plan):
    store(plan, "matrix", r"C:\elsewhere\times.csv")
    assert "which is not here" in run(VERIFY).stderr
    Path("times.csv").write_text("not a matrix")
    assert "Error: times.csv" in run(VERIFY, 2).stderr


def test_a_plan_for_another_case(run):
    sql("town.gpkg", "UPDATE customers SET id = 'new-' || id")
    assert "route van-01.1: the case has no customer 007" in run(VERIFY, 3).stdout


def test_case_and_plan_the_wrong_way_round(run):
    assert "town.gpkg is not a plan" in run("verify town_plan.gpkg town.gpkg", 2).stderr


@pytest.mark.parametrize(
    "line",
    [
        "verify town.gpkg plan.gpkg",
        "report plan.gpkg -o page.html",
        *(
            f"export plan.gpkg --format {form}"
            for form in ("shp", "geojson", "gpx", "kml", "csv", "xlsx", "html")
        ),
    ],
)
def test_a_plan_stored_by_the_first_release_still_works(run, line):
    """The files in format_1 stand for users' old plans. Never make them again."""
    shutil.copytree(FORMAT_1, ".", dirs_exist_ok=True)
    run(line)
