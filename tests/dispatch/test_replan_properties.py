"""Random days, changed at random times: the past stays, parcels stay, locks hold and every rule is kept."""

import numpy as np
import pandas as pd
import pytest

import mftw_gis
from mftw_gis._model.clock import clock
from mftw_gis._outputs.contradictions import contradictions
from tests.dispatch.towns import random_orders, random_town, read, trips_of, vehicle_of

PAST = ["route_id", "seq", "place", "start_min", "leg_km", "leg_min", "load", "unloaded", "kwh_left"]


def upset(rng, layers, rules, plan, now, prefix):
    """Two new orders; and of those still to be served, one cancelled, one put off and one grown."""
    orders, served = layers["customers"].copy(), plan.assignments.set_index("id")["start_min"]
    ahead = rng.permutation([name for name in orders["id"] if not served[name] <= now])[:3].tolist()
    orders.loc[orders["id"].isin(ahead[1:2]), "window"] = f"{clock(now + 90)}-{clock(now + 200)}"
    orders.loc[orders["id"].isin(ahead[2:]), "demand"] += 3
    new = random_orders(rng, [f"{prefix}1", f"{prefix}2"], list(layers["depots"]["id"]), rules)
    orders = pd.concat([orders[~orders["id"].isin(ahead[:1])], new], ignore_index=True)
    return layers | {"customers": orders}, set(ahead)


def begun(table, now, columns):
    return table[table["start_min"] <= now][columns].sort_values(columns[:2]).reset_index(drop=True)


def check_past(old, new, now, changed, broken):
    pd.testing.assert_frame_equal(begun(new.stops, now, PAST), begun(old.stops, now, PAST), atol=1e-3)
    columns = ["vehicle", "start_min", "end_min", "kwh"]
    charges = (begun(plan.charging[plan.charging["vehicle"] != broken], now, columns) for plan in (new, old))
    pd.testing.assert_frame_equal(*charges, atol=1e-3, check_dtype=False)
    before, after = (plan.stops.query("role == 'customer'").set_index("place") for plan in (old, new))
    loading = old.stops.query("seq == 0").set_index("route_id")["start_min"]
    drops = [plan.stops.set_index(["route_id", "seq"])["place"] for plan in (old, new)]
    for name in (set(before.index) & set(after.index)) - changed:
        was, has = before.loc[name], after.loc[name]
        if loading.get(was.supply, np.inf) <= now and not was.supply.startswith(broken):
            assert has.supply == was.supply
            assert drops[1][has.supply, has.supply_seq] == drops[0][was.supply, was.supply_seq]
        if loading[was.route_id] <= now and has.route_id != was.route_id and was.unloaded:
            reloaded = new.stops.query("route_id == @has.route_id and seq == 0")["start_min"].item()
            assert reloaded >= new.routes.set_index("route_id")["return_min"][was.route_id] - 1e-2


@pytest.mark.parametrize("seed", range(8))
def test_now_changes_nothing_in_the_past(seed):
    rng, (layers, settings, rules) = np.random.default_rng(seed), random_town(seed)
    old, now = mftw_gis.plan(read(layers, **settings)), 480
    for prefix in "NM":
        now += float(rng.uniform(5, 200))
        layers, changed = upset(rng, layers, rules, old, now, prefix)
        broken = str(rng.choice(old.vehicles["vehicle"])) if rng.random() < 0.5 else "nobody"
        case = read(layers, **settings)
        new = mftw_gis.replan(case, old, now=now, without=[broken] * (broken != "nobody"))
        assert mftw_gis.verify(case, new) == []
        assert contradictions(new._layers) == []
        check_past(old, new, now, changed, broken)
        assert new.stops.query("vehicle == @broken and role == 'customer' and start_min > @now").empty
        old = new


@pytest.mark.parametrize("seed", range(20, 25))
def test_locks_hold(seed):
    rng, (layers, settings, rules) = np.random.default_rng(seed), random_town(seed)
    old = mftw_gis.plan(read(layers, **settings | {"iterations": 0}))
    vehicle, trip = rng.choice(old.vehicles["vehicle"]), rng.choice(list(trips_of(old)))
    new_orders = random_orders(rng, list("uvwxyz"), list(layers["depots"]["id"]), rules)
    case = read(
        layers | {"customers": pd.concat([layers["customers"], new_orders])}, change_cost=0, **settings
    )
    new = mftw_gis.replan(case, old, lock=[vehicle, trip], now=520 if seed % 2 else None)
    assert mftw_gis.verify(case, new) == []
    before, after = trips_of(old), trips_of(new)
    assert before != after
    assert {key: calls for key, calls in after.items() if key.startswith(vehicle)} == {
        key: calls for key, calls in before.items() if key.startswith(vehicle)
    }
    [kept] = [key for key, calls in after.items() if calls == before[trip]]
    # Only a customer who would be left out can put a trip before it.
    assert kept == trip or ("count" in rules and kept.partition(".")[0] == trip.partition(".")[0])


@pytest.mark.parametrize("seed", range(30, 33))
def test_a_new_order_takes_nobody_s_place_and_few_change_vehicle(seed):
    rng, (layers, settings, rules) = np.random.default_rng(seed), random_town(seed, 40)
    old = mftw_gis.plan(read(layers, **settings | {"iterations": 2000}))
    order = random_orders(rng, ["new"], list(layers["depots"]["id"]), rules)
    new = mftw_gis.replan(
        read(layers | {"customers": pd.concat([layers["customers"], order])}, **settings), old
    )
    before, after = vehicle_of(old), vehicle_of(new)
    assert before.keys() <= after.keys()
    assert sum(before[name] != after[name] for name in before) <= 3


@pytest.mark.parametrize("seed", range(40, 43))
def test_a_margin_is_kept_through_a_change(seed):
    rng, (layers, settings, rules) = np.random.default_rng(seed), random_town(seed)
    old, now = mftw_gis.plan(read(layers, margin=15, **settings)), 500 + 60 * (seed % 4)
    orders = random_orders(rng, list("xyz"), list(layers["depots"]["id"]), rules)
    case = read(layers | {"customers": pd.concat([layers["customers"], orders])}, margin=15, **settings)
    new = mftw_gis.replan(case, old, now=now)
    assert mftw_gis.verify(case, new) == []
    assert mftw_gis.stress(new, slower=15).summary["late"] == 0
