import datetime
import re

import pandas as pd
import pytest

from mftw_gis import InputError, read_case
from mftw_gis._inputs.settings import apply_settings
from mftw_gis._model.settings import Settings
from tests.inputs.cases import faults, geopackage, orders, read


@pytest.mark.parametrize(
    ("key", "value", "name", "expected"),
    [
        ("time-limit", "12.5", "time_limit", 12.5),
        ("Time limit", "2,5", "time_limit", 2.5),
        ("seed", 3.0, "seed", 3),
        ("seed", None, "seed", 0),
        ("method", "Two_Phase", "method", "two-phase"),
        ("skip_bad_rows", "Yes", "skip_bad_rows", True),
        ("max_hubs", "none", "max_hubs", None),
        ("charger_kw", 7.4, "charger_kw", "7.4"),
        ("charger_kw", "7,4 kW", "charger_kw", "7.4 kW"),
        ("date", datetime.datetime(2026, 3, 17), "date", "2026-03-17"),
        ("crs", 25832, "crs", "EPSG:25832"),
    ],
)
def test_values(key, value, name, expected):
    found = getattr(apply_settings(Settings(max_hubs=2), {key: value}, "here"), name)
    assert (found, type(found)) == (expected, type(expected))


@pytest.mark.parametrize(
    ("key", "value", "message"),
    [
        ("time_limt", 1, "'time_limt' is not a setting. Did you mean time_limit?"),
        ("time_limit", "5 min", "time_limit is '5 min': give a number of at least 0."),
        ("time_limit", float("nan"), "give a number"),
        ("seed", True, "give a whole number"),
        ("intervals", 2.5, "give a whole number from 1 to 96."),
        ("iterations", "1.000", "no mark between thousands"),
        ("direct", "often", "choose one of outliers, any, never."),
        ("ev_range", 60, "give a distance such as 60km"),
        ("charger_kw", "turbo", "give kilowatts"),
        ("date", "03/04/2026", "year-month-day"),
        ("crs", "EPSG:0", "give a CRS"),
        ("encoding", "hex", "give an encoding"),
        ("timezone", "Mars", "give a time zone"),
        ("seed", [1, 2], "give one value"),
    ],
)
def test_faults(key, value, message):
    with pytest.raises(InputError, match=f"^here: .*{re.escape(message)}"):
        apply_settings(Settings(), {key: value}, "here")


def test_keywords_beat_the_file_which_beats_the_table(tmp_path):
    table = pd.DataFrame(
        {"key": ["seed", "workers", "intervals", "chargers"], "value": ["1", "1", "1", None]}
    )
    (config := tmp_path / "run.toml").write_text("seed = 2\nmatrix = 'm.csv'\n[search]\nworkers = 2\n")
    found = read_case(geopackage(tmp_path / "city.gpkg", settings=table), config=config, seed=3).settings
    assert found == Settings(seed=3, workers=2, intervals=1, matrix=str(tmp_path / "m.csv"))


def test_a_file_can_name_columns(tmp_path):
    case = read(tmp_path, orders("Gross", "9"), config="[fields]\ncustomers.demand = 'Gross'\n")
    assert case.customers.demand[0] == 9


def test_faults_of_a_file(tmp_path):
    assert "config.toml: it is not valid TOML" in faults(tmp_path, config="ev_range = 60km\n")
    assert len(faults(tmp_path, config="sead = 1\nworkers = 0\n", method="x").splitlines()) == 3
    assert "it is not UTF-8" in faults(tmp_path, config="van_type = 'Büs'".encode("cp1252"))
    assert "seed is given twice" in faults(tmp_path, config="seed = 1\n[search]\nseed = 2\n")
