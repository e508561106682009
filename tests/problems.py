"""Problems for the solvers' and the checker's tests, with no files and no roads."""

from dataclasses import replace
from math import inf

import numpy as np

from mftw_gis._model.energy import with_effort
from mftw_gis._model.fleet import VehicleType
from mftw_gis._model.problem import Hub, Problem
from mftw_gis._model.settings import Settings
from mftw_gis._model.travel import Travel

TRUCK = VehicleType(id="truck", kind="cv", profile="truck", cost_km=1)
VAN = VehicleType(id="van", kind="ev", profile="van", cost_km=1, kwh_per_km=1)


_ARRAYS = ("opens", "closes", "service", "demand", "volume", "pickup", "release", "priority")


def place(x, y=0, *, windows=(), needs=(), depot=None, **values):
    """`depot` is a place number, for a customer or a hub. Other names are the arrays' or a Hub's."""
    given = dict.fromkeys(_ARRAYS, 0) | dict(closes=1000, demand=1) | values
    if windows:
        given |= dict(opens=windows[0][0], closes=windows[-1][1])
    hub = {name: value for name, value in values.items() if name not in _ARRAYS} | dict(depot=depot)
    return given | dict(xy=(x, y), windows=tuple(windows), needs=frozenset(needs), depot=depot, hub=hub)


def make_problem(depots, hubs, customers, vehicles=(TRUCK, VAN), **settings):
    """Straight lines at one km a minute. Ids are D0…, H0…, C0…; places come from `place`."""
    places = [*depots, *hubs, *customers]
    xy = np.array([p["xy"] for p in places], float)
    km = np.linalg.norm(xy[:, None] - xy, axis=2).astype(np.float32)
    settings = Settings(**{"workers": 1, **settings})
    travel = with_effort(Travel(np.arange(len(places)), km, km), settings)
    columns = {name: np.array([p[name] for p in places], float) for name in _ARRAYS}
    first_customer = len(depots) + len(hubs)
    columns["demand"][:first_customer] = 0
    orders = list(enumerate(customers, first_customer))
    groups = zip("DHC", (depots, hubs, customers), strict=True)
    return Problem(
        ids=tuple(f"{letter}{n}" for letter, group in groups for n in range(len(group))),
        depots=range(len(depots)),
        hubs={len(depots) + n: Hub(**hub["hub"]) for n, hub in enumerate(hubs)},
        customers=range(first_customer, len(places)),
        vehicles=tuple(vehicles),
        travel=(travel,) * len(vehicles),
        settings=settings,
        windows={n: order["windows"] for n, order in orders if len(order["windows"]) > 1},
        needs={n: order["needs"] for n, order in orders if order["needs"]},
        depot={n: order["depot"] for n, order in orders if order["depot"] is not None},
        **columns,
    )


