"""Where a plan's rows disagree, as they do after an edit by hand.

This needs only the plan, and asks only that it tell one story. Whether that story obeys the case is for
`verify` to say.
"""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path

from mftw_gis._model.errors import InputError
from mftw_gis._outputs.contradictions import membership, points, sequence
from mftw_gis._outputs.contradictions.account import Account, blanks
from mftw_gis._outputs.layers import Layers
from mftw_gis._outputs.stored import PlanOrFile, layers_of

_MOST_NAMED = 12


def agreeing_layers(plan: PlanOrFile, names: Sequence[str]) -> tuple[Layers, Path | None]:
    """As `layers_of`, for a plan that people are to work from. One that was never in a file is unedited."""
    layers, path = layers_of(plan, names)
    if path and (found := contradictions(layers)):
        more = [f"There are {len(found) - _MOST_NAMED:,} more."] if found[_MOST_NAMED:] else []
        raise InputError(
            f"{path} contradicts itself, as a plan does that has been edited by hand:",
            *(f"{each}." for each in found[:_MOST_NAMED]),
            *more,
            f'To keep the edits to its stops, time them anew: mftw-gis evaluate CASE "{path}" -o NEW.gpkg',
        )
    return layers, path


def contradictions(layers: Layers) -> list[str]:
    """Those that best name an edited row come first."""
    if found := list(blanks(layers)):
        return found
    account = Account(layers)
    checks = (membership.contradictions, points.contradictions, sequence.contradictions)
    return list(dict.fromkeys(chain.from_iterable(check(account) for check in checks)))
