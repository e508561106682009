import multiprocessing
import subprocess
import sys
from contextlib import ExitStack

import pytest

from mftw_gis import InputError, Monitor
from mftw_gis._studies.jobs import work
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
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with ExitStack() as stack:
        cluster = stack.enter_context(
            distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **local)
        )
        command = [sys.executable, "-m", "distributed.cli.dask_worker", cluster.scheduler_address]
        command += [
            "--host=127.0.0.1",
            "--dashboard-address=127.0.0.1:0",
            "--no-dashboard",
            "--no-nanny",
            "--nthreads=1",
        ]
        workers = {}
        for name in ("doomed", "spared"):
            folder = tmp_path_factory.mktemp(name)
            workers[name] = stack.enter_context(subprocess.Popen([*command, f"--name={name}"], cwd=folder))
            stack.callback(workers[name].kill)
        cluster.wait_for_workers(2, timeout=120)

        class Killer(Monitor):
            def progress(self, stage, done=None, best_cost=None):
                if any(w.name == "doomed" and w.processing for w in list(cluster.scheduler.workers.values())):
                    workers["doomed"].kill()

        done = study(valley, "chargers=1,2,3", monitor=Killer(), scheduler=cluster.scheduler_address)
        assert workers["doomed"].wait(60) != 0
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
