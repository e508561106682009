"""Every job on a case whose travel is measured on demand, and a divided search on a cluster."""

import tracemalloc

import pytest

import mftw_gis
from tests.clusters import loopback_cluster
from tests.large import Notes, scattered_case, scattered_layers


@pytest.fixture(scope="module")
def planned(tmp_path_factory):
    return mftw_gis.plan(scattered_case(), output=tmp_path_factory.mktemp("large") / "plan.gpkg")


def test_memory_grows_with_the_customers_and_not_with_their_pairs():
    def peak(customers):
        case = scattered_case(customers, iterations=0, divide_above=300, workers=1)
        tracemalloc.start()
        try:
            mftw_gis.check(case)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    peak(400)
    assert peak(4000) < 5 * peak(1000)


def test_the_table_of_all_pairs_agrees_with_the_written_plan(planned, tmp_path):
    file = mftw_gis.write_plan(planned, tmp_path / "plan.gpkg")
    assert mftw_gis.verify(scattered_case(), file) == []
    assert mftw_gis.verify(scattered_case(divide_above=240), file) == []


def test_a_plan_can_be_replanned(planned):
    assert mftw_gis.replan(scattered_case(), planned).summary["cost"] == planned.summary["cost"]


def test_the_other_methods_and_the_matrix_get_a_whole_table():
    whole, on_demand = (mftw_gis.matrix(scattered_case(20, divide_above=n)) for n in (20, 10))
    assert on_demand.km.equals(whole.km)


def test_a_study_sends_its_roads_to_other_processes(tmp_path):
    settings = dict(roads="straight", iterations=300, workers=2, divide_above=30)
    done = mftw_gis.study(None, tmp_path, vary=["max-hubs=1,2"], **scattered_layers(60), **settings)
    assert done.table["hubs"].tolist()[0] == 1
    assert {run.status for run in done.runs} == {"done"}


def test_a_cluster_that_loses_its_workers_gives_the_same_plan(planned, tmp_path):
    with loopback_cluster(tmp_path, "first", "second") as cluster:
        doomed = {"first": 0.1, "second": 0.5}

        class Killer(Notes):
            def progress(self, stage, done=None, best_cost=None):
                for name in [name for name, after in doomed.items() if stage == "Searching" and done > after]:
                    cluster.kill_when_busy(name)
                    del doomed[name]

        found = mftw_gis.plan(scattered_case(), scheduler=cluster.address, monitor=(monitor := Killer()))
        assert all(worker.wait(10) for worker in cluster.workers.values())
    assert monitor.has("no workers")
    assert found.stops.equals(planned.stops)


def test_a_cluster_with_no_workers_leaves_the_work_here(planned, tmp_path):
    with loopback_cluster(tmp_path) as cluster:
        found = mftw_gis.plan(scattered_case(), scheduler=cluster.address, monitor=(monitor := Notes()))
    assert (
        monitor.notes.count("The Dask cluster has no workers, so regions are searched on this machine.") == 1
    )
    assert found.stops.equals(planned.stops)


def test_a_small_case_says_that_it_needs_no_cluster():
    mftw_gis.plan(scattered_case(20, iterations=0), scheduler="unused", monitor=(monitor := Notes()))
    assert monitor.has("The scheduler is not used")
