"""Cores and memory: what the machine offers, and what a case is estimated to take."""

import os
import subprocess
import sys
import tracemalloc
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pandas as pd
import psutil
import pytest

import mftw_gis
from mftw_gis import InputError
from mftw_gis._footprint import bytes_needed
from mftw_gis._model import control_groups
from mftw_gis._model.free_memory import free_bytes
from mftw_gis._model.settings import Settings
from mftw_gis._model.settings.search import worker_count
from mftw_gis._pipeline import prepare, solve_checked

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")


@pytest.fixture
def group(tmp_path, monkeypatch):
    """Puts this process into a made-up control group, on a machine where it may run on three cores."""
    monkeypatch.setattr(control_groups, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(control_groups, "MOUNT", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 5, 9}, raising=False)

    def join(membership, files):
        for name, text in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    return join


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {}, 3),
        ("0::/", {"cpu.max": "max 100000"}, 3),
        ("0::/", {"cpu.max": "800000 100000"}, 3),
        ("0::/", {"cpu.max": "50000 100000"}, 1),
        ("0::/jobs/a:b", {"jobs/cpu.max": "150000 100000", "jobs/a:b/cpu.max": "max 100000"}, 2),
        ("2:cpu,cpuacct:/docker/f0", {"cpu/cpu.cfs_quota_us": 200000, "cpu/cpu.cfs_period_us": 100000}, 2),
        ("2:cpu:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 3),
    ],
)
def test_workers_follow_affinity_and_quota(group, membership, files, cores):
    group(membership, files)
    assert worker_count(Settings()) == cores


def test_workers_follow_affinity_on_windows(group, monkeypatch):
    monkeypatch.delattr(os, "sched_getaffinity")
    monkeypatch.setattr(psutil, "Process", lambda: SimpleNamespace(cpu_affinity=lambda: [1, 2, 3, 5, 8]))
    assert worker_count(Settings()) == 5


@linux_only
@pytest.mark.parametrize(
    ("membership", "file"), [("0::/job", "job/memory.max"), ("4:memory:/", "memory/memory.limit_in_bytes")]
)
def test_a_containers_limit_counts(group, membership, file):
    group(membership, {file: psutil.Process().memory_info().rss + 10**8})
    assert free_bytes() == pytest.approx(10**8, rel=0.1)


@linux_only
def test_a_limit_on_addresses_counts():
    code = "from mftw_gis._model.free_memory import free_bytes; print(free_bytes())"
    free = subprocess.check_output(["sh", "-c", 'ulimit -v 200000; exec "$0" -c "$1"', sys.executable, code])
    assert 1e8 < float(free) < 2.05e8


def case_of(customers, hubs=2, depots=1, vans=1, **settings):
    chance = np.random.default_rng(0)

    def places(count):
        return pd.DataFrame({"lon": 6 + chance.random(count) / 20, "lat": 50 + chance.random(count) / 20})

    fleet = pd.DataFrame({"id": range(vans + 1), "kind": ["cv"] + ["ev"] * vans, "count": 99, "capacity": 99})
    layers = dict(depots=places(depots), hubs=places(hubs), customers=places(customers), vehicles=fleet)
    return mftw_gis.read_case(**layers, **{"roads": "straight", "iterations": 0, "workers": 1} | settings)


@pytest.mark.parametrize(
    ("job", "sizes"),
    [
        (mftw_gis.plan, dict(customers=1500, direct="any", energy_model="detailed")),
        (mftw_gis.plan, dict(customers=4000, divide_above=3000)),
        (mftw_gis.check, dict(customers=2000)),
        (mftw_gis.check, dict(customers=300, hubs=100, vans=8)),
    ],
)
def test_the_estimate_is_near_what_is_taken(job, sizes):
    job(case_of(3))
    case = case_of(**sizes)
    tracemalloc.start()
    try:
        job(case)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert bytes_needed(case, searches=job is mftw_gis.plan) == pytest.approx(peak, rel=0.25)


@pytest.mark.parametrize("job", [mftw_gis.plan, mftw_gis.check, mftw_gis.matrix])
def test_a_case_that_cannot_fit_is_refused_before_its_roads_are_read(job, tmp_path, monkeypatch):
    (roads := tmp_path / "streets.osm.pbf").write_text("No streets are in here.")
    case = case_of(3000, roads=roads)
    monkeypatch.setenv("MFTW_GIS_MEMORY_GB", "0.06")
    with pytest.raises(InputError, match=r"needs about 0\.\d\d GB of memory, and 0\.06 GB are free"):
        job(case)
    monkeypatch.setenv("MFTW_GIS_MEMORY_GB", "inf")
    with pytest.raises(InputError, match=r"streets\.osm\.pbf"):
        job(case)
    monkeypatch.setenv("MFTW_GIS_MEMORY_GB", "lots")
    with pytest.raises(InputError, match="MFTW_GIS_MEMORY_GB is 'lots'"):
        job(case)


def test_vans_with_other_hours_count_for_tables_of_their_own(tmp_path):
    (tmp_path / "streets.osm").touch()
    case = case_of(1000, vans=2, roads=tmp_path / "streets.osm")
    late = replace(case, vehicles=(*case.vehicles[:2], replace(case.vehicles[2], tw_start=720.0)))
    assert bytes_needed(late, searches=False) - bytes_needed(case, searches=False) == 8 * 1002**2


def test_a_search_is_refused_if_memory_has_gone_meanwhile(monkeypatch):
    prepared = prepare(case_of(2600), mftw_gis.Monitor())
    monkeypatch.setenv("MFTW_GIS_MEMORY_GB", "0.01")
    with pytest.raises(InputError, match=r"The search for 2,600 customers needs about 0\.05 GB"):
        solve_checked(prepared.problem, prepared.feasibility, mftw_gis.Monitor())


@pytest.mark.parametrize(
    ("sizes", "words"),
    [
        (dict(hubs=2001), "2,001 hubs are over the limit of 2,000"),
        (dict(depots=2001), "2,001 depots are over the limit of 2,000"),
        (dict(vans=1000), "1,001 vehicles are over the limit of 1,000"),
    ],
)
def test_bases_and_vehicles_have_limits_of_their_own(sizes, words):
    with pytest.raises(InputError, match=words):
        case_of(3, **sizes)
