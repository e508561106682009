"""What a plan's `summary` table records of its baselines, and the saving against them."""

import math
from collections.abc import Mapping

import pandas as pd

from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.reading import summary_of
from mftw_gis._outputs.summary import as_text


def with_baselines(layers: Layers, sections: Mapping[str, Mapping[str, object]]) -> Layers:
    """The sections are `baseline`, for trucks alone, and `depot`. They replace any of their names."""
    layers = _with_sections(layers, sections)
    known = {part: amount for part, amount in saving_of(layers).items() if amount is not None}
    return _with_sections(layers, {"saving": known})


def recorded(layers: Layers, section: str) -> dict[str, str]:
    """Without the section's name in front of the keys."""
    return {key.removeprefix(f"{section}_"): value for key, value in summary_of(layers, section).items()}


def hubs_in_use(layers: Layers) -> int:
    """One that is part of a depot is no further site, and does not count."""
    hubs = layers["hubs"]
    return int(((hubs["used"] == 1) & (hubs["depot"].fillna("") == "")).sum())


def saving_of(layers: Layers) -> dict[str, float | None]:
    ours, trucks, depot = (recorded(layers, section) for section in ("total", "baseline", "depot"))
    if not hubs_in_use(layers):
        return {"total": _gain(trucks, ours), "vehicles": None, "hubs": None}
    return {"total": _gain(trucks, ours), "vehicles": _gain(trucks, depot), "hubs": _gain(depot, ours)}


def _gain(before: Mapping[str, str], after: Mapping[str, str]) -> float | None:
    """Plans that serve different numbers of customers do not compare."""
    old, new = (float(pd.to_numeric(plan.get("cost", ""), errors="coerce")) for plan in (before, after))
    compares = before.get("served") == after.get("served") and math.isfinite(old - new)
    return round(old - new, 4) if compares else None


def _with_sections(layers: Layers, sections: Mapping[str, Mapping[str, object]]) -> Layers:
    rows = [
        (f"{section}_{key}", as_text(value), section)
        for section, values in sections.items()
        for key, value in values.items()
    ]
    added = pd.DataFrame(rows, columns=["key", "value", "section"], dtype=object)
    kept = layers["summary"][~layers["summary"]["section"].isin(list(sections))]
    leading = kept["section"].isin(["file", "total", "baseline", "depot"])
    return layers | {"summary": pd.concat([kept[leading], added, kept[~leading]], ignore_index=True)}