def random_problem(seed, customers=25, *, chance=0.5, day=0.0, **settings):
    """Each rule is switched on with the given chance, and each of the working day's with the chance `day`.

    Legs are lopsided, and a few have no road.
    """
    rng = np.random.default_rng(seed)

    def maybe(low, high, otherwise=inf):
        return float(rng.integers(low, high + 1)) if rng.random() < chance else otherwise

    def spot(**values):
        return place(*rng.uniform(0, 30, 2), **values)

    def customer():
        opens = maybe(0, 400, 0)
        load = dict(demand=rng.integers(0, 10), volume=rng.integers(0, 5))
        return spot(opens=opens, closes=opens + maybe(20, 200), service=rng.integers(0, 8), **load)

    def hub():
        return spot(
            opens=maybe(0, 60, 0),
            closes=maybe(450, 620, 600),
            service=rng.integers(0, 15),
            capacity=maybe(2 * customers, 5 * customers),
            storage=maybe(15, 60),
            max_evs=maybe(1, 3),
            chargers=maybe(0, 2),
            charger_kw=float(rng.choice([3, 11, 50])),
            fixed_cost=maybe(5, 50, 0),
        )

    def vehicle(name, base, size):
        return replace(
            base,
            id=name,
            count=maybe(1, 4),
            capacity=size * rng.integers(10, 30),
            volume=size * maybe(6, 15),
            fixed_cost=maybe(10, 80, 0),
            cost_km=size * rng.uniform(0.1, 0.5),
            cost_hour=maybe(1, 20, 0),
            max_hours=maybe(3, 8),
            max_trips=maybe(1, 3),
            load_min=maybe(1, 10, 0),
        )

    def electric(van):
        return replace(van, battery=rng.uniform(6, 14), reserve=maybe(1, 2, 0), kwh_per_km=0.2)

    fleet = [vehicle(f"truck{n}", TRUCK, 3) for n in range(int(maybe(2, 2, 1)))]
    fleet += [electric(vehicle(f"van{n}", VAN, 1)) for n in range(int(maybe(2, 2, 1)))]
    drawn = {
        "direct": ["outliers", "any", "never"][rng.integers(3)],
        "energy_model": "detailed" if rng.random() < chance else "distance",
        "max_hubs": int(rng.integers(1, 4)) if rng.random() < chance else None,
    }
    depots = [
        spot(opens=maybe(0, 30, 0), closes=600, service=maybe(1, 10, 0)) for _ in range(rng.integers(1, 3))
    ]
    hubs = [hub() for _ in range(rng.integers(2, 5))]
    orders = [customer() for _ in range(customers)]
    if day:
        fleet = _add_working_day(np.random.default_rng([seed, 1]), day, depots, hubs, orders, fleet)
    problem = make_problem(depots, hubs, orders, fleet, **drawn | settings)

    def lopsided():
        straight = problem.travel[0]
        km = straight.km * rng.uniform(1, 1.4, straight.km.shape)
        km[(rng.random(km.shape) < 0.01 * chance) & (km > 0)] = inf
        minutes, climb = km * rng.uniform(1, 2, km.shape), rng.uniform(0, 3, km.shape) * km
        matrices = (matrix.astype(np.float32) for matrix in (km, minutes, climb))
        return with_effort(Travel(straight.places, *matrices), problem.settings)

    return replace(problem, travel=tuple(lopsided() for _ in fleet))


def _add_working_day(rng, chance, depots, hubs, orders, fleet):
    """Changes the places, and returns the fleet. A rule that is on binds some of the rows, not all."""

    def some(rows, share):
        return [row for row in rows if rng.random() < share] if rng.random() < chance else []

    def whole(low, high):
        return float(rng.integers(low, high + 1))

    def subset(words, least):
        return frozenset(rng.choice(words, rng.integers(least, len(words) + 1), replace=False).tolist())

    for order in some(orders, 0.35):
        edges = np.cumsum([whole(0, 150), *(whole(15, 110) for _ in range(rng.choice([3, 5])))]).tolist()
        order.update(
            windows=tuple(zip(edges[::2], edges[1::2], strict=True)), opens=edges[0], closes=edges[-1]
        )
    for order in some(orders, 0.3):
        order.update(pickup=whole(1, 9), demand=order["demand"] * rng.integers(2))
    for order in some(orders, 0.3):
        order["release"] = whole(10, 200)
    for order in some(orders, 0.4):
        order["priority"] = whole(-1, 2)
    for order in some(orders, 0.3):
        order["depot"] = int(rng.integers(len(depots)))
    for hub in some(hubs, 0.35):
        hub["hub"]["depot"] = int(rng.integers(len(depots)))
    changes = [{} for _ in fleet]
    for order in (choosy := some(orders, 0.2)):
        order["needs"] = subset(["cold", "lift"], 1) if rng.random() < 0.8 else frozenset({fleet[-1].id})
    for change in changes if choosy else []:
        change["skills"] = subset(["cold", "lift"], 0) | subset(["cold", "lift"], 0)
    for change in some(changes, 0.6):
        change.update(tw_start=whole(0, 120), tw_end=whole(350, 600))
    for change in some(changes, 0.8):
        change.update(break_min=whole(10, 45), break_h=whole(3, 16) / 4)
    for change in some(changes, 0.6):
        change["max_stops"] = whole(2, 10)
    for change, vehicle in some(list(zip(changes, fleet, strict=True)), 0.5):
        letter, bases = ("H", hubs) if vehicle.is_van else ("D", depots)
        change["base"] = subset([f"{letter}{n}" for n in range(len(bases))], 1)
    return [replace(vehicle, **change) for vehicle, change in zip(fleet, changes, strict=True)]
