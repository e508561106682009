import html
import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import shapely

from mftw_gis import InputError, Monitor, plan, read_case, read_plan
from mftw_gis._roads.straight import StraightRouter
from mftw_gis._studies import jobs
from tests.studies.valley import (
    CUSTOMERS,
    ONE_HUB_COST,
    TRUCKS_COST,
    TWO_HUBS_COST,
    Listener,
    points,
    study,
    write_valley,
)


def about(expected):
    return pytest.approx(expected, abs=0.01)


def words_on(page):
    return html.unescape(
        re.sub(r"<[^>]+>", " ", page.read_text("utf-8").split("<main>")[1].split("</main>")[0])
    )


def test_hub_counts_side_by_side(valley):
    done = study(valley, "max-hubs=2,1,0", plans=True)
    table = pd.read_csv(done.folder.table, keep_default_na=False)
    assert list(table)[:9] == [
        "max-hubs",
        "outliers",
        "unserved",
        "evs",
        "cvs",
        "ev_distance",
        "cv_distance",
        "hubs",
        "cost",
    ]
    assert table["cost"].tolist() == about([TWO_HUBS_COST, ONE_HUB_COST, TRUCKS_COST])
    assert table["baseline_cost"].tolist() == about([TRUCKS_COST] * 3)
    # With East alone, W1 is out of every van's reach and goes by truck.
    assert table[["outliers", "unserved", "hub_ids", "capital", "peak_storage"]].to_numpy().tolist() == [
        [0, 0, "East+West", 18_000, 30],
        [1, 0, "East", 9000, 30],
        [4, 0, "", 0, 0],
    ]
    assert sorted(path.name for path in done.folder.table.parent.glob("*.gpkg")) == [
        *sorted(table["plan"]),
        "trucks-only.gpkg",
    ]
    assert done.advice.headline == "Open 1 hub (East), with 1 van (20 km range) and 1 truck (lorry)."
    assert done.advice.points[0] == "The hubs pay: they save 8.6 a day (3%) against trucks alone."
    assert table["verdict"].tolist() == ["", "recommended", ""]
    assert {
        "The advice takes 9,000 more capital than trucks alone, earned back in 2.7 years.",
        "No rent is counted. At a rent of 8.6 a day for each hub, the advice turns to trucks alone "
        "(max-hubs 0).",
    } <= set(done.advice.points)
    assert done.advice.sections["What would change it"][-1] == (
        f"With up to 2 hubs allowed, {table['searches'][0]} searches found nothing cheaper. A saving of "
        "about 1% could have been missed."
    )
    assert "max-hubs 2 is looser than max-hubs 1 and yet costs 5.83 more to run: 1 customer" in words_on(
        done.folder.page
    )


def test_it_says_so_when_hubs_do_not_pay(valley):
    advice = study(valley, hub_price=50_000).advice
    assert advice.headline == "Open no hub: stay with trucks alone, 1 truck (lorry)."
    assert advice.points[0] == "The hubs do not pay: they cost 53.7 a day (19%) more than trucks alone."
    assert advice.sections["What would change it"][-1].endswith("Each diesel km avoided then costs 4.78.")


def test_what_the_last_hub_is_worth(tmp_path):
    mirrored = CUSTOMERS | {"W2": (-24, 3), "W3": (-24, 0)}
    case = write_valley(tmp_path / "valley.gpkg", customers=points(mirrored, demand=10))
    advice = study(case, "max-hubs=1,2").advice
    assert advice.headline == "Open 2 hubs (East and West), with 2 vans (20 km range) and 1 truck (lorry)."
    assert any(
        re.fullmatch(r"With only 1 hub \(\w+\), a day costs 9.1 more.", text) for text in advice.points
    )
    assert "At a rent of 8.8 a day for each hub, the advice turns to trucks alone." in " ".join(advice.points)


