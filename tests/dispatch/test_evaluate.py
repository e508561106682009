"""Given routes, timed and costed."""

import json

import pandas as pd
import pyogrio
import pytest
from click.testing import CliRunner
from mftw_gis_cli import main

import mftw_gis
from mftw_gis import InputError
from tests.dispatch.towns import RULES, random_town, read, street, trips_of, vehicle_of


def table(**routes):
    """A letter for each call."""
    return pd.DataFrame(
        [{"vehicle": name, "customer": call} for name, calls in routes.items() for call in calls]
    )


def calls_of(plan):
    """Its routes as a planner would list them: no times, and no word of which truck brings which parcel."""
    stops = plan.stops.merge(plan.routes[["route_id", "type", "base"]])
    calls = stops[stops["place"] != stops["base"]].rename(columns={"place": "customer"})
    return calls[["vehicle", "customer", "type", "base", "trip", "seq"]].sample(frac=1, random_state=0)


@pytest.mark.parametrize("seed", range(7))
def test_our_own_plan_gives_its_cost_back(seed):
    layers, settings, _ = random_town(seed)
    plan = mftw_gis.plan(case := read(layers, **settings))
    again = mftw_gis.evaluate(case, plan)
    assert (again.faults, trips_of(again)) == ((), trips_of(plan))
    assert again.summary["cost"] == pytest.approx(plan.summary["cost"], abs=0.01)


@pytest.mark.parametrize("seed", range(10, 14))
def test_a_bare_table_of_its_calls_does_too(seed):
    layers, settings, _ = random_town(seed, rules=set(RULES[seed % 2 :: 2]) - {"windows", "storage", "wages"})
    plan = mftw_gis.plan(case := read(layers, **settings))
    again = mftw_gis.evaluate(case, calls_of(plan))
    assert (again.faults, trips_of(again)) == ((), trips_of(plan))
    assert again.summary["cost"] == pytest.approx(plan.summary["cost"], abs=0.01)


@pytest.mark.parametrize("seed", range(20, 24))
def test_any_routes_get_a_timetable_whose_faults_verify_finds_too(seed, tmp_path):
    layers, settings, _ = random_town(seed)
    case, names = read(layers, **settings), layers["customers"]["id"]
    result = mftw_gis.evaluate(case, table(Ann=names[:14], Bob=names[14:22]))
    assert len(result.faults) == len(mftw_gis.verify(case, result)) > 0
    assert list(trips_of(result).values()) == [list(names[:14]), list(names[14:22])]
    assert list(result.unserved["id"]) == list(names[22:])
    mftw_gis.export(result, format="html", output=tmp_path / "pack")


def test_a_truck_is_planned_for_vans_alone():
    result = mftw_gis.evaluate(read(street()), table(Ann="ab", Bob="cd"))
    assert (result.faults, list(result.vehicles["vehicle"])) == ((), ["truck-01", "Ann", "Bob"])
    assert result.summary["cost"] == pytest.approx(50 + 8 + 2 * (20 + 40), abs=0.05)


@pytest.mark.parametrize(
    ("routes", "layers", "words"),
    [
        ({"Ann": "abHcd"}, {}, ["starts at c at 09:50, outside 09:00 to 09:05"]),
        ({"Ann": "abd", "Bob": "c"}, {}, ["a load of 30, over its 20"]),
        ({"Ann": "ab", "Bob": "c"}, {"van": {"battery": 3}}, ["matrix A does not let", "under its reserve"]),
        ({"Ann": "ab", "Bob": "c"}, {"van": {"count": 1}}, ["2 of type van are used"]),
        ({"Ann": "aHbHd"}, {"van": {"max_hours": 1.5}}, ["works 1.92 h, over its 1.5 h"]),
        (
            {"Ann": "ab", "Bob": "cd", "lorry": "H"},
            {"truck": {"capacity": 30}},
            ["a load of 40, over its 30"],
        ),
        ({"Ann": "ab", "Bob": "cd"}, {"hubs": {"capacity": 30}}, ["needs 40 and its capacity is 30"]),
        ({"truck 7": "ab"}, {}, ["a truck serves a", "a truck serves b"]),
    ],
)
def test_each_broken_rule_is_listed_and_no_other(routes, layers, words):
    faults = mftw_gis.evaluate(read(street(**layers)), table(**routes)).faults
    assert len(faults) == len(words)
    assert all(part in fault for part, fault in zip(words, faults, strict=True))


@pytest.mark.parametrize(
    ("routes", "words"),
    [
        (table(Ann="ax"), "row 1: the case has no customer or hub x"),
        (table(Ann="ab", Bob="b"), "row 2: b is on row 1 too"),
        (table(Ann="a").assign(type="bike"), "no vehicle type bike. Choose from lorry, van"),
        (table(Ann="a").assign(type="van", base="D"), "D is a depot"),
        (table(Ann="ab").assign(seq=[1, "last"]), "row 1: seq is 'last'"),
        (table(Ann="ab").assign(trip=[1, None]), "row 1: trip is blank"),
        (table(Ann="a").rename(columns={"customer": "who"}), "no column `customer`"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(routes, words):
    with pytest.raises(InputError, match=words):
        mftw_gis.evaluate(read(street()), routes)


@pytest.mark.parametrize("field", ["route_id", "vehicle"])
def test_a_stop_that_was_moved_by_hand_is_timed_afresh(field, tmp_path):
    case = read(street(van={"capacity": 30}))
    plan = mftw_gis.evaluate(case, table(Ann="ab", Bob="cd"), output=(file := tmp_path / "plan.gpkg"))
    stops = plan.stops
    stops.loc[stops["place"] == "b", [field, "seq"]] = ["Bob.1" if field == "route_id" else "Bob", 3]
    pyogrio.write_dataframe(stops, file, layer="stops")
    result = mftw_gis.evaluate(case, file)
    assert (result.faults, trips_of(result)) == ((), {"Ann.1": ["a"], "Bob.1": ["c", "d", "b"]})


def test_evaluated_routes_can_be_mended():
    case = read(street())
    mended = mftw_gis.replan(case, mftw_gis.evaluate(case, table(Ann="abHcd")))
    assert (mended.faults, mftw_gis.verify(case, mended), vehicle_of(mended)["a"]) == ((), [], "Ann")
    assert mended.unserved.empty


def test_the_command_exits_with_3_and_sets_our_plan_beside_the_routes(tmp_path):
    case, routes, page = tmp_path / "case.gpkg", tmp_path / "routes.csv", tmp_path / "page.html"
    for name, layer in street().items():
        pyogrio.write_dataframe(layer, case, layer=name)
    routes.write_text("Driver;Order ID;Stop no\nAnn;C;3\nAnn;a;1\nAnn;H;2\nBob;b;1\nCy;d;1\n")
    flags = ["--roads", "straight", "--set", "straight_kmh=60", "--iterations", "200", "--report", str(page)]
    result = CliRunner().invoke(main, ["evaluate", str(case), str(routes), *flags, "--json"])
    said = json.loads(result.stdout)
    assert (result.exit_code, said["evs"], len(said["faults"])) == (3, 3, 1)
    assert said["faults"][0].startswith("Ann leaving H")
    assert mftw_gis.read_plan(said["plan"]).faults == tuple(said["faults"])
    assert "The plan beside them costs 178.00" in page.read_text()
