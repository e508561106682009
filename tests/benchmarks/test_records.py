from math import inf
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from benchmarks.records import Run, summary


def test_a_longer_fleet_and_a_broken_plan_stay_out_of_the_mean():
    seeds = [[Run(1.0, 0), Run(-9.0, 1), Run(2.0, 0)], [Run(0.5, 0), Run(0.5, 0), Run(inf, 0)]]
    assert summary(seeds).split("; ") == [
        "mean 1.00 %",
        "by seed 0.50 to 1.50",
        "worst run 2.00",
        "extra vans 1, 0",
        "1 of 6 runs without a whole plan",
    ]


def test_the_peer_is_priced_by_the_files_own_figures():
    peer = pytest.importorskip("benchmarks.record_peer", reason="PyVRP comes with the benchmark extra")
    xy = np.array([[0, 0], [100, 0], [1.5, 0], [103, 0], [104, 0]], float)
    job = SimpleNamespace(
        xy=xy,
        cost=abs(xy[:, :1] - xy[:, 0]),
        hubs=pd.DataFrame(index=range(2)),
        customers=pd.DataFrame({"demand": [1, 1, 1]}),
        vans=pd.DataFrame({"capacity": [1, 2], "cost_km": [1, 1.25], "fixed_cost": [5, 6], "max_trips": 1}),
        horizon=inf,
        fleet_first=False,
    )
    assert peer.solve(job, 0.3, 0) == (5 + 3 + 6 + 1.25 * 8, 2)