def test_days_are_lived_with_and_not_chosen(valley):
    points({"E1": (20, 3)}, demand=10).to_file(valley.parent / "quiet.gpkg")
    points(CUSTOMERS, demand=10).to_file(valley.parent / "busy.gpkg")
    done = study(valley, f"customers={valley.parent / 'quiet.gpkg'},{valley.parent / 'busy.gpkg'}")
    quiet = 100 + 2 * 40 + 5 + 0.25 * 6
    assert done.table["cost"].tolist() == about([quiet, TWO_HUBS_COST])
    assert done.table["baseline_cost"].tolist() == about([180.895, TRUCKS_COST])
    figures = done.advice.option.figures
    assert (figures["cost"], figures["capital"]) == about(((quiet + TWO_HUBS_COST) / 2, 18_000))


def test_matrices_are_measured_once_and_prices_need_no_search(valley, searched, monkeypatch):
    measured, measure = [], StraightRouter._measure
    monkeypatch.setattr(
        StraightRouter, "_measure", lambda *given: measured.append(given[-1].tolist()) or measure(*given)
    )
    table = study(valley, "ev-range=15km,20km", "battery-price-kwh=0,100").table
    assert table["capital"].tolist() == [8000, 9500, 8000, 10_000]
    # For the vans, the trucks to the hubs, and trucks alone; then likewise from the depot.
    assert measured[:3] == [[1, 2, 3, 4, 5, 6], [0, 1, 2], [0, 1, 2, 3, 4, 5, 6]]
    assert measured[3:] == [[1, 2, 3, 4, 5], [0, 1], [0, 1, 2, 3, 4, 5]]
    first = [problem.settings.ev_range for problem in searched if problem.settings.seed == 0]
    assert first == [None, "15km", "20km"]


def test_a_failed_scenario_does_not_sink_the_rest(valley, monkeypatch):
    solve = jobs.solve_checked
    monkeypatch.setattr(
        jobs,
        "solve_checked",
        lambda problem, *rest: 1 / 0 if problem.settings.chargers == 1 else solve(problem, *rest),
    )
    done = study(valley, "van-type=bike,van", "chargers=1,2")
    statuses = done.table["status"].tolist()
    assert all(status.startswith("failed: van_type is 'bike'") for status in statuses[:2])
    assert statuses[2:] == ["failed: ZeroDivisionError: division by zero", "done"]
    assert done.table["cost"].tolist() == [None, None, None, about(TWO_HUBS_COST)]
    assert "3 of the 5 plans did not finish" in words_on(done.folder.page)


def test_a_fault_of_every_scenario_is_one_error_and_writes_nothing(valley):
    with pytest.raises(InputError) as caught:
        study(valley, "chargers=1,2", van_type="bike")
    assert len(caught.value.faults) == 1
    assert not (valley.parent / "study").exists()


def test_an_interrupted_study_resumes(valley, searched):
    class Impatient(Monitor):
        def should_stop(self):
            return len(list(valley.parent.glob("study/.searches/*"))) == 4

    first = study(valley, "chargers=1,2,3", monitor=Impatient())
    assert first.table["status"].tolist() == ["done", "not run", "not run"]
    assert first.advice.headline == "No recommendation yet: the study was stopped early."
    searched.clear()
    second = study(valley, "chargers=1,2,3", monitor=(monitor := Listener()))
    assert second.table["status"].tolist() == ["done"] * 3
    assert [problem.settings.chargers for problem in searched][:4] == [2, 2, 3, 3]
    assert "Planning scenarios: 4 of 8 searches were already done." in monitor.notes


@pytest.mark.parametrize(
    "damage", [lambda text: text[:40], lambda text: text.replace('"place": 3', '"place": 99'), lambda _: "[]"]
)
def test_a_damaged_search_is_made_again(valley, searched, damage):
    study(valley)
    once = len(searched)
    for entry in valley.parent.glob("study/.searches/*"):
        entry.write_text(damage(entry.read_text()))
    assert study(valley).table["cost"].tolist() == about([TWO_HUBS_COST])
    assert len(searched) == 2 * once


def test_changed_orders_are_not_taken_for_done(valley):
    study(valley)
    write_valley(valley, customers=points(CUSTOMERS | {"W1": (-20, 4)}, demand=10, service=2))
    assert study(valley).table["cost"].tolist() == about([TWO_HUBS_COST + 0.5])


