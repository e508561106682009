"""What a reader must know so as not to misread a study's figures."""

from collections import Counter
from collections.abc import Iterator, Sequence

from mftw_gis._outputs.report.words import counted, number
from mftw_gis._studies.figures import hub_ids
from mftw_gis._studies.runs import Run
from mftw_gis._studies.seeding import is_tighter


def caveats(runs: Sequence[Run], narrowed: Sequence[Run]) -> list[str]:
    solved = [run for run in runs if run.result]
    found = [f"{run.label or 'The plan'}: {run.status}" for run in runs if run.status != "done"]
    if narrowed:
        found.append(
            f"In {counted(len(narrowed), 'scenario')} the chosen hubs cannot reach everyone. Each was "
            "planned again with those hubs alone, so that trucks serve the rest, who count as outliers."
        )
    case = solved[0].solved._prepared.case
    if not case.planar and not any(vehicle.cost_hour for vehicle in case.vehicles):
        found.append(
            "No vehicle has a cost_hour, so drivers' pay counts only if it is in the fixed_cost. Set it "
            "before you rely on the hours."
        )
    for run in solved:
        found += _missed_without_hubs(run) if run.is_baseline else _looser_yet_worse(run, solved)
    return found


def _missed_without_hubs(baseline: Run) -> Iterator[str]:
    problem, plan = baseline.solved._prepared.problem, baseline.solved._plan
    if plan.unserved:
        commonest = Counter(left.code for left in plan.unserved).most_common(1)[0][0]
        example = next(left for left in plan.unserved if left.code == commonest)
        count = counted(len(plan.unserved), "customer")
        yield f"{baseline.label}: {count} unserved. For {problem.ids[example.customer]}: {example.reason}"


def _looser_yet_worse(run: Run, runs: Sequence[Run]) -> Iterator[str]:
    tighter = [other for other in runs if is_tighter(other, run)]
    rival = min(tighter, key=lambda other: other.solved._totals.rank, default=run)
    ours, theirs = run.solved._totals, rival.solved._totals
    if theirs.rank[:-2] >= ours.rank[:-2]:
        return
    if theirs.served > ours.served:
        gap = f"serves {counted(theirs.served - ours.served, 'customer')} fewer"
    elif theirs.served_by_priority > ours.served_by_priority:
        gap = "serves fewer customers of high priority"
    else:
        gap = f"costs {number(ours.cost - theirs.cost, 2)} more to run"
    lost = (
        rival.solved._prepared.feasibility.outliers.keys() - run.solved._prepared.feasibility.outliers.keys()
    )
    if lost and run.solved._prepared.problem.settings.direct == "outliers":
        why = (
            f"{counted(len(lost), 'customer')} that a truck may serve there must go by van here, because "
            "direct=outliers keeps trucks from anyone whom a hub can reach. Try direct=any"
        )
    elif hub_ids(run.solved) != hub_ids(rival.solved):
        why = "it settled on other hubs, for which that plan is not valid"
    else:
        why = "that plan is not valid under its rules"
    yield f"{run.label} is looser than {rival.label} and yet {gap}: {why}."
