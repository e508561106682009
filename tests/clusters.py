"""A Dask cluster on loopback, whose workers are processes that can be killed."""

import subprocess
import sys
import threading
import time
from contextlib import ExitStack, contextmanager

import pytest

_WORKER = [sys.executable, "-m", "distributed.cli.dask_worker"]
_FLAGS = [
    "--host=127.0.0.1",
    "--dashboard-address=127.0.0.1:0",
    "--no-dashboard",
    "--no-nanny",
    "--nthreads=1",
]


class Loopback:
    def __init__(self, cluster, workers):
        self.address, self.scheduler, self.workers = cluster.scheduler_address, cluster.scheduler, workers

    def is_busy(self, name):
        return any(each.name == name and each.processing for each in list(self.scheduler.workers.values()))

    def kill_when_busy(self, name):
        """Returns at once."""

        def watch():
            while self.workers[name].poll() is None:
                if self.is_busy(name):
                    self.workers[name].kill()
                time.sleep(0.001)

        threading.Thread(target=watch, daemon=True).start()


@contextmanager
def loopback_cluster(folder, *names):
    distributed = pytest.importorskip("distributed")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with ExitStack() as stack:
        cluster = stack.enter_context(
            distributed.LocalCluster(n_workers=0, scheduler_kwargs={"dashboard": False}, **local)
        )
        workers = {}
        for name in names:
            (folder / name).mkdir()
            command = [*_WORKER, cluster.scheduler_address, *_FLAGS, f"--name={name}"]
            workers[name] = stack.enter_context(subprocess.Popen(command, cwd=folder / name))
            stack.callback(workers[name].kill)
        if names:
            cluster.wait_for_workers(len(names), timeout=120)
        yield Loopback(cluster, workers)
