"""Cases that count as large because `divide_above` is small."""

import numpy as np
import pandas as pd

import mftw_gis


def scattered_layers(customers, hubs=4):
    chance = np.random.default_rng(0)

    def places(prefix, count, **columns):
        points = {"lon": 6 + chance.random(count) / 12, "lat": 50 + chance.random(count) / 20}
        return pd.DataFrame({"id": [f"{prefix}{n}" for n in range(count)], **points, **columns})

    fleet = {"id": ["truck", "van"], "kind": ["cv", "ev"], "count": [20, 99], "capacity": [150, 12]}
    return {
        "depots": places("D", 1, tw_start="07:00", tw_end="12:00"),
        "hubs": places("H", hubs),
        "customers": places("C", customers, service_min=8),
        "vehicles": pd.DataFrame(fleet | {"fixed_cost": [50, 20], "cost_km": [0.8, 0.2]}),
    }


def scattered_case(customers=240, **settings):
    usual = {"roads": "straight", "iterations": 3000, "workers": 2, "divide_above": 100}
    return mftw_gis.read_case(**scattered_layers(customers), **usual | settings)


class Notes(mftw_gis.Monitor):
    def __init__(self):
        self.notes, self.done = [], []

    def note(self, text):
        self.notes.append(text)

    def progress(self, stage, done=None, best_cost=None):
        if stage == "Searching":
            self.done.append(done)

    def has(self, words):
        return any(words in note for note in self.notes)