def test_changed_priorities_are_not_taken_for_done(tmp_path):
    def unserved(priority):
        orders = points({"E1": (20, 3), "E3": (24, 0)}, demand=10, priority=priority)
        one_stop = {"count": 1, "max_stops": 1}
        done = study(write_valley(tmp_path / "valley.gpkg", van=one_stop, customers=orders))
        return done.runs[0].result.summary["unserved"]

    assert (unserved([2, 1]), unserved([1, 2])) == (["E3"], ["E1"])


def test_the_folder_of_the_first_release_is_taken_over(valley):
    folder = valley.parent / "study"
    (folder / ".searches").mkdir(parents=True)
    (folder / ".searches" / f"{'0' * 32}.json").write_text('{"routes": [], "charges": [], "unserved": []}')
    (folder / "study.csv").write_text("outliers,unserved,evs,cvs,ev_distance,cv_distance,hubs,cost,kwh\n")
    shutil.copy(Path(__file__).parents[1] / "outputs/format_1/plan.gpkg", folder)
    assert study(valley, plans=True).table["status"].tolist() == ["done"]
    assert read_plan(folder / "plan.gpkg").summary["cost"] == about(TWO_HUBS_COST)


def test_anothers_file_is_found_before_any_search(valley, searched):
    (valley.parent / "study").mkdir()
    (valley.parent / "study" / "study.csv").write_text("mine")
    with pytest.raises(InputError, match="--overwrite"):
        study(valley)
    assert searched == []


def test_ids_stay_text(tmp_path):
    hubs = points({"=cmd()": (20, 0), "<i>West": (-20, 0)}, service=10)
    done = study(write_valley(tmp_path / "valley.gpkg", hubs=hubs))
    assert pd.read_csv(done.folder.table)["hub_ids"].tolist() == ["'=cmd()+<i>West"]
    assert "<i>West" not in done.folder.page.read_text("utf-8")


def test_the_baseline_may_use_more_trucks_than_the_case_has(tmp_path):
    case = read_case(
        write_valley(tmp_path / "valley.gpkg", truck={"count": 1, "capacity": 30, "max_trips": 1}), workers=1
    )
    summary = plan(case, baseline=True).baseline.summary
    assert (summary["cvs"], summary["evs"], summary["unserved"]) == (2, 0, [])


def test_trucks_that_cannot_serve_everyone_are_no_cheap_rival(tmp_path):
    zone = points({"centre": (24, 1.5)}, bans="cv")
    zone.geometry = shapely.buffer(zone.geometry, 2000)
    done = study(write_valley(tmp_path / "valley.gpkg", zones=zone), roads=str(_streets(tmp_path)))
    assert done.table[["unserved", "baseline_unserved"]].to_numpy().tolist() == [[0, 2]]
    assert done.advice.headline.startswith("Open 2 hubs")
    assert done.advice.points[0] == "The hubs are needed: trucks alone leave 2 more customers unserved."
    assert "No wage or rent turns the advice, since every other plan serves fewer." in done.advice.points


def _streets(folder):
    corners = {
        "a": (-20, 3),
        "b": (-20, 0),
        "c": (20, 0),
        "d": (24, 0),
        "e": (24, 3),
        "f": (20, 3),
        "g": (20, 0),
    }
    ends = points(corners).geometry
    lines = points(dict(list(corners.items())[1:]), highway="tertiary")
    lines.geometry = shapely.shortest_line(ends.to_numpy()[:-1], ends.to_numpy()[1:])
    lines.set_crs(ends.crs).to_file(folder / "streets.gpkg")
    return folder / "streets.gpkg"


def test_outliers_of_the_papers_case_study(shared, tmp_path):
    case = tmp_path / "c101_21.txt"
    case.write_bytes((shared / "data" / "schneider" / "c101_21.txt").read_bytes())
    table = study(case, "ev-range=100%,50%,40%,30%", iterations=200).table
    assert table["outliers"].tolist() == [9, 9, 12, 28]
    assert table["cost"][0] <= table["cost"][1]
