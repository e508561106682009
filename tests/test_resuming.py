from pathlib import Path

import pytest

import mftw_gis
from mftw_gis._jobs import checkpoint
from tests.large import Notes, scattered_case

PLAN, SAVED = Path("plan.gpkg"), Path("plan.gpkg.resume")


class KilledError(Exception):
    pass


class Killer(Notes):
    def progress(self, stage, done=None, best_cost=None):
        if stage == "Searching" and done > 0.85:
            raise KilledError


@pytest.fixture(autouse=True)
def always_due(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(checkpoint, "_SECONDS_BETWEEN", 0)


def killed(case):
    with pytest.raises(KilledError):
        mftw_gis.plan(case, output=PLAN, monitor=Killer())
    assert SAVED.exists() and not PLAN.exists()


def watched(case):
    result = mftw_gis.plan(case, output=PLAN, monitor=(monitor := Notes()))
    assert result.summary["served"] == len(case.customers)
    return result, monitor


@pytest.mark.parametrize(
    "settings", [{}, {"margin": 10}, {"divide_above": 240}, {"customers": 8, "iterations": 200_000}]
)
def test_a_killed_search_goes_on_where_it_was_saved(settings):
    killed(case := scattered_case(**settings))
    result, monitor = watched(case)
    assert monitor.has("goes on from where it was saved") and min(monitor.done) > 0.5
    assert result.summary["cost"] < 1.05 * mftw_gis.plan(case).summary["cost"]
    assert list(Path().iterdir()) == [PLAN]


def test_it_may_go_on_with_other_workers():
    killed(scattered_case())
    assert watched(scattered_case(workers=1))[1].has("goes on")


@pytest.mark.parametrize(
    "change", [{"seed": 1}, {"customers": 239}, {"traffic_factor": 1.1}, {"max_hubs": 3}]
)
def test_the_search_of_another_case_is_not_taken(change):
    killed(scattered_case())
    _, monitor = watched(scattered_case(**change))
    assert monitor.has("begins anew") and min(monitor.done) < 0.3


@pytest.mark.parametrize(
    "damage", [lambda saved: saved[:-9], lambda saved: saved.replace(b'"base": ', b'"base": -', 1)]
)
def test_a_damaged_file_is_not_trusted(damage):
    killed(scattered_case())
    SAVED.write_bytes(damage(SAVED.read_bytes()))
    assert watched(scattered_case())[1].has("begins anew")


def test_some_other_file_of_that_name_is_left_alone():
    SAVED.write_text("My career so far")
    _, monitor = watched(scattered_case())
    assert sum("cannot be saved" in note for note in monitor.notes) == 1
    assert SAVED.read_text() == "My career so far"
