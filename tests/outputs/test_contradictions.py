"""`export` and `report` on a plan that has been edited by hand."""

from pathlib import Path

import numpy as np
import pyogrio
import pytest

import mftw_gis
from mftw_gis import InputError, write_plan
from mftw_gis._outputs.contradictions import contradictions
from mftw_gis._outputs.reading import read_layers
from mftw_gis._outputs.schema import PLAN_LAYERS
from mftw_gis._outputs.stored import layers_of
from tests.dispatch.test_replan_properties import upset
from tests.dispatch.towns import random_town, read
from tests.outputs import working_town
from tests.outputs.town import MARKUP, sql

AT_007 = "WHERE place = '007'"
STOP = "`stops`: stop 1.2 of van-01 (007)"
ELSEWHERE = "(SELECT geom FROM hubs WHERE id = 'H2')"
MOVED = f"UPDATE stops SET geom = {ELSEWHERE} {AT_007}"
A_FAULT = "INSERT INTO summary (key, value, section) VALUES ('fault_1', 'van-01 is late at 007', 'fault')"

EDITS = {
    # Reassigned.
    f"UPDATE stops SET vehicle = 'truck-01' {AT_007}": (
        "(007) has vehicle truck-01, but `assignments` has van-01"
    ),
    f"UPDATE stops SET route_id = 'van-01.2', trip = 2, seq = 1 {AT_007}": (
        "(007) starts at 09:00, but the vehicle leaves 1, which is 4.0 min away, at 09:27"
    ),
    f"UPDATE stops SET trip = 2 {AT_007}": "has trip 2, but its route van-01.1 has 1",
    f"UPDATE stops SET route_id = 'van-07.1' {AT_007}": "is on route van-07.1, which `routes` lacks",
    "UPDATE assignments SET vehicle = 'van-02' WHERE id = '007'": f"{STOP} has vehicle van-01, but",
    "UPDATE assignments SET hub = 'H2' WHERE id = '007'": (
        "`assignments`: 007 has hub H2, but its trip starts at 1"
    ),
    "UPDATE routes SET vehicle = 'van-02' WHERE trip = 2": (
        "van-01.2 is driven by van-02, which `vehicles` lacks"
    ),
    "UPDATE vehicles SET base = 'H2' WHERE kind = 'ev'": "`vehicles`: van-01 has base H2, but `routes` has 1",
    "UPDATE stops SET seq = 3 - seq WHERE route_id = 'van-01.1' AND role = 'customer'": (
        "(007) has seq 1, but"
    ),
    f"UPDATE stops SET place = '7' {AT_007}": "(7) is at no customer of `assignments`",
    "UPDATE stops SET place = 'H9' WHERE kind = 'cv' AND role = 'hub'": "(H9) is at no hub of the plan",
    f"UPDATE stops SET supply_seq = 2 {AT_007}": "has its parcel from seq 2 of truck-01.1, which is no drop",
    # Deleted.
    f"DELETE FROM stops {AT_007}": "`assignments`: 007 is served by van-01, but has no stop",
    f"DELETE FROM stops {AT_007}; DELETE FROM assignments WHERE id = '007'": (
        "follows seq 1 of route van-01.1"
    ),
    "DELETE FROM stops WHERE seq = 0 AND trip = 2": "route van-01.2 does not begin (with seq 0) and end at",
    "DELETE FROM routes WHERE trip = 2": "`vehicles`: van-01 has trips 2, but `routes` has 1",
    "DELETE FROM unserved": "`assignments`: heavy is unserved, but not in `unserved`",
    "DELETE FROM unserved; DELETE FROM assignments WHERE id = 'heavy'": (
        "has customers 6, but `assignments` has 5"
    ),
    "DELETE FROM charging": "van-01 gains 5.00 kWh between trips, but `charging` has 0.00",
    f"UPDATE stops SET seq = NULL {AT_007}": "`stops`, row 7: `seq` is blank",
    # Moved on the map.
    MOVED: (f"{STOP} is not drawn where `assignments` has that place"),
    f"UPDATE stops SET geom = NULL {AT_007}": f"{STOP} is not drawn where",
    f"{MOVED}; UPDATE assignments SET geom = {ELSEWHERE} WHERE id = '007'": (
        f"{STOP} lies away from the line of its route"
    ),
    # Times and loads.
    f"UPDATE stops SET start_min = 550 {AT_007}": (
        f"{STOP} has start_min 550 (09:10), but `assignments` has 540"
    ),
    f"UPDATE stops SET leave_min = 539 {AT_007}": "arrives at 08:39, starts at 09:00 and leaves at 08:59",
    f"UPDATE stops SET start_at = '2026-03-17T09:30:00' {AT_007}": "has start_at 2026-03-17 09:30:00, but",
    f"UPDATE stops SET close_min = 530 {AT_007}": f"{STOP} starts at 09:00, outside its own window",
    f"UPDATE stops SET unloaded = 5 {AT_007}": (
        f"{STOP} comes with 20, unloads 5 and collects 0, but leaves with 0"
    ),
    "UPDATE routes SET leave_min = 500 WHERE trip = 2": (
        "van-01.2 has leave_min 500 (08:20), but its stops give 567"
    ),
    "UPDATE stops SET leave_min = 506 WHERE fid = 2": "but truck-01 has its parcel unloaded at 1 by 08:26",
    "UPDATE stops SET start_min = 545 WHERE seq = 0 AND trip = 2": "but the trip before it ends at 09:07",
    "UPDATE charging SET end_min = 570": "`charging`: by its stops, van-01 is not free from 09:07 to 09:30",
}


