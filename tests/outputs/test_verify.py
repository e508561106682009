import pyogrio
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from mftw_gis import InputError
from mftw_gis._dispatch.verify import plan_faults
from mftw_gis._outputs.reading import read_layers
from mftw_gis._outputs.schema import DELAY_FIELDS
from tests.outputs.town import sql

AT_007 = "WHERE place = '007'"

TAMPERING = {
    # Rows that make no plan.
    f"UPDATE stops SET place = '7' {AT_007}": "route van-01.1: the case has no customer 7",
    f"UPDATE stops SET start_min = NULL {AT_007}": "`stops`, row 7: `start_min` is blank",
    f"DELETE FROM stops {AT_007}": "route van-01.1: its stops are not numbered from 0 to 2",
    "DELETE FROM stops WHERE seq = 3 AND trip = 2": "van-01.2 does not begin and end at one base",
    "DELETE FROM routes WHERE trip = 2": "route van-01.2 is in `stops` but not in `routes`",
    "UPDATE routes SET route_id = 'van-01.1' WHERE trip = 2": "route van-01.1 is in `routes` twice",
    "UPDATE routes SET type = 'drone'": "the case has no vehicle type drone",
    f"UPDATE stops SET supply_seq = 3 {AT_007}": "the drop that supplies 007 is no stop of truck-01.1",
    "UPDATE charging SET vehicle = 'van-02'": "`charging`: no route is driven by van-02",
    # Broken rules.
    f"UPDATE stops SET start_min = 520 {AT_007}": "starts at 007 at 08:40, outside 09:00 to 10:00",
    "UPDATE stops SET leave_min = 505 WHERE fid = 5": "takes the parcel of 007, unloaded at 08:24",
    f"UPDATE stops SET supply = NULL {AT_007}": "no truck brings the parcel of 007 to 1",
    "DELETE FROM charging": "falls to -4.000 kWh",
    "DELETE FROM unserved": "customer heavy is in the plan 0 times",
    # Misstated figures.
    f"UPDATE stops SET leg_km = 3 {AT_007}": "`stops` van-01.1 2: leg_km is stated as 3 and works out as 4",
    f"UPDATE stops SET leave_min = 540 {AT_007}": "leave_min is stated as 540 and works out as 542",
    f"UPDATE stops SET start_at = '2026-03-17T11:00:00' {AT_007}": "start_at is stated as 2026-03-17 11",
    "UPDATE routes SET load = NULL WHERE trip = 2": "van-01.2: load is stated as blank and works out as 45",
    "UPDATE assignments SET hub = 'H2' WHERE id = '1'": "1: hub is stated as H2 and works out as 1",
    "UPDATE hubs SET used = 1": "`hubs` H2: used is stated as 1 and works out as 0",
    "DELETE FROM feasibility WHERE customer = '007'": "`feasibility` 007 1 is missing",
    "INSERT INTO feasibility (customer, hub) VALUES ('far', '1')": "far 1 does not belong there",
    "INSERT INTO feasibility (customer, hub) VALUES ('1', '1')": "`feasibility` 1 1 is there twice",
    "UPDATE summary SET value = '99' WHERE key = 'cost'": "cost is stated as 99 and works out as 208.3",
    "UPDATE routes SET geom = (SELECT geom FROM routes WHERE trip = 2)": "van-01.1 is not drawn where",
    f"UPDATE stops SET geom = NULL {AT_007}": "`stops` van-01.1 2 is not drawn where it lies",
}

DAMAGE = {
    "DROP TABLE charging; DELETE FROM gpkg_contents WHERE table_name = 'charging'": "has no layer `charging`",
    "ALTER TABLE stops RENAME COLUMN seq TO n": "layer `stops`: field `seq` is missing",
    f"UPDATE stops SET start_min = 9e999 {AT_007}": "layer `stops`, row 7: `start_min` cannot be inf",
    "UPDATE summary SET value = '3' WHERE key = 'format_version'": "has plan format 3 .* upgrade mftw-gis",
    "DELETE FROM summary": "states no format_version",
    "UPDATE summary SET value = 'today' WHERE key = 'day'": "`day` cannot be today",
}


def test_the_written_plan_has_no_fault(result, written):
    assert plan_faults(result._prepared, read_layers(written)) == []


def test_row_order_names_and_crs_are_free(result, written):
    layers = {name: frame[::-1].replace("van-01", "AC-E 42") for name, frame in read_layers(written).items()}
    layers["routes"] = layers["routes"].to_crs(3857)
    assert plan_faults(result._prepared, layers) == []


@pytest.mark.parametrize(("edit", "fault"), TAMPERING.items())
def test_tampering_is_named(result, plan, edit, fault):
    sql(plan, edit)
    assert fault in "\n".join(plan_faults(result._prepared, read_layers(plan)))


@pytest.mark.parametrize(("edit", "fault"), DAMAGE.items())
def test_damage_is_named(plan, edit, fault):
    sql(plan, edit)
    with pytest.raises(InputError, match=fault):
        read_layers(plan)


def test_text_in_a_field_of_numbers_is_named(plan):
    charging = pyogrio.read_dataframe(plan, layer="charging")
    pyogrio.write_dataframe(charging.assign(kwh="lots"), plan, layer="charging")
    with pytest.raises(InputError, match="layer `charging`, row 1: `kwh` cannot be lots"):
        read_layers(plan)


def test_files_that_are_no_plans(plan):
    plan.with_name("cut.gpkg").write_bytes(plan.read_bytes()[:9000])
    plan.with_name("notes.gpkg").write_text("hello")
    faults = {
        "cut": "is damaged",
        "notes": "is not a plan",
        "town": "has no `summary`",
        "absent": "Cannot read",
    }
    for name, fault in faults.items():
        with pytest.raises(InputError, match=fault):
            read_layers(f"{name}.gpkg")


@pytest.fixture(scope="module")
def layers(written):
    return read_layers(written)


@settings(max_examples=25, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_no_cell_can_change_unnoticed(result, layers, data):
    name = data.draw(st.sampled_from(["stops", "routes", "charging"]))
    frame = layers[name].copy()
    free = ("color", "geometry", "open_min", "open_at", "close_min", "close_at")
    free += DELAY_FIELDS.get(name, ())
    stated = [field for field in frame.columns if field not in free and frame[field].notna().any()]
    field = data.draw(st.sampled_from(stated))
    row = data.draw(st.sampled_from(list(frame.index[frame[field].notna()])))
    others = [value for value in frame[field].dropna().unique() if not alike(value, frame.at[row, field])]
    frame[field] = frame[field].mask(frame.index == row, data.draw(st.sampled_from([None, *others])))
    assert plan_faults(result._prepared, layers | {name: frame})


def alike(one, other):
    return abs(one - other) < 0.1 if isinstance(one, float) else one == other
