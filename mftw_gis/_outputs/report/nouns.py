"""What vehicles are called, since a cargo bike is no van."""

from collections.abc import Iterable, Mapping

import pandas as pd

from mftw_gis._outputs.report.words import listed

_NOUNS = {
    "ev": {"cargo_bike": "cargo bike", "van": "van", "truck": "electric truck"},
    "cv": {"cargo_bike": "cargo bike", "van": "diesel van", "truck": "truck"},
}


def noun_for(kind: str, profile: str) -> str:
    """An edited plan may have any profile."""
    return _NOUNS[kind].get(profile, "van" if kind == "ev" else "truck")


def vans_called(profiles: Iterable[str]) -> str:
    """Electric vehicles in the plural: `cargo bikes and vans`."""
    return listed(sorted({f"{noun_for('ev', profile)}s" for profile in profiles})) or "vans"


def van_of(layers: Mapping[str, pd.DataFrame]) -> str:
    """One of a plan's electric vehicles. Where they are of several kinds, `van` stands for any."""
    fleet = layers["vehicles"]
    nouns = {noun_for("ev", profile) for profile in fleet["profile"][fleet["kind"] == "ev"]}
    return nouns.pop() if len(nouns) == 1 else "van"


def vans_of(layers: Mapping[str, pd.DataFrame]) -> str:
    """Those that a plan uses."""
    fleet = layers["vehicles"]
    return vans_called(fleet["profile"][fleet["kind"] == "ev"])