def found(plan):
    return "\n".join(contradictions(read_layers(plan)))


@pytest.mark.parametrize(("edit", "words"), EDITS.items())
def test_an_edit_is_named(plan, edit, words):
    sql(plan, edit)
    assert words in found(plan)


@pytest.mark.parametrize("stored", ["plan.gpkg", "streets/plan.gpkg", "default_fleet/plan.gpkg"])
def test_plans_of_the_first_release_agree(stored):
    assert found(Path(__file__).parent / "format_1" / stored) == ""


@pytest.mark.parametrize("seed", range(4, 7))
def test_whatever_is_planned_changed_or_evaluated_agrees(seed):
    rng, (layers, settings, rules) = np.random.default_rng(seed), random_town(seed)
    case, now = read(layers, **settings), float(rng.uniform(490, 700))
    planned = mftw_gis.plan(case)
    changed = read(upset(rng, layers, rules, planned, now, "N")[0], **settings)
    broken = [rng.choice(planned.vehicles["vehicle"])]
    shuffled = planned.stops.query("role == 'customer'")[["vehicle", "place"]].sample(
        frac=1, random_state=seed
    )
    others = mftw_gis.replan(changed, planned, now=now, without=broken), mftw_gis.evaluate(case, shuffled)
    for result in (planned, *others):
        assert contradictions(layers_of(result, list(PLAN_LAYERS))[0]) == []


def test_a_break_must_lie_where_the_driver_is_free(tmp_path):
    day = working_town.result_for(working_town.write_case(tmp_path / "case.gpkg"))
    plan = write_plan(day, tmp_path / "plan.gpkg")
    assert found(plan) == ""
    sql(plan, "UPDATE breaks SET end_min = 538, end_at = '2026-03-17T08:58:00'")
    assert found(plan) == "`breaks`: by its stops, van-01 is not free from 08:10 to 08:58"


def test_names_colours_notes_the_order_of_rows_and_the_crs_are_free(plan):
    layers = read_layers(plan)
    layers["assignments"]["delivery_note"] = "Ring first"
    layers["stops"] = layers["stops"].assign(color="#000000").to_crs(3857)
    for name, layer in layers.items():
        pyogrio.write_dataframe(layer[::-1].replace("van-01", "Anna"), "copy.gpkg", layer=name)
    assert found("copy.gpkg") == ""


def test_a_plan_may_break_the_rules_that_it_lists_and_still_not_be_edited(plan):
    sql(plan, f"UPDATE stops SET close_min = 530 {AT_007}; {A_FAULT}")
    assert found(plan) == ""
    sql(plan, f"UPDATE stops SET vehicle = 'truck-01' {AT_007}")
    assert "has vehicle truck-01" in found(plan)


@pytest.mark.parametrize(
    "line",
    [
        "export town_plan.gpkg --format shp",
        "export town_plan.gpkg --format html",
        "report town_plan.gpkg",
        "report sound.gpkg --against town_plan.gpkg",
    ],
)
def test_the_commands_refuse_and_point_to_evaluate(run, plan, result, line):
    write_plan(result, "sound.gpkg")
    sql(plan, f"UPDATE stops SET route_id = 'van-01.2', trip = 2, seq = 1 {AT_007}")
    said = " ".join(run(line, 2).stderr.split())
    assert "stop 2.1 of van-01 (007) has route_id van-01.2, seq 1, but `assignments` has van-01.1, 2" in said
    assert 'mftw-gis evaluate CASE "town_plan.gpkg"' in said
    assert {path.suffix for path in Path().iterdir()} == {".gpkg"}


def test_so_does_the_library_for_a_plan_that_it_has_read(plan):
    sql(plan, f"DELETE FROM stops WHERE place = '{MARKUP}'")
    with pytest.raises(InputError, match=f"{MARKUP} is served by van-01, but has no stop"):
        mftw_gis.export(mftw_gis.read_plan(plan), "day.xlsx")
