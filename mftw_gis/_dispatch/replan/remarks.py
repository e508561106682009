"""What a dispatcher must know of a changed plan, beyond its table of changes."""

from collections import Counter
from collections.abc import Iterator

from mftw_gis._dispatch.replan.earlier import Earlier
from mftw_gis._dispatch.replan.past import Past
from mftw_gis._dispatch.replan.wishes import Wishes
from mftw_gis._model.clock import clock
from mftw_gis._model.problem import Problem
from mftw_gis._model.wording import counted, some


def remarks(problem: Problem, earlier: Earlier, wishes: Wishes, past: Past) -> Iterator[str]:
    if past.now > 0:
        yield f"All that had begun by {clock(past.now)} is taken to have gone as planned."
    if wishes.absent:
        yield f"Out of service, in later changes too until --restore: {some(wishes.absent)}."
    for route, parcels in Counter(past.brought_back.values()).items():
        yield (
            f"{route.name} is taken to be back at {problem.ids[route.base]} by {clock(route.back)} with "
            f"{counted(parcels, 'undelivered parcel')}. They cannot go out again sooner."
        )
    if anew := sorted(past.sent_anew & earlier.customers):
        names = some(problem.ids[customer] for customer in anew)
        yield f"Sent anew from the depot, since what was loaded no longer fits the order: {names}."
    routes = earlier.plan.routes
    lost = {earlier.type_ids[route.type] for route in routes if route.type >= len(problem.vehicles)}
    lost |= {earlier.ids[route.base] for route in routes if not earlier.is_known(route.base)}
    if lost:
        yield (
            f"The case no longer has {some(sorted(lost))}, so those vehicles are replaced. "
            "If the plan was made with --vehicles, --hubs or --depots, give that again."
        )
    if problem.settings.method != "joint":
        yield f"The joint search makes every change, so method={problem.settings.method} has no effect."
