"""A fair plan for the hubs that `max_hubs` chose.

Outliers are judged against all candidates. So a customer whom only an unchosen hub reaches is no outlier,
may not go by truck, and is left unserved. Once the other candidates are closed, that customer goes by truck.
"""

from collections.abc import Sequence
from dataclasses import replace

from mftw_gis._model.ledger import hubs_used
from mftw_gis._model.monitor import Monitor
from mftw_gis._model.result import Prepared
from mftw_gis._outputs.solved import Solved
from mftw_gis._pipeline import prepare
from mftw_gis._studies.effort import first_searches
from mftw_gis._studies.jobs import Job
from mftw_gis._studies.runs import Run
from mftw_gis._studies.searches import Searches
from mftw_gis._studies.seeding import carry_over


def settle_on_chosen_hubs(runs: Sequence[Run], searches: Searches, monitor: Monitor) -> list[Run]:
    """Returns the runs that were planned again."""
    wanted: dict[Run, tuple[Prepared, list[Job]]] = {}
    for run in runs:
        if run.result and _strands_customers(run.result):
            with run.failing_alone(monitor):
                narrowed = _with_chosen_hubs(run.result, monitor)
                wanted[run] = narrowed, first_searches(narrowed, carry_over(run.result, narrowed))
    searches.run("Planning with the chosen hubs", wanted)
    return list(wanted)


def _strands_customers(result: Solved) -> bool:
    problem, servable = result._prepared.problem, result._prepared.feasibility.servable
    chosen = [hub - len(problem.depots) for hub in hubs_used(problem, result._plan)]
    if problem.settings.direct != "outliers" or not 0 < len(chosen) == problem.settings.max_hubs:
        return False
    left = servable[[unserved.customer - problem.customers.start for unserved in result._plan.unserved]]
    return bool((left.any(axis=1) & ~left[:, chosen].any(axis=1)).any())


def _with_chosen_hubs(result: Solved, monitor: Monitor) -> Prepared:
    case, problem = result._prepared.case, result._prepared.problem
    chosen = "+".join(problem.ids[hub] for hub in sorted(hubs_used(problem, result._plan)))
    narrowed = replace(case, settings=replace(case.settings, open_hubs=chosen))
    return prepare(narrowed, monitor, result._prepared.router)
