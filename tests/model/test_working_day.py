"""The checker and the ledger under the working day's rules."""

from dataclasses import replace

import pytest

from mftw_gis._model.cautions import shift_warnings
from mftw_gis._model.checker import broken_rules
from mftw_gis._model.ledger import break_site, legs, peak, stock_changes, throughput, totals
from mftw_gis._model.outliers import assess
from mftw_gis._model.plan import Break, Call, Charge, Plan, Route
from mftw_gis._model.reasons import unserved_list
from tests.problems import TRUCK, VAN, make_problem, place

HUB, EAST, WEST = 2, 3, 4
HAUL = Route(vehicle=0, type=0, base=0, leave=5, calls=(Call(HUB, 15, (EAST, WEST)),), back=30)
# Loading takes 2 minutes and each call 2. The van idles for 6 minutes on the way east, and 10 between trips.
FIRST = Route(vehicle=1, type=1, base=HUB, leave=22, calls=(Call(EAST, 32),), back=38)
SECOND = Route(vehicle=1, type=1, base=HUB, leave=50, calls=(Call(WEST, 53),), back=58)
PLAN = Plan((HAUL, FIRST, SECOND))
BOTH = Route(vehicle=1, type=1, base=HUB, leave=22, calls=(Call(EAST, 26), Call(WEST, 35)), back=40)


def problem(truck=(), van=(), hub=(), east=(), west=(), depot=(), **settings):
    return make_problem(
        [place(0, **dict(depot)), place(-1)],
        [place(10, service=5, charger_kw=60, **dict(hub))],
        [place(14, service=2, **dict(east)), place(7, service=2, **dict(west))],
        (replace(TRUCK, **dict(truck)), replace(VAN, load_min=2, **dict(van))),
        **settings,
    )


def faults(plan=PLAN, **changes):
    tightened = problem(**changes)
    return "\n".join(broken_rules(tightened, assess(tightened), plan))


def resting(*spells):
    return replace(PLAN, breaks=tuple(Break(1, *spell) for spell in spells))


def test_a_plan_that_just_meets_every_rule_passes():
    van = dict(tw_start=20, tw_end=58, max_stops=2, base=frozenset({"H0"}), skills=frozenset({"Cold"}))
    van |= dict(break_min=10, break_h=18 / 60, capacity=1)
    east = dict(windows=((0, 5), (32, 32), (90, 99)), needs={"cold", "van"}, release=5, depot=0, pickup=1)
    truck = dict(max_stops=0, base=frozenset({"D0"}))
    assert faults(resting((38, 48)), truck=truck, van=van, east=east, hub=dict(storage=2, capacity=2)) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (dict(van=dict(tw_start=21)), "starts work at 00:20, before its hours begin at 00:21"),
        (dict(van=dict(tw_end=57)), "works until 00:58, after its hours end at 00:57"),
        (dict(van=dict(max_stops=1)), "serves 2 customers, over its 1"),
        (dict(truck=dict(base=frozenset({"D1"}))), "may only be based at D1"),
        (dict(east=dict(needs={"cold", "van"})), "lacks what C0 needs: cold"),
        (dict(east=dict(windows=((0, 31), (33, 40)))), "at 00:32, outside 00:00 to 00:31 and 00:33 to 00:40"),
        (dict(east=dict(release=6)), "takes the parcel of C0, released at 00:06"),
        (dict(east=dict(release=5), truck=dict(load_min=1)), "takes the parcel of C0, released at 00:05"),
        (dict(east=dict(depot=1)), "takes the parcel of C0, which is at D1"),
        (dict(east=dict(pickup=3), van=dict(capacity=2)), "carries a load of 3, over its 2"),
        (dict(east=dict(pickup=2), hub=dict(storage=2)), "needs 3 and its storage is 2"),
        (dict(east=dict(pickup=1, demand=0)), "a parcel is unloaded for C0, who has only a pickup"),
        (dict(van=dict(break_min=5, break_h=0.5)), "works 0.63 h with no break, over its 0.5 h"),
    ],
)
def test_a_tighter_rule_is_named(changes, words):
    assert words in faults(**changes)


@pytest.mark.parametrize(
    ("spell", "route", "stop", "where"),
    [((22, 28), FIRST, 0, HUB), ((26, 32), FIRST, 1, EAST), ((40, 46), FIRST, 2, HUB)],
)
def test_a_break_is_at_either_end_of_a_leg_or_between_trips(spell, route, stop, where):
    assert faults(resting(spell), van=dict(break_min=6, break_h=0.5)) == ""
    site = break_site(problem(), [FIRST, SECOND], Break(1, *spell))
    assert (site.route, site.stop, site.place) == (route, stop, where)


@pytest.mark.parametrize(
    ("spells", "words"),
    [
        ([(24, 30)], "is not free for a break from 00:24 to 00:30"),
        ([(21, 27)], "is not free for a break"),
        ([(27, 33)], "is not free for a break"),
        ([(43, 49)], "is not free for a break"),
        ([(58, 64)], "is not free for a break"),
        ([(38, 43)], "rests 5.0 min, under its 6 min"),
        ([(22, 28)], "works 0.50 h after its break, over its 0.35 h"),
        ([(42, 48)], "works 0.37 h before its break, over its 0.35 h"),
        ([(26, 32), (38, 44)], "takes 2 breaks, not one"),
    ],
)
def test_a_wrong_break_is_named(spells, words):
    assert words in faults(resting(*spells), van=dict(break_min=6, break_h=0.35))


