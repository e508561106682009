"""A town with a break, pickups, a second window and a hub at the depot, and a plan worked out by hand.

It lies on the grid of `town`.

    depot D (0, 0) with the hub Yard      hub H (4, 0)
    van-01 leaves Yard, delivers to and collects from a (0, 3), rests there, and collects from b (4, 3)
    the truck drops at H, and van-02 takes that parcel to c (4, -3) and brings a pickup back
"""

import pandas as pd
import pyogrio

from mftw_gis import Monitor, read_case
from mftw_gis._model.plan import Break, Call, Plan, Route
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare
from tests.outputs.town import SETTINGS, TRUCK, VAN, points

YARD_TRIP = Route(vehicle=1, type=1, base=1, leave=485, calls=(Call(3, 488), Call(4, 540)), back=547)
PLAN = Plan(
    routes=(
        Route(vehicle=0, type=0, base=0, leave=490, calls=(Call(2, 494, parcels=(5,)),), back=508),
        YARD_TRIP,
        Route(vehicle=2, type=1, base=2, leave=509, calls=(Call(5, 512),), back=517),
    ),
    breaks=(Break(1, 490, 510),),
)


def write_case(path, *, van=None, orders=None, yard="D"):
    """`van` and `orders` replace columns."""
    hours = {"tw_start": "08:00", "tw_end": "18:00", "service": 10}
    columns = {"demand": [10, 0, 20], "pickup": [4, 6, 3], "window": [None, "08:00-08:05; 09:00-10:00", None]}
    day = {"load_min": 5, "break_min": 20, "break_h": 0.75, "skills": "cold"}
    layers = {
        "depots": points([(0, 0)], id=["D"], **hours),
        "hubs": points([(0, 0), (4, 0)], id=["Yard", "H"], depot=[yard, None], fixed_cost=[0, 7], **hours),
        "customers": points([(0, 3), (4, 3), (4, -3)], id=list("abc"), service=2, **columns | (orders or {})),
        "vehicles": pd.DataFrame([TRUCK, VAN | day | (van or {})]),
        "settings": pd.DataFrame(SETTINGS.items(), columns=["key", "value"]),
    }
    for name, frame in layers.items():
        pyogrio.write_dataframe(frame, path, layer=name, VERSION="1.2")
    return path


def result_for(path, plan=PLAN):
    return Solved(prepare(read_case(path), Monitor()), plan)
