import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from mftw_gis import InputError, write_plan
from mftw_gis._files import atomic
from mftw_gis._outputs import database
from mftw_gis._outputs.reading import read_layers, summary_of
from tests.outputs.town import sql, with_case


def name_of(path):
    return summary_of(read_layers(path))["case"]


def listing():
    return sorted(path.name for path in Path().iterdir())


@pytest.fixture
def newer(result):
    return with_case(result, name="newer")


@pytest.fixture
def qgis(plan, monkeypatch):
    """A connection as QGIS keeps one: in WAL mode, with an edit that is only in the journal."""
    monkeypatch.setattr(database, "_WAIT_SECONDS", 0.01)
    with closing(sqlite3.connect(plan, isolation_level=None)) as connection:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("UPDATE summary SET value = 'edited' WHERE key = 'case'")
        yield connection


def test_an_earlier_plan_is_replaced_and_nothing_is_left_over(newer, plan):
    assert write_plan(newer, str(plan)) == plan
    assert name_of(plan) == "newer"
    assert listing() == ["town.gpkg", "town_plan.gpkg"]


@pytest.mark.parametrize(
    "make", [lambda path: path.write_text("mine"), lambda path: shutil.copy("town.gpkg", path)]
)
def test_any_other_file_needs_overwrite(newer, folder, make):
    make(other := folder / "other.gpkg")
    before = other.read_bytes()
    with pytest.raises(InputError, match=r"other.gpkg already exists: .*--overwrite"):
        write_plan(newer, other)
    assert other.read_bytes() == before
    assert name_of(write_plan(newer, other, overwrite=True)) == "newer"


def test_a_plan_that_the_user_has_added_to_needs_overwrite(newer, plan):
    sql(plan, "CREATE TABLE qgis_projects (name TEXT)")
    with pytest.raises(InputError, match=r"holds more than a plan \(qgis_projects\)"):
        write_plan(newer, plan)
    assert name_of(write_plan(newer, plan, overwrite=True)) == "newer"


def test_an_input_is_never_replaced_under_any_name(result, folder):
    result = with_case(result, inputs=(folder / "town.gpkg",))
    os.link("town.gpkg", "alias.gpkg")
    for name in ("town.gpkg", "alias.gpkg", Path("town.gpkg").resolve()):
        with pytest.raises(InputError, match="is an input"):
            write_plan(result, name, overwrite=True)


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("nowhere/plan.gpkg", "there is no folder nowhere"),
        ("town.gpkg/plan.gpkg", "there is no folder town.gpkg"),
        (".", "is a folder"),
        ("plan.shp", "end its name in .gpkg"),
        ("x" * 300 + ".gpkg", "Cannot write"),
    ],
    ids=["no folder", "under a file", "folder", "suffix", "too long"],
)
def test_places_that_cannot_take_a_plan(result, folder, name, fault):
    with pytest.raises(InputError, match=fault):
        write_plan(result, name, overwrite=True)
    assert listing() == ["town.gpkg", "town_plan.gpkg"]


@pytest.mark.parametrize("name", ["план 100% #1.gpkg", "!Projects/[a];b'c.GPKG"])
def test_odd_names(newer, folder, name):
    Path(name).parent.mkdir(exist_ok=True)
    shutil.copy("town_plan.gpkg", name)
    assert name_of(write_plan(newer, name)) == "newer"


@pytest.mark.skipif(os.name == "nt", reason="needs symbolic links and modes")
def test_a_link_and_the_mode_of_the_old_file_stay(newer, plan):
    plan.chmod(0o640)
    Path("latest.gpkg").symlink_to(plan)
    write_plan(newer, "latest.gpkg")
    assert (name_of(plan), plan.stat().st_mode & 0o777) == ("newer", 0o640)


def test_a_plan_that_is_open_is_replaced_for_its_reader_too(newer, plan, qgis):
    write_plan(newer, plan)
    assert qgis.execute("SELECT value FROM summary WHERE key = 'case'").fetchall() == [("newer",)]
    assert qgis.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    qgis.close()
    assert name_of(plan) == "newer"


def test_the_journal_of_a_crashed_reader_is_not_replayed_into_the_new_plan(newer, plan, qgis):
    for suffix in ("", "-wal"):
        shutil.copy(f"{plan}{suffix}", f"crashed.gpkg{suffix}")
    shutil.copy(f"{plan}-wal", "deleted.gpkg-wal")
    assert [name_of(write_plan(newer, name)) for name in ("crashed.gpkg", "deleted.gpkg")] == ["newer"] * 2


def test_a_plan_that_is_being_edited_is_refused(newer, plan, written, qgis):
    qgis.execute("BEGIN IMMEDIATE")
    with pytest.raises(InputError, match="locked by another program"):
        write_plan(newer, plan)
    with pytest.raises(PermissionError, match="locked"):
        database.move(written, plan)


def test_where_an_open_file_cannot_be_renamed_over_it_is_copied_into(newer, plan, monkeypatch):
    def refuse(*_):
        raise PermissionError

    monkeypatch.setattr(Path, "replace", refuse)
    assert name_of(write_plan(newer, plan)) == "newer"


def test_only_abandoned_workspaces_are_cleared_away(result, plan):
    for name in (".town_plan.gpkg.old.partial", ".town_plan.gpkg.busy.partial"):
        Path(name).mkdir()
    os.utime(".town_plan.gpkg.old.partial", (0, 0))
    write_plan(result, plan)
    assert listing() == [".town_plan.gpkg.busy.partial", "town.gpkg", "town_plan.gpkg"]


def test_a_failure_leaves_the_old_file(tmp_path):
    (path := tmp_path / "page.html").write_text("old")
    with pytest.raises(ZeroDivisionError), atomic.replacing(path) as temporary:
        temporary.write_text(str(1 / 0))
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and resource limits")
def test_a_kill_or_a_full_disk_at_any_moment_leaves_a_whole_plan(folder):
    command = [sys.executable, "-m", "tests.outputs.mishaps", str(folder.resolve())]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    found = {mishap: outcomes for mishap, *outcomes in map(str.split, done.stdout.splitlines())}
    assert found["full-disk"] == ["old"] * 10 + ["new"]
    for mishap in ("kill", "kill-while-open"):
        assert found[mishap][:5] + found[mishap][-1:] == ["old"] * 5 + ["new"]
