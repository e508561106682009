"""Whether one thing follows from another: times, loads, breaks and charges."""

from itertools import pairwise

import pandas as pd

from mftw_gis._model.clock import clock
from mftw_gis._outputs.contradictions.account import SLACK, Account, Found, differ, named
from mftw_gis._outputs.reading import planning_day
from mftw_gis._outputs.rows import grouped, rows_of
from mftw_gis._outputs.schema import Layer, table
from mftw_gis._outputs.timetable import Row

_MOMENTS = {"stops": ("arrive", "start", "leave"), "breaks": ("start", "end"), "charging": ("start", "end")}


def contradictions(account: Account) -> Found:
    for stops in account.trips.values():
        yield from _times(stops, with_driving=account.claims_validity)
        yield from _loads(stops)
    yield from _date_times(account)
    yield from _batteries(account)
    if account.claims_validity:
        for check in (_trips_in_turn, _windows, _hand_overs, _pauses):
            yield from check(account)


def _times(stops: list[Row], *, with_driving: bool) -> Found:
    for stop in stops:
        arrive, start, leave = (stop[f"{moment}_min"] for moment in _MOMENTS["stops"])
        if arrive > start + SLACK or start > leave + SLACK:
            yield (
                f"{named(stop)} arrives at {clock(arrive)}, starts at {clock(start)} and leaves at "
                f"{clock(leave)}"
            )
    for before, stop in pairwise(stops):
        driving = stop["leg_min"] if with_driving else 0
        if before["leave_min"] + driving > stop["start_min"] + SLACK:
            away = f", which is {driving:.1f} min away," if driving else ""
            yield (
                f"{named(stop)} starts at {clock(stop['start_min'])}, but the vehicle leaves "
                f"{before['place']}{away} at {clock(before['leave_min'])}"
            )


def _loads(stops: list[Row]) -> Found:
    for before, stop in pairwise(stops):
        if differ(before["load"] - stop["unloaded"] + stop["collected"], stop["load"]):
            yield (
                f"{named(stop)} comes with {before['load']:g}, unloads {stop['unloaded']:g} and collects "
                f"{stop['collected']:g}, but leaves with {stop['load']:g}"
            )


def _date_times(account: Account) -> Found:
    """QGIS offers the date-times for editing, and it is the minutes that we read."""
    for name, moments in _MOMENTS.items():
        layer = account.layers[name]
        fields = tuple(f"{moment}_{form}" for form in ("min", "at") for moment in moments)
        derived = table(
            Layer(None, fields), layer[list(fields[: len(moments)])], planning_day(account.layers)
        )
        for moment in moments:
            stated, due = layer[f"{moment}_at"], derived[f"{moment}_at"]
            is_off = ((stated - due).abs() > pd.Timedelta(seconds=2)) | (stated.isna() != due.isna())
            for row in is_off.to_numpy().nonzero()[0]:
                who = named(account.stops[row]) if name == "stops" else f"`{name}`: {layer['vehicle'][row]}"
                at, minutes = ("blank" if pd.isna(times[row]) else times[row] for times in (stated, due))
                yield f"{who} has {moment}_at {at}, but {moment}_min is {minutes}"


def _batteries(account: Account) -> Found:
    charges = grouped(rows_of(account.layers, "charging"), "vehicle")
    for vehicle, day in account.days.items():
        gained = sum(stop["kwh_left"] - last["kwh_left"] for last, stop in pairwise(day) if not stop["seq"])
        if gained > (charged := sum(charge["kwh"] for charge in charges[vehicle])) + SLACK:
            yield f"`stops`: {vehicle} gains {gained:.2f} kWh between trips, but `charging` has {charged:.2f}"


def _trips_in_turn(account: Account) -> Found:
    for day in account.days.values():
        for last, stop in pairwise(day):
            if not stop["seq"] and last["leave_min"] > stop["start_min"] + SLACK:
                yield (
                    f"{named(stop)} loads at {clock(stop['start_min'])}, but the trip before it ends at "
                    f"{clock(last['leave_min'])}"
                )


def _windows(account: Account) -> Found:
    for stop in account.stops:
        if stop["role"] != "customer" or stop["start_min"] <= account.now:
            continue
        if stop["start_min"] < stop["open_min"] - SLACK or stop["start_min"] > stop["close_min"] + SLACK:
            yield f"{named(stop)} starts at {clock(stop['start_min'])}, outside its own window"


def _hand_overs(account: Account) -> Found:
    drops = {(stop["route_id"], stop["seq"]): stop for stop in account.stops if stop["role"] == "hub"}
    for loading, *calls in account.trips.values():
        for stop in calls:
            drop = drops.get((stop["supply"], stop["supply_seq"]))
            if drop and (
                drop["place"] != loading["place"] or drop["leave_min"] > loading["start_min"] + SLACK
            ):
                yield (
                    f"{named(stop)} is loaded at {loading['place']} at {clock(loading['start_min'])}, but "
                    f"{drop['vehicle']} has its parcel unloaded at {drop['place']} by "
                    f"{clock(drop['leave_min'])}"
                )


def _pauses(account: Account) -> Found:
    """One that is history may have been for a trip that has since been called off."""
    for name in ("breaks", "charging"):
        for pause in (row for row in rows_of(account.layers, name) if not row["start_min"] <= account.now):
            gaps = pairwise(account.days.get(pause["vehicle"], []))
            if not any(
                _fits(pause, last, stop) for last, stop in gaps if name == "breaks" or not stop["seq"]
            ):
                span = f"{clock(pause['start_min'])} to {clock(pause['end_min'])}"
                yield f"`{name}`: by its stops, {pause['vehicle']} is not free from {span}"


def _fits(pause: Row, last: Row, stop: Row) -> bool:
    free, due, minutes = (
        last["leave_min"] - SLACK,
        stop["start_min"] + SLACK,
        pause["end_min"] - pause["start_min"],
    )
    return free <= pause["start_min"] <= pause["end_min"] <= due and minutes + stop["leg_min"] <= due - free
