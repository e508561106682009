"""The columns of the working day, under their own names and under other products'."""

from math import inf

import pytest

from mftw_gis import Monitor
from mftw_gis._pipeline import prepare
from tests.inputs.cases import faults, notes, orders, read, windows

DEPOTS = "id,lon,lat\nD,6.13,50.78\nWest gate,6.05,50.77\n"
HUBS = "id,lon,lat,depot\nH,6.08,50.77,\nYard,6.13,50.78,D\n"
TWICE = ((480, 600), (900, 1020))


def fleet(header, *rows):
    """Vans V0, V1, … with more columns."""
    return f"id,kind,{header}\n" + "".join(f"V{number},ev,{row}\n" for number, row in enumerate(rows))


def test_every_rule_reaches_the_problem(tmp_path):
    customers = orders(
        "window,demand,pickup,needs,priority,release,depot",
        '8-10; 15-17,0,4,"Cold, lift",urgent,10:30,west gate',
        ",2,,,,,",
    )
    vehicles = fleet(
        "tw_start,tw_end,break_min,break_h,base,skills,max_stops", "07:00,15:00,30,4.5,H+Yard,cold lift,40"
    )
    case = read(tmp_path, customers, depots=DEPOTS, hubs=HUBS, vehicles=vehicles, roads="straight")
    problem = prepare(case, Monitor()).problem
    assert (problem.windows, problem.needs, problem.depot) == ({4: TWICE}, {4: {"Cold", "lift"}}, {4: 1})
    assert (problem.opens[4], problem.closes[4], problem.has_skills(0, 4)) == (480, 1020, True)
    columns = (problem.pickup, problem.priority, problem.release)
    assert [column[4:].tolist() for column in columns] == [[4, 0], [2, 0], [630, 0]]
    assert [hub.depot for hub in problem.hubs.values()] == [None, 0]
    (van,) = problem.vehicles
    assert (van.tw_start, van.tw_end, van.break_min, van.break_h, van.max_stops) == (420, 900, 30, 4.5, 40)
    assert van.base == {"H", "Yard"}


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("window", "08:00-10:00; 15:00-17:00"),
        ("window", '"15-17, 8-10"'),
        ("Zeitfenster", "8-10 Uhr und 15-17 Uhr"),
        ("window", "08:00-10:00 15:00-17:00"),
        ("window", "8-10am / 3-5pm"),
        ("window", "8-9; 8:30-10; 15-17;"),
        ("window", "2026-03-17 08:00-10:00; 15:00-17:00"),
        ("time_windows", '"[[28800, 36000], [54000, 61200]]"'),
        ("tw_start,tw_end,tw_start2,tw_end2", "480,600,900,1020"),
        ("window,tw_start2,tw_end2", "8-10,15:00,17:00"),
        (
            "TimeWindowStart1,TimeWindowEnd1,TimeWindowStart2,TimeWindowEnd2",
            "8:00 AM,10:00 AM,3:00 PM,5:00 PM",
        ),
        ("TimeWindow,TimeWind_1,TimeWind_2,TimeWind_3", "08:00,10:00,15:00,17:00"),
        ("Start,End,Start2,End2", "08:00,10:00,15:00,17:00"),
    ],
)
def test_several_windows(tmp_path, header, row):
    customers = read(tmp_path, orders(header, row)).customers
    assert (windows(customers), customers.windows[0]) == ([(480, 1020)], TWICE)


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("08:00,10:00,,", (480, 600)),
        ("08:00,10:00,00:00,00:00", (480, 600)),
        (",,15:00,17:00", (900, 1020)),
        ("08:00,10:00,10:00,", (480, inf)),
        ("2026-03-17 08:00,2026-03-17 10:00,2026-03-18 15:00,2026-03-18 17:00", (480, 600)),
    ],
)
def test_a_second_window_that_leaves_only_one(tmp_path, row, expected):
    customers = read(tmp_path, orders("tw_start,tw_end,tw_start2,tw_end2", row)).customers
    assert (windows(customers), customers.windows[0]) == ([expected], ())


def test_the_small_hours_belong_to_the_depots_night(tmp_path):
    case = read(
        tmp_path,
        orders("window,release", "22:30-23:00; 02:00-03:00,01:00"),
        depots="id,lon,lat,window\nD,6.13,50.78,22:00-06:00\n",
        vehicles=fleet("window", "01:00-05:00"),
    )
    assert (case.customers.windows[0], case.customers.release[0]) == (((1350, 1380), (1560, 1620)), 1500)
    assert (case.vehicles[0].tw_start, case.vehicles[0].tw_end) == (1500, 1740)


def test_priorities_in_words_and_numbers(tmp_path):
    case = read(tmp_path, orders("Priorität", "URGENT", "hoch", "", "Low", "7"))
    assert case.customers.priority.tolist() == [2, 1, 0, -1, 7]
    assert "The highest priority goes first: 7, 2, 1, 0, -1." in notes(case)


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("release (min)", ["12.5", "0"], [12.5, 0]),
        ("InboundArriveTime", ["10:30 AM", ""], [630, 0]),
        ("date,release", ["2026-03-17,2026-03-16 18:00", "2026-03-17,2026-03-18"], [0, 1440]),
    ],
)
def test_release_times(tmp_path, header, rows, expected):
    assert read(tmp_path, orders(header, *rows)).customers.release.tolist() == expected


