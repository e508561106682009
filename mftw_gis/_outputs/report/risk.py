"""The report's section on delays."""

from typing import Any

from mftw_gis._outputs.delays.pace import LEG_SPREAD, SERVICE_SPREAD, TRAFFIC_SPREAD, Trial
from mftw_gis._outputs.delays.risk import (
    Layers,
    hand_overs,
    late_stops,
    overrun_shifts,
    risk_figures,
    with_risk,
)

_MOST_ROWS = 10
# A rarer mishap is no news.
_NOTABLE_CHANCE = 0.01
_LIMITS = {"max_hours": "longest shift", "tw_end": "end of its hours", "break_h": "time without a break"}


def replayed(layers: Layers) -> Layers:
    """A plan of the first release has not been replayed yet."""
    return layers if risk_figures(layers) else with_risk(layers, Trial())


def risk_section(layers: Layers) -> dict[str, Any]:
    """The context of `risk.html`."""
    late, closed = (late_stops(layers, customers=at_doors) for at_doors in (True, False))
    drops, shifts = hand_overs(layers), overrun_shifts(layers)
    tables = {
        "customers": late[late["on_time"] <= 1 - _NOTABLE_CHANCE],
        "drops": drops[drops["holds_up"] >= _NOTABLE_CHANCE],
        "shifts": shifts[shifts["overrun"] >= _NOTABLE_CHANCE].replace({"over_rule": _LIMITS}),
        "bases": closed[closed["on_time"] <= 1 - _NOTABLE_CHANCE],
    }
    return {
        **risk_figures(layers),
        **{
            name: {"rows": table[:_MOST_ROWS].to_dict("records"), "more": max(0, len(table) - _MOST_ROWS)}
            for name, table in tables.items()
        },
        "spreads": {"traffic": TRAFFIC_SPREAD, "leg": LEG_SPREAD, "service": SERVICE_SPREAD},
    }
