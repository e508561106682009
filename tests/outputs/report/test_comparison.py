import pytest

from mftw_gis._outputs.report.comparison import Comparison
from mftw_gis._outputs.report.contest import Side, choose
from mftw_gis._outputs.report.nouns import vans_called
from mftw_gis._outputs.report.turning import turning_points

NOTHING = ("distance", "cv_distance", "co2_kg", "cvs", "evs", "outliers", "hours", "hour_cost", "hub_cost")


def side(name, cost, hubs=0, noise=None, **figures):
    figures = dict.fromkeys(NOTHING, 0) | {"cost": cost, "unserved": 2, "evs": int(hubs > 0)} | figures
    return Side(name=name, figures=figures, hubs=hubs, noise=noise)


TRUCKS = side("trucks alone", 1000, hours=29)


@pytest.mark.parametrize(
    ("ours", "tone", "headline"),
    [
        ({"cost": 800}, "good", "The hubs pay: they save 200 a day (20%) against trucks alone."),
        ({"cost": 1250}, "bad", "The hubs do not pay: they cost 250 a day (25%) more than trucks alone."),
        ({"cost": 995}, "even", "A tie: the hubs cost about the same as trucks alone."),
        ({"cost": 960, "noise": 5}, "even", "A tie"),
        ({"cost": 960, "noise": 3}, "good", "The hubs pay"),
        ({"cost": 500, "unserved": 3}, "bad", "Trucks alone serve 1 more customer, so the costs"),
        ({"cost": 1100, "unserved": 4}, "bad", "The hubs do not pay: trucks alone serve 2 more customers"),
        ({"cost": 1100, "unserved": 0}, "good", "The hubs are needed: trucks alone leave 2 more customers"),
        ({"cost": 900, "hubs": 0}, "even", "This plan uses no hub"),
        ({"cost": 900, "hubs": 0, "evs": 1}, "good", "The vans pay"),
    ],
)
def test_the_verdict(ours, tone, headline):
    verdict = Comparison(side("ours", **{"hubs": 1} | ours), TRUCKS, None, "No van reaches anyone.")
    assert (verdict.tone, verdict.headline[: len(headline)]) == (tone, headline)


def test_hubs_get_no_credit_for_cheaper_vehicles():
    ours, depot = side("ours", 739, hubs=1), side("vans from the depot", 687, evs=4)
    assert Comparison(ours, TRUCKS).headline.startswith("The hubs and vans together save 261 a day")
    both = Comparison(ours, TRUCKS, depot, "Assumed.")
    assert both.headline == "The hubs do not pay: they cost 52 a day (8%) more than vans from the depot."
    assert both.lines[0].changes == [-313, 52]


@pytest.mark.parametrize(
    ("depot", "one", "three", "chosen"),
    [
        (900, 800, 700, "three"),
        (900, 720, 700, "one"),
        # One hub ties with three, but only hubs that beat the depot are worth having.
        (740, 720, 700, "three"),
        (720, 720, 700, "depot"),
        (980, 990, 955, "trucks alone"),
    ],
)
def test_a_tie_goes_to_what_commits_to_least(depot, one, three, chosen):
    sides = [side("three", three, 3, 4), side("one", one, 1, 4), side("depot", depot, 0, 4, evs=1), TRUCKS]
    assert choose(sides).name == chosen


def test_the_wage_and_the_rent_that_erase_a_saving():
    ours = side("ours", 824, hubs=2, hours=41)
    assert turning_points(ours, [ours, TRUCKS]) == [
        "No wage is counted, so no search saved hours. At a wage of 14.7 an hour, the advice turns to "
        "trucks alone.",
        "No rent is counted. At a rent of 88 a day for each hub, the advice turns to trucks alone.",
    ]


def test_fewer_hubs_may_win_before_none_do():
    ours, one = side("ours", 800, 2, hub_cost=40, hours=29), side("one hub", 830, 1, hub_cost=20, hours=29)
    assert turning_points(ours, [ours, one, TRUCKS]) == [
        "No change in wages turns the advice.",
        "If each hub's rent rises by 30 a day, the advice turns to one hub; at 100, trucks alone beat the "
        "present advice too.",
    ]


def test_prices_cannot_fall_below_zero():
    def said(**paid):
        return turning_points(TRUCKS, [TRUCKS, side("hubs", 1060, 2, hours=41, **paid)])

    assert said(hour_cost=410, hub_cost=80) == [
        "If wages fall by 5 an hour, the advice turns to hubs.",
        "If each hub's rent falls by 30 a day, the advice turns to hubs.",
    ]
    assert said(hour_cost=164, hub_cost=40) == [
        "No change in wages turns the advice.",
        "No rent turns the advice: these hubs would not win even at a rent of zero.",
    ]


def test_a_cargo_bike_is_no_van():
    assert vans_called(["cargo_bike"] * 2) == "cargo bikes"
    assert vans_called(["van", "cargo_bike"]) == "cargo bikes and vans"
