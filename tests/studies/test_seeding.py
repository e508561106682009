from dataclasses import replace

import pytest

from mftw_gis import Monitor
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.plan import Plan
from mftw_gis._model.reasons import unserved_list
from mftw_gis._pipeline import prepare
from mftw_gis._studies import jobs
from mftw_gis._studies.seeding import carry_over
from tests.outputs.town import read_town, result_for
from tests.studies.valley import TWO_HUBS_COST, study


@pytest.mark.parametrize(
    ("settings", "charges"),
    [
        ({"ev_range": "18km"}, [547, 553, 3]),
        ({"charger_kw": "60"}, [547, 552, 5]),
        ({"cold_factor": 0.5, "direct": "any"}, []),
    ],
)
def test_a_carried_plan_charges_no_more_than_it_needs(tmp_path, settings, charges):
    result = result_for(read_town(tmp_path))
    case = result._prepared.case
    looser = prepare(replace(case, settings=replace(case.settings, **settings)), Monitor())
    plan = carry_over(result, looser)
    assert broken_rules(looser.problem, looser.feasibility, plan) == []
    assert [n for c in plan.charges for n in (c.start, c.end, c.kwh)] == pytest.approx(charges, abs=1e-3)


@pytest.fixture
def unlucky(monkeypatch):
    """Searches with a time limit of over 20 s find nothing at all, unless the van has a short range."""
    solve = jobs.solve_checked

    def search(problem, feasibility, monitor, start):
        if (problem.settings.time_limit or 0) > 20 and problem.settings.ev_range not in ("15km", None):
            return Plan(unserved=unserved_list(problem, feasibility, []))
        return solve(problem, feasibility, monitor, start)

    monkeypatch.setattr(jobs, "solve_checked", search)


def test_more_range_never_looks_worse_by_luck(valley, unlucky):
    table = study(valley, "ev-range=30km,15km,20km", time_limit=60).table
    assert table["cost"].tolist() == pytest.approx([TWO_HUBS_COST] * 3, abs=0.01)


def test_ways_of_searching_do_not_borrow_from_each_other(valley, unlucky):
    assert study(valley, "time-limit=60,10", ev_range="30km").table["unserved"].tolist() == [4, 0]
