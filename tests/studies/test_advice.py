import numpy as np
import pandas as pd
import pytest

import mftw_gis
from mftw_gis import Monitor
from mftw_gis._pipeline import prepare
from mftw_gis._studies.baseline import vans_from_depots
from tests.studies.test_study import about, words_on
from tests.studies.valley import (
    CUSTOMERS,
    TOWN_DEPOT_COST,
    TOWN_HUB_COST,
    TOWN_TRUCKS_COST,
    points,
    study,
    write_town,
    write_valley,
)


def scattered(*centres, each=12):
    spots = np.repeat(centres, each, axis=0) + np.random.default_rng(0).uniform(
        -3, 3, (each * len(centres), 2)
    )
    return points({f"C{number}": spot for number, spot in enumerate(spots)}, demand=10, service=2)


@pytest.mark.parametrize("seed", range(5))
def test_hubs_are_useless_where_bikes_reach_everyone_from_the_depot(tmp_path, seed):
    case = write_town(tmp_path / "town.gpkg", van={"capacity": 80}, customers=scattered((21, 0), each=24))
    done = study(case, seed=seed)
    row = done.table.iloc[0]
    assert row["depot_cost"] < row["cost"] < row["baseline_cost"]
    assert done.advice.headline.startswith("Open no hub: work from the depot with 1 cargo bike (bike, 20 km")
    assert done.advice.points[0].startswith("The hubs do not pay")


@pytest.mark.parametrize("seed", range(5))
def test_hubs_are_needed_where_most_live_beyond_the_range(tmp_path, seed):
    hubs = points({"East": (20, 0), "West": (-20, 0), "Idle": (0, 30)}, service=10, fixed_cost=5)
    orders = pd.concat([scattered((20, 0), (-20, 0)), points({"near": (12, 0)}, demand=10, service=2)])
    case = write_valley(
        tmp_path / "valley.gpkg", {"cost_hour": 90}, {"battery": 13}, hubs=hubs, customers=orders
    )
    done = study(case, seed=seed)
    assert done.advice.headline.startswith("Open 2 hubs (East and West), with 2 vans")
    assert done.advice.points[0].startswith("The hubs pay")
    assert "24 more customers are out of the vans' reach" in " ".join(done.advice.points)
    assert done.table[["depot_cost", "verdict"]].to_numpy().tolist() == [[None, "recommended"]]


def test_the_saving_is_split_between_vehicles_and_hubs(tmp_path):
    done = study(write_town(tmp_path / "town.gpkg"), charger_price_level2=0, battery_price_kwh=0)
    row = done.table.iloc[0]
    assert row[["cost", "baseline_cost", "depot_cost"]].tolist() == about(
        [TOWN_HUB_COST, TOWN_TRUCKS_COST, TOWN_DEPOT_COST]
    )
    # At 60 km/h with 2 minutes a call, and 10 to unload at the hub.
    assert row[["hours", "baseline_hours", "depot_hours"]].tolist() == about([0.6, 0.4, 0.4])
    shown = words_on(done.folder.page)
    assert "from the depot, and the hubs then cost 111 a day more. Together they save 15.5 a day." in shown
    assert "2 drivers and 0.6 hours with hubs, against 1 driver and 0.4 hours with cargo bikes from" in shown
    assert "these hubs would not win even at a rent of zero" in shown
    assert "charge on chargers of 7.4 kW, as many as are needed" in shown


def test_a_gap_within_the_noise_is_called_a_tie(tmp_path):
    done = study(write_valley(tmp_path / "valley.gpkg"))
    assert (
        done.advice.headline
        == "Open no hub: stay with trucks alone, 1 truck (lorry). It ties with 1 other plan."
    )
    assert done.table["verdict"].tolist() == ["tie"]


def test_the_warnings_of_an_advised_baseline_are_told(tmp_path):
    orders = points({"E1": (20, 3)}, demand=10, service=400)
    done = study(write_town(tmp_path / "town.gpkg", customers=orders))
    assert done.advice.chosen.kind == "depot"
    assert "from the depot: 1 shift lasts over 6 h" in words_on(done.folder.page)


