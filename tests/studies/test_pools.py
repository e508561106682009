import multiprocessing
import sys

import pytest

from mftw_gis import InputError, Monitor
from mftw_gis._studies.jobs import work
from tests.clusters import loopback_cluster
from tests.studies.valley import TRUCKS_COST, TWO_HUBS_COST, study


def test_a_process_that_dies_takes_one_search_along(valley):
    class Killer(Monitor):
        others, killed = set(multiprocessing.active_children()), False

        def progress(self, stage, done=None, best_cost=None):
            ours = sorted(
                set(multiprocessing.active_children()) - self.others, key=lambda child: child._identity
            )
            if len(ours) == 2 and not self.killed:
                ours[1].kill()
                self.killed = True

    done = study(valley, "chargers=1,2", monitor=Killer(), workers=2)
    # The baseline is searched first.
    assert done.runs[-1].status.startswith("failed: BrokenProcessPool")
    assert done.table["status"].tolist() == ["done"] * 2
    assert done.table["cost"].tolist() == pytest.approx([TWO_HUBS_COST] * 2, abs=0.01)


def test_a_cluster_survives_the_loss_of_a_worker(valley, tmp_path_factory):
    with loopback_cluster(tmp_path_factory.mktemp("workers"), "doomed", "spared") as cluster:

        class Killer(Monitor):
            def progress(self, stage, done=None, best_cost=None):
                if cluster.is_busy("doomed"):
                    cluster.workers["doomed"].kill()

        done = study(valley, "chargers=1,2,3", monitor=Killer(), scheduler=cluster.address)
        assert cluster.workers["doomed"].wait(60) != 0
    assert [run.status for run in done.runs] == ["done"] * 4
    assert done.table["cost"].tolist() == pytest.approx([TWO_HUBS_COST] * 3, abs=0.01)
    assert done.table["baseline_cost"][0] == pytest.approx(TRUCKS_COST, abs=0.01)


def test_a_worker_with_another_version_refuses():
    with pytest.raises(InputError, match=r"install 0\.0\.1 there"):
        work(b"", "0.0.1", None)


def test_without_dask_the_extra_is_named(valley, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match="`cluster` extra"):
        study(valley, scheduler="unused")


def test_searches_take_turns_where_memory_is_short(valley, monkeypatch):
    notes, before = [], set(multiprocessing.active_children())

    class Watcher(Monitor):
        note = staticmethod(notes.append)

        def progress(self, stage, done=None, best_cost=None):
            assert set(multiprocessing.active_children()) <= before

    monkeypatch.setenv("MFTW_GIS_MEMORY_GB", "0.5")
    table = study(valley, "chargers=2,3", monitor=Watcher(), workers=2).table
    assert "Memory is short, so searches run 1 at a time on the 2 cores." in notes
    assert table["cost"].tolist() == pytest.approx([TWO_HUBS_COST] * 2, abs=0.01)
