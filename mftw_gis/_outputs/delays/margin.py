"""Whether a plan holds on the slow day that its `margin` is meant for."""

import pandas as pd

from mftw_gis._model.plan import Plan
from mftw_gis._model.problem import Problem
from mftw_gis._outputs.delays.pace import Trial
from mftw_gis._outputs.delays.risk import Layers, late_stops, overrun_shifts, with_risk
from mftw_gis._outputs.places import hubs
from mftw_gis._outputs.schema import PLAN_LAYERS, table
from mftw_gis._outputs.timetable import Timetable, named_days


def margin_faults(problem: Problem, plan: Plan) -> list[str]:
    """For a plan that obeys the other rules."""
    margin = problem.settings.margin
    return faults_when_slower(timetable_layers(problem, plan), margin) if margin else []


def faults_when_slower(layers: Layers, slower: float) -> list[str]:
    slow, when = with_risk(layers, Trial(slower=slower, days=None)), f"if all takes {slower:g} % longer"
    late = [stop for at_doors in (True, False) for stop in late_stops(slow, customers=at_doors).itertuples()]
    return [
        *(f"{when}, {stop.vehicle} is {stop.late_min:g} min late at {stop.place}" for stop in late),
        *(
            f"{when}, {shift.vehicle} works {shift.over_min:g} min past its {shift.over_rule}"
            for shift in overrun_shifts(slow).itertuples()
        ),
    ]


def timetable_layers(problem: Problem, plan: Plan) -> Layers:
    """Only what a replay reads, which takes no streets."""
    timetable = Timetable(problem, list(named_days(problem, plan)))
    rows = {name: getattr(timetable, name) for name in ("stops", "vehicles", "charging", "breaks")}
    rows["hubs"] = list(hubs(problem, plan, timetable))
    rows["summary"] = [{"key": "now", "value": str(plan.now), "section": "file"}]
    return {name: table(PLAN_LAYERS[name], own, pd.Timestamp(0)) for name, own in rows.items()}