@pytest.mark.parametrize(
    ("header", "rows", "expected"),
    [
        ("Order type,Weight (kg)", ["Delivery,100", "Pick-up,300"], [(100, 0), (0, 300)]),
        ("Order type,demand", ["Express,100", "Standard,300"], [(100, 0), (300, 0)]),
        ("DeliveryQuantities,PickupQuantities", ["5,2", ",3"], [(5, 2), (0, 3)]),
        ("pickup", ["", "3"], [(1, 0), (0, 3)]),
        ("Weight (kg),Pickup weight (g)", ["5,500"], [(5, 0.5)]),
    ],
)
def test_pickups(tmp_path, header, rows, expected):
    customers = read(tmp_path, orders(header, *rows)).customers
    assert list(zip(customers.demand, customers.pickup, strict=True)) == expected


def test_routes_and_orders_as_arcgis_names_them(tmp_path):
    vehicles = (
        "Name,StartDepotName,EarliestStartTime,LatestStartTime,MaxOrderCount,SpecialtyNames\n"
        "Van 1,D,8:00 AM,10:00 AM,30,Cold Lift\nTruck 1,West gate,,,,\nVan 2,West gate,,,,\n"
    )
    customers = orders("SpecialtyNames", "Cold Lift", "van 1", '"[1, 2]"')
    case = read(tmp_path, customers, depots=DEPOTS, hubs=HUBS, vehicles=vehicles)
    van = case.vehicles[0]
    assert (van.tw_start, van.tw_end, van.max_stops, van.skills) == (480, inf, 30, {"Cold", "Lift"})
    assert [vehicle.base for vehicle in case.vehicles] == [{"Yard"}, {"West gate"}, set()]
    assert case.customers.needs.tolist() == [{"Cold", "Lift"}, {"Van 1"}, {"1", "2"}]
    assert "Van 2 may start from any hub, since none is part of West gate." in notes(case)


def test_vans_alone_get_a_default_truck_unless_a_hub_is_part_of_a_depot(tmp_path):
    def kinds(**layers):
        return [vehicle.kind for vehicle in read(tmp_path, vehicles=fleet("count", "2"), **layers).vehicles]

    assert (kinds(), kinds(hubs=HUBS)) == (["ev", "cv"], ["ev"])


def test_doubtful_rules_are_noted(tmp_path):
    vehicles = fleet("break_min,break_h,max_hours", "30,4,10")
    said = notes(read(tmp_path, hubs="id,lon,lat,depot\nH,6.08,50.77,D\n", vehicles=vehicles))
    assert "H is 3.7 km from D, yet as a part of it gets its parcels with no truck" in said
    assert "With its one break, V0 works at most 8.5 h, not its 10 h." in said


@pytest.mark.parametrize(
    ("layer", "text", "field"),
    [
        ("customers", orders("Warehouse", "Berlin"), "depot"),
        ("customers", orders("Returns", "allowed"), "pickup"),
        ("customers", orders("Prio", "A"), "priority"),
        ("customers", orders("Types", "pallet"), "needs"),
        ("vehicles", fleet("Shift", "early"), "window"),
        ("vehicles", fleet("Standort", "Aachen"), "base"),
        ("vehicles", fleet("Break duration", "30"), "break_min"),
    ],
)
def test_a_column_that_only_sounds_like_a_rule_is_set_aside_with_a_note(tmp_path, layer, text, field):
    case = read(tmp_path, **{"vehicles": fleet("count", "1"), layer: text})
    assert f"is not used as {field}: " in notes(case)
    van, order = case.vehicles[0], case.customers.iloc[0]
    assert not any(
        (van.base, van.break_min, van.tw_start, order.depot, order.pickup, order.priority, order.needs)
    )


@pytest.mark.parametrize(
    ("layer", "text", "words"),
    [
        ("customers", orders("depot", "D9"), "row 2 (id 'A'): depot is 'D9': give the id of one depot (D)"),
        ("customers", orders("depot", "D9"), "if depot means something else, give --field customers.depot="),
        ("customers", orders("Warehouse", "D", "D9"), "row 3 (id 'B'): Warehouse is 'D9'"),
        (
            "customers",
            orders("priority", "soon"),
            "priority is 'soon': give a number, where higher goes first",
        ),
        ("customers", orders("pickup", "-1"), "pickup is '-1': it cannot be negative"),
        ("customers", orders("window", "8-10; later"), "give windows such as 08:00-10:00; 15:00-17:00"),
        ("customers", orders("window", "8-10; 16-15"), "the window ends at 15:00, before it starts at 16:00"),
        ("customers", orders("window", '"[480, 600]"'), "give one window"),
        ("customers", orders("release", "2026-03-16", "2026-03-17"), "as in --date 2026-03-17"),
        ("hubs", "id,lon,lat,depot\nH,6.08,50.77,X\n", "row 2 (id 'H'): depot is 'X': give the id of one"),
        ("hubs", "id,lon,lat,window\nH,6.08,50.77,8-10; 15-17\n", "Only customers may have several"),
        ("vehicles", fleet("base", "H+H9"), "row 2 (id 'V0'): base is 'H+H9': 'H9' is no hub. Choose from H"),
        (
            "vehicles",
            fleet("base", "D"),
            "a van starts from a hub. Name one, or add a hub whose `depot` is D",
        ),
        ("vehicles", "id,base\ntruck,H\n", "'H' is no depot. Choose from D"),
        ("vehicles", fleet("break_min", "30"), "row 2 (id 'V0'): break_min is '30': give break_h too"),
        ("vehicles", fleet("break_min,break_h", ",6"), "break_h is '6': give break_min too"),
        ("vehicles", fleet("break_min,break_h", "30,360"), "break_h is '360': give hours"),
        (
            "vehicles",
            fleet("tw_start,tw_end", "15:00,07:00"),
            "the shift ends at 07:00, before it starts at 15",
        ),
        ("vehicles", fleet("max_stops", "2.5"), "give a whole number"),
    ],
)
def test_a_contradictory_row_is_named_with_its_fix(tmp_path, layer, text, words):
    assert words in faults(tmp_path, **{layer: text})