def test_only_close_contenders_get_more_time(tmp_path, searched):
    done = study(write_valley(tmp_path / "valley.gpkg"), "direct=outliers,any")
    assert [len(run.found) for run in done.runs] == [4, 4, 4]
    assert [problem.settings.iterations for problem in searched] == [150] * 6 + [300] * 6
    assert len({problem.settings.seed for problem in searched}) == 4
    clear = study(write_town(tmp_path / "town.gpkg"))
    assert [len(run.found) for run in clear.runs] == [2, 2, 2]


def test_noise_is_how_far_the_searches_differ(tmp_path):
    case = write_town(tmp_path / "town.gpkg", van={"capacity": 50}, customers=scattered((21, 0), each=40))
    done = study(case, iterations=2, charger_price_level2=0, battery_price_kwh=0)
    costs = [found.summary["cost"] for found in done.runs[0].found]
    assert min(costs) == about(done.table["cost"][0]) != max(costs)
    assert done.table["noise"][0] == about(100 * (max(costs) / min(costs) - 1))


def test_scenarios_share_a_plan_from_the_depot_unless_it_would_differ(tmp_path):
    done = study(write_town(tmp_path / "town.gpkg"), "max-hubs=1,2", "chargers=1,2,0")
    assert [run.label for run in done.runs if run.kind == "depot"] == [
        "from the depot",
        "from the depot, chargers 0",
    ]


def test_a_fleet_of_vans_alone_has_no_plan_with_trucks(tmp_path):
    yard = points({"Yard": (20, -3)}, depot="D")
    vans = pd.DataFrame([{"id": "van", "kind": "ev", "fixed_cost": 5, "cost_km": 0.25}])
    done = study(write_town(tmp_path / "town.gpkg", hubs=yard, vehicles=vans))
    assert [run.kind for run in done.runs] == ["scenario"]
    assert done.advice.headline.startswith("Open no hub: work from the depot with 1 van")


def yards_of(path, **settings):
    return vans_from_depots(prepare(mftw_gis.read_case(path, **settings), Monitor()))


def test_each_depot_gets_a_yard_unless_it_has_one(tmp_path):
    depots = points({"D": (20, -3), "Far": (0, 0)}, tw_start=["08:00", "06:00"], tw_end="18:00")
    sites = {"Own": (20, -3), "A": (20, 0), "B": (21, 0), "Far yard": (22, 0)}
    hubs = points(sites, depot=["D", None, None, None], charger_kw=[3, 22, 22, 150], chargers=1, fixed_cost=9)
    case = yards_of(write_town(tmp_path / "town.gpkg", van={"base": "A"}, depots=depots, hubs=hubs)).case
    assert case.hubs[["id", "depot", "charger_kw", "chargers", "fixed_cost"]].to_numpy().tolist() == [
        ["Own", "D", 3, 1, 9],
        ["Far yard_", "Far", 22, np.inf, 0],
    ]
    assert case.hubs["tw_start"][1] == 360
    assert not any(vehicle.base for vehicle in case.vehicles)


def test_a_supplied_matrix_gives_the_yard_its_depots_row(tmp_path):
    case = write_town(tmp_path / "town.gpkg")
    mftw_gis.matrix(mftw_gis.read_case(case), output=tmp_path / "travel.npz")
    result = mftw_gis.plan(mftw_gis.read_case(case, matrix=tmp_path / "travel.npz", workers=1), baseline=True)
    assert result.depot_baseline.summary["cost"] == about(TOWN_DEPOT_COST)


def test_it_says_why_vans_cannot_work_from_the_depot(tmp_path):
    case = write_valley(tmp_path / "valley.gpkg", customers=points(CUSTOMERS, demand=10))
    result = mftw_gis.plan(mftw_gis.read_case(case, workers=1), baseline=True)
    assert (result.depot_baseline, result.saving["hubs"]) == (None, None)
    assert result.advice[0].startswith("The hubs pay")
    assert result.advice[-1].startswith(
        "Without a hub, no customer is within reach of D for the vans. For E1"
    )
