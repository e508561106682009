"""A rough map of the places, drawn from travel alone, and its division into compact parts."""

import numpy as np

from mftw_gis._model.arrays import Floats, Ints
from mftw_gis._model.problem import Problem

_LANDMARKS = 32


def draw_map(problem: Problem, customers: Ints) -> Floats:
    """A point for each place, by landmark multidimensional scaling. Some customers are the landmarks."""
    landmarks = customers[:: max(1, len(customers) // _LANDMARKS)][:_LANDMARKS]
    km = np.full((len(landmarks), len(problem.ids)), np.inf)
    for travel in dict.fromkeys(problem.travel):
        known = np.flatnonzero(np.isin(landmarks, travel.places))
        if len(known):
            there = travel.block(travel.km, landmarks[known], travel.places)
            back = travel.block(travel.km, travel.places, landmarks[known]).T
            cells = np.ix_(known, travel.places)
            km[cells] = np.minimum(km[cells], (there + back) / 2)
    is_known = np.isfinite(km)
    # Places that no road joins lie far apart.
    squares = np.where(is_known, km, km.max(where=is_known, initial=0)) ** 2
    among = squares[:, landmarks]
    centred = among - among.mean(axis=0) - among.mean(axis=1, keepdims=True) + among.mean()
    spreads, axes = np.linalg.eigh(-centred / 2)
    scaled = axes[:, -2:] / np.sqrt(np.maximum(spreads[-2:], 1e-9))
    # Rounded, so that the last digits of a linear algebra library do not decide a border.
    return np.round((among.mean(axis=1, keepdims=True) - squares).T @ scaled / 2, 6)


def split(points: Floats, weights: Floats, count: int, rng: np.random.Generator) -> list[Ints]:
    """The rows in up to `count` parts of about equal weight, by straight cuts in chance directions."""

    def cut(rows: Ints, parts: int) -> list[Ints]:
        if parts == 1 or len(rows) <= 1:
            return [rows] if len(rows) else []
        # The wider of two directions keeps the parts from growing long and thin.
        along = max(rng.normal(size=(2, points.shape[1])), key=lambda way: _spread(points[rows], way))
        rows = rows[np.argsort(points[rows] @ along, kind="stable")]
        totals, fewer = weights[rows].cumsum(), parts // 2
        at = 1 + int(np.abs(totals[:-1] - totals[-1] * fewer / parts).argmin())
        return cut(rows[:at], fewer) + cut(rows[at:], parts - fewer)

    return cut(np.arange(len(points)), max(1, count))


def _spread(points: Floats, direction: Floats) -> float:
    return float((points @ direction).std() / np.linalg.norm(direction))
