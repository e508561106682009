"""What regions that are searched side by side may each use of the fleet and the hubs."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from mftw_gis._model.arrays import Bools, Floats, Ints
from mftw_gis._model.ledger import charger_changes, peak
from mftw_gis._model.problem import Hub
from mftw_gis._solvers.joint.divided.regions import Region
from mftw_gis._solvers.joint.divided.survey import Survey, is_contended, may_queue


class Share(NamedTuple):
    # For each vehicle type, how many more may be used.
    spare: Floats
    # With the limits on the region's own vans and their loads, and no rent where others pay it.
    hubs: list[Hub]
    is_usable: Bools


def shares(
    survey: Survey,
    batch: Sequence[Region],
    later: Sequence[Region],
    hub_of: Ints,
    is_allowed: Bools,
    rng: np.random.Generator,
) -> list[Share]:
    """A part of what is spare is kept back for the `later` regions' waiting customers.

    `hub_of` has each place's likeliest hub, and `is_allowed` tells the hubs that may be opened.
    """
    problem, hubs = survey.problem, list(survey.problem.hubs.values())
    unplanned = np.concatenate([np.zeros(0, int), *(region.waiting for region in later)])
    groups = [
        *(region.vans for region in batch),
        sorted(set(survey.vans).difference(*(r.vans for r in batch))),
    ]
    waiting = [*(region.waiting for region in batch), unplanned]
    vans, loads = np.array([_use_of_hubs(survey, group) for group in groups]).swapaxes(0, 1)
    wanted = np.array([_by_hub(survey, hub_of[customers]) for customers in waiting])
    # Where nobody waits, a region's claim on a hub is that of its vans, or else of its customers nearby.
    near = np.array([_by_hub(survey, hub_of[survey.customers_of(region.vans)]) for region in batch])
    claims = wanted + np.vstack([vans[:-1] + 1e-6 * near + 1e-9 * rng.random(near.shape), 0 * near[0]])
    capacity = loads + _parts([hub.capacity for hub in hubs] - loads.sum(axis=0), claims)
    max_evs = vans + _whole_parts([hub.max_evs for hub in hubs] - vans.sum(axis=0), claims, rng)
    plugged = np.array([_chargers_taken(survey, group) for group in groups])
    chargers = plugged + _whole_parts([hub.chargers for hub in hubs] - plugged.sum(axis=0), claims, rng)
    is_open = vans.sum(axis=0) > 0
    is_usable = is_open | _may_open(is_allowed & ~is_open, problem.max_hubs - is_open.sum(), claims[:-1], rng)
    is_free_for_all = ~np.array([is_contended(hub) for hub in hubs], bool)
    used = np.bincount([day[0].type for day in survey.days.values()], minlength=len(problem.vehicles))
    needs = np.array([*(len(region.waiting) + 1 for region in batch), len(unplanned)])[:, None]
    spare = _whole_parts([vehicle.count for vehicle in problem.vehicles] - used, needs + 0 * used, rng)

    def share(at: int) -> Share:
        own = [
            replace(
                hub,
                capacity=float(capacity[at, column]),
                max_evs=float(max_evs[at, column]),
                chargers=float(chargers[at, column]) if may_queue(hub) else inf if hub.chargers >= 1 else 0.0,
                fixed_cost=hub.fixed_cost * bool(vans[:, column].sum() == vans[at, column]),
            )
            for column, hub in enumerate(hubs)
        ]
        is_ours = is_free_for_all | (vans[at] > 0) | (claims[:-1].argmax(axis=0) == at)
        return Share(spare[at], own, is_usable & is_ours)

    return [share(at) for at in range(len(batch))]


def _by_hub(survey: Survey, places: Ints, weights: Floats | None = None) -> Floats:
    """Sums over the places that are hubs."""
    problem = survey.problem
    sums = np.bincount(np.maximum(places, 0), weights, problem.customers.start)
    return sums[len(problem.depots) :].astype(float)


def _use_of_hubs(survey: Survey, vans: Sequence[int]) -> tuple[Floats, Floats]:
    """How many of the vans work from each hub, and what they deliver."""
    bases = np.array([survey.base_of(van) for van in vans], int)
    loads = np.array([survey.problem.demand[survey.customers[van]].sum() for van in vans])
    return _by_hub(survey, bases), _by_hub(survey, bases, loads)


def _chargers_taken(survey: Survey, vans: Sequence[int]) -> Floats:
    """At each hub with a limit, the most at once."""
    hubs = survey.problem.hubs
    changes = charger_changes(
        survey.plan.of_vehicles({v for v in vans if may_queue(hubs[survey.base_of(v)])})
    )
    return np.array([peak(changes.get(place, ())) for place in hubs], float)


def _parts(spare: Floats, claims: Floats) -> Floats:
    """For each claimant and column."""
    limited = np.maximum(0, np.where(spare < inf, spare, 0))
    return np.where(spare < inf, limited * claims / claims.sum(axis=0), inf)


def _whole_parts(spare: Floats, claims: Floats, rng: np.random.Generator) -> Floats:
    """Lots decide who gets the odd ones."""
    whole = np.floor(np.maximum(0, np.where(spare < inf, spare, 0)))
    bounds = np.floor(_parts(whole, claims).cumsum(axis=0) + rng.random(len(spare)))
    return np.where(spare < inf, np.diff(np.minimum(bounds, whole), axis=0, prepend=0), inf)


def _may_open(is_candidate: Bools, room: int, claims: Floats, rng: np.random.Generator) -> Bools:
    """No more of the candidates than there is room for, those with waiting customers first."""
    order = np.argsort(rng.random(len(is_candidate)) - np.floor(claims).sum(axis=0), kind="stable")
    return np.isin(np.arange(len(is_candidate)), order[is_candidate[order]][: max(0, room)])
