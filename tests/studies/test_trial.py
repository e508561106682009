import json
import shutil
from pathlib import Path

import geopandas as gpd
import pyogrio
import pytest
from click.testing import CliRunner
from mftw_gis_cli import main

import mftw_gis
from mftw_gis import InputError, init_case, read_case
from tests.roads.maps import PLANE, Notes
from tests.studies.market_town import outline, streets

QUICK = {"iterations": 20, "workers": 1}


def market_town():
    osm = streets()
    for x in range(-500, 500, 100):
        osm.node((x, -10), shop="bakery", name=f"Bakery {x}")
        osm.node((x, -110), addr__street="Back Lane", addr__housenumber=x // 100 + 6)
    osm.node((0, -15), shop="vacant")
    osm.node((0, -2500), shop="farm", name="Far from any road")
    outline(osm, 50, 10, amenity="parking", name="Market")
    outline(osm, 1500, -400, landuse="industrial")
    osm.way((1500, -100), (1500, -400), highway="track")
    osm.way((1000, 0), (1000, 400), highway="tertiary")
    outline(osm, 1070, 150, width=100, depth=100, landuse="industrial")
    return osm


def trial(folder, osm, **options):
    init_case(folder / "trial.gpkg", from_osm=osm.write(folder / "town.osm"), overwrite=True, **options)
    layers = ("depots", "hubs", "customers")
    return [gpd.read_file(folder / "trial.gpkg", layer=name).to_crs(PLANE) for name in layers]


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("trial")
    trial(folder, market_town(), count=8)
    return folder / "trial.gpkg"


def test_shops_come_first_and_addresses_make_up_the_rest(tmp_path):
    notes = Notes()
    depots, hubs, customers = trial(tmp_path, market_town(), count=30, monitor=notes)
    assert list(customers.osm_kind) == ["bakery"] * 10 + ["address"] * 10
    assert {"Bakery -500", "Back Lane 1"} <= set(customers["name"])
    assert "which is all that the map has: 10 at shops and 10 at other addresses" in notes.notes[0]
    assert "hubs seldom pay so near" in notes.notes[1]
    assert (round(depots.geometry.x[0]), list(hubs["name"])) == (1000, ["Market"])


def test_the_seed_decides(tmp_path):
    first, again, other = (trial(tmp_path, market_town(), count=5, seed=seed)[2] for seed in (1, 1, 2))
    assert first.equals(again)
    assert list(first.osm_id) != list(other.osm_id) and list(first.demand) != list(other.demand)


def test_it_is_labelled_and_credited_in_all_that_is_made_from_it(made, tmp_path):
    case = read_case(made, **QUICK)
    [warning] = case.warnings
    assert "customers (orders, loads and times); depots (site and hours); hubs (rent and chargers)" in warning
    assert "OpenStreetMap" in pyogrio.read_info(made, layer="customers")["layer_metadata"]["DESCRIPTION"]
    result = mftw_gis.plan(case, output=tmp_path / "plan.gpkg", report=tmp_path / "plan.html")
    assert (result.summary["served"], result.summary["unserved"]) == (8, [])
    assert warning in mftw_gis.read_plan(tmp_path / "plan.gpkg").warnings
    assert warning in mftw_gis.check(case).warnings
    mftw_gis.study(case, tmp_path / "study")
    for page in (tmp_path / "plan.html", tmp_path / "study" / "study.html"):
        text = page.read_text("utf-8")
        assert warning in text and "OpenStreetMap contributors" in text


def test_the_label_goes_with_the_rows_that_carry_it(made):
    layers = {name: gpd.read_file(made, layer=name) for name in ("customers", "depots", "hubs", "vehicles")}
    real = {name: rows.assign(made_up=None) for name, rows in layers.items()}
    [warning] = read_case(made, customers=real["customers"]).warnings
    assert "customers" not in warning and "vehicles (all figures)" in warning
    assert read_case(made, **real).warnings == ()


def test_the_case_moves_with_its_extract(made, tmp_path):
    moved = shutil.copytree(made.parent, tmp_path / "moved")
    assert read_case(moved / made.name).roads.path == moved / "town.osm"


def test_with_no_premises_or_industry_the_hubs_and_the_depot_are_on_streets(tmp_path):
    osm, notes = streets(), Notes()
    osm.node((0, -10), amenity="cafe")
    osm.way((2000, 0), (2400, 0), highway="tertiary")
    depots, hubs, _ = trial(tmp_path, osm, monitor=notes)
    assert (list(hubs.made_up), "no premises" in notes.notes[0]) == (["site, rent and chargers"], True)
    assert round(depots.geometry.x[0]) == 2200


def test_the_town_is_the_busiest_unless_one_is_named(tmp_path):
    osm = market_town()
    osm.way((30_000, 0), (31_000, 0), (31_000, 500), (30_000, 0))
    osm.node((30_500, -10), shop="kiosk")
    osm.node((30_400, 50), place="village", name="Köln-Süd", name__en="South Cologne")
    assert "kiosk" not in set(trial(tmp_path, osm)[2].osm_kind)
    assert list(trial(tmp_path, osm, town="south cologne")[2].osm_kind) == ["kiosk"]
    with pytest.raises(InputError, match=r"no town called 'Köln-Sued'\. Did you mean Köln-Süd\?"):
        trial(tmp_path, osm, town="Köln-Sued")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--from-osm roads.osm", "roads.osm has no shops or addresses"),
        ("--from-osm notes.txt", "notes.txt is no OpenStreetMap file"),
        ("--from-osm absent.pbf", "absent.pbf cannot be read"),
        ("--from-osm roads.osm --count 0", "from 1 to 50,000"),
        ("--from-osm roads.osm --seed -1", "seed is '-1'"),
        ("--from-osm roads.osm --example", "not both"),
        ("city.gpkg --count 5", "give --from-osm FILE too"),
        ("", "Name the case"),
    ],
)
def test_refusals(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    streets().write(Path("roads.osm"))
    Path("notes.txt").write_text("shops")
    outcome = CliRunner().invoke(main, f"init {arguments}")
    assert (outcome.exit_code, message in outcome.stderr, list(Path().glob("*.gpkg"))) == (2, True, [])


def test_from_a_real_extract_to_a_plan(shared, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    extract = str(shared / "data" / "osm" / "moscow.osm.gz")
    outcome = CliRunner().invoke(main, ["init", "--from-osm", extract, "--count", "40", "--json"])
    assert json.loads(outcome.stdout) == {"case": "moscow.gpkg"}
    result = mftw_gis.plan(read_case("moscow.gpkg", **QUICK))
    assert (result.summary["served"], len(result.warnings)) == (40, 1)
