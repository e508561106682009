from dataclasses import replace

import numpy as np
import pytest

from mftw_gis._model.plan import Break, Call, Charge, Plan, Route
from mftw_gis._outputs.delays.margin import timetable_layers
from mftw_gis._outputs.delays.pace import Pace, Trial, Work
from mftw_gis._outputs.delays.replay import Replay
from mftw_gis._outputs.delays.risk import risk_figures
from mftw_gis._outputs.delays.slack import slack_minutes
from mftw_gis._outputs.delays.steps import Visit, read_day
from mftw_gis._pipeline import final_timetable
from tests.delays.days import replayed, solved
from tests.problems import TRUCK, VAN, make_problem, place


def trip(*starts, leave=0, back, vehicle=0, base=0, first=1):
    calls = tuple(Call(place, start) for place, start in enumerate(starts, first))
    return Route(vehicle=vehicle, type=0, base=base, leave=leave, calls=calls, back=back)


def by_truck(*customers, depot=None, **truck):
    return make_problem([depot or place(0)], [], customers, [replace(TRUCK, **truck)], direct="any")


def minutes_late(layers):
    stops = layers["stops"].dropna(subset="late_min")
    return dict(zip(stops["place"], stops["late_min"], strict=True))


@pytest.mark.parametrize(
    ("slower", "late"),
    [(20, {}), (50, {"C0": 3}), (200, {"C1": 25}), (550, {"C1": 65}), (700, {"C0": 10, "C1": 95})],
    ids=["first window", "too long to wait", "waits for the second", "second window", "after both"],
)
def test_several_windows(slower, late):
    problem = by_truck(place(10, windows=[(0, 12), (60, 70)]), place(20, closes=65))
    assert minutes_late(replayed(problem, Plan((trip(10, 20, back=40),)), slower)) == late


@pytest.mark.parametrize(("reopens", "slack"), [(40, 45), (60, 2)])
def test_slack_reaches_into_a_window_that_is_worth_waiting_for(reopens, slack):
    problem = by_truck(place(10, windows=[(0, 12), (reopens, 70)]), place(20, closes=65))
    stops = replayed(problem, Plan((trip(10, 20, back=40),)))["stops"]
    assert stops["slack_min"].tolist() == [slack, slack, 45, 960]


def test_a_delay_passes_through_a_break_to_the_next_trip():
    problem = by_truck(place(10), place(10, closes=60), break_min=30, break_h=5)
    plan = Plan((trip(10, back=20), trip(60, leave=50, back=70, first=2)), breaks=(Break(0, 20, 50),))
    assert minutes_late(replayed(problem, plan, 50)) == {"C1": 15}


@pytest.mark.parametrize(("chargers", "late"), [(2, {}), (1, {"C3": 9.5})])
def test_a_van_waits_for_the_charger_that_a_late_van_holds(chargers, late):
    customers = [place(10), place(10), place(1), place(1, closes=62)]
    problem = make_problem([place(0)], [place(0, chargers=chargers, depot=0)], customers, [VAN])
    routes = (
        trip(10, back=20, base=1, first=2),
        trip(50, leave=40, back=60, base=1, first=3),
        trip(1, back=2, vehicle=1, base=1, first=4),
        trip(61, leave=60, back=62, vehicle=1, base=1, first=5),
    )
    plan = Plan(routes, charges=(Charge(0, 20, 40, 1), Charge(1, 40, 60, 1)))
    assert minutes_late(replayed(problem, plan, 50)) == late


@pytest.mark.parametrize(
    ("limit", "rule"),
    [
        (dict(max_hours=0.4), "max_hours"),
        (dict(tw_end=24), "tw_end"),
        (dict(break_min=5, break_h=0.4), "break_h"),
    ],
)
def test_a_shift_that_overruns_names_its_limit(limit, rule):
    layers = replayed(by_truck(place(10), **limit), Plan((trip(10, back=20),)), 50)
    assert layers["vehicles"].loc[0, ["overrun", "over_min", "over_rule"]].tolist() == [1, 6, rule]


def test_a_base_that_has_closed_is_no_late_customer():
    layers = replayed(by_truck(place(10), depot=place(0, closes=25)), Plan((trip(10, back=20),)), 50)
    assert minutes_late(layers) == {"D0": 5}
    assert [risk_figures(layers)[key] for key in ("late", "closed")] == [0, 1]


@pytest.mark.parametrize(
    ("now", "late"), [(0, {"C0": 10, "C1": 20}), (4, {"C0": 6, "C1": 16}), (15, {"C1": 5})]
)
def test_the_past_is_not_delayed(now, late):
    problem = by_truck(place(10, closes=10), place(20, closes=20))
    assert minutes_late(replayed(problem, Plan((trip(10, 20, back=40),), now=now), 100)) == late


def test_random_days_have_the_stated_means_and_spreads():
    pace, work = Pace(Trial(slower=10, days=10_000)), Work(100, 100)
    one, other, service = pace.leg(work), pace.leg(work), pace.service(work)
    assert [one.mean(), service.mean(), service.std()] == pytest.approx([110, 110, 33], rel=0.03)
    # Two legs share the day's traffic, and nothing else.
    assert np.sqrt(np.cov(one, other)[0, 1]) == pytest.approx(11, rel=0.1)
    assert one.std() == pytest.approx(110 * np.sqrt(1.01 * 1.04 - 1), rel=0.03)


@pytest.mark.parametrize("seed", range(12))
def test_a_stop_can_be_delayed_by_its_slack_and_no_more(seed):
    problem, _, plan = solved(seed)
    day = replace(read_day(timetable_layers(problem, final_timetable(problem, plan))), chargers={})
    slack = slack_minutes(day)

    def missed(number, delay):
        steps = list(day.steps)
        steps[number] = replace(steps[number], not_before=steps[number].planned + delay)
        replay = Replay(replace(day, steps=steps), Pace(Trial(days=None)))
        return replay.late[0] + replay.closed[0]

    for number, step in list(enumerate(day.steps))[::4]:
        if isinstance(step, Visit):
            assert missed(number, slack[step.row]) == 0 < missed(number, slack[step.row] + 0.1)