def test_a_break_needs_a_vehicle_and_may_overlap_charging():
    assert "a break at 00:38 is for no vehicle" in faults(replace(PLAN, breaks=(Break(7, 38, 48),)))
    plan = replace(resting((38, 48)), charges=(Charge(1, 38, 42, 4),))
    assert faults(plan, van=dict(battery=10, break_min=10, break_h=0.5)) == ""


def test_pickups_ride_on_every_later_leg_and_take_energy():
    loads = dict(east=dict(demand=1, pickup=4), west=dict(demand=2, pickup=1))
    plain, detailed = (
        problem(van=dict(capacity=6), energy_model=m, **loads) for m in ("distance", "detailed")
    )
    assert [leg.load for leg in legs(plain, BOTH)] == [3, 6, 5]
    assert legs(detailed, BOTH)[-1].kwh == pytest.approx(3 * 1.6 * (1 + 0.25 * 5 / 6))
    assert "carries a load of 6, over its 5" in faults(Plan((HAUL, BOTH)), van=dict(capacity=5), **loads)
    plan = Plan((HAUL, BOTH))
    assert (throughput(plain, plan), peak(stock_changes(plain, plan)[HUB])) == ({HUB: 3}, 5)


def test_a_pickup_alone_needs_no_truck_and_ignores_release_and_depot():
    alone = dict(demand=0, pickup=1, release=500, depot=1)
    assert faults(Plan((BOTH,)), east=alone, west=alone, truck=dict(count=0)) == ""


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (dict(east=dict(depot=0, release=20), depot=dict(opens=20)), ""),
        (dict(east=dict(release=21)), "takes the parcel of C0, released at 00:21"),
        (dict(depot=dict(opens=21)), "takes the parcel of C0, released at 00:21"),
        (dict(east=dict(depot=1)), "no truck brings the parcel of C0 to H0"),
        (dict(hub=dict(depot=0, capacity=1)), "needs 2 and its capacity is 1"),
    ],
)
def test_a_yard_has_its_depots_parcels_with_no_truck_and_no_storage(changes, words):
    found = faults(Plan((BOTH,)), **{"hub": dict(depot=0, storage=0), "truck": dict(count=0)} | changes)
    assert words in found and bool(found) == bool(words)


def test_a_truck_may_bring_another_depots_parcel_to_a_yard():
    haul = replace(HAUL, calls=(Call(HUB, 15, (EAST,)),))
    assert faults(Plan((haul, BOTH)), hub=dict(depot=1, storage=1), east=dict(depot=0)) == ""


def test_the_totals_split_the_cost_and_pay_for_the_break():
    van = dict(fixed_cost=40, cost_km=0.5, cost_hour=60)
    found = totals(problem(van=van, hub=dict(fixed_cost=7), east=dict(pickup=3)), resting((38, 48)))
    assert (found.vehicle_cost, found.km_cost, found.hour_cost, found.hub_cost) == (40, 27, 38, 7)
    assert (found.cost, found.hours, found.returns) == (112, pytest.approx((25 + 38) / 60), 3)


def test_one_customer_of_higher_priority_outranks_any_number_of_others():
    ranked = make_problem([place(0)], [], [place(1, priority=2), place(2), place(3)], direct="any")

    def serving(*customers):
        calls = tuple(Call(customer, customer) for customer in customers)
        return Plan((Route(vehicle=0, type=0, base=0, leave=0, calls=calls, back=9),))

    assert totals(ranked, serving(1)).rank == (-1, 0, 2, 0, 1)
    assert (
        totals(ranked, serving(1, 2)).rank
        < totals(ranked, serving(1)).rank
        < totals(ranked, serving(2, 3)).rank
    )


def test_the_reason_for_not_fitting_names_only_limits_that_concern_the_customer():
    cold = replace(VAN, id="cold", count=1, max_stops=1)
    customers = [place(14, priority=1), place(7, needs={"cold"}), place(8)]
    short = make_problem([place(0), place(-1)], [place(10)], customers, (TRUCK, cold, replace(VAN, count=1)))
    routes = (FIRST, replace(SECOND, vehicle=2, type=2, calls=(Call(5, 53),)))
    assert unserved_list(short, assess(short), routes)[0].reason == (
        "Could be served, but did not fit this fleet: it needs the skill cold; "
        "all 1 of type cold are in use; max_stops of cold is 1; customers of higher priority go first."
    )


def test_long_and_unbroken_shifts_carry_warnings():
    def warnings(hours, *breaks):
        return shift_warnings(problem(), Plan((HAUL, replace(FIRST, back=20 + 60 * hours)), breaks=breaks))

    assert warnings(6) == warnings(10, Break(1, 26, 32)) == []
    assert warnings(6.5) == [
        "1 shift lasts over 6 h with no break (up to 6.5 h). Set break_min and break_h for van in `vehicles`."
    ]
    assert warnings(11, Break(1, 26, 32)) == [
        "1 shift lasts over 10 h (up to 11.0 h). Set max_hours for van in `vehicles`."
    ]
