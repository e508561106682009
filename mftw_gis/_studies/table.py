"""The table of a study."""

from collections.abc import Sequence

import pandas as pd

from mftw_gis._studies.advice import Advice
from mftw_gis._studies.figures import fair, figures_of, hub_ids, noise_of
from mftw_gis._studies.options import Option
from mftw_gis._studies.runs import Run

COLUMNS = (
    *("outliers", "unserved", "evs", "cvs", "ev_distance", "cv_distance", "hubs", "cost", "kwh", "co2_kg"),
    *("peak_chargers", "peak_storage", "distance", "capital", "capital_day", "total_day"),
)
_TRUCKS_COLUMNS = ("unserved", "cvs", "distance", "co2_kg", "cost", "total_day")


def study_table(runs: Sequence[Run], advice: Advice | None) -> pd.DataFrame:
    """A row for each scenario. The figures of one that has no plan are blank."""
    return pd.DataFrame([_row(run, advice) for run in runs], dtype=object)


def _row(run: Run, advice: Advice | None) -> dict[str, object]:
    ours, trucks, depot = (
        figures_of([each]) if each and each.result else {}
        for each in (run, fair(run.trucks), fair(run.depot))
    )
    if not ours or any(depot.get(name, 0) > ours[name] for name in ("outliers", "unserved")):
        depot = {}
    return (
        {f"{key}_file" if key in COLUMNS else key: value for key, value in run.scenario.typed.items()}
        | {name: _cell(ours.get(name)) for name in COLUMNS}
        | {f"baseline_{name}": _cell(trucks.get(name)) for name in _TRUCKS_COLUMNS}
        | {"hub_ids": "+".join(hub_ids(run.result)) if run.result else "", "plan": run.files.get("plan", "")}
        | {"status": run.status}
        # New columns go last, for scripts that count them.
        | {"hours": _cell(ours.get("hours")), "baseline_hours": _cell(trucks.get("hours"))}
        | {f"depot_{name}": _cell(depot.get(name)) for name in ("cost", "total_day", "hours")}
        | {"noise": _cell(noise_of(run) if run.result else None), "searches": len(run.found)}
        | {"fleet": Option((run,)).fleet if run.result else "", "report": run.files.get("report", "")}
        | {"verdict": advice.verdict_on(run) if advice else ""}
    )


def _cell(value: float | None) -> float | None:
    return value if value is None else int(value) if value % 1 == 0 else round(value, 4)
