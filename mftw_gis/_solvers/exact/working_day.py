"""Constraints for the rules that the paper lacks. A problem without a rule gets none for it."""

from math import inf

from mftw_gis._solvers.exact.team import Team
from mftw_gis._solvers.exact.variables import BASE, down, up


def add_working_day(team: Team) -> None:
    for rule in (_supply, _departures, _pickups, _max_stops):
        rule(team)


def _supply(team: Team) -> None:
    """Skills, and one source for all the parcels of a trip."""
    cp, stops = team.cp, team.model.stops
    if not team.is_choosy:
        return
    for i, j, via, chosen in team.inner_arcs():
        for ours, theirs in zip(team.supplied[i], team.supplied[j], strict=True) if not via else ():
            cp.add(ours == theirs).only_enforce_if(chosen)
    for stop, supplied in zip(stops, team.supplied, strict=True):
        for fleet, chosen in zip(team.fleets, supplied, strict=True):
            if not fleet.admits(stop):
                cp.add(chosen == 0)


def _departures(team: Team) -> None:
    """A trip leaves after its parcels' release, and needs no break unless its last call alone does."""
    model, cp, fleet = team.model, team.cp, team.fleet
    is_capped = fleet.max_trip_minutes < fleet.max_minutes
    if not is_capped and not any(stop.release for stop in model.stops):
        return
    left = [cp.new_int_var(0, model.end, "") for _ in team.numbers]
    for i, j, via, chosen in team.inner_arcs():
        if not via:
            cp.add(left[j] <= left[i]).only_enforce_if(chosen)
    for k, stop in enumerate(model.stops):
        cp.add(left[k] <= model.start[k] - up(team.minutes[BASE, k])).only_enforce_if(team.begins[k])
        for supply, chosen in zip(team.fleets, team.supplied[k], strict=True) if stop.release else ():
            cp.add(left[k] >= up(supply.soonest_leave(stop) - model.zero)).only_enforce_if(chosen)
        alone = fleet.loading + team.minutes[BASE, k] + team.minutes[k, BASE]
        if is_capped and alone <= fleet.max_trip_minutes:
            away = model.start[k] + up(team.minutes[k, BASE]) - left[k]
            cp.add(away <= down(fleet.max_trip_minutes - fleet.loading)).only_enforce_if(team.ends[k])


def _pickups(team: Team) -> None:
    model, cp, capacity = team.model, team.cp, team.fleet.vehicle.capacity
    pickups = [up(stop.pickup) for stop in model.stops]
    if capacity == inf or not any(pickups):
        return
    collected = [cp.new_int_var(own, sum(pickups), "") for own in pickups]
    for i, j, via, chosen in team.inner_arcs():
        if not via:
            cp.add(collected[j] >= collected[i] + pickups[j]).only_enforce_if(chosen)
    for k, stop in enumerate(model.stops):
        on_leaving = model.load[k] - up(stop.load) + collected[k]
        cp.add(on_leaving <= down(capacity)).only_enforce_if(team.serves[k])


def _max_stops(team: Team) -> None:
    cp, most = team.cp, team.fleet.vehicle.max_stops
    doors = [int(stop.is_door) for stop in team.model.stops]
    if sum(doors) <= most:
        return
    served = [cp.new_int_var(door, sum(doors), "") for door in doors]
    for i, j, _, chosen in team.inner_arcs():
        cp.add(served[j] >= served[i] + doors[j]).only_enforce_if(chosen)
    for count, serves in zip(served, team.serves, strict=True):
        cp.add(count <= int(most)).only_enforce_if(serves)
